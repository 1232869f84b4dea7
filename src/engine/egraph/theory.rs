//! Building nodes by the laws that a rule file states.
//!
//! Commutativity, flattening, and dropping duplicates or unary gates are the *structural*
//! laws. As ordinary rewrites they would fill the e-graph with every order and grouping of
//! each gate. So those that the file states are applied to a node before it is added, as
//! *smart constructors*. A node to which none of them applies is *tidy*.
//!
//! | the file states | `OR(b, OR(a, b))` is added as |
//! |---|---|
//! | nothing | `OR(b, OR(a, b))` |
//! | E1 | the same, with the operands of each gate in the order of their ids |
//! | E1 and E3 | `OR(a, b, b)` |
//! | E1, E3 and E11 | `OR(a, b)` |
//!
//! A union can leave a node untidy, and [`Theory::repair`] then builds it again.

use egg::Id;

use super::{Cause, Classes, EGraph, Hidden, Ids, Law, Node, Terms, add};
use crate::engine::cost;
use crate::limits::LimitExceeded;
use crate::tree::Gate;

/// A set of laws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Theory(u16);

/// What building a gate came to.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Built {
    /// The e-node or, if the gate was dropped, its one operand.
    pub(in crate::engine) id: Id,
    /// The laws that changed something.
    pub(in crate::engine) laws: Theory,
}

impl FromIterator<Law> for Theory {
    fn from_iter<I: IntoIterator<Item = Law>>(laws: I) -> Self {
        Self(
            laws.into_iter()
                .fold(0, |bits, law| bits | 1 << law.index()),
        )
    }
}

impl Theory {
    #[inline]
    pub(in crate::engine) fn has(self, law: Law) -> bool {
        self.0 & 1 << law.index() != 0
    }

    #[inline]
    pub(in crate::engine) fn insert(&mut self, law: Law) {
        self.0 |= 1 << law.index();
    }

    pub(in crate::engine) fn laws(self) -> impl Iterator<Item = Law> {
        Law::R_SP.into_iter().filter(move |&law| self.has(law))
    }

    /// Adds one to the count of each law, by [`Law::index`].
    #[inline]
    pub(super) fn count_in(mut self, counts: &mut [u64; Law::COUNT]) {
        while self.0 != 0 {
            counts[self.0.trailing_zeros() as usize] += 1;
            self.0 &= self.0 - 1;
        }
    }

    /// Whether it has every structural law of `gate`. The operands of a tidy OR are then a
    /// set, those of an AND a multiset, and those of a SAND a word.
    pub(in crate::engine) fn tidies(self, gate: Gate) -> bool {
        self.has(Law::Flatten(gate))
            && self.has(Law::DropUnary(gate))
            && (gate == Gate::Sand || self.has(Law::Commute(gate)))
            && (gate != Gate::Or || self.has(Law::DropDuplicate))
    }

    pub(in crate::engine) fn tidies_every_gate(self) -> bool {
        Gate::ALL.into_iter().all(|gate| self.tidies(gate))
    }

    /// Adds `gate` over the canonical `operands`, tidied.
    #[inline]
    pub(crate) fn gate(
        self,
        egraph: &mut EGraph,
        gate: Gate,
        operands: &[Id],
    ) -> Result<Id, LimitExceeded> {
        Ok(self.build(egraph, gate, operands)?.id)
    }

    /// As [`gate`](Self::gate), and also tells which laws were used.
    #[inline]
    pub(in crate::engine) fn build(
        self,
        egraph: &mut EGraph,
        gate: Gate,
        operands: &[Id],
    ) -> Result<Built, LimitExceeded> {
        let mut tidy = std::mem::take(&mut egraph.analysis.operands);
        let laws = self.tidy(egraph, gate, operands, &mut tidy);
        let id = match laws.has(Law::DropUnary(gate)) {
            true => Ok(tidy[0]),
            false => add_gate(egraph, gate, &tidy),
        };
        egraph.analysis.operands = tidy;
        Ok(Built { id: id?, laws })
    }

