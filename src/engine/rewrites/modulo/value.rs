//! What a match binds its variables to.

use std::ops::{Deref, Range};
use std::rc::Rc;

use egg::Id;

use crate::tree::Gate;

/// A run of canonical operands, which is cheap to take from a wide node.
#[derive(Clone, Debug)]
pub(super) struct Operands(Rc<[Id]>, Range<usize>);

impl Operands {
    pub(super) fn slice(&self, range: Range<usize>) -> Self {
        let start = self.1.start;
        Self(Rc::clone(&self.0), start + range.start..start + range.end)
    }

    /// These, with that at `place` and the one before it swapped. Zero swaps nothing.
    pub(super) fn swapped(self, place: usize) -> Self {
        if place == 0 || place >= self.len() {
            return self;
        }
        let mut ids = self.to_vec();
        ids.swap(place - 1, place);
        ids.into_iter().collect()
    }
}

impl FromIterator<Id> for Operands {
    fn from_iter<I: IntoIterator<Item = Id>>(ids: I) -> Self {
        let ids = Rc::<[Id]>::from_iter(ids);
        let all = 0..ids.len();
        Self(ids, all)
    }
}

impl Deref for Operands {
    type Target = [Id];

    fn deref(&self) -> &[Id] {
        &self.0[self.1.clone()]
    }
}

/// What a variable stands for. Only a variable that is mentioned once gets one of
/// the last two, so those are never compared.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Class(Id),
    Sequence(Operands),
    /// Two or more operands, as a gate that need not be in the e-graph yet.
    Subgate(Gate, Operands),
    /// A sequence that holds a subgate.
    Elements(Rc<[Value]>),
}

impl Value {
    pub(super) fn subgate(gate: Gate, operands: Operands) -> Self {
        match *operands {
            [only] => Self::Class(only),
            _ => Self::Subgate(gate, operands),
        }
    }

    pub(super) fn sequence(elements: Vec<Self>) -> Self {
        let class = |element: &Self| match element {
            Self::Class(id) => Some(*id),
            _ => None,
        };
        let classes: Option<Operands> = elements.iter().map(class).collect();
        classes.map_or_else(|| Self::Elements(elements.into()), Self::Sequence)
    }

    /// The elements of a sequence.
    pub(super) fn elements(&self) -> Vec<Self> {
        match self {
            Self::Sequence(classes) => classes.iter().copied().map(Self::Class).collect(),
            Self::Elements(elements) => elements.to_vec(),
            Self::Class(_) | Self::Subgate(..) => vec![self.clone()],
        }
    }

    /// The classes of a value that can be compared.
    pub(super) fn classes(&self) -> Option<&[Id]> {
        match self {
            Self::Class(id) => Some(std::slice::from_ref(id)),
            Self::Sequence(operands) => Some(operands),
            Self::Subgate(..) | Self::Elements(_) => None,
        }
    }
}
