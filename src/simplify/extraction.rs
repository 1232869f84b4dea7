//! The smallest term of each class.

use egg::Id;

use crate::engine::saturation::{EGraph, Node};
use crate::engine::{Runner, Terms};

/// A term and its size. Of two, the one with fewer leaves is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Measured {
    pub(super) leaves: u32,
    nodes: u32,
    pub(super) term: Id,
}

impl Measured {
    pub(super) fn new(egraph: &EGraph, term: Id) -> Self {
        let size = egraph.size(term);
        Self {
            leaves: size.leaves,
            nodes: size.nodes,
            term,
        }
    }
}

/// An e-graph after its merges. Extraction is one pass and needs no fixed point,
/// since the search has rewritten each term over its smallest children.
pub(super) struct Extraction<'m> {
    runner: Runner<'m>,
    /// By term: the smallest eligible one in its class, or itself if that is smaller.
    smallest: Vec<Id>,
}

impl<'m> Extraction<'m> {
    pub(super) fn new(mut runner: Runner<'m>, eligible: &[Id]) -> Self {
        runner.make_deferred_unions();
        let egraph = &runner.egraph;
        let lesser = |a, b| Measured::new(egraph, a).min(Measured::new(egraph, b)).term;
        let mut by_class = vec![None; egraph.term_count()];
        for &term in eligible {
            let best = &mut by_class[usize::from(egraph.find(term))];
            *best = Some(lesser(best.unwrap_or(term), term));
        }
        let smallest = |term| {
            lesser(
                by_class[usize::from(egraph.find(term))].unwrap_or(term),
                term,
            )
        };
        let smallest = (0..egraph.term_count())
            .map(Id::from)
            .map(smallest)
            .collect();
        Self { runner, smallest }
    }

    /// The smallest term in the class of `term`.
    pub(super) fn smallest(&self, term: Id) -> Measured {
        Measured::new(&self.runner.egraph, self.smallest[usize::from(term)])
    }

    pub(super) fn node(&self, term: Id) -> &Node {
        self.runner.egraph.node(term)
    }
}
