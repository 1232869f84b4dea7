//! Models to compare the engine with, and inputs to compare it on.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::strategy::Strategy as _;
use sandeq::proof::Proof;
use sandeq::semantics::AttackSet;
use sandeq::{Checker, Gate, NodeId, Op, Side, Strategy, Tree, Verdict};

use crate::common::{trees, trees_of};

/// The strategies that decide every pair that they can afford.
pub const COMPLETE: [Strategy; 4] = [
    Strategy::Auto,
    Strategy::Oriented,
    Strategy::Guided,
    Strategy::Symbolic,
];

pub fn tree(term: &str) -> Tree {
    term.parse().unwrap()
}

pub fn checker(strategy: Strategy) -> Checker {
    Checker::new().with_strategy(strategy)
}

pub fn attacks(tree: &Tree) -> AttackSet {
    AttackSet::of(tree).unwrap()
}

/// Whether a decided verdict, and its witness, are what the oracle says.
pub fn is_right(verdict: &Verdict, left: &AttackSet, right: &AttackSet) -> bool {
    match verdict.witness() {
        Some(witness) => {
            let found = (
                left.contains(&witness.attack),
                right.contains(&witness.attack),
            );
            found == (witness.side == Side::Left, witness.side == Side::Right)
        }
        None => verdict.is_equivalent() == Some(true) && left == right,
    }
}

/// Proves the pair, and verifies what a file would hold.
pub fn assert_proved(checker: &Checker, left: &Tree, right: &Tree) -> Proof {
    let verdict = checker.clone().with_proofs(true).check(left, right);
    let file = verdict
        .proof()
        .unwrap_or_else(|| panic!("no proof: {verdict:?}"))
        .to_string();
    let proof: Proof = file.parse().unwrap();
    proof.verify(left, right).unwrap();
    proof
}

/// Folds a tree bottom-up.
pub fn fold<T: Clone>(
    tree: &Tree,
    leaf: impl Fn(&str) -> T,
    gate: impl Fn(Gate, Vec<T>) -> T,
) -> T {
    let mut values: Vec<T> = Vec::new();
    for node in tree.nodes() {
        let value = match tree.op(node) {
            Op::Action(id) => leaf(&tree.action(id).to_string()),
            Op::Gate(kind) => gate(
                kind,
                values.split_off(values.len() - tree.children(node).len()),
            ),
        };
        values.push(value);
    }
    values.pop().unwrap()
}

/// Replaces each action by the tree that `value` gives for its label.
pub fn substitute(pattern: &Tree, value: impl Fn(&str) -> Tree) -> Tree {
    fold(pattern, value, |gate, children| {
        Tree::gate(gate, children).unwrap()
    })
}

/// Whether the oracle can afford the tree.
pub fn is_small(tree: &Tree) -> bool {
    let combine = |gate, counts: Vec<f64>| {
        if gate == Gate::Or {
            counts.iter().sum()
        } else {
            counts.iter().product()
        }
    };
    fold(tree, |_| 1.0, combine) <= 200.0
}

/// Whether an attack is one of the tree's, by normal forms after deleting other
/// actions. Unlike the oracle it copes with large trees that seldom repeat actions.
pub fn has_attack(tree: &Tree, attack: &Tree) -> bool {
    let mut stock: BTreeMap<String, usize> = BTreeMap::new();
    for node in attack.nodes() {
        if let Op::Action(id) = attack.op(node) {
            *stock.entry(attack.action(id).to_string()).or_default() += 1;
        }
    }
    let leaf = |label: &str| stock.contains_key(label).then(|| label.to_owned());
    let gate = |gate: Gate, children: Vec<Option<String>>| {
        let arity = children.len();
        let kept: Vec<String> = children.into_iter().flatten().collect();
        (kept.len() == arity || (gate == Gate::Or && !kept.is_empty()))
            .then(|| format!("{gate}({})", kept.join(", ")))
    };
    fold(tree, leaf, gate).is_some_and(|rest| {
        let rest: Tree = rest.parse().unwrap();
        let with_attack = Tree::gate(Gate::Or, [rest.clone(), attack.clone()]).unwrap();
        checker(Strategy::Oriented)
            .check(&rest, &with_attack)
            .is_equivalent()
            .unwrap()
    })
}

/// Rewrites a tree by the axioms, at places and in ways that `dice` picks.
fn disguise(tree: &Tree, node: NodeId, dice: &mut impl Iterator<Item = usize>) -> Tree {
    let gate = match tree.op(node) {
        Op::Action(id) => return Tree::leaf(tree.action(id)).unwrap(),
        Op::Gate(gate) => gate,
    };
    let mut children: Vec<Tree> = tree
        .children(node)
        .iter()
        .map(|&child| disguise(tree, child, dice))
        .collect();
    let (roll, place) = (dice.next().unwrap(), dice.next().unwrap() % children.len());
    if gate.is_commutative() {
        children.rotate_left(place);
    }
    let choice = children
        .iter()
        .position(|child| child.op(child.root()) == Op::Gate(Gate::Or));
    match (roll % 5, choice) {
        (0, _) => {
            let group = Tree::gate(gate, children.split_off(place)).unwrap();
            children.push(group);
        }
        (1, _) if gate == Gate::Or => {
            children.push(disguise(tree, tree.children(node)[place], dice))
        }
        (2 | 3, Some(choice)) if gate != Gate::Or => {
            let or = children[choice].clone();
            let product = |&alternative: &NodeId| {
                let mut factors = children.clone();
                factors[choice] = disguise(&or, alternative, dice);
                Tree::gate(gate, factors).unwrap()
            };
            return Tree::gate(Gate::Or, or.children(or.root()).iter().map(product)).unwrap();
        }
        _ => {}
    }
    Tree::gate(gate, children).unwrap()
}

fn disguised(tree: &Tree, dice: &[usize]) -> Tree {
    disguise(tree, tree.root(), &mut dice.iter().copied().cycle())
}

fn dice() -> impl proptest::strategy::Strategy<Value = Vec<usize>> {
    prop::collection::vec(0..60_usize, 23)
}

/// Small pairs that are equivalent by construction.
pub fn equivalent_pairs() -> impl proptest::strategy::Strategy<Value = (Tree, Tree)> {
    let tree = prop_oneof![
        trees(),
        trees_of(2, &[Gate::Or, Gate::Or, Gate::And, Gate::Sand])
    ];
    (tree, dice(), dice())
        .prop_map(|(tree, a, b)| (disguised(&tree, &a), disguised(&tree, &b)))
        .prop_filter("too large for the oracle", |(a, b)| {
            is_small(a) && is_small(b)
        })
}

/// Small pairs: equivalent, overlapping in part, or unrelated.
pub fn pairs() -> impl proptest::strategy::Strategy<Value = (Tree, Tree)> {
    let altered = (equivalent_pairs(), trees_of(2, &Gate::ALL), 0..40_usize).prop_map(
        |((left, right), extra, place)| {
            let place = std::cell::Cell::new(place % right.leaf_count() + 1);
            let alter = |label: &str| match place.replace(place.get().wrapping_sub(1)) {
                1 => Tree::gate(Gate::Or, [tree(label), extra.clone()]).unwrap(),
                _ => tree(label),
            };
            (left, substitute(&right, alter))
        },
    );
    prop_oneof![2 => equivalent_pairs(), 3 => altered, 1 => (trees(), trees())]
        .prop_filter("too large for the oracle", |(a, b)| {
            is_small(a) && is_small(b)
        })
}
