//! Terms with shared subterms: what the e-graph hands to the stages beside it.

use std::ops::Range;

use super::{ActionTable, Gate, Op, Tree, TreeBuilder};
use crate::limits::{LimitExceeded, Meter};

/// What a tree spends on one node.
const TREE_NODE_BYTES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(u32);

impl TermId {
    /// The term that a [`Dag`] gets after so many others.
    pub(crate) fn nth(place: u32) -> Self {
        Self(place)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Term {
    op: Op,
    children_end: u32,
    /// Of the unfolded term, saturating.
    leaves: u32,
}

/// Terms in one array, children before parents. Action ids belong to a table
/// that the owner keeps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dag {
    terms: Vec<Term>,
    children: Vec<TermId>,
}

impl Dag {
    pub(crate) fn push(&mut self, op: Op, children: impl IntoIterator<Item = TermId>) -> TermId {
        let mut leaves = u32::from(matches!(op, Op::Action(_)));
        for child in children {
            leaves = leaves.saturating_add(self.leaves(child));
            self.children.push(child);
        }
        let children_end = self.children.len() as u32;
        self.terms.push(Term {
            op,
            children_end,
            leaves,
        });
        self.last()
    }

    /// Copies all of `other`, and gives the copy of its last term.
    pub(crate) fn append(&mut self, other: &Self) -> TermId {
        let offset = self.len() as u32;
        for term in other.terms() {
            let children = other.children(term).iter();
            self.push(
                other.op(term),
                children.map(|child| TermId(child.0 + offset)),
            );
        }
        self.last()
    }

    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    /// Terms and edges: the work of one pass.
    pub(crate) fn size(&self) -> usize {
        self.terms.len() + self.children.len()
    }

    pub(crate) fn last(&self) -> TermId {
        TermId(self.terms.len() as u32 - 1)
    }

    pub(crate) fn term(&self, number: u32) -> Option<TermId> {
        ((number as usize) < self.len()).then_some(TermId(number))
    }

    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (0..self.terms.len() as u32).map(TermId)
    }

    pub(crate) fn op(&self, term: TermId) -> Op {
        self.terms[term.index()].op
    }

    pub(crate) fn leaves(&self, term: TermId) -> u32 {
        self.terms[term.index()].leaves
    }

    pub(crate) fn children(&self, term: TermId) -> &[TermId] {
        &self.children[self.child_range(term)]
    }

