//! The e-class analysis, which carries a run's limits to where egg calls back.

use std::cell::Cell;

use egg::{Analysis, DidMerge, Id, Justification, Language};

use super::{EGraph, Node};
use crate::limits::{LimitExceeded, Meter};

/// What egg spends on each e-node ever added, and on each key of its hash-cons.
/// It frees neither when nodes turn out to be congruent.
const NODE_BYTES: usize = 272;
const KEY_BYTES: usize = 128;
/// What each of them spends on a child.
const CHILD_BYTES: usize = 8;
/// Hashing a node costs about as much as visiting this many children.
pub(super) const HASH_WORK: usize = 24;

/// The analysis of a saturation [`EGraph`].
///
/// egg hands a searcher or an applier nothing but the e-graph, so the budget and
/// the bound on term size live here. The default has neither.
#[derive(Debug, Default)]
pub struct Bounds {
    meter: Option<Meter>,
    max_leaves: Option<u32>,
    widest_gate: usize,
    match_bytes: Cell<usize>,
    /// egg's callbacks cannot fail, so they stop early and leave the cause here.
    exceeded: Cell<Option<LimitExceeded>>,
}

impl Bounds {
    pub(super) fn new(meter: &Meter, max_leaves: Option<u32>, widest_gate: usize) -> Self {
        Self {
            meter: Some(meter.clone()),
            max_leaves,
            widest_gate,
            ..Self::default()
        }
    }

    pub(super) fn work(&self) -> Option<u64> {
        self.meter.as_ref().map(Meter::work)
    }

    pub(super) fn max_leaves(&self) -> Option<u32> {
        self.max_leaves
    }

    pub(super) fn unbound_terms(&mut self) {
        self.max_leaves = None;
    }

    /// Fails if any callback has run into a limit.
    pub(super) fn check(&self) -> Result<(), LimitExceeded> {
        self.exceeded.get().map_or(Ok(()), Err)
    }

    #[inline]
    pub(super) fn spend(&self, steps: usize) -> Result<(), LimitExceeded> {
        self.metered(|meter| meter.spend(steps))
    }

    /// Counts `bytes` more of matches, and checks that they and `egraph` fit.
    pub(super) fn hold(egraph: &EGraph, bytes: usize) -> Result<(), LimitExceeded> {
        let bounds = &egraph.analysis;
        bounds.metered(|meter| {
            bounds.match_bytes.update(|held| held + bytes);
            let children = bounds.widest_gate * CHILD_BYTES;
            let nodes = egraph.nodes().len() * (NODE_BYTES + children);
            let keys = egraph.total_size() * (KEY_BYTES + children);
            meter.lease().grow(nodes + keys + bounds.match_bytes.get())
        })
    }

    pub(super) fn release_matches(&self) {
        self.match_bytes.set(0);
    }

    #[inline]
    fn metered(
        &self,
        count: impl FnOnce(&Meter) -> Result<(), LimitExceeded>,
    ) -> Result<(), LimitExceeded> {
        let counted = self.meter.as_ref().map_or(Ok(()), count);
        counted.inspect_err(|&limit| self.exceeded.update(|first| first.or(Some(limit))))
    }
}

impl Analysis<Node> for Bounds {
    /// The leaves of the class's smallest term, or zero if terms are not bounded.
    type Data = u32;

    fn make(egraph: &mut EGraph, node: &Node, _: Id) -> u32 {
        let Some(bound) = egraph.analysis.max_leaves else {
            return 0;
        };
        let own = u32::from(node.is_leaf());
        let leaves = node.fold(own, |sum, child| sum.saturating_add(egraph[child].data));
        // The cap keeps a change low in a deep term from travelling all the way up.
        leaves.min(bound.saturating_add(1))
    }

    fn pre_union(egraph: &EGraph, a: Id, b: Id, _: &Option<Justification>) {
        if egraph.find(a) != egraph.find(b) {
            // The next rebuild hashes the parents of one class again. A limit
            // passed here is noticed at the next `check`.
            let parents = egraph[a].parents().len().min(egraph[b].parents().len());
            let _ = egraph.analysis.spend(HASH_WORK * (1 + parents));
        }
    }

    fn merge(&mut self, kept: &mut u32, other: u32) -> DidMerge {
        egg::merge_min(kept, other)
    }
}
