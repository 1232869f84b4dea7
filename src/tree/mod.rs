//! SAND attack trees, as flat arenas.

mod action;
mod builder;
mod dag;
mod shared;

use std::fmt;
use std::sync::Arc;

pub use action::{Action, ActionId, Player};
pub(crate) use action::{ActionTable, normalise_label, widen};
pub use builder::{BuildError, TreeBuilder};
pub(crate) use dag::{Dag, TermId};

/// How a node's children combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gate {
    /// Any one child.
    Or,
    /// All children, in any order.
    And,
    /// All children, in the order written.
    Sand,
}

impl Gate {
    /// The three gates.
    pub const ALL: [Self; 3] = [Self::Or, Self::And, Self::Sand];

    /// `OR`, `AND` or `SAND`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Or => "OR",
            Self::And => "AND",
            Self::Sand => "SAND",
        }
    }

    /// The gate of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut gates = Self::ALL.into_iter();
        gates.find(|gate| gate.name().eq_ignore_ascii_case(name))
    }

    /// Whether the order of the children is immaterial.
    pub fn is_commutative(self) -> bool {
        self != Self::Sand
    }
}

impl fmt::Display for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What a node is, apart from its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    /// A leaf.
    Action(ActionId),
    /// A gate with one child or more.
    Gate(Gate),
}

/// A node of one [`Tree`]. Like an index into a slice, it means nothing to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The node's place in [`Tree::nodes`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Slot {
    op: Op,
    children_end: u32,
}

/// A SAND attack tree.
///
/// Nodes lie in one array in post-order, so a loop over [`nodes`](Self::nodes)
/// meets children before parents, and nothing needs to recurse. `==` compares
/// shape and actions as written; it is not equivalence, and it ignores names.
///
/// Parse a tree from a term, read it with [`format`](crate::format), or build
/// it with [`Tree::leaf`] and [`Tree::gate`] or a [`TreeBuilder`].
#[derive(Clone, Debug)]
pub struct Tree {
    slots: Vec<Slot>,
    children: Vec<NodeId>,
    /// Numbered by first occurrence, so equal trees have equal ids.
    /// An e-graph shares this table, which in a large tree is costly to copy.
    actions: Arc<ActionTable>,
    /// The labels of refined nodes, by ascending node.
    names: Vec<(NodeId, Box<str>)>,
}

