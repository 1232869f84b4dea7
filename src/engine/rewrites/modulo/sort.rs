//! Commutativity as an egg rewrite.
//!
//! In our runner it never has a match, since a node is sorted as it is built and again
//! after a union. egg's own `Runner` does neither, so there this rewrite is what lets two
//! orders of the same operands meet.

use egg::{Applier, Id, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var};

use crate::engine::egraph::{Bounds, Cause, EGraph, Law, Node, Terms, Theory};
use crate::tree::{Gate, Op};

/// Adds the sorted form of each node with this gate.
#[derive(Clone, Copy)]
pub(super) struct Sort(pub(super) Gate);

impl Sort {
    fn unsorted(self, egraph: &EGraph, class: Id) -> impl Iterator<Item = Id> {
        let nodes = egraph.analysis.matchable.nodes(egraph.find(class));
        nodes.filter(move |&node| {
            egraph.node(node).op() == Op::Gate(self.0)
                && !egraph
                    .children(node)
                    .is_sorted_by_key(|&it| egraph.find(it))
        })
    }
}

impl Searcher<Node, Bounds> for Sort {
    fn search_eclass_with_limit(
        &self,
        egraph: &EGraph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        let is_match = limit > 0 && self.unsorted(egraph, eclass).next().is_some();
        is_match.then(|| super::rewrite::one_match(eclass, Subst::default()))
    }

    fn search_with_limit(&self, egraph: &EGraph, limit: usize) -> Vec<SearchMatches<'_, Node>> {
        let classes = egraph
            .classes()
            .filter(|_| egraph.analysis.offers.is_none());
        let matches = classes.filter_map(|class| self.search_eclass(egraph, class.id));
        matches.take(limit).collect()
    }

    fn vars(&self) -> Vec<Var> {
        Vec::new()
    }
}

impl Applier<Node, Bounds> for Sort {
    fn apply_one(
        &self,
        egraph: &mut EGraph,
        class: Id,
        _: &Subst,
        _: Option<&PatternAst<Node>>,
        name: Symbol,
    ) -> Vec<Id> {
        let (theory, mut changed) = (Theory::from_iter([Law::Commute(self.0)]), Vec::new());
        for node in Vec::from_iter(self.unsorted(egraph, class)) {
            let repaired = theory.repair(egraph, node, |_| Cause::Rule(name.as_str()));
            let is_changed = egraph.analysis.account.note(repaired) == Some(true);
            changed.extend(is_changed.then_some(class));
        }
        changed
    }
}
