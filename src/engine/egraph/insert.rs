//! From trees into the e-graph.

use egg::Id;

use super::{EGraph, Law, Node, Theory, add};
use crate::limits::LimitExceeded;
use crate::rules::Arity;
use crate::tree::{ActionId, Gate, NodeId, Op, Redundancy, Tree};

/// Adds `tree`, tidied by `theory`, and gives its term. A gate that is wider than `widest`
/// goes in as a balanced nest.
///
/// `inserted` is told the term of each node that flattening leaves, children before parents.
/// `uses` counts the gates that each law changes, by [`Law::index`].
pub(in crate::engine) fn insert(
    egraph: &mut EGraph,
    tree: &Tree,
    (theory, widest): (Theory, Option<Arity>),
    uses: &mut [u64; Law::COUNT],
    mut inserted: impl FnMut(NodeId, Id),
) -> Result<Id, LimitExceeded> {
    let actions = egraph.analysis.actions.adopt(tree.action_table());
    // Building a deep nest of one gate level by level would be quadratic.
    let is_absorbed = tree.gates_absorbed_if(|gate, redundancy| {
        let law = match redundancy {
            Redundancy::Unary => Law::DropUnary(gate),
            Redundancy::Nested => Law::Flatten(gate),
        };
        let is_stated = theory.has(law);
        uses[law.index()] += u64::from(is_stated);
        is_stated
    });
    // A leaf is added just before its first parent, which then finds it in the cache.
    tree.fold_without(&is_absorbed, |node, operands| {
        let term = match (tree.op(node), widest) {
            (Op::Action(action), _) => leaf(egraph, actions[action.index()])?,
            (Op::Gate(gate), Some(widest)) => balanced(egraph, gate, operands, widest)?,
            (Op::Gate(gate), None) => {
                let built = theory.build(egraph, gate, operands)?;
                built.laws.count_in(uses);
                built.id
            }
        };
        inserted(node, term);
        Ok(term)
    })
}

/// The term of the action with this id.
#[inline]
pub(in crate::engine) fn leaf(egraph: &mut EGraph, action: ActionId) -> Result<Id, LimitExceeded> {
    match egraph.analysis.actions.leaves.get(action.index()) {
        Some(&Some(leaf)) => Ok(leaf),
        _ => add_leaf(egraph, action),
    }
}

#[inline(never)]
fn add_leaf(egraph: &mut EGraph, action: ActionId) -> Result<Id, LimitExceeded> {
    let leaf = add(
        egraph,
        Node::Action(egraph.analysis.actions.for_leaf(action)),
    )?;
    let leaves = &mut egraph.analysis.actions.leaves;
    while leaves.len() <= action.index() {
        leaves.push(None);
    }
    Ok(*leaves[action.index()].insert(leaf))
}

fn balanced(
    egraph: &mut EGraph,
    gate: Gate,
    operands: &[Id],
    widest: Arity,
) -> Result<Id, LimitExceeded> {
    let mut operands = operands.to_vec();
    while operands.len() > widest.get() {
        let groups = operands.chunks(widest.get()).map(|group| match group {
            [only] => Ok(*only),
            _ => add(egraph, Node::gate(gate, group)),
        });
        operands = groups.collect::<Result<_, _>>()?;
    }
    add(egraph, Node::gate(gate, &operands))
}
