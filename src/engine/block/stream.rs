//! Inserting a term as it is parsed, with no [`Tree`](crate::Tree) in between.

use egg::Id;

use crate::engine::egraph::{EGraph, Terms, Theory, leaf};
use crate::tree::{Action, ActionTable, Gate};

/// The nodes of both trees. Larger pairs have little in common with their neighbours.
pub(super) const MOST_NODES: usize = 256;

/// What is known of the pair being checked. Its lists are kept for the next one.
#[derive(Default)]
pub(super) struct Pair {
    /// Its terms, children first. A gate is listed as often as it is written.
    pub(super) terms: Vec<Id>,
    /// Whether those are just what inserting its trees adds, in the same order. A stream
    /// cannot know that a gate is unary until it ends, and may have added its child by then.
    pub(super) is_in_order: bool,
    pub(super) nodes: usize,
    /// The e-graph knows actions by number alone, and so can outlast the pair.
    pub(super) actions: ActionTable,
    operands: Vec<Id>,
    open: Vec<OpenGate>,
}

struct OpenGate {
    gate: Gate,
    first_operand: usize,
}

impl Pair {
    pub(super) fn clear(&mut self) {
        self.terms.clear();
        self.operands.clear();
        self.open.clear();
        self.actions.clear();
        (self.is_in_order, self.nodes) = (true, 0);
    }
}

/// Takes the parts of one term from left to right. If the pair proves too large for
/// a block, it gives up, and ignores the rest.
pub(crate) struct TermStream<'a> {
    egraph: &'a mut EGraph,
    theory: Theory,
    pair: &'a mut Pair,
    has_given_up: bool,
}

impl<'a> TermStream<'a> {
    pub(super) fn new(egraph: &'a mut EGraph, theory: Theory, pair: &'a mut Pair) -> Self {
        Self {
            egraph,
            theory,
            pair,
            has_given_up: false,
        }
    }

    /// A leaf, whose label already follows the label rule.
    #[inline]
    pub(crate) fn action(&mut self, action: Action<'_>) {
        if self.count_node() {
            let (known, action) = (self.pair.actions.len(), self.pair.actions.intern(action));
            match leaf(self.egraph, action) {
                Ok(leaf) if action.index() < known => self.pair.operands.push(leaf),
                leaf => self.push(leaf.ok()),
            }
        }
    }

    #[inline]
    pub(crate) fn open(&mut self, gate: Gate) {
        if self.count_node() {
            let first_operand = self.pair.operands.len();
            self.pair.open.push(OpenGate {
                gate,
                first_operand,
            });
        }
    }

    /// Ends the innermost open gate, which must have a child.
    #[inline]
    pub(crate) fn close(&mut self) {
        let Some(OpenGate {
            gate,
            first_operand,
        }) = self.pair.open.pop().filter(|_| !self.has_given_up)
        else {
            return;
        };
        // A gate inside its own kind leaves its operands for the outer one.
        if self
            .pair
            .open
            .last()
            .is_some_and(|outer| outer.gate == gate)
        {
            return;
        }
        match &self.pair.operands[first_operand..] {
            &[only] => self.pair.is_in_order &= self.egraph.children(only).is_empty(),
            operands => {
                let term = self.theory.gate(self.egraph, gate, operands);
                self.pair.operands.truncate(first_operand);
                self.push(term.ok());
            }
        }
    }

    /// The term, if it is whole.
    pub(super) fn finish(self) -> Option<Id> {
        let is_whole =
            !self.has_given_up && self.pair.open.is_empty() && self.pair.operands.len() == 1;
        self.pair.operands.pop().filter(|_| is_whole)
    }

    /// Whether the stream goes on.
    #[inline]
    fn count_node(&mut self) -> bool {
        self.pair.nodes += 1;
        self.has_given_up |= self.pair.nodes > MOST_NODES;
        !self.has_given_up
    }

    #[inline]
    fn push(&mut self, term: Option<Id>) {
        match term {
            Some(term) => {
                self.pair.terms.push(term);
                self.pair.operands.push(term);
            }
            None => self.has_given_up = true,
        }
    }
}
