//! The applier of a rule that distributes a gate over OR, such as E10 and E10'.
//!
//! The general matcher would rewrite `AND(OR(a, b), OR(c, d))` one OR at a time, and add
//! `AND(a, OR(c, d))` and `AND(b, OR(c, d))` on the way. With k ORs those forms outnumber
//! the attacks, and each would be hidden at once. [`over_all`] makes the same steps on plain
//! lists of operands, and adds only the products that they end in.

use std::ops::Range;

use egg::Id;
use smallvec::SmallVec;

use crate::engine::cost;
use crate::engine::egraph::{Classes, EGraph, Ids, Law, Node, Terms, Theory};
use crate::limits::LimitExceeded;
use crate::tree::Gate;

/// An operand of the gate being distributed.
#[derive(Clone, Copy)]
struct Factor {
    class: Id,
    /// An OR in its class.
    choice: Option<Id>,
}

/// Whether some operand of `node` is an OR to distribute over.
pub(super) fn matches(egraph: &EGraph, node: Id) -> Result<bool, LimitExceeded> {
    let mut operands = egraph.visit(node)?.iter();
    Ok(operands.any(|&it| factor(egraph, it).choice.is_some())
        && !egraph.leads_to(node, &[egraph.class_of(node)]))
}

/// Distributes `term` over its operand at `place`, which equals the OR `choice`.
pub(super) fn over_one(
    egraph: &mut EGraph,
    theory: Theory,
    term: Id,
    place: usize,
    choice: Id,
) -> Result<Id, LimitExceeded> {
    let Node::Gate(gate, operands) = egraph.node(term) else {
        return Ok(term);
    };
    let (gate, mut operands) = (*gate, Ids::from_slice(operands));
    let mut products = Ids::from_slice(egraph.alternatives(&choice));
    for product in &mut products {
        operands[place] = *product;
        *product = theory.gate(egraph, gate, &operands)?;
    }
    theory.gate(egraph, Gate::Or, &products)
}

/// Distributes `node` over all its ORs, if it has any. Duplicates are dropped after each:
/// where actions repeat, combinations can far outnumber attacks.
pub(super) fn over_all(
    egraph: &mut EGraph,
    theory: Theory,
    node: Id,
) -> Result<Option<Id>, LimitExceeded> {
    let Node::Gate(gate, _) = *egraph.node(node) else {
        return Ok(None);
    };
    let operands = egraph.visit(node)?.iter();
    let mut factors = SmallVec::<[_; 8]>::from_iter(operands.map(|&it| factor(egraph, it)));
    let class = egraph.class_of(node);
    if factors.iter().all(|it| it.choice.is_none()) || factors.iter().any(|it| it.class == class) {
        return Ok(None);
    }
    let meter = egraph.meter().share();
    if theory.has(Law::Commute(gate)) {
        // The widest choice goes last, where its products need no second home.
        factors.sort_by_key(|it| it.choice.map_or(1, |or| egraph.children(or).len()));
    }
    // The products so far lie end to end in one list, since there may be millions of short ones.
    let (mut listed, mut products) = (Vec::new(), vec![Range::default()]);
    let mut _products_lease = meter.lease();
    let room = 4 * factors.len();
    let (mut finished, mut operands, mut tidy) = (
        Vec::new(),
        Vec::with_capacity(room),
        Vec::with_capacity(room),
    );
    let mut rest = &factors[..];
    while let Some((place, or)) = rest
        .iter()
        .enumerate()
        .find_map(|(i, it)| Some((i, it.choice?)))
    {
        // One step takes an OR and the plain factors on either side of it.
        let plain_after = rest[place + 1..]
            .iter()
            .take_while(|it| it.choice.is_none());
        let (step, later) = rest.split_at(place + 1 + plain_after.count());
        let alternatives =
            Ids::from_iter(egraph.children(or).iter().map(|&it| egraph.class_of(it)));
        let (mut relisted, mut extended, mut lease) = (Vec::new(), Vec::new(), meter.lease());
        for product in &products {
            operands.clear();
            operands.extend_from_slice(&listed[product.clone()]);
            operands.extend(step.iter().map(|it| it.class));
            for &alternative in &alternatives {
                operands[product.len() + place] = alternative;
                if later.is_empty() {
                    lease.reserve(&mut finished, 1)?;
                    let product = theory.gate(egraph, gate, &operands)?;
                    finished.push(egraph.class_of(product));
                } else {
                    theory.tidy(egraph, gate, &operands, &mut tidy);
                    meter.spend(cost::copy(tidy.len()))?;
                    lease.reserve(&mut relisted, tidy.len())?;
                    lease.reserve(&mut extended, 1)?;
                    extended.push(relisted.len()..relisted.len() + tidy.len());
                    relisted.extend_from_slice(&tidy);
                }
            }
        }
        if later.is_empty() {
            break;
        }
        let operands_of = |product: &Range<usize>| &relisted[product.clone()];
        meter.sort(&mut extended, |a, b| operands_of(a).cmp(operands_of(b)))?;
        extended.dedup_by(|a, b| operands_of(a) == operands_of(b));
        (listed, products, _products_lease, rest) = (relisted, extended, lease, later);
    }
    theory.gate(egraph, Gate::Or, &finished).map(Some)
}

fn factor(egraph: &EGraph, operand: Id) -> Factor {
    let (class, rings) = (egraph.class_of(operand), &egraph.analysis.matchable);
    // `OR(c, c)` in the class c could be distributed over for ever. A class's only node is no such loop.
    let is_choice = |&node: &Id| {
        egraph.is_or(node) && (rings.only_node(class).is_some() || !egraph.leads_to(node, &[class]))
    };
    let choice = match rings.gates(class).contains(Gate::Or) {
        true => rings.nodes(class).find(is_choice),
        false => None,
    };
    Factor { class, choice }
}
