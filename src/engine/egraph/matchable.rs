//! Which nodes of each class the compiled rules still match.
//!
//! egg has no way to retire an e-node, and taking one out of its class would hide it from
//! extraction and from the caller's own patterns. So egg's classes keep every node, and the
//! matchable ones are also linked in a ring for each class. Two rings join in constant time.

use egg::Id;

use super::Node;
use crate::tree::Gate;

/// A set of kinds of gate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Gates(u8);

impl Gates {
    /// The gate of `node`, if it has one.
    fn of(node: &Node) -> Self {
        match node {
            Node::Action(_) => Self::default(),
            Node::Gate(gate, _) => Self::from_iter([*gate]),
        }
    }

    #[inline]
    pub(in crate::engine) fn contains(self, gate: Gate) -> bool {
        self.0 & 1 << gate as u8 != 0
    }

    pub(in crate::engine) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(in crate::engine) fn includes(self, other: Self) -> bool {
        self.union(other) == self
    }

    #[inline]
    pub(in crate::engine) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Gate> for Gates {
    fn from_iter<I: IntoIterator<Item = Gate>>(gates: I) -> Self {
        Self(
            gates
                .into_iter()
                .fold(0, |bits, gate| bits | 1 << gate as u8),
        )
    }
}

/// Why a node is no longer matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Hidden {
    /// A rule rewrote it, and the result stands in for it.
    Subsumed,
    /// The same node was added again, over the ids that its operands go by now.
    Superseded,
}

#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Matchable(Vec<Entry>);

/// An id names both a node and, while it is canonical, a class.
#[derive(Clone, Copy, Debug)]
struct Entry {
    /// Of the class: the node at which its ring is entered.
    first: Id,
    /// Of the class: what its matchable nodes are. It is empty if there are none.
    gates: Gates,
    is_empty: bool,
    /// Of the node: the next in its ring.
    next: Id,
    /// Of the node: its own gate, or none for a leaf.
    gate: Gates,
    hidden: Option<Hidden>,
}

impl Matchable {
    pub(super) const BYTES_BY_ID: usize = size_of::<Entry>();

    pub(super) fn push(&mut self, node: &Node, hidden: Option<Hidden>) {
        let (id, gate) = (self.0.len().into(), Gates::of(node));
        self.0.push(Entry {
            first: id,
            gates: gate,
            is_empty: hidden.is_some(),
            next: id,
            gate,
            hidden,
        });
    }

    /// The matchable nodes of the canonical `class`.
    #[inline]
    pub(in crate::engine) fn nodes(&self, class: Id) -> impl Iterator<Item = Id> {
        let Entry {
            first, is_empty, ..
        } = *self.entry(class);
        let next = move |&node: &Id| Some(self.entry(node).next).filter(|&it| it != first);
        std::iter::successors((!is_empty).then_some(first), next)
    }

    /// The one matchable node of the canonical `class`, unless it has several.
    #[inline]
    pub(in crate::engine) fn only_node(&self, class: Id) -> Option<Id> {
        let class = self.entry(class);
        (!class.is_empty && self.entry(class.first).next == class.first).then_some(class.first)
    }

    /// The gates of the matchable nodes of the canonical `class`.
    #[inline]
    pub(in crate::engine) fn gates(&self, class: Id) -> Gates {
        self.entry(class).gates
    }

    pub(in crate::engine) fn hidden(&self, node: Id) -> Option<Hidden> {
        self.entry(node).hidden
    }

    /// Takes a matchable `node` out of the ring of its canonical `class`.
    pub(in crate::engine) fn hide(&mut self, class: Id, node: Id, why: Hidden) {
        debug_assert!(self.nodes(class).any(|it| it == node));
        let after = self.entry(node).next;
        let (mut before, mut other, mut gates) = (node, after, Gates::default());
        while other != node {
            gates = gates.union(self.entry(other).gate);
            (before, other) = (other, self.entry(other).next);
        }
        self.entry_mut(before).next = after;
        self.entry_mut(node).hidden = Some(why);
        let class = self.entry_mut(class);
        (class.first, class.gates, class.is_empty) = (after, gates, after == node);
    }

    /// Puts a hidden `node` back in the ring of its canonical `class`.
    pub(in crate::engine) fn show(&mut self, class: Id, node: Id) {
        let entry = self.entry_mut(node);
        (entry.next, entry.hidden) = (node, None);
        let gate = entry.gate;
        self.splice(class, node, gate);
    }

    /// Moves the nodes of the `retired` class to the one that it was merged into.
    pub(super) fn join(&mut self, kept: Id, retired: Id) {
        let retired = *self.entry(retired);
        if !retired.is_empty {
            self.splice(kept, retired.first, retired.gates);
        }
    }

    /// Adds to `class` the ring through `node`, whose nodes have these `gates`.
    fn splice(&mut self, class: Id, node: Id, gates: Gates) {
        let entry = self.entry_mut(class);
        entry.gates = entry.gates.union(gates);
        if std::mem::take(&mut entry.is_empty) {
            entry.first = node;
            return;
        }
        let first = entry.first;
        let (ours, theirs) = (self.entry(first).next, self.entry(node).next);
        self.entry_mut(first).next = theirs;
        self.entry_mut(node).next = ours;
    }

    #[inline]
    fn entry(&self, id: Id) -> &Entry {
        &self.0[usize::from(id)]
    }

    fn entry_mut(&mut self, id: Id) -> &mut Entry {
        &mut self.0[usize::from(id)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_has_the_nodes_that_joined_it_and_are_not_hidden() {
        let (mut rings, [or, and, sand]) = (Matchable::default(), [0, 1, 2].map(Id::from));
        for gate in Gate::ALL {
            rings.push(&Node::gate(gate, &[]), None);
        }
        rings.join(and, sand);
        rings.join(or, and);
        let mut all = Vec::from_iter(rings.nodes(or));
        all.sort();
        assert_eq!((all, rings.only_node(or)), (vec![or, and, sand], None));

        rings.hide(or, or, Hidden::Subsumed);
        rings.hide(or, sand, Hidden::Subsumed);
        assert_eq!(rings.only_node(or), Some(and));
        assert_eq!(
            Gate::ALL.map(|it| rings.gates(or).contains(it)),
            [false, true, false]
        );

        rings.hide(or, and, Hidden::Superseded);
        assert_eq!(rings.nodes(or).count(), 0);
        rings.show(or, sand);
        assert_eq!(
            (rings.only_node(or), rings.hidden(sand)),
            (Some(sand), None)
        );
    }
}