    /// The children of an OR; for any other term, that term.
    pub(crate) fn alternatives<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        match self.op(*term) {
            Op::Gate(Gate::Or) => self.children(*term),
            _ => std::slice::from_ref(term),
        }
    }

    /// For each term, whether it lies at or below `root`.
    pub(crate) fn reachable(&self, root: TermId) -> Vec<bool> {
        let mut reached = vec![false; self.len()];
        reached[root.index()] = true;
        for term in self.terms().rev() {
            if reached[term.index()] {
                self.children(term)
                    .iter()
                    .for_each(|child| reached[child.index()] = true);
            }
        }
        reached
    }

    /// The flattened attack that results when `choose` picks a child of each OR
    /// met. Its top is the last term.
    pub(crate) fn attack(&self, root: TermId, mut choose: impl FnMut(TermId) -> TermId) -> Self {
        enum Task {
            Visit { term: TermId, within: Option<Gate> },
            Close { gate: Gate, first_operand: usize },
        }
        let mut attack = Self::default();
        let mut operands = Vec::new();
        let mut tasks = vec![Task::Visit {
            term: root,
            within: None,
        }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Close {
                    gate,
                    first_operand,
                } => {
                    let closed = attack.push(Op::Gate(gate), operands.drain(first_operand..));
                    operands.push(closed);
                }
                Task::Visit { term, within } => match self.op(term) {
                    op @ Op::Action(_) => operands.push(attack.push(op, [])),
                    Op::Gate(Gate::Or) => tasks.push(Task::Visit {
                        term: choose(term),
                        within,
                    }),
                    Op::Gate(gate) => {
                        if within != Some(gate) {
                            tasks.push(Task::Close {
                                gate,
                                first_operand: operands.len(),
                            });
                        }
                        let children = self.children(term).iter().rev();
                        tasks.extend(children.map(|&term| Task::Visit {
                            term,
                            within: Some(gate),
                        }));
                    }
                },
            }
        }
        attack
    }

    /// Puts the children of each OR and AND in the order of their ids.
    pub(crate) fn sort_commutative_children(&mut self) {
        for term in self.terms() {
            if matches!(self.op(term), Op::Gate(gate) if gate.is_commutative()) {
                let range = self.child_range(term);
                self.children[range].sort_unstable();
            }
        }
    }

    /// Unfolds `root`, with the children of OR and AND in an order that depends
    /// on labels and shape alone.
    pub(crate) fn into_tree(
        mut self,
        root: TermId,
        actions: &ActionTable,
        meter: &Meter,
    ) -> Result<Tree, LimitExceeded> {
        let leaves = self.leaves(root) as usize;
        let mut lease = meter.lease();
        lease.grow(leaves.saturating_mul(TREE_NODE_BYTES))?;
        self.sort_children(root, actions, meter)?;

        let mut builder = TreeBuilder::new();
        let mut path = vec![(root, 0)];
        while let Some((term, visited)) = path.last_mut() {
            if let Some(&child) = self.children(*term).get(*visited) {
                *visited += 1;
                path.push((child, 0));
                continue;
            }
            meter.spend(1)?;
            let built = match self.op(*term) {
                Op::Action(id) => builder.clean_action(actions.get(id)),
                Op::Gate(gate) => {
                    lease.grow(TREE_NODE_BYTES)?;
                    builder.gate(gate, *visited)
                }
            };
            built.expect("gates have children, and the meter caps the size");
            path.pop();
        }
        Ok(builder.finish().expect("the walk ends at the root"))
    }

    /// Ranks terms by height, then operator, then their children's ranks, which
    /// orders them totally without comparing anything deep.
    fn sort_children(
        &mut self,
        root: TermId,
        actions: &ActionTable,
        meter: &Meter,
    ) -> Result<(), LimitExceeded> {
        let reached = self.reachable(root);
        let mut order: Vec<TermId> = self.terms().filter(|term| reached[term.index()]).collect();
        let mut heights = vec![0_u32; self.len()];
        for &term in &order {
            let above = self
                .children(term)
                .iter()
                .map(|child| heights[child.index()] + 1);
            heights[term.index()] = above.max().unwrap_or(0);
        }
        order.sort_by_key(|term| heights[term.index()]);

        let mut ranks = vec![0_u32; self.len()];
        let mut rank = 0;
        for level in order.chunk_by_mut(|a, b| heights[a.index()] == heights[b.index()]) {
            for &term in &*level {
                let range = self.child_range(term);
                meter.spend(range.len())?;
                if self.op(term) != Op::Gate(Gate::Sand) {
                    self.children[range].sort_unstable_by_key(|child| ranks[child.index()]);
                }
            }
            let compare = |ranks: &[u32], a: TermId, b: TermId| {
                let child_ranks = |term| self.children(term).iter().map(|c| ranks[c.index()]);
                match (self.op(a), self.op(b)) {
                    (Op::Action(a), Op::Action(b)) => actions.get(a).cmp(&actions.get(b)),
                    (x, y) => x.cmp(&y).then_with(|| child_ranks(a).cmp(child_ranks(b))),
                }
            };
            meter.sort(level, |&a, &b| compare(&ranks, a, b))?;
            for (place, &term) in level.iter().enumerate() {
                rank += u32::from(place == 0 || compare(&ranks, level[place - 1], term).is_ne());
                ranks[term.index()] = rank;
            }
        }
        Ok(())
    }

    fn child_range(&self, term: TermId) -> Range<usize> {
        let before = term.index().checked_sub(1);
        let start = before.map_or(0, |before| self.terms[before].children_end);
        start as usize..self.terms[term.index()].children_end as usize
    }
}
