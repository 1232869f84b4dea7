//! Finding the leaves of a tree that produce one of its attacks.
//!
//! Labels repeat, so this is a search. Going bottom-up, each node keeps those
//! of its attacks that could be *pieces* of the wanted one, and for each one
//! way to make it. A piece is a subterm of the wanted attack, a run of the
//! children of one of its SANDs, or some of the children of one of its ANDs.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::{LimitExceeded, Meter};
use crate::tree::{ActionId, Gate, NodeId, Op, Tree};

type PieceId = usize;

/// An attack modulo the axioms: no gate directly under the same one, AND sorted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Piece {
    Action(ActionId),
    Gate(Gate, Rc<[PieceId]>),
}

#[derive(Debug, Default)]
struct Pieces {
    all: Vec<Piece>,
    ids: FxHashMap<Piece, PieceId>,
    /// Where a piece is a child in the wanted attack: of which gate, and at what index.
    uses: FxHashMap<(Gate, PieceId), Vec<(PieceId, usize)>>,
}

/// About what a piece or a way costs beside its list of children.
const ENTRY_BYTES: usize = 96;

impl Pieces {
    fn intern(&mut self, piece: Piece) -> PieceId {
        *self.ids.entry(piece).or_insert_with_key(|piece| {
            self.all.push(piece.clone());
            self.all.len() - 1
        })
    }

    /// The children of `gate` over `parts`, with nests flattened.
    fn flatten(&self, gate: Gate, parts: &[PieceId]) -> Rc<[PieceId]> {
        let mut children = Vec::new();
        for &part in parts {
            match &self.all[part] {
                Piece::Gate(inner, nested) if *inner == gate => children.extend(nested.iter()),
                _ => children.push(part),
            }
        }
        if gate.is_commutative() {
            children.sort();
        }
        children.into()
    }

    /// Interns the wanted attack over `tree`'s actions, if it has no others.
    fn want(&mut self, tree: &Tree, attack: &Tree) -> Option<PieceId> {
        let mut stack = Vec::new();
        for node in attack.nodes() {
            let parts = stack.split_off(stack.len() - attack.children(node).len());
            stack.push(match (attack.op(node), &parts[..]) {
                (Op::Action(id), _) => {
                    self.intern(Piece::Action(tree.action_id(attack.action(id))?))
                }
                (_, &[only]) => only,
                (Op::Gate(gate), _) => self.intern(Piece::Gate(gate, self.flatten(gate, &parts))),
            });
        }
        for (host, piece) in self.all.iter().enumerate() {
            if let Piece::Gate(gate, children) = piece {
                for (at, &child) in children.iter().enumerate() {
                    self.uses
                        .entry((*gate, child))
                        .or_default()
                        .push((host, at));
                }
            }
        }
        stack.pop()
    }

    /// `gate` over two pieces, if that is a piece too.
    fn join(
        &mut self,
        gate: Gate,
        parts: [PieceId; 2],
        meter: &Meter,
    ) -> Result<Option<PieceId>, LimitExceeded> {
        let children = self.flatten(gate, &parts);
        meter.spend(children.len())?;
        let piece = Piece::Gate(gate, children.clone());
        if let Some(&known) = self.ids.get(&piece) {
            return Ok(Some(known));
        }
        for &(host, at) in self.uses.get(&(gate, children[0])).into_iter().flatten() {
            let Piece::Gate(_, hosted) = &self.all[host] else {
                continue;
            };
            meter.spend(hosted.len() - at)?;
            let mut rest = hosted[at..].iter();
            let fits = match gate {
                Gate::Sand => hosted[at..].starts_with(&children),
                _ => children
                    .iter()
                    .all(|child| rest.any(|other| other == child)),
            };
            if fits {
                meter.hold(ENTRY_BYTES + size_of_val(&*children))?;
                return Ok(Some(self.intern(piece)));
            }
        }
        Ok(None)
    }
}

/// One way to make a piece. Indices are into the list of all ways.
#[derive(Clone, Copy, Debug)]
enum Way {
    Leaf(NodeId),
    Both(usize, usize),
}

