//! A true invariant: a number that depends on a tree's attacks and nothing else.
//!
//! Colour each vertex of an attack with one of three colours, and give each
//! edge a pseudo-random weight that depends on its action and the colours of
//! its ends. For every action and pair of colours, we find the lightest
//! coloured attack that has such an edge. That is defined by the set of
//! attacks, so no axiom changes it. The lightest attack overall would see one
//! corner of a large tree; the lightest through each action sees every part
//! that has an action of its own.
//!
//! All of these minima take two passes of (min, +) matrices: *inside*, the
//! lightest attack of a subtree, and *outside*, the lightest way to complete it.

use std::array;
use std::fmt;
use std::ops::Range;

use crate::tree::{Action, Gate, Op, Player, Tree};

/// Printed with each key. Any change to the value of a key needs a new one.
const VERSION: &str = "v1";
const COLOURS: usize = 3;
/// Weights lie within ±2^28 and a tree has under 2^32 leaves, so sums are exact.
const WEIGHT_BITS: u32 = 28;
/// Each round has weights of its own, and so sees other attacks.
const KEY_ROUNDS: Range<u64> = 0..3;
/// Three rounds miss about half of the one-gate changes to a large tree over a
/// few actions. These miss hardly any, and cost less than checking such trees.
const FINE_ROUNDS: Range<u64> = 3..259;

/// A weight for each colour of the source and each colour of the sink.
type Matrix = [[i64; COLOURS]; COLOURS];

/// A short value that equivalent trees share, on every machine and run.
///
/// Trees with different keys are certainly different. Trees with equal keys
/// may be either, and need a check. A key prints with a version, as in
/// `v1-0123456789abcdef`; keys of different versions cannot be compared.
///
/// # Example
///
/// ```
/// use sandeq::batch::Key;
///
/// let key = |term: &str| term.parse().map(|tree| Key::of(&tree));
/// assert_eq!(key("AND(a, OR(b, c))")?, key("OR(AND(c, a), AND(a, b))")?);
/// assert_ne!(key("SAND(a, b)")?, key("SAND(b, a)")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

impl Key {
    /// The key of `tree`, in time and memory linear in its nodes.
    pub fn of(tree: &Tree) -> Self {
        Self(hash_rounds(tree, KEY_ROUNDS))
    }
}

/// A dearer and sharper invariant, for trees whose keys are equal. It is never printed.
pub(super) fn fine_key(tree: &Tree) -> u64 {
    hash_rounds(tree, FINE_ROUNDS)
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{VERSION}-{:016x}", self.0)
    }
}

impl serde::Serialize for Key {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

fn hash_rounds(tree: &Tree, rounds: Range<u64>) -> u64 {
    let labels = Vec::from_iter(tree.actions().map(hash_action));
    let mut total = 0_u64;
    for round in rounds {
        let weights = Vec::from_iter(labels.iter().map(|&label| weights(label, round)));
        let contexts = lightest_contexts(tree, inside(tree, &weights));
        for (&label, context) in labels.iter().zip(contexts) {
            let entries = context.as_flattened().iter();
            let hash = entries.fold(label, |hash, &entry| mix(hash ^ entry as u64));
            // A sum, since equivalent trees number their actions differently.
            total = total.wrapping_add(hash);
        }
    }
    total
}

/// For each node, the weight of its lightest attack.
fn inside(tree: &Tree, weights: &[Matrix]) -> Vec<Matrix> {
    let mut table: Vec<Matrix> = Vec::with_capacity(tree.node_count());
    for node in tree.nodes() {
        let children = tree.children(node).iter().map(|child| table[child.index()]);
        let lightest = match tree.op(node) {
            Op::Action(id) => Some(weights[id.index()]),
            Op::Gate(Gate::Or) => children.reduce(least),
            Op::Gate(Gate::And) => children.reduce(sum),
            Op::Gate(Gate::Sand) => children.reduce(product),
        };
        table.push(lightest.expect("a gate has a child"));
    }
    table
}

/// For each action, the lightest rest of an attack around one of its edges.
/// Going down, each node's inside weight in `table` gives way to its outside one.
fn lightest_contexts(tree: &Tree, mut table: Vec<Matrix>) -> Vec<Matrix> {
    let mut contexts = vec![[[i64::MAX; COLOURS]; COLOURS]; tree.actions().len()];
    let mut prefixes: Vec<Matrix> = Vec::new();
    // Weights for the two ends tell the first and last actions from the others.
    table[tree.root().index()] = weights(0, 0);
    for node in tree.nodes().rev() {
        let mut outside = table[node.index()];
        let children = tree.children(node).iter().map(|child| child.index());
        match tree.op(node) {
            Op::Action(id) => contexts[id.index()] = least(contexts[id.index()], outside),
            Op::Gate(Gate::Or) => children.for_each(|child| table[child] = outside),
            Op::Gate(Gate::And) => {
                let whole = children
                    .clone()
                    .map(|child| table[child])
                    .fold(outside, sum);
                for child in children {
                    table[child] = matrix(|i, j| whole[i][j] - table[child][i][j]);
                }
            }
            Op::Gate(Gate::Sand) => {
                for child in children.clone().take(children.len() - 1) {
                    let before = prefixes.last().copied();
                    prefixes.push(before.map_or(table[child], |it| product(it, table[child])));
                }
                // Peels off the last child; `outside` then surrounds those before it.
                for child in children.rev() {
                    let Some(before) = prefixes.pop() else {
                        table[child] = outside;
                        break;
                    };
                    let last = table[child];
                    table[child] = product(transposed(before), outside);
                    outside = product(outside, transposed(last));
                }
            }
        }
    }
    contexts
}

fn matrix(entry: impl Fn(usize, usize) -> i64) -> Matrix {
    array::from_fn(|i| array::from_fn(|j| entry(i, j)))
}

fn least(a: Matrix, b: Matrix) -> Matrix {
    matrix(|i, j| a[i][j].min(b[i][j]))
}

fn sum(a: Matrix, b: Matrix) -> Matrix {
    matrix(|i, j| a[i][j] + b[i][j])
}

fn product(a: Matrix, b: Matrix) -> Matrix {
    matrix(|i, j| {
        (0..COLOURS)
            .map(|k| a[i][k] + b[k][j])
            .fold(i64::MAX, i64::min)
    })
}

fn transposed(a: Matrix) -> Matrix {
    matrix(|i, j| a[j][i])
}

fn weights(label: u64, round: u64) -> Matrix {
    let seed = mix(label ^ round);
    // In sixteenths of the range: 0 favours the smallest attacks, 12 the largest.
    let shift = (round * 6 % 13) as i64;
    matrix(|i, j| {
        let draw = mix(seed ^ (i * COLOURS + j) as u64) >> (u64::BITS - WEIGHT_BITS);
        draw as i64 - (shift << (WEIGHT_BITS - 4))
    })
}

/// The hashers of the standard library and of other crates may change.
fn hash_action(action: Action<'_>) -> u64 {
    let player = match action.player {
        Player::Proponent => mix(1),
        Player::Opponent => mix(2),
    };
    let bytes = action.label.bytes();
    bytes.fold(player, |hash, byte| mix(hash ^ u64::from(byte)))
}

/// One step of SplitMix64.
fn mix(state: u64) -> u64 {
    let x = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}
