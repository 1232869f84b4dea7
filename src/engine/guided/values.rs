//! Values that are computed bottom-up, for just the terms that a sweep asks about.
//!
//! Most of what a comparison adds to the e-graph is never looked at again.

use egg::Id;

use crate::engine::cost;
use crate::engine::egraph::{EGraph, Node, Terms};
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{ActionId, Gate};

/// A value of a term that follows from those of its children.
pub(super) trait BottomUp: Copy {
    fn of_action(action: ActionId) -> Self;

    fn combine(self, gate: Gate, other: Self) -> Self;
}

/// The values of an e-graph's terms, worked out when first asked for.
pub(super) struct Values<'m, V> {
    /// By term, the place of its value, or [`UNKNOWN`].
    places: Vec<u32>,
    values: Vec<V>,
    pending: Vec<Id>,
    lease: Lease<'m>,
}

const UNKNOWN: u32 = u32::MAX;

impl<'m, V: BottomUp> Values<'m, V> {
    pub(super) fn new(meter: &'m Meter) -> Self {
        Self {
            places: Vec::new(),
            values: Vec::new(),
            pending: Vec::new(),
            lease: meter.lease(),
        }
    }

    pub(super) fn get(&mut self, egraph: &EGraph, goal: Id) -> Result<V, LimitExceeded> {
        let missing = egraph.term_count() - self.places.len();
        self.lease.reserve(&mut self.places, missing)?;
        self.places.resize(egraph.term_count(), UNKNOWN);
        self.pending.clear();
        self.pending.push(goal);
        while let Some(&term) = self.pending.last() {
            let (places, waiting) = (&self.places, self.pending.len());
            let is_unknown = |term: &Id| places[usize::from(*term)] == UNKNOWN;
            if is_unknown(&term) {
                self.pending
                    .extend(egraph.children(term).iter().copied().filter(is_unknown));
                if self.pending.len() > waiting {
                    continue;
                }
                self.compute(egraph, term)?;
            }
            self.pending.pop();
        }
        Ok(self.known(goal))
    }

    /// The children of `term` must have their values.
    fn compute(&mut self, egraph: &EGraph, term: Id) -> Result<(), LimitExceeded> {
        // The work was paid for as part of adding the term, so that the first comparison
        // to ask does not bear the cost of all that lies beneath.
        (egraph.meter()).heed_clock(cost::visit(egraph.children(term).len()))?;
        let value = match egraph.node(term) {
            Node::Action(action) => V::of_action(*action),
            Node::Gate(gate, children) => {
                let parts = children.iter().map(|&child| self.known(child));
                parts
                    .reduce(|a, b| a.combine(*gate, b))
                    .expect("a gate has a child")
            }
        };
        self.lease.reserve(&mut self.values, 1)?;
        self.places[usize::from(term)] = self.values.len() as u32;
        self.values.push(value);
        Ok(())
    }

    fn known(&self, term: Id) -> V {
        self.values[self.places[usize::from(term)] as usize]
    }
}
