//! Backtracking e-matching with sequence variables.
//!
//! Each function takes a continuation, `then`, and calls it once for each way to
//! match, with the variables bound. Recursion follows the rule, never the tree.
//! This file has classes and ordered gates; `unordered` has the commutative ones.

mod unordered;

use egg::{Id, Language};

pub(super) use self::unordered::Cover;
use super::rule::{ForEach, GateQuery, Part, Query, Sequence};
use super::value::{Operands, Value};
use crate::engine::cost;
use crate::engine::egraph::{EGraph, Node, Terms};
use crate::limits::LimitExceeded;
use crate::rules::VariableId;
use crate::tree::{Gate, Op};

/// Whether the continuation wants another match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    Continue,
    Accept,
}

pub(super) type Matched = Result<Flow, LimitExceeded>;
pub(super) type Then<'t, 'g> = &'t mut dyn FnMut(&mut Matcher<'g>) -> Matched;
/// Also gets the place where the match ended.
pub(super) type ThenAt<'t, 'g> = &'t mut dyn FnMut(&mut Matcher<'g>, usize) -> Matched;

/// The values of the variables that the repetitions of a gate share.
pub(super) type Shared = Vec<Value>;

/// The state of matching one rule against one node.
pub(super) struct Matcher<'g> {
    pub(super) egraph: &'g EGraph,
    /// By variable, and last the element of a repeated gate.
    pub(super) values: Vec<Option<Value>>,
    /// Whether only the shared variables of a repeated gate are wanted.
    pub(super) is_probing: bool,
    bytes: usize,
}

impl<'g> Matcher<'g> {
    pub(super) fn new(egraph: &'g EGraph, variables: usize) -> Self {
        Self {
            egraph,
            values: vec![None; variables + 1],
            is_probing: false,
            bytes: 0,
        }
    }

    pub(super) fn spend(&self, steps: usize) -> Result<(), LimitExceeded> {
        self.egraph.meter().spend(steps)
    }

    /// Counts memory that is held for as long as the matcher.
    pub(super) fn hold(&mut self, bytes: usize) -> Result<(), LimitExceeded> {
        self.bytes += bytes;
        self.has_room(0)
    }

    pub(super) fn has_room(&self, bytes: usize) -> Result<(), LimitExceeded> {
        self.egraph.meter().lease().grow(self.bytes + bytes)
    }

    pub(super) fn operands(&self, node: &Node) -> Result<Operands, LimitExceeded> {
        self.spend(cost::visit(node.len()))?;
        Ok(node
            .children()
            .iter()
            .map(|&it| self.egraph.find(it))
            .collect())
    }

    /// Binds a free variable, or compares a bound one.
    pub(super) fn bind(&mut self, id: VariableId, value: Value, then: Then<'_, 'g>) -> Matched {
        if let Some(bound) = &self.values[id.0] {
            self.spend(cost::visit(bound.classes().map_or(0, <[Id]>::len)))?;
            let is_equal = bound.classes().is_some() && bound.classes() == value.classes();
            return if is_equal {
                then(self)
            } else {
                Ok(Flow::Continue)
            };
        }
        self.values[id.0] = Some(value);
        let flow = then(self);
        self.values[id.0] = None;
        flow
    }

    /// Matches `query` against each matchable node of a canonical `class`.
    pub(super) fn class(&mut self, query: &Query, class: Id, then: Then<'_, 'g>) -> Matched {
        let query = match query {
            Query::Variable(id) => return self.bind(*id, Value::Class(class), then),
            Query::Gate(query) => query,
        };
        let (egraph, rings) = (self.egraph, &self.egraph.analysis.matchable);
        if !rings.gates(class).contains(query.gate) {
            return self.spend(1).map(|()| Flow::Continue);
        }
        for node in rings.nodes(class).map(|it| egraph.node(it)) {
            self.spend(cost::LOOKUP)?;
            // `OR(c, c)` in the class c could be unfolded for ever, and says nothing new.
            let is_loop = || node.any(|operand| egraph.find(operand) == class);
            if node.op() == Op::Gate(query.gate)
                && !is_loop()
                && self.node(query, node, then)? == Flow::Accept
            {
                return Ok(Flow::Accept);
            }
        }
        Ok(Flow::Continue)
    }

    /// Matches all the operands of `node`, which has the query's gate.
    pub(super) fn node(&mut self, query: &GateQuery, node: &Node, then: Then<'_, 'g>) -> Matched {
        if !query.fits(node.len()) {
            return Ok(Flow::Continue);
        }
        if query.is_unordered {
            return self.all_unordered(query, node, then);
        }
        let operands = self.operands(node)?;
        let row = Row {
            gate: query.gate,
            operands: &operands,
            is_whole: true,
        };
        self.ordered(&query.parts, row, 0, &mut |matcher, _| then(matcher))
    }

