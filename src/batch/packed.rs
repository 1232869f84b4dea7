//! A tree in one small allocation, so that millions can be kept.

use crate::tree::{Action, BuildError, Gate, Op, Player, Tree, TreeBuilder};

/// The nodes in post-order, each as a number: its kind in the low bits, and an
/// arity, an action's id or a label's length above them. Names are left out.
#[derive(PartialEq, Eq)]
pub(super) struct Packed(Box<[u8]>);

const KIND_BITS: u32 = 3;
// Kinds below these are gates, by their place in `Gate::ALL`.
const KNOWN_ACTION: usize = 3;
const NEW_PROPONENT: usize = 4;
const NEW_OPPONENT: usize = 5;

impl Packed {
    pub(super) fn new(tree: &Tree) -> Self {
        let mut bytes = Vec::with_capacity(4 * tree.node_count());
        let mut known = 0;
        for node in tree.nodes() {
            match tree.op(node) {
                Op::Gate(gate) => put(&mut bytes, gate as usize, tree.children(node).len()),
                Op::Action(id) if id.index() < known => put(&mut bytes, KNOWN_ACTION, id.index()),
                Op::Action(id) => {
                    let Action { player, label } = tree.action(id);
                    let kind = match player {
                        Player::Proponent => NEW_PROPONENT,
                        Player::Opponent => NEW_OPPONENT,
                    };
                    put(&mut bytes, kind, label.len());
                    bytes.extend(label.as_bytes());
                    known += 1;
                }
            }
        }
        Self(bytes.into())
    }

    pub(super) fn unpack(&self) -> Tree {
        self.build().expect("these nodes came from a tree")
    }

    fn build(&self) -> Result<Tree, BuildError> {
        let mut builder = TreeBuilder::with_capacity(self.0.len().min(128), 28);
        let mut actions = Vec::with_capacity(28);
        let mut bytes = &*self.0;
        while let Some((kind, value)) = take(&mut bytes) {
            match kind {
                KNOWN_ACTION => builder.leaf(actions[value])?,
                NEW_PROPONENT | NEW_OPPONENT => {
                    let (label, rest) = bytes.split_at(value);
                    bytes = rest;
                    let label = str::from_utf8(label).expect("a label was packed whole");
                    let player = [Player::Proponent, Player::Opponent][kind - NEW_PROPONENT];
                    let id = builder.intern(Action { player, label });
                    actions.push(id);
                    builder.leaf(id)?
                }
                gate => builder.gate(Gate::ALL[gate], value)?,
            };
        }
        builder.finish()
    }
}

/// Appends a number in LEB128.
fn put(bytes: &mut Vec<u8>, kind: usize, value: usize) {
    let mut number = (value as u64) << KIND_BITS | kind as u64;
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn take(bytes: &mut &[u8]) -> Option<(usize, usize)> {
    let last = bytes.iter().position(|&byte| byte < 0x80)?;
    let digits = bytes.split_off(..=last)?.iter().rev();
    let number = digits.fold(0, |number, &byte| number << 7 | u64::from(byte & 0x7f));
    let kind = number & ((1 << KIND_BITS) - 1);
    Some((kind as usize, (number >> KIND_BITS) as usize))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families::Family;

    #[test]
    fn unpacking_gives_the_same_tree() {
        let generated = |name: &str| name.parse::<Family>().unwrap().pair(5000, 0).unwrap().right;
        let players = "OR(OPP(caf\u{e9}), caf\u{e9}, OPP(caf\u{e9}))"
            .parse()
            .unwrap();
        for tree in [generated("refactored"), generated("wide-and"), players] {
            assert!(Packed::new(&tree).unpack() == tree);
        }
    }
}
