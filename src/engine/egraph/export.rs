//! From terms of the e-graph to the representations beside it.

use std::collections::BinaryHeap;

use egg::Id;

use super::{EGraph, Terms};
use crate::limits::LimitExceeded;
use crate::tree::{Dag, Op, TermId, Tree};

/// Terms with fewer leaves than this share of the e-graph are walked, not scanned for.
const SMALL_SHARE: usize = 32;
/// Skipping this many unmarked terms is one step of work.
const SKIPS_PER_STEP: usize = 8;

/// The terms at or below `roots`, ascending, and so children before parents.
pub(in crate::engine) fn subterms(egraph: &EGraph, roots: &[Id]) -> Result<Vec<Id>, LimitExceeded> {
    let mut subterms = match are_small(egraph, roots) {
        true => walk_down(egraph, roots)?,
        false => scan_down(egraph, roots)?,
    };
    subterms.reverse();
    Ok(subterms)
}

/// The terms at or below `roots`, for the fallbacks, which work beside the e-graph.
pub(in crate::engine) fn export<const N: usize>(
    egraph: &EGraph,
    roots: [Id; N],
) -> Result<(Dag, [TermId; N]), LimitExceeded> {
    let subterms = subterms(egraph, &roots)?;
    // A term's copy is numbered by its place among the subterms.
    let mut places = Vec::new();
    if !are_small(egraph, &roots) {
        places.resize(egraph.term_count(), 0);
        let numbered = subterms.iter().zip(0..);
        numbered.for_each(|(&term, place)| places[usize::from(term)] = place);
    }
    let copy = |term: Id| match places.get(usize::from(term)) {
        Some(&place) => TermId::nth(place),
        None => TermId::nth(subterms.partition_point(|&it| it < term) as u32),
    };
    let mut dag = Dag::default();
    for &term in &subterms {
        let children = egraph.children(term).iter().copied().map(copy);
        dag.push(op_of(egraph, term), children);
    }
    Ok((dag, roots.map(copy)))
}

pub(in crate::engine) fn tree(egraph: &EGraph, term: Id) -> Result<Tree, LimitExceeded> {
    tree_of(egraph, export(egraph, [term])?.0)
}

/// The tree of a term over the e-graph's actions, which is last in `dag`.
pub(in crate::engine) fn tree_of(egraph: &EGraph, dag: Dag) -> Result<Tree, LimitExceeded> {
    let top = dag.last();
    dag.into_tree(top, &egraph.analysis.actions.table, egraph.meter())
}

/// The operator of `term`, with an action by its id in the e-graph's table.
#[inline]
pub(super) fn op_of(egraph: &EGraph, term: Id) -> Op {
    match egraph.node(term).op() {
        Op::Action(leaf) => Op::Action(egraph.analysis.actions.in_table(leaf)),
        gate => gate,
    }
}

/// A sweep asks about many small terms, and must not pay for the whole e-graph each time.
fn are_small(egraph: &EGraph, roots: &[Id]) -> bool {
    let leaves = roots.iter().map(|&it| u64::from(egraph.size(it).leaves));
    leaves.sum::<u64>() < (egraph.term_count() / SMALL_SHARE) as u64
}

/// The subterms, descending, in time that does not depend on the other terms.
fn walk_down(egraph: &EGraph, roots: &[Id]) -> Result<Vec<Id>, LimitExceeded> {
    let (mut subterms, mut pending) = (Vec::new(), BinaryHeap::from(roots.to_vec()));
    while let Some(term) = pending.pop() {
        if subterms.last() != Some(&term) {
            pending.extend(egraph.visit(term)?);
            subterms.push(term);
        }
    }
    Ok(subterms)
}

/// The subterms, descending, in one pass over all ids.
fn scan_down(egraph: &EGraph, roots: &[Id]) -> Result<Vec<Id>, LimitExceeded> {
    let terms = egraph.term_count();
    egraph.meter().spend(terms / SKIPS_PER_STEP)?;
    let (mut subterms, mut is_reached) = (Vec::new(), vec![false; terms]);
    for &root in roots {
        is_reached[usize::from(root)] = true;
    }
    for term in (0..terms).rev().map(Id::from) {
        if is_reached[usize::from(term)] {
            for &child in egraph.visit(term)? {
                is_reached[usize::from(child)] = true;
            }
            subterms.push(term);
        }
    }
    Ok(subterms)
}