    /// Matches `parts` against the operands of `row` from `start` on.
    pub(super) fn ordered(
        &mut self,
        parts: &[Part],
        row: Row<'_>,
        start: usize,
        then: ThenAt<'_, 'g>,
    ) -> Matched {
        self.spend(1)?;
        let (width, left) = (row.operands.len(), row.operands.len() - start);
        let Some((part, rest)) = parts.split_first() else {
            let is_done = left == 0 || !row.is_whole;
            return if is_done {
                then(self, start)
            } else {
                Ok(Flow::Continue)
            };
        };
        let run = |length: usize| row.operands.slice(start..start + length);
        let mut go_on = |matcher: &mut Self, id, value, length| {
            matcher.bind(id, value, &mut |it| {
                it.ordered(rest, row, start + length, then)
            })
        };
        // A last part has no choice of length.
        let shortest = if rest.is_empty() && row.is_whole {
            left
        } else {
            0
        };
        match part {
            Part::One(_) | Part::ForEach(_) if left == 0 => Ok(Flow::Continue),
            Part::One(query) => self.class(query, row.operands[start], &mut |matcher| {
                matcher.ordered(rest, row, start + 1, then)
            }),
            Part::Subgate(id) => {
                let lengths = shortest.max(1)..=left.min(longest_subgate(width));
                first_accepted(lengths, |n| {
                    go_on(self, *id, Value::subgate(row.gate, run(n)), n)
                })
            }
            &Part::Sequence(Sequence {
                id,
                is_short,
                is_permuted,
            }) => {
                let longest = if is_short && self.values[id.0].is_none() {
                    left.min(1)
                } else {
                    left
                };
                first_accepted(shortest..=longest, |length| {
                    let swaps = if is_permuted { length.max(1) } else { 1 };
                    first_accepted(0..swaps, |swap| {
                        self.spend(if swap > 0 { length } else { 1 })?;
                        go_on(self, id, Value::Sequence(run(length).swapped(swap)), length)
                    })
                })
            }
            Part::ForEach(each) => {
                first_accepted(self.probe(each, row.operands[start])?, |shared| {
                    self.with_shared(each, &shared, &mut |matcher| {
                        let mut elements = Vec::new();
                        while let Some(&operand) = row.operands.get(start + elements.len())
                            && let Some(element) = matcher.element(each, operand)?
                        {
                            elements.push(element);
                        }
                        let fewest = fewest_repetitions(row.is_whole, width).max(shortest);
                        first_accepted((fewest..=elements.len()).rev(), |length| {
                            matcher.spend(length)?;
                            go_on(
                                matcher,
                                each.id,
                                Value::sequence(elements[..length].to_vec()),
                                length,
                            )
                        })
                    })
                })
            }
        }
    }

    /// Each way to bind the shared variables so that `class` is one repetition.
    pub(super) fn probe(
        &mut self,
        each: &ForEach,
        class: Id,
    ) -> Result<Vec<Shared>, LimitExceeded> {
        let mut found = Vec::new();
        self.is_probing = true;
        let probed = self.class(&each.body, class, &mut |matcher| {
            let shared = Vec::from_iter(
                each.shared
                    .iter()
                    .filter_map(|id| matcher.values[id.0].clone()),
            );
            let classes: usize = shared
                .iter()
                .filter_map(Value::classes)
                .map(<[Id]>::len)
                .sum();
            matcher.spend(cost::add_node(classes))?;
            matcher.hold(SHARED_BYTES + 2 * classes * size_of::<Id>())?;
            found.push(shared);
            Ok(Flow::Continue)
        });
        self.is_probing = false;
        probed.map(|_| found)
    }

    /// Continues with the shared variables bound as [`probe`](Self::probe) found them.
    pub(super) fn with_shared(
        &mut self,
        each: &ForEach,
        shared: &Shared,
        then: Then<'_, 'g>,
    ) -> Matched {
        let before = self.values.clone();
        for (id, value) in each.shared.iter().zip(shared) {
            self.values[id.0] = Some(value.clone());
        }
        let flow = then(self);
        self.values = before;
        flow
    }

    /// The element that makes `class` a repetition, once the shared variables are bound.
    pub(super) fn element(
        &mut self,
        each: &ForEach,
        class: Id,
    ) -> Result<Option<Value>, LimitExceeded> {
        let mut element = None;
        self.class(&each.body, class, &mut |matcher| {
            element = matcher.values.last().cloned().flatten();
            Ok(Flow::Accept)
        })?;
        Ok(element)
    }
}

/// What one result of probing takes, with its entry in a table.
const SHARED_BYTES: usize = 320;

/// The operands of an ordered gate.
#[derive(Clone, Copy)]
pub(super) struct Row<'r> {
    pub(super) gate: Gate,
    pub(super) operands: &'r Operands,
    /// Whether a match must reach the last operand.
    pub(super) is_whole: bool,
}

/// A subgate of all the operands would be the gate itself.
pub(super) fn longest_subgate(width: usize) -> usize {
    (width - 1).max(1)
}

/// Among other operands, a gate that is "repeated" once has nothing in common with any.
pub(super) fn fewest_repetitions(is_whole: bool, width: usize) -> usize {
    if is_whole { 1 } else { width.min(2) }
}

/// Tries each choice until one is accepted.
pub(super) fn first_accepted<T>(
    choices: impl IntoIterator<Item = T>,
    mut attempt: impl FnMut(T) -> Matched,
) -> Matched {
    for choice in choices {
        if attempt(choice)? == Flow::Accept {
            return Ok(Flow::Accept);
        }
    }
    Ok(Flow::Continue)
}
