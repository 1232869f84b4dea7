//! A rebuilt copy of an e-graph, for the caller to inspect.
//!
//! egg's rebuild hashes a node again for each operand that was merged, which is quadratic
//! in the width of a gate, and it keeps each stale order of a commutative gate's operands.
//! Adding every node afresh is linear, and leaves one sorted node for each.

use egg::Id;
use rustc_hash::FxHashSet;

use super::{Bounds, EGraph, Law, Node, Terms, Theory, add};
use crate::limits::{LimitExceeded, Meter};

/// A copy of `egraph` that counts against `meter`, with those of its nodes that are matchable
/// in the original. `roots` become the copy's. It awaits a rebuild that finds no congruence.
pub(in crate::engine) fn snapshot(
    egraph: &EGraph,
    roots: &mut [Id],
    theory: Theory,
    meter: &Meter,
) -> Result<(EGraph, FxHashSet<Node>), LimitExceeded> {
    let rings = &egraph.analysis.matchable;
    let ids = (0..egraph.term_count()).map(Id::from);
    let mut matchable = Vec::from_iter(ids.filter(|&it| rings.hidden(it).is_none()));
    let mut latest: Option<EGraph> = None;
    loop {
        let original = latest.as_ref().unwrap_or(egraph);
        let (mut copy, copies, is_closed) = copy(original, theory, meter)?;
        for id in roots.iter_mut().chain(&mut matchable) {
            *id = copies[usize::from(*id)];
        }
        if is_closed {
            copy.analysis.actions.table = egraph.analysis.actions.table.clone();
            let canonical = |&id: &Id| sorted(copy.node(id), theory, |it| copy.find(it));
            let matchable = matchable.iter().map(canonical).collect();
            return Ok((copy, matchable));
        }
        latest = Some(copy);
    }
}

/// One pass of copying. Gives the copy, the copy of each node, and whether the copy is
/// closed under congruence. It may not be if two classes that already had parents turned
/// out to share a node.
fn copy(
    egraph: &EGraph,
    theory: Theory,
    meter: &Meter,
) -> Result<(EGraph, Vec<Id>, bool), LimitExceeded> {
    let mut copy = EGraph::new(Bounds::new(meter));
    let (mut copies, mut is_closed) = (Vec::with_capacity(egraph.term_count()), true);
    // By class of the original, the copy of its first node.
    let mut classes: Vec<Option<Id>> = vec![None; egraph.term_count()];
    // egg keeps every node in the order added, so each one's operands come before it.
    for (id, node) in egraph.nodes().iter().enumerate() {
        let node = sorted(node, theory, |it| copy.find(copies[usize::from(it)]));
        let before = copy.term_count();
        let added = add(&mut copy, node)?;
        let class = *classes[usize::from(egraph.find(id.into()))].get_or_insert(added);
        is_closed &= !copy.union(class, added) || copy.term_count() > before;
        copies.push(added);
    }
    Ok((copy, copies, is_closed))
}

/// `node` with each operand replaced, and sorted if `theory` lets its gate commute.
fn sorted(node: &Node, theory: Theory, replace: impl Fn(Id) -> Id) -> Node {
    let Node::Gate(gate, operands) = node else {
        return node.clone();
    };
    let mut operands = Vec::from_iter(operands.iter().copied().map(replace));
    if theory.has(Law::Commute(*gate)) {
        operands.sort_unstable();
    }
    Node::gate(*gate, &operands)
}
