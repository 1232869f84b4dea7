//! How much of two terms is left once all that they plainly share is set aside.
//!
//! `SAND(p, OR(a, b, x), q)` and `SAND(p, OR(a, c, x), q)` differ in `b` and `c` alone,
//! however large `p`, `q` and `x` are. If they are equivalent, showing it should cost
//! little, so a check that costs much is not worth finishing.

use egg::Id;

use crate::engine::egraph::{EGraph, Node, Terms};
use crate::engine::rewrites::modulo::factor::sift;
use crate::limits::LimitExceeded;
use crate::tree::Gate;

/// A difference that lies deeper than this was met, and left open, far below.
const MOST_LEVELS: usize = 32;

/// The leaves of the operands in which `terms` differ.
pub(super) fn residual_leaves(egraph: &EGraph, mut terms: [Id; 2]) -> Result<u64, LimitExceeded> {
    for _ in 0..MOST_LEVELS {
        let [left, right] = unshared_operands(egraph, terms)?;
        match (&left[..], &right[..]) {
            (&[left], &[right]) if [left, right] != terms => terms = [left, right],
            _ => {
                let leaves = |&operand: &Id| u64::from(egraph.size(operand).leaves);
                return Ok(left.iter().chain(&right).map(leaves).sum());
            }
        }
    }
    Ok(0)
}

/// For each term, its operands that the other lacks; or itself, if they have no gate in common.
fn unshared_operands(egraph: &EGraph, terms: [Id; 2]) -> Result<[Vec<Id>; 2], LimitExceeded> {
    let (left, right) = (egraph.visit(terms[0])?, egraph.visit(terms[1])?);
    let differences = |left, right| [sift(left, right, false), sift(right, left, false)];
    Ok(match terms.map(|term| egraph.node(term)) {
        [Node::Gate(Gate::Or, _), _] | [_, Node::Gate(Gate::Or, _)] => differences(
            egraph.alternatives(&terms[0]),
            egraph.alternatives(&terms[1]),
        ),
        [Node::Gate(Gate::And, _), Node::Gate(Gate::And, _)] => differences(left, right),
        [Node::Gate(Gate::Sand, _), Node::Gate(Gate::Sand, _)] => {
            let is_same = |(a, b): &(&Id, &Id)| a == b;
            let start = left.iter().zip(right).take_while(is_same).count();
            let (left, right) = (&left[start..], &right[start..]);
            let end = left
                .iter()
                .rev()
                .zip(right.iter().rev())
                .take_while(is_same)
                .count();
            [left, right].map(|steps| steps[..steps.len() - end].to_vec())
        }
        _ => terms.map(|term| vec![term]),
    })
}
