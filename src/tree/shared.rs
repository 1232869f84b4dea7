//! Trees in which a node is the child of several gates.

use std::borrow::Cow;

use super::{ActionId, ActionTable, Dag, NodeId, Op, TermId, Tree, TreeBuilder};
use crate::limits::{LimitExceeded, Meter};

/// What a copy of a node takes while the tree grows, apart from its name.
const NODE_BYTES: usize = 32;

impl Tree {
    /// Whether some node is a child more than once.
    ///
    /// Such a tree means, and prints as, the tree with a copy for each use, which
    /// can be exponentially larger. Its nodes are still in one array, children
    /// before parents. Only a file that is read
    /// [with shared nodes](crate::format::ReadOptions::with_shared_nodes) gives one.
    pub fn has_shared_nodes(&self) -> bool {
        // Otherwise each node but the top is a child once.
        self.children.len() >= self.slots.len()
    }

    /// The tree with a copy for each use of a node, which stays on `meter`'s account.
    pub(crate) fn unfolded(&self, meter: &Meter) -> Result<Cow<'_, Self>, LimitExceeded> {
        if !self.has_shared_nodes() {
            return Ok(Cow::Borrowed(self));
        }
        let mut bytes: Vec<usize> = Vec::with_capacity(self.node_count());
        for node in self.nodes() {
            let own = NODE_BYTES + self.name(node).map_or(0, |name| NODE_BYTES + name.len());
            let children = self.children(node).iter().map(|it| bytes[it.index()]);
            bytes.push(children.fold(own, usize::saturating_add));
        }
        meter.hold(bytes[self.root().index()])?;

        const FITS: &str = "the meter caps the size";
        let mut builder = TreeBuilder::new();
        let ids = Vec::from_iter(self.actions().map(|action| builder.intern(action)));
        let mut path = vec![(self.root(), 0)];
        while let Some((node, visited)) = path.last_mut() {
            if let Some(&child) = self.children(*node).get(*visited) {
                *visited += 1;
                path.push((child, 0));
                continue;
            }
            meter.spend(1)?;
            match self.op(*node) {
                Op::Action(id) => builder.leaf(ids[id.index()]).expect(FITS),
                Op::Gate(gate) => builder.gate(gate, *visited).expect(FITS),
            };
            builder.name(self.name(*node).unwrap_or_default());
            path.pop();
        }
        Ok(Cow::Owned(
            builder.finish().expect("the walk ends at the root"),
        ))
    }

    /// For each node, whether it is a child more than once.
    pub(super) fn shared_nodes(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.node_count()];
        let mut is_shared = is_used.clone();
        for child in &self.children {
            is_shared[child.index()] = std::mem::replace(&mut is_used[child.index()], true);
        }
        is_shared
    }

    /// The nodes at or below `top`, ascending.
    pub(super) fn reachable(&self, top: NodeId) -> Vec<NodeId> {
        let mut is_reached = vec![false; top.index() + 1];
        is_reached[top.index()] = true;
        for node in (0..=top.0).rev().map(NodeId) {
            if is_reached[node.index()] {
                for child in self.children(node) {
                    is_reached[child.index()] = true;
                }
            }
        }
        let nodes = (0..=top.0).map(NodeId);
        nodes.filter(|node| is_reached[node.index()]).collect()
    }

    /// [`fold_without`](Self::fold_without), where operands are not on a stack.
    pub(super) fn fold_shared<T: Copy, E>(
        &self,
        is_absorbed: &[bool],
        mut build: impl FnMut(NodeId, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut values: Vec<Option<T>> = vec![None; self.node_count()];
        let (mut operands, mut pending) = (Vec::new(), Vec::<NodeId>::new());
        let mut gather = |tops: &[NodeId], values: &[Option<T>], operands: &mut Vec<T>| {
            operands.clear();
            pending.extend(tops.iter().rev());
            while let Some(node) = pending.pop() {
                match values[node.index()] {
                    Some(value) => operands.push(value),
                    None => pending.extend(self.children(node).iter().rev()),
                }
            }
        };
        for node in self.nodes().filter(|node| !is_absorbed[node.index()]) {
            gather(self.children(node), &values, &mut operands);
            values[node.index()] = Some(build(node, &operands)?);
        }
        gather(&[self.root()], &values, &mut operands);
        Ok(operands[0])
    }

    /// The tree as terms, with one for each action, and the term of each node.
    pub(crate) fn to_dag(&self) -> (Dag, Vec<TermId>) {
        let mut dag = Dag::default();
        let ids = self.actions.ids();
        let leaves = Vec::from_iter(ids.map(|id| dag.push(Op::Action(id), [])));
        let terms = self.add_gates_to(&mut dag, &leaves);
        (dag, terms)
    }

    /// Adds the gates to `dag`, which has `leaves` for this tree's actions, and
    /// gives the term of each node.
    pub(crate) fn add_gates_to(&self, dag: &mut Dag, leaves: &[TermId]) -> Vec<TermId> {
        let mut terms: Vec<TermId> = Vec::with_capacity(self.node_count());
        for node in self.nodes() {
            let children = self.children(node).iter().map(|it| terms[it.index()]);
            terms.push(match self.op(node) {
                Op::Action(id) => leaves[id.index()],
                gate => dag.push(gate, children),
            });
        }
        terms
    }

    /// The tree of `root`, in which a gate with several uses is one shared node.
    pub(crate) fn of_dag(dag: &Dag, root: TermId, actions: &ActionTable) -> Self {
        const FITS: &str = "a term has children, and no more edges than a tree may have";
        let mut builder = TreeBuilder::new();
        let mut ids: Vec<Option<ActionId>> = vec![None; actions.len()];
        let mut nodes: Vec<Option<NodeId>> = vec![None; dag.len()];
        let mut path = vec![(root, 0)];
        while let Some((term, visited)) = path.last_mut() {
            if let Some(&child) = dag.children(*term).get(*visited) {
                *visited += 1;
                match nodes[child.index()] {
                    Some(node) => _ = builder.repeat(node).expect(FITS),
                    None => path.push((child, 0)),
                }
                continue;
            }
            match dag.op(*term) {
                Op::Action(id) => {
                    let own = &mut ids[id.index()];
                    let own = *own.get_or_insert_with(|| builder.intern(actions.get(id)));
                    builder.leaf(own).expect(FITS);
                }
                Op::Gate(gate) => {
                    nodes[term.index()] = Some(builder.gate(gate, *visited).expect(FITS));
                }
            }
            path.pop();
        }
        builder.finish().expect("the walk ends at the root")
    }
}

impl Dag {
    /// The terms at or below `roots`, children before parents.
    pub(crate) fn subterms(&self, roots: &[TermId]) -> Vec<TermId> {
        let mut is_reached = vec![false; self.len()];
        roots.iter().for_each(|it| is_reached[it.index()] = true);
        for term in self.terms().rev() {
            if is_reached[term.index()] {
                for child in self.children(term) {
                    is_reached[child.index()] = true;
                }
            }
        }
        self.terms().filter(|it| is_reached[it.index()]).collect()
    }
}