/// The leaves of one derivation of `attack` in `tree`, or `None` if it has none.
pub(super) fn leaves_of(
    tree: &Tree,
    attack: &Tree,
    meter: &Meter,
) -> Result<Option<Vec<NodeId>>, LimitExceeded> {
    let mut pieces = Pieces::default();
    let Some(wanted) = pieces.want(tree, attack) else {
        return Ok(None);
    };
    let mut ways = Vec::new();
    // For each subtree that awaits its parent, its pieces and a way to each.
    let mut stack: Vec<Vec<(PieceId, usize)>> = Vec::new();
    for node in tree.nodes() {
        let mut children = stack
            .split_off(stack.len() - tree.children(node).len())
            .into_iter();
        let mut made = children.next().unwrap_or_default();
        match tree.op(node) {
            Op::Action(id) => {
                if let Some(&piece) = pieces.ids.get(&Piece::Action(id)) {
                    made.push((piece, ways.len()));
                    ways.push(Way::Leaf(node));
                }
            }
            Op::Gate(Gate::Or) => {
                made.extend(children.flatten());
                meter.spend(made.len())?;
                let mut seen = FxHashSet::default();
                made.retain(|&(piece, _)| seen.insert(piece));
            }
            Op::Gate(gate) => {
                for child in children {
                    let mut seen = FxHashSet::default();
                    for (left, left_way) in std::mem::take(&mut made) {
                        for &(right, right_way) in &child {
                            let joined = pieces.join(gate, [left, right], meter)?;
                            if let Some(piece) = joined.filter(|&piece| seen.insert(piece)) {
                                meter.hold(ENTRY_BYTES)?;
                                made.push((piece, ways.len()));
                                ways.push(Way::Both(left_way, right_way));
                            }
                        }
                    }
                }
            }
        }
        stack.push(made);
    }
    let found = stack.iter().flatten().find(|made| made.0 == wanted);
    Ok(found.map(|&(_, way)| unfold(&ways, way)))
}

fn unfold(ways: &[Way], top: usize) -> Vec<NodeId> {
    let (mut leaves, mut pending) = (Vec::new(), vec![top]);
    while let Some(way) = pending.pop() {
        match ways[way] {
            Way::Leaf(leaf) => leaves.push(leaf),
            Way::Both(left, right) => pending.extend([right, left]),
        }
    }
    leaves
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;

    /// The places of the derivation's leaves among all leaves.
    fn derive(tree: &str, attack: &str) -> Option<Vec<usize>> {
        let (tree, attack): (Tree, Tree) = (tree.parse().unwrap(), attack.parse().unwrap());
        let leaves: Vec<_> = tree
            .nodes()
            .filter(|&n| tree.children(n).is_empty())
            .collect();
        let found = leaves_of(&tree, &attack, &Meter::new(Limits::default())).unwrap()?;
        Some(
            found
                .iter()
                .map(|leaf| leaves.binary_search(leaf).unwrap())
                .collect(),
        )
    }

    #[test]
    fn repeated_labels_are_told_apart() {
        let tree = "OR(a, AND(a, b), SAND(b, a), SAND(OR(a, b), SAND(OR(a, b), a)))";
        assert_eq!(derive(tree, "a"), Some(vec![0]));
        assert_eq!(derive(tree, "AND(b, a)"), Some(vec![1, 2]));
        assert_eq!(derive(tree, "SAND(b, a)"), Some(vec![3, 4]));
        assert_eq!(derive(tree, "SAND(b, a, a)"), Some(vec![6, 7, 9]));
    }

    #[test]
    fn a_first_choice_may_be_the_wrong_one() {
        let tree = "AND(OR(a, AND(a, b), b), OR(a, c))";
        assert_eq!(derive(tree, "AND(a, b)"), Some(vec![3, 4]));
        assert_eq!(derive(tree, "AND(a, a, b)"), Some(vec![1, 2, 4]));
    }

    #[test]
    fn an_attack_of_another_tree_has_no_derivation() {
        for attack in ["SAND(b, a)", "AND(a, b)", "a", "SAND(a, c)"] {
            assert_eq!(derive("SAND(a, b)", attack), None, "{attack}");
        }
    }
}
