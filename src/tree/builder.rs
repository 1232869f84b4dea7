//! Building a tree bottom-up, in linear time at any depth.

use super::{Action, ActionId, ActionTable, Gate, NodeId, Op, Slot, Tree, normalise_label};

/// Why a tree could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A label was empty, or only white space.
    #[error("a basic action needs a label")]
    EmptyLabel,
    /// A gate was given no children.
    #[error("a gate needs at least one child")]
    EmptyGate,
    /// A gate asked for more subtrees than were waiting for a parent.
    #[error("a gate needs {wanted} children, but only {waiting} subtrees are waiting")]
    MissingChildren {
        /// The arity of the gate.
        wanted: usize,
        /// The subtrees without a parent.
        waiting: usize,
    },
    /// The builder was finished with no top node, or with several.
    #[error("a tree has one top node, not {0}")]
    TopNodes(usize),
    /// The nodes outnumber the ids.
    #[error("a tree holds at most {} nodes", u32::MAX)]
    TooLarge,
}

/// Builds a [`Tree`] in postfix order: first the children, then their gate.
///
/// # Example
///
/// ```
/// use sandeq::{Gate, TreeBuilder};
///
/// let mut builder = TreeBuilder::new();
/// builder.action("card")?;
/// builder.action("pin")?;
/// builder.action("shoulder surf")?;
/// builder.gate(Gate::Or, 2)?;
/// builder.gate(Gate::Sand, 2)?;
/// assert_eq!(builder.finish()?.leaf_count(), 3);
/// # Ok::<(), sandeq::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeBuilder {
    slots: Vec<Slot>,
    children: Vec<NodeId>,
    actions: ActionTable,
    names: Vec<(NodeId, Box<str>)>,
    /// The subtrees that have no parent yet, oldest first.
    waiting: Vec<NodeId>,
}

impl Default for TreeBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl TreeBuilder {
    /// A builder with no nodes.
    pub fn new() -> Self {
        Self::with_capacity(0, 0)
    }

    /// Growing from nothing is much of the cost of a small tree.
    pub(crate) fn with_capacity(nodes: usize, actions: usize) -> Self {
        Self {
            slots: Vec::with_capacity(nodes),
            children: Vec::with_capacity(nodes),
            actions: ActionTable::with_capacity(actions),
            names: Vec::new(),
            waiting: Vec::with_capacity(actions),
        }
    }

    /// Adds a leaf. A `&str` stands for the proponent's action of that label.
    ///
    /// # Errors
    ///
    /// If the label is blank.
    pub fn action<'a>(&mut self, action: impl Into<Action<'a>>) -> Result<NodeId, BuildError> {
        let Action { player, label } = action.into();
        let label = &*normalise_label(label);
        if label.is_empty() {
            return Err(BuildError::EmptyLabel);
        }
        self.clean_action(Action { player, label })
    }

    /// Adds a gate over the latest `arity` subtrees that have no parent yet.
    ///
    /// # Errors
    ///
    /// If `arity` is zero, or fewer subtrees are waiting.
    #[inline]
    pub fn gate(&mut self, gate: Gate, arity: usize) -> Result<NodeId, BuildError> {
        let (wanted, waiting) = (arity, self.waiting.len());
        if wanted == 0 {
            return Err(BuildError::EmptyGate);
        }
        if wanted > waiting {
            return Err(BuildError::MissingChildren { wanted, waiting });
        }
        for &child in &self.waiting[waiting - wanted..] {
            self.children.push(child);
        }
        self.waiting.truncate(waiting - wanted);
        self.push(Op::Gate(gate))
    }

    /// Names the latest node, unless it is a leaf or the name is blank.
    pub fn name(&mut self, name: &str) {
        let name = normalise_label(name);
        let Some(&node) = self.waiting.last() else {
            return;
        };
        if !name.is_empty() && matches!(self.slots[node.index()].op, Op::Gate(_)) {
            self.names.pop_if(|entry| entry.0 == node);
            self.names.push((node, name.into()));
        }
    }

    /// Adds a copy of the subtree of `tree` at `top`, names included.
    ///
    /// # Errors
    ///
    /// If the result would be too large.
    pub fn subtree(&mut self, tree: &Tree, top: NodeId) -> Result<NodeId, BuildError> {
        let mut copy = top;
        let mut copies = Vec::new();
        for node in tree.subtree_nodes(top) {
            if tree.has_shared_nodes() {
                // A node's children need not be the latest, so each is fetched.
                copies.resize(node.index() + 1, top);
                let children = tree.children(node).iter();
                self.waiting.extend(children.map(|it| copies[it.index()]));
            }
            copy = match tree.op(node) {
                Op::Action(id) => self.clean_action(tree.action(id))?,
                Op::Gate(gate) => self.gate(gate, tree.children(node).len())?,
            };
            if let Some(name) = tree.name(node) {
                self.name(name);
            }
            if tree.has_shared_nodes() && node != top {
                copies[node.index()] = copy;
                self.waiting.pop();
            }
        }
        Ok(copy)
    }

    /// The finished tree.
    ///
    /// # Errors
    ///
    /// Unless exactly one subtree is without a parent.
    pub fn finish(self) -> Result<Tree, BuildError> {
        match self.waiting.len() {
            1 => Ok(Tree {
                slots: self.slots,
                children: self.children,
                actions: self.actions.into(),
                names: self.names,
            }),
            count => Err(BuildError::TopNodes(count)),
        }
    }

    /// Adds a leaf whose label is known to follow the label rule.
    #[inline]
    pub(crate) fn clean_action(&mut self, action: Action<'_>) -> Result<NodeId, BuildError> {
        let id = self.intern(action);
        self.leaf(id)
    }

    /// Adds another use of an earlier subtree. A gate is then
    /// [shared](Tree::has_shared_nodes), and a leaf is copied.
    pub(crate) fn repeat(&mut self, top: NodeId) -> Result<NodeId, BuildError> {
        match self.slots[top.index()].op {
            Op::Action(action) => self.leaf(action),
            Op::Gate(_) => {
                self.waiting.push(top);
                Ok(top)
            }
        }
    }

    /// The top of the latest subtree that has no parent yet.
    pub(crate) fn latest(&self) -> Option<NodeId> {
        self.waiting.last().copied()
    }

    pub(crate) fn intern(&mut self, action: Action<'_>) -> ActionId {
        self.actions.intern(action)
    }

    pub(crate) fn leaf(&mut self, action: ActionId) -> Result<NodeId, BuildError> {
        self.push(Op::Action(action))
    }

    #[inline]
    fn push(&mut self, op: Op) -> Result<NodeId, BuildError> {
        let count = u32::try_from(self.slots.len() + 1).map_err(|_| BuildError::TooLarge)?;
        let children_end = u32::try_from(self.children.len()).map_err(|_| BuildError::TooLarge)?;
        self.slots.push(Slot { op, children_end });
        let node = NodeId(count - 1);
        self.waiting.push(node);
        Ok(node)
    }
}
