//! Attack trees as an egg language.

use std::fmt;

use egg::{FromOp, FromOpError, Id, Language};

use super::actions;
use super::children::Children;
use crate::tree::{ActionId, Gate, Op};

/// An e-node. Gates are n-ary.
///
/// egg prints and parses nodes as s-expressions, such as `(SAND card (OR pin ?other))`.
/// An opponent's action is spelt `"OPP(label)"`, and `"`, `\` and `%` in a label are
/// percent-encoded. An action that egg has parsed is known by its name alone, and its
/// [index](ActionId::index) means nothing.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// A leaf. [`Bounds::action`](super::Bounds::action) gives its label.
    Action(ActionId),
    /// A gate, over one child or more.
    Gate(Gate, Children),
}

impl Node {
    /// A gate over `children`.
    pub fn gate(gate: Gate, children: &[Id]) -> Self {
        Self::Gate(gate, children.into())
    }

    /// What the node is, apart from its children.
    pub fn op(&self) -> Op {
        match *self {
            Self::Action(action) => Op::Action(action),
            Self::Gate(gate, _) => Op::Gate(gate),
        }
    }
}

impl Language for Node {
    type Discriminant = Op;

    fn discriminant(&self) -> Op {
        self.op()
    }

    fn matches(&self, other: &Self) -> bool {
        self.op() == other.op() && self.len() == other.len()
    }

    fn children(&self) -> &[Id] {
        match self {
            Self::Action(_) => &[],
            Self::Gate(_, children) => children,
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Self::Action(_) => &mut [],
            Self::Gate(_, children) => children,
        }
    }

    fn len(&self) -> usize {
        self.children().len()
    }

    // egg calls this on every lookup, and it seldom changes anything, so the
    // shared children are copied only when it does.
    fn update_children<F: FnMut(Id) -> Id>(&mut self, mut update: F) {
        let mut children = self.children().iter().enumerate();
        let first_change = children.find_map(|(place, &child)| {
            let updated = update(child);
            (updated != child).then_some((place, updated))
        });
        if let Some((place, updated)) = first_change {
            let children = self.children_mut();
            children[place] = updated;
            children[place + 1..]
                .iter_mut()
                .for_each(|child| *child = update(*child));
        }
    }
}

/// A gate prints as its name. An action prints as its label, or as its number if the
/// e-graph was made for a check alone.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gate(gate, _) => gate.fmt(f),
            Self::Action(action) => match action.name() {
                Some(name) => name.fmt(f),
                None => write!(f, "#{}", action.index()),
            },
        }
    }
}

impl FromOp for Node {
    type Error = FromOpError;

    fn from_op(op: &str, children: Vec<Id>) -> Result<Self, FromOpError> {
        match Gate::from_name(op) {
            _ if children.is_empty() => Ok(Self::Action(actions::parse(op))),
            Some(gate) => Ok(Self::gate(gate, &children)),
            None => Err(FromOpError::new(op, children)),
        }
    }
}
