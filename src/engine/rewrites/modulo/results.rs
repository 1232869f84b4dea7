//! The terms that a rule rewrites a node to.

use egg::{Id, Language};

use super::matcher::{Cover, Flow, Matched, Matcher, Row, first_accepted};
use super::rule::{GateQuery, Query, Rule, Scope};
use super::term::{Builder, Step, Term};
use crate::engine::egraph::{EGraph, Gates, Node, Terms};
use crate::limits::LimitExceeded;
use crate::tree::{Gate, Op};

/// Which of a node's results are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// One, in which as many disjoint parts as possible are rewritten at once.
    /// One at a time, k parts would make 2^k nodes.
    One,
    /// One for each match.
    All,
}

impl Rule {
    /// Whether the rule matches `node` of `class`. This builds nothing.
    pub(super) fn matches(
        &self,
        egraph: &EGraph,
        class: Id,
        node: &Node,
    ) -> Result<bool, LimitExceeded> {
        Ok(self.search(egraph, class, node, None)? == Flow::Accept)
    }

    pub(super) fn results(
        &self,
        egraph: &EGraph,
        class: Id,
        node: &Node,
        wanted: Wanted,
    ) -> Result<Vec<Term>, LimitExceeded> {
        let mut results = Results {
            rule: self,
            wanted,
            terms: Vec::new(),
        };
        self.search(egraph, class, node, Some(&mut results))?;
        Ok(results.terms)
    }

    fn search(
        &self,
        egraph: &EGraph,
        class: Id,
        node: &Node,
        mut results: Option<&mut Results<'_>>,
    ) -> Matched {
        // `AND(c)` in the class c would be distributed over each of its own results in turn.
        let is_loop = || node.any(|operand| egraph.find(operand) == class);
        if !self.could_match(egraph, node)? || (!self.is_structural && is_loop()) {
            return Ok(Flow::Continue);
        }
        let matcher = &mut Matcher::new(egraph, self.variables);
        first_accepted(&self.queries, |query| {
            let mut found = |matcher: &mut Matcher<'_>| match &mut results {
                Some(results) => results.add(matcher, None),
                None => Ok(Flow::Accept),
            };
            match query {
                Query::Variable(_) => matcher.class(query, class, &mut found),
                Query::Gate(query) if self.scope == Scope::Node => {
                    matcher.node(query, node, &mut found)
                }
                Query::Gate(query) if query.is_unordered => {
                    self.unordered_parts(matcher, query, node, results.as_deref_mut())
                }
                Query::Gate(query) => {
                    self.ordered_parts(matcher, query, node, results.as_deref_mut())
                }
            }
        })
    }

    /// A quick look at the node's gate, its width and its operands' gates, which rules out most.
    fn could_match(&self, egraph: &EGraph, node: &Node) -> Result<bool, LimitExceeded> {
        let Query::Gate(query) = &self.queries[0] else {
            return Ok(true);
        };
        if node.op() != Op::Gate(query.gate)
            || (self.scope == Scope::Node && !query.fits(node.len()))
        {
            return Ok(false);
        }
        egraph.meter().spend(node.len())?;
        let gates = |operand| egraph.analysis.matchable.gates(egraph.find(operand));
        let below = node.fold(Gates::default(), |all, it| all.union(gates(it)));
        Ok(below.includes(self.below))
    }

    /// Whether a match may leave all but `taken` of `width` operands alone.
    fn allows(&self, taken: usize, width: usize) -> bool {
        taken
            >= if self.scope == Scope::Subgate {
                width.min(2)
            } else {
                1
            }
    }

    fn unordered_parts(
        &self,
        matcher: &mut Matcher<'_>,
        query: &GateQuery,
        node: &Node,
        results: Option<&mut Results<'_>>,
    ) -> Matched {
        let (gate, width) = (query.gate, node.len());
        let Some(results) = results else {
            let left = &mut matcher.multiset(query, node, Cover::Part)?;
            return matcher.unordered(&query.parts, left, &mut |_, left| {
                Ok(accept_if(self.allows(width - left.len(), width)))
            });
        };
        if results.wanted == Wanted::All {
            let left = &mut matcher.multiset(query, node, Cover::Part)?;
            return matcher.unordered(&query.parts, left, &mut |matcher, left| match self
                .allows(width - left.len(), width)
            {
                true => results.add(matcher, Some((gate, [&Vec::from_iter(left.iter()), &[]]))),
                false => Ok(Flow::Continue),
            });
        }
        let left = &mut matcher.multiset(query, node, Cover::DisjointParts)?;
        let (mut built, mut before) = (Builder::default(), width);
        matcher.unordered(&query.parts, left, &mut |matcher, left| {
            let is_accepted =
                self.allows(before - left.len(), width) && built.replacement(self, matcher)?;
            before = if is_accepted { left.len() } else { before };
            Ok(accept_if(is_accepted))
        })?;
        if left.len() == width {
            return Ok(Flow::Continue);
        }
        built.classes(left.iter());
        results.push(matcher, built, Some(gate))
    }

    fn ordered_parts(
        &self,
        matcher: &mut Matcher<'_>,
        query: &GateQuery,
        node: &Node,
        mut results: Option<&mut Results<'_>>,
    ) -> Matched {
        let (gate, operands) = (query.gate, &matcher.operands(node)?);
        let row = Row {
            gate,
            operands,
            is_whole: false,
        };
        let (mut built, mut copied, mut start) = (Builder::default(), 0, 0);
        while start < operands.len() {
            let flow =
                matcher.ordered(
                    &query.parts,
                    row,
                    start,
                    &mut |matcher, end| match &mut results {
                        _ if !self.allows(end - start, operands.len()) => Ok(Flow::Continue),
                        None => Ok(Flow::Accept),
                        Some(results) if results.wanted == Wanted::All => results.add(
                            matcher,
                            Some((gate, [&operands[..start], &operands[end..]])),
                        ),
                        Some(_) => {
                            built.classes(operands[copied..start].iter().copied());
                            let is_accepted = built.replacement(self, matcher)?;
                            copied = if is_accepted { end } else { start };
                            Ok(accept_if(is_accepted))
                        }
                    },
                )?;
            if flow == Flow::Accept && results.is_none() {
                return Ok(Flow::Accept);
            }
            start = copied.max(start + 1);
        }
        match results {
            Some(results) if built.has_replaced => {
                built.classes(operands[copied..].iter().copied());
                results.push(matcher, built, Some(gate))
            }
            _ => Ok(Flow::Continue),
        }
    }
}