impl Tree {
    /// A tree of one basic action.
    ///
    /// # Errors
    ///
    /// If the label is blank.
    pub fn leaf<'a>(action: impl Into<Action<'a>>) -> Result<Self, BuildError> {
        let mut builder = TreeBuilder::new();
        builder.action(action)?;
        builder.finish()
    }

    /// A gate over copies of `children`. For deep trees, use a [`TreeBuilder`].
    ///
    /// # Errors
    ///
    /// If there are no children.
    pub fn gate(gate: Gate, children: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        let mut builder = TreeBuilder::new();
        let mut arity = 0;
        for child in children {
            builder.subtree(&child, child.root())?;
            arity += 1;
        }
        builder.gate(gate, arity)?;
        builder.finish()
    }

    /// The top node.
    pub fn root(&self) -> NodeId {
        NodeId(self.slots.len() as u32 - 1)
    }

    /// Every node, children before parents and left before right.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.slots.len() as u32).map(NodeId)
    }

    /// The nodes from `top` down, in the order of [`nodes`](Self::nodes).
    pub fn subtree_nodes(
        &self,
        top: NodeId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        // Unless nodes are shared, they are the run that ends at `top`.
        let listed = self.has_shared_nodes().then(|| self.reachable(top));
        let mut first = top;
        while let Some(&child) = self.children(first).first() {
            first = child;
        }
        let places = match &listed {
            Some(nodes) => 0..nodes.len() as u32,
            None => first.0..top.0 + 1,
        };
        places.map(move |at| listed.as_ref().map_or(NodeId(at), |it| it[at as usize]))
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.slots.len()
    }

    /// The number of leaves, repeats included.
    pub fn leaf_count(&self) -> usize {
        let is_leaf = |slot: &&Slot| matches!(slot.op, Op::Action(_));
        self.slots.iter().filter(is_leaf).count()
    }

    /// What `node` is.
    pub fn op(&self, node: NodeId) -> Op {
        self.slots[node.index()].op
    }

    /// The children of `node`, in order; none for a leaf.
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        let before = node.index().checked_sub(1);
        let start = before.map_or(0, |before| self.slots[before].children_end);
        &self.children[start as usize..self.slots[node.index()].children_end as usize]
    }

    /// The label of a refined node. It plays no part in the meaning.
    pub fn name(&self, node: NodeId) -> Option<&str> {
        let at = self.names.binary_search_by_key(&node, |entry| entry.0);
        Some(&self.names[at.ok()?].1)
    }

    /// The action behind one of this tree's ids.
    pub fn action(&self, id: ActionId) -> Action<'_> {
        self.actions.get(id)
    }

    /// The distinct actions, in the order of their ids.
    pub fn actions(&self) -> impl ExactSizeIterator<Item = Action<'_>> {
        self.actions.iter()
    }

    /// The labels of `player`'s leaves, from left to right, repeats included.
    pub fn leaf_labels(&self, player: Player) -> impl Iterator<Item = &str> {
        let actions = self.slots.iter().filter_map(|slot| match slot.op {
            Op::Action(id) => Some(self.action(id)),
            Op::Gate(_) => None,
        });
        actions.filter_map(move |action| (action.player == player).then_some(action.label))
    }

    /// The id of `action`, if this tree has it.
    pub fn action_id(&self, action: Action<'_>) -> Option<ActionId> {
        let label = &*normalise_label(action.label);
        self.actions.find(Action { label, ..action })
    }

    pub(crate) fn action_table(&self) -> &Arc<ActionTable> {
        &self.actions
    }

    /// Whether any gate is a SAND.
    pub(crate) fn has_order(&self) -> bool {
        (self.slots.iter()).any(|slot| slot.op == Op::Gate(Gate::Sand))
    }

    /// The same nodes and actions, with AND for each SAND.
    pub(crate) fn without_order(&self) -> Self {
        let mut tree = self.clone();
        for slot in &mut tree.slots {
            if slot.op == Op::Gate(Gate::Sand) {
                slot.op = Op::Gate(Gate::And);
            }
        }
        tree
    }

    /// The same nodes with other labels, by action id, none of them blank. Two
    /// actions of one player that get the same label become one.
    pub(crate) fn with_labels(&self, labels: &[impl AsRef<str>]) -> Self {
        let mut actions = ActionTable::with_capacity(labels.len());
        let relabel = |(action, label): (Action<'_>, &str)| {
            let label = &*normalise_label(label);
            actions.intern(Action { label, ..action })
        };
        let labels = labels.iter().map(AsRef::as_ref);
        let ids = Vec::from_iter(self.actions().zip(labels).map(relabel));
        let mut slots = self.slots.clone();
        for slot in &mut slots {
            if let Op::Action(id) = &mut slot.op {
                *id = ids[id.index()];
            }
        }
        Self {
            slots,
            children: self.children.clone(),
            actions: actions.into(),
            names: self.names.clone(),
        }
    }

    /// Folds the tree bottom-up, as if flattened. `build` gets each node that
    /// flattening leaves, with the values of its operands; a leaf has none.
    pub(crate) fn fold_flattened<T: Copy, E>(
        &self,
        build: impl FnMut(NodeId, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        self.fold_without(&self.absorbed_gates(), build)
    }

    /// Folds the tree bottom-up, but for the absorbed gates, which leave their operands
    /// to the gate above them. Flattening level by level would be quadratic.
    pub(crate) fn fold_without<T: Copy, E>(
        &self,
        is_absorbed: &[bool],
        mut build: impl FnMut(NodeId, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        if self.has_shared_nodes() {
            return self.fold_shared(is_absorbed, build);
        }
        let room = self.node_count().min(32);
        let (mut operands, mut starts) = (Vec::with_capacity(room), Vec::with_capacity(room));
        for node in self.nodes() {
            match self.children(node).len() {
                0 => starts.push(operands.len()),
                arity => starts.truncate(starts.len() + 1 - arity),
            }
            if !is_absorbed[node.index()] {
                let start = starts[starts.len() - 1];
                let value = build(node, &operands[start..])?;
                operands.truncate(start);
                operands.push(value);
            }
        }
        Ok(operands[0])
    }

    /// For each node, whether flattening removes it: a unary gate or, but for
    /// those, a gate directly inside its own kind. A shared node stays.
    pub(crate) fn absorbed_gates(&self) -> Vec<bool> {
        self.gates_absorbed_if(|_, _| true)
    }

    /// As [`absorbed_gates`](Self::absorbed_gates), but a gate goes only if `may_go` agrees.
    pub(crate) fn gates_absorbed_if(
        &self,
        mut may_go: impl FnMut(Gate, Redundancy) -> bool,
    ) -> Vec<bool> {
        let mut enclosing: Vec<Option<Gate>> = vec![None; self.node_count()];
        let mut is_absorbed = vec![false; self.node_count()];
        let shared = self.has_shared_nodes().then(|| self.shared_nodes());
        for node in self.nodes().rev() {
            if let Op::Gate(gate) = self.op(node) {
                let (children, outer) = (self.children(node), enclosing[node.index()]);
                let is_shared = shared.as_ref().is_some_and(|it| it[node.index()]);
                let goes = !is_shared
                    && (children.len() == 1 && may_go(gate, Redundancy::Unary)
                        || outer == Some(gate) && may_go(gate, Redundancy::Nested));
                is_absorbed[node.index()] = goes;
                let inner = if goes { outer } else { Some(gate) };
                children
                    .iter()
                    .for_each(|child| enclosing[child.index()] = inner);
            }
        }
        is_absorbed
    }
}

/// Why a gate can be left out of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Redundancy {
    /// It has one child.
    Unary,
    /// It stands directly inside its own kind.
    Nested,
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        // Without shared nodes, post-order with arities determines the child lists.
        self.slots == other.slots
            && self.actions == other.actions
            && (!self.has_shared_nodes() || self.children == other.children)
    }
}

impl Eq for Tree {}
