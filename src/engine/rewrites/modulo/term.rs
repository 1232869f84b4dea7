//! Instantiating the other side of a rule.

use egg::Id;

use super::matcher::Matcher;
use super::rule::Rule;
use super::value::Value;
use crate::engine::egraph::{EGraph, Theory};
use crate::limits::LimitExceeded;
use crate::rules::{Item, Pattern, VariableId};
use crate::tree::Gate;

/// A term over classes, in postfix order. It is not yet in the e-graph.
pub(super) struct Term(pub(super) Vec<Step>);

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Class(Id),
    /// A gate over this many of the terms before it.
    Gate(Gate, u32),
}

impl Term {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds the term, and gives its top node or, if it has no gate left, its class.
    pub(super) fn add(&self, egraph: &mut EGraph, theory: Theory) -> Result<Id, LimitExceeded> {
        self.fold(|gate, operands| {
            operands.iter_mut().for_each(|it| *it = egraph.find(*it));
            theory.gate(egraph, gate, operands)
        })
    }

    /// The class of the term, if the e-graph has it.
    pub(super) fn lookup(&self, egraph: &EGraph, theory: Theory) -> Option<Id> {
        self.fold(|gate, operands| theory.lookup(egraph, gate, operands).ok_or(()))
            .ok()
    }

    /// The leaves of its smallest instance, in an e-graph with a bound on term size.
    pub(super) fn fewest_leaves(&self, egraph: &EGraph) -> u64 {
        let leaves = self.0.iter().map(|step| match step {
            Step::Class(class) => u64::from(egraph[*class].data),
            Step::Gate(..) => 0,
        });
        leaves.sum()
    }

    fn fold<E>(&self, mut build: impl FnMut(Gate, &mut [Id]) -> Result<Id, E>) -> Result<Id, E> {
        let mut stack = Vec::with_capacity(self.len());
        for &step in &self.0 {
            match step {
                Step::Class(class) => stack.push(class),
                Step::Gate(gate, width) => {
                    let first = stack.len() - width as usize;
                    let built = build(gate, &mut stack[first..])?;
                    stack.truncate(first);
                    stack.push(built);
                }
            }
        }
        Ok(stack[0])
    }
}

/// A term in the making: so far, a row of operands.
#[derive(Default)]
pub(super) struct Builder {
    pub(super) steps: Vec<Step>,
    pub(super) operands: u32,
    pub(super) has_replaced: bool,
    /// Which neighbours a permutation swaps.
    swap: usize,
    /// The length of the sequence that was permuted, if any.
    pub(super) permuted: usize,
}

impl Builder {
    pub(super) fn swapping(swap: usize) -> Self {
        Self {
            swap,
            ..Self::default()
        }
    }

    pub(super) fn classes(&mut self, classes: impl Iterator<Item = Id>) {
        let before = self.steps.len();
        self.steps.extend(classes.map(Step::Class));
        self.operands += (self.steps.len() - before) as u32;
    }

    /// Appends the rule's replacement, unless a gate in it would be empty.
    pub(super) fn replacement(
        &mut self,
        rule: &Rule,
        matcher: &mut Matcher<'_>,
    ) -> Result<bool, LimitExceeded> {
        let before = (self.steps.len(), self.operands);
        let is_built = self.items(&rule.replacement, None, matcher)?;
        if !is_built {
            self.steps.truncate(before.0);
            self.operands = before.1;
        }
        self.has_replaced |= is_built;
        Ok(is_built)
    }

    fn items(
        &mut self,
        items: &[Item],
        element: Option<&Value>,
        matcher: &mut Matcher<'_>,
    ) -> Result<bool, LimitExceeded> {
        let value = |matcher: &Matcher<'_>, id: &VariableId| {
            matcher.values[id.0]
                .clone()
                .expect("a rule with an unbound variable is refused")
        };
        for item in items {
            let before = self.steps.len();
            match item {
                Item::One(Pattern::Variable(id)) | Item::Sequence(id) => {
                    self.value(&value(matcher, id))
                }
                Item::One(Pattern::Element) => {
                    self.value(element.expect("an element is in a repeated gate"))
                }
                Item::Permutation(id) => match value(matcher, id) {
                    Value::Sequence(classes) => {
                        self.permuted = classes.len();
                        self.classes(classes.swapped(self.swap).iter().copied());
                    }
                    other => self.value(&other),
                },
                Item::One(gate) if self.gate(gate, element, matcher)? => continue,
                Item::One(_) => return Ok(false),
                Item::ForEach(id, body) => {
                    for element in value(matcher, id).elements() {
                        if !self.gate(body, Some(&element), matcher)? {
                            return Ok(false);
                        }
                    }
                    continue;
                }
            }
            // Copying a long sequence for each element of another can exhaust any budget.
            matcher.spend(self.steps.len() - before)?;
            matcher.has_room(self.steps.capacity() * size_of::<Step>())?;
        }
        Ok(true)
    }

    fn gate(
        &mut self,
        pattern: &Pattern,
        element: Option<&Value>,
        matcher: &mut Matcher<'_>,
    ) -> Result<bool, LimitExceeded> {
        let Pattern::Gate(gate, items) = pattern else {
            unreachable!("variables are dealt with as items");
        };
        let outer = std::mem::take(&mut self.operands);
        let is_built = self.items(items, element, matcher)? && self.operands > 0;
        self.steps.push(Step::Gate(*gate, self.operands));
        self.operands = outer + 1;
        Ok(is_built)
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Class(id) => self.classes([*id].into_iter()),
            Value::Sequence(classes) => self.classes(classes.iter().copied()),
            Value::Subgate(gate, classes) => {
                self.steps.extend(classes.iter().copied().map(Step::Class));
                self.steps.push(Step::Gate(*gate, classes.len() as u32));
                self.operands += 1;
            }
            Value::Elements(elements) => elements.iter().for_each(|it| self.value(it)),
        }
    }
}
