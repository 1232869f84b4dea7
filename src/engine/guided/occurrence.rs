//! Which occurrence of a choice to split, where a product has several.
//!
//! Over few actions, the same small OR turns up in unrelated places. To match
//! `SAND(OR(a, b), x, OR(a, b))` with `SAND(OR(a, b), x, a)` and `SAND(OR(a, b), x, b)`,
//! it is the second that must be split. The other side shows this: it still has
//! `OR(a, b)` at the start and before `x`, but never after `x` or at the end. So the
//! occurrence to split is the one whose surroundings the other side has least of.

use egg::Id;
use rustc_hash::FxHashSet;

use super::product::Split;
use super::sums::{Plan, Product, Sums};
use crate::engine::egraph::{EGraph, Node, Terms};
use crate::engine::verdict::Side;
use crate::limits::{Lease, LimitExceeded};
use crate::tree::Gate;

/// So many occurrences are weighed, at most.
const MOST_OCCURRENCES: usize = 16;

/// One thing about the place of a choice in a product.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Context {
    /// It lies inside this gate.
    Inside(Id),
    /// In a SAND, the first is followed by the second. `None` is the start or the end.
    Steps(Option<Id>, Option<Id>),
}

/// The splits that carry out `plan`.
pub(super) fn locate(
    egraph: &EGraph,
    sums: &Sums<'_>,
    plan: Plan,
) -> Result<Vec<Split>, LimitExceeded> {
    let mut lease = egraph.meter().lease();
    let mut contexts: [Option<FxHashSet<Context>>; 2] = Default::default();
    let mut splits = Vec::with_capacity(plan.len());
    for (product, choice) in plan {
        let product = sums.product(product);
        let wanted = product.degree(choice).min(MOST_OCCURRENCES);
        let mut occurrences = Split::occurrences(egraph, product.id, choice, wanted)?;
        let mut best = 0;
        if let Some(side) = product.only_in().filter(|_| occurrences.len() > 1) {
            let others = match &mut contexts[side.other() as usize] {
                Some(known) => known,
                unknown => unknown.insert(contexts_of(
                    egraph,
                    &sums.unsplit(),
                    side.other(),
                    &mut lease,
                )?),
            };
            let shared = |&place: &usize| shared_context(egraph, &occurrences[place], others);
            best = (0..occurrences.len()).min_by_key(shared).unwrap_or(best);
        }
        splits.push(occurrences.swap_remove(best));
    }
    Ok(splits)
}

/// The surroundings of all choices in the products that only `side` has.
fn contexts_of(
    egraph: &EGraph,
    products: &[&Product],
    side: Side,
    lease: &mut Lease<'_>,
) -> Result<FxHashSet<Context>, LimitExceeded> {
    let mut contexts = FxHashSet::default();
    let unmatched = products.iter().filter(|it| it.only_in() == Some(side));
    let mut pending = Vec::from_iter(
        unmatched
            .filter(|it| !it.choices.is_empty())
            .map(|it| it.id),
    );
    while let Some(gate) = pending.pop() {
        for (place, &child) in egraph.visit(gate)?.iter().enumerate() {
            lease.reserve(&mut contexts, 2)?;
            if egraph.is_or(child) {
                contexts.extend(neighbours(egraph, gate, place));
            } else if !egraph.children(child).is_empty() && contexts.insert(Context::Inside(child))
            {
                pending.push(child);
            }
        }
    }
    Ok(contexts)
}

/// How much of what surrounds this occurrence is in `others`. A whole gate says the most.
fn shared_context(egraph: &EGraph, split: &Split, others: &FxHashSet<Context>) -> (bool, usize) {
    let (terms, last) = (split.terms(egraph), split.path.len() - 1);
    let mut gates = terms[..=last].iter().map(|&gate| Context::Inside(gate));
    let neighbours = neighbours(egraph, terms[last], split.path[last]);
    (
        gates.any(|it| others.contains(&it)),
        neighbours.filter(|it| others.contains(it)).count(),
    )
}

/// What comes before and after the child at `place`, if `gate` is a SAND.
fn neighbours(egraph: &EGraph, gate: Id, place: usize) -> impl Iterator<Item = Context> {
    let pairs = match egraph.node(gate) {
        Node::Gate(Gate::Sand, steps) => {
            let at = |place: Option<usize>| steps.get(place?).copied();
            let [before, own, after] = [place.checked_sub(1), Some(place), Some(place + 1)].map(at);
            Some([Context::Steps(before, own), Context::Steps(own, after)])
        }
        _ => None,
    };
    pairs.into_iter().flatten()
}