    /// The class that [`gate`](Self::gate) would give, if the e-graph has it.
    pub(in crate::engine) fn lookup(
        self,
        egraph: &EGraph,
        gate: Gate,
        operands: &[Id],
    ) -> Option<Id> {
        let mut tidy = Vec::new();
        match (self.tidy(egraph, gate, operands, &mut tidy)).has(Law::DropUnary(gate)) {
            true => Some(tidy[0]),
            false => egraph.lookup(Node::gate(gate, &tidy)),
        }
    }

    /// Sets `tidy` to the operands that a gate over the canonical `operands` is built with,
    /// and tells which laws that took.
    #[inline]
    pub(in crate::engine) fn tidy(
        self,
        egraph: &EGraph,
        gate: Gate,
        operands: &[Id],
        tidy: &mut Vec<Id>,
    ) -> Self {
        let mut used = Self::default();
        tidy.clear();
        let mut copied = 0;
        for (place, &operand) in operands.iter().enumerate() {
            if let Some(nested) = self.nested(egraph, gate, operand) {
                tidy.extend_from_slice(&operands[copied..place]);
                tidy.extend(nested.iter().map(|&it| egraph.find(it)));
                used.insert(Law::Flatten(gate));
                copied = place + 1;
            }
        }
        tidy.extend(operands[copied..].iter().copied());
        if self.has(Law::Commute(gate)) {
            used.0 |= u16::from(sort(tidy)) << Law::Commute(gate).index();
        }
        if self.drops_duplicates(gate) {
            let width = tidy.len();
            tidy.dedup();
            if tidy.len() < width {
                used.insert(Law::DropDuplicate);
            }
        }
        if tidy.len() == 1 && self.has(Law::DropUnary(gate)) {
            used.insert(Law::DropUnary(gate));
        }
        used
    }

    /// The operands that flattening puts in place of the canonical `operand` of a `gate`.
    /// A class with several matchable nodes is left to the rule's own rewrite, which keeps
    /// the gate over that class too.
    #[inline]
    fn nested(self, egraph: &EGraph, gate: Gate, operand: Id) -> Option<&[Id]> {
        let rings = &egraph.analysis.matchable;
        if !rings.gates(operand).contains(gate) || !self.has(Law::Flatten(gate)) {
            return None;
        }
        rings.only_node(operand).map(|node| egraph.children(node))
    }

    #[inline]
    fn drops_duplicates(self, gate: Gate) -> bool {
        gate == Gate::Or && self.has(Law::DropDuplicate)
    }

    /// Whether building `node` again would change nothing.
    pub(in crate::engine) fn is_tidy(self, egraph: &EGraph, node: Id) -> bool {
        let Node::Gate(gate, operands) = egraph.node(node) else {
            return true;
        };
        let is_in_place =
            |&it: &Id| egraph.class_of(it) == it && self.nested(egraph, *gate, it).is_none();
        let (sorts, drops) = (self.has(Law::Commute(*gate)), self.drops_duplicates(*gate));
        operands.iter().all(is_in_place)
            && operands.is_sorted_by(|a, b| !(sorts && a > b || drops && a == b))
            && !(operands.len() == 1 && self.has(Law::DropUnary(*gate)))
    }

