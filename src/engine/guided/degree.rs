//! Planning splits by which choices each side has, and how often.
//!
//! The *degree* of a choice in a product is how often it occurs there, as with a
//! variable in a monomial. Distributing over a choice lowers its degree. So where a
//! product has a higher degree than any on the other side, that side was distributed.

use std::collections::VecDeque;

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sums::{Plan, Product};
use crate::engine::cost;
use crate::engine::egraph::{EGraph, Terms};
use crate::engine::verdict::Side;
use crate::limits::LimitExceeded;

/// Bounds the search for inner gates, which else is quadratic in a deep tree.
const GATES_PER_PRODUCT: usize = 16;

/// By side: gates that are inside one of its choices, and that splitting will expose.
pub(super) type InnerGates = [FxHashSet<Id>; 2];

/// The gates inside each choice that the other side has already been split on.
///
/// With `AND(a, OR(b, AND(c, Y)))` against `AND(a, b) + AND(a, c, Y)`, the choice `Y`
/// has degree 0 on the left and 1 on the right. Splitting it on the right would
/// multiply out what is about to match, once the left's outer OR is split.
pub(super) fn inner_gates(
    egraph: &EGraph,
    products: &[&Product],
) -> Result<InnerGates, LimitExceeded> {
    let mut inner = InnerGates::default();
    for side in Side::BOTH {
        let unmatched = |side| products.iter().filter(move |it| it.only_in() == Some(side));
        let others: Vec<_> = unmatched(side.other()).collect();
        let mut pending: Vec<Id> = unmatched(side)
            .flat_map(|it| &it.choices)
            .copied()
            .collect();
        pending.sort_unstable();
        pending.dedup();
        pending.retain(|&choice| others.iter().any(|it| it.degree(choice) == 0));
        // Breadth first: the other side's few products cannot have come from deep inside.
        let mut pending = VecDeque::from(pending);
        for _ in 0..GATES_PER_PRODUCT * others.len() {
            let Some(term) = pending.pop_front() else {
                break;
            };
            let gates = egraph
                .visit(term)?
                .iter()
                .filter(|&&it| !egraph.children(it).is_empty());
            pending.extend(gates.filter(|&&gate| inner[side as usize].insert(gate)));
        }
    }
    Ok(inner)
}

/// Splits a product that has a choice more often than any on the other side.
/// This is cheap, and enough where distributions are far apart. The other side's
/// `inner` gates are left closed.
pub(super) fn plan_by_degree(
    egraph: &EGraph,
    products: &[&Product],
    inner: &InnerGates,
) -> Result<Plan, LimitExceeded> {
    let mut degrees: [FxHashMap<Id, usize>; 2] = Default::default();
    for product in products {
        egraph.meter().spend(cost::visit(product.choices.len()))?;
        for side in Side::BOTH
            .into_iter()
            .filter(|&side| product.is_within(side))
        {
            for run in product.choices.chunk_by(Id::eq) {
                let degree = degrees[side as usize].entry(run[0]).or_default();
                *degree = run.len().max(*degree);
            }
        }
    }
    let split = |product: &&Product| {
        let other = product.only_in()?.other() as usize;
        let surplus = product
            .choices
            .chunk_by(Id::eq)
            .filter(|run| degrees[other].get(&run[0]) < Some(&run.len()))
            .filter(|run| !inner[other].contains(&run[0]));
        Some((
            product.id,
            surplus
                .map(|run| run[0])
                .max_by_key(|&choice| egraph.size(choice).leaves)?,
        ))
    };
    outermost(egraph, products.iter().filter_map(split).collect())
}

/// Keeps the splits on large choices. A small one, or one inside another, may
/// turn up on the other side once those are made.
pub(super) fn outermost(egraph: &EGraph, mut plan: Plan) -> Result<Plan, LimitExceeded> {
    let leaves = |term: Id| egraph.size(term).leaves;
    let most = plan
        .iter()
        .map(|&(_, choice)| leaves(choice))
        .max()
        .unwrap_or(0);
    plan.retain(|&(_, choice)| leaves(choice) > most / 2);
    let mut pending: Vec<Id> = plan.iter().map(|&(_, choice)| choice).collect();
    pending.sort_unstable();
    pending.dedup();
    let least = pending.iter().copied().map(leaves).min().unwrap_or(0);

    let mut inside = FxHashSet::default();
    while let Some(term) = pending.pop() {
        let children = egraph.visit(term)?.iter();
        pending.extend(children.filter(|&&child| leaves(child) >= least && inside.insert(child)));
    }
    plan.retain(|(_, choice)| !inside.contains(choice));
    Ok(plan)
}