fn accept_if(is_accepted: bool) -> Flow {
    if is_accepted {
        Flow::Accept
    } else {
        Flow::Continue
    }
}

struct Results<'r> {
    rule: &'r Rule,
    wanted: Wanted,
    terms: Vec<Term>,
}

impl Results<'_> {
    /// Adds the result of one match. A match of a part has a gate and operands around it.
    fn add(&mut self, matcher: &mut Matcher<'_>, around: Option<(Gate, [&[Id]; 2])>) -> Matched {
        let [before, after] = around.map_or([&[][..]; 2], |it| it.1);
        // Like unrolling, a permutation in an ordered gate gives each swap of two neighbours.
        let (mut swap, mut swaps) = (0, 1);
        while swap < swaps {
            let mut built = Builder::swapping(swap);
            built.classes(before.iter().copied());
            if built.replacement(self.rule, matcher)? {
                built.classes(after.iter().copied());
                swaps = swaps.max(built.permuted);
                if self.push(matcher, built, around.map(|it| it.0))? == Flow::Accept {
                    return Ok(Flow::Accept);
                }
            }
            swap += 1;
        }
        Ok(Flow::Continue)
    }

    fn push(&mut self, matcher: &mut Matcher<'_>, built: Builder, gate: Option<Gate>) -> Matched {
        let Builder {
            mut steps,
            operands,
            ..
        } = built;
        match (gate, operands) {
            (_, 0) => return Ok(Flow::Continue),
            (None, _) => {}
            // The subgate was the whole node.
            (Some(_), 1) if self.rule.scope == Scope::Subgate => {}
            (Some(gate), _) => steps.push(Step::Gate(gate, operands)),
        }
        matcher.spend(steps.len())?;
        matcher.hold(size_of::<Term>() + size_of_val(&steps[..]))?;
        self.terms.push(Term(steps));
        Ok(accept_if(self.wanted == Wanted::One))
    }
}