    /// Builds the matchable `node` again, and merges its class with that of the result.
    /// This is congruence closure modulo the structural laws, one node at a time. `cause_of`
    /// names the union, given the laws that it took. Tells whether anything changed.
    pub(in crate::engine) fn repair(
        self,
        egraph: &mut EGraph,
        node: Id,
        cause_of: impl FnOnce(Self) -> Cause,
    ) -> Result<bool, LimitExceeded> {
        let Node::Gate(gate, operands) = egraph.node(node) else {
            return Ok(false);
        };
        let (gate, operands) = (*gate, operands.iter().map(|&it| egraph.class_of(it)));
        let Built { id, laws } = self.build(egraph, gate, &Ids::from_iter(operands))?;
        let is_node = !laws.has(Law::DropUnary(gate));
        if is_node && id == node {
            return supersede_copies(egraph, node);
        }
        // A rebuild of egg's may have entered the tidy node under a superseded id.
        if is_node && egraph.analysis.matchable.hidden(id) == Some(Hidden::Superseded) {
            let class = egraph.class_of(id);
            egraph.analysis.matchable.show(class, id);
        }
        let why = match is_node && !laws.has(Law::Flatten(gate)) {
            true => Hidden::Superseded,
            false => Hidden::Subsumed,
        };
        egraph.analysis.unions.cause = cause_of(laws);
        let mut is_hidden = egraph.subsume(node, id, why)?;
        // A node that loops has no stand-in but its own tidy copy.
        if !is_hidden && is_node && egraph.analysis.matchable.hidden(id).is_none() {
            let class = egraph.class_of(node);
            egraph.analysis.matchable.hide(class, node, why);
            is_hidden = true;
        }
        Ok(egraph.merge(node, id)? || is_hidden)
    }
}

/// Sorts `ids`, and tells whether they were out of order. Most gates have a few operands in
/// no foreseeable order, which a sorting network handles without a branch to mispredict.
#[inline]
fn sort(ids: &mut [Id]) -> bool {
    #[inline]
    fn by_network<const N: usize>(ids: &mut [Id], network: [[usize; 2]; N]) -> bool {
        network.into_iter().fold(false, |has_swapped, [i, j]| {
            let (a, b) = (ids[i], ids[j]);
            (ids[i], ids[j]) = (a.min(b), a.max(b));
            has_swapped | (a > b)
        })
    }
    match ids.len() {
        2 => by_network(ids, [[0, 1]]),
        3 => by_network(ids, [[0, 2], [0, 1], [1, 2]]),
        4 => by_network(ids, [[0, 2], [1, 3], [0, 1], [2, 3], [1, 2]]),
        _ if ids.is_sorted() => false,
        _ => {
            ids.sort_unstable();
            true
        }
    }
}

/// Adds a gate whose operands are tidy.
#[inline]
fn add_gate(egraph: &mut EGraph, gate: Gate, operands: &[Id]) -> Result<Id, LimitExceeded> {
    // Most terms have one parent, so this finds most repeats, and unlike
    // egg's hash table it reads memory that was just in use.
    let newest = usize::from(*operands.iter().max().expect("a gate has a child"));
    let likely = egraph.analysis.terms[newest].latest_parent;
    if matches!(egraph.node(likely), Node::Gate(its, same) if *its == gate && same.iter().eq(operands))
    {
        egraph.meter().spend(cost::add_node(operands.len()))?;
        return Ok(likely);
    }
    let node = add(egraph, Node::gate(gate, operands))?;
    egraph.analysis.terms[newest].latest_parent = node;
    Ok(node)
}

/// Hides the other nodes of its class that are `node` over again, which a rebuild of egg's
/// leaves behind. Tells whether there were any.
fn supersede_copies(egraph: &mut EGraph, node: Id) -> Result<bool, LimitExceeded> {
    let class = egraph.class_of(node);
    let operands = |it| egraph.children(it).iter().map(|&it| egraph.class_of(it));
    let mut copies = Vec::new();
    for other in egraph.analysis.matchable.nodes(class) {
        egraph.visit(other)?;
        let is_alike = other != node && egraph.node(other).op() == egraph.node(node).op();
        copies.extend((is_alike && operands(other).eq(operands(node))).then_some(other));
    }
    for &copy in &copies {
        egraph
            .analysis
            .matchable
            .hide(class, copy, Hidden::Superseded);
    }
    Ok(!copies.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted() {
        for length in 0..=5 {
            for digits in 0..5_usize.pow(length) {
                let written =
                    Vec::from_iter((0..length).map(|it| Id::from(digits / 5_usize.pow(it) % 5)));
                let (mut ours, mut expected) = (written.clone(), written.clone());
                expected.sort();
                assert_eq!((sort(&mut ours), ours), (!written.is_sorted(), expected));
            }
        }
    }
}
