//! Trees for the other tests.

use sandeq::families::{Family, Pair};
use sandeq::{Gate, NodeId, Op, Tree, TreeBuilder};

pub fn pair(family: &str, size: usize, seed: u64) -> Pair {
    family.parse::<Family>().unwrap().pair(size, seed).unwrap()
}

/// Copies of `tree`, each with one gate changed or one SAND's first children swapped.
pub fn near_misses(tree: &Tree, count: usize) -> Vec<Tree> {
    let gates = Vec::from_iter(tree.nodes().filter(|&node| tree.children(node).len() > 1));
    let places = gates.iter().step_by(gates.len() / count).take(count);
    places.map(|&place| changed_at(tree, place)).collect()
}

fn changed_at(tree: &Tree, place: NodeId) -> Tree {
    let mut builder = TreeBuilder::new();
    let inside = Vec::from_iter(tree.subtree_nodes(place));
    for node in tree
        .nodes()
        .filter(|node| !(inside[0]..place).contains(node))
    {
        let mut children = tree.children(node).to_vec();
        match tree.op(node) {
            Op::Action(id) => builder.action(tree.action(id)),
            Op::Gate(gate) if node != place => builder.gate(gate, children.len()),
            Op::Gate(gate) => {
                children.swap(0, usize::from(gate == Gate::Sand));
                for &child in &children {
                    builder.subtree(tree, child).unwrap();
                }
                let other = if gate == Gate::Or {
                    Gate::And
                } else {
                    Gate::Sand
                };
                builder.gate(other, children.len())
            }
        }
        .unwrap();
    }
    builder.finish().unwrap()
}
