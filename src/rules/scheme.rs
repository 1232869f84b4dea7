//! What a rule scheme is made of.

use std::fmt;

use crate::tree::Gate;

/// Which way a scheme may rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Left to right, written `=>`.
    Forward,
    /// Right to left, written `<=`.
    Backward,
    /// Either way, written `=`.
    Both,
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Forward => "=>",
            Self::Backward => "<=",
            Self::Both => "=",
        })
    }
}

/// Numbers a scheme's variables in the order that they first appear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VariableId(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) is_sequence: bool,
}

/// Stands for one term. The parser bounds its depth, so code may recurse on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    /// `A`
    Variable(VariableId),
    /// `Y`, within an [`Item::ForEach`] over `Y..`
    Element,
    Gate(Gate, Vec<Item>),
}

/// Stands for a run of a gate's children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    One(Pattern),
    /// `X..`
    Sequence(VariableId),
    /// `permute(X..)`
    Permutation(VariableId),
    /// `AND(X.., Y)..`
    ForEach(VariableId, Pattern),
}

/// A named equation that may hold sequence variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub(super) name: String,
    pub(super) line: usize,
    pub(super) direction: Direction,
    pub(crate) variables: Vec<Variable>,
    pub(crate) left: Pattern,
    pub(crate) right: Pattern,
}

impl Scheme {
    /// The name before the colon, or one made from the line number.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The line of its file, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Which way it may rewrite.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    fn show(&self, pattern: &Pattern, element: &str) -> String {
        let name = |id: &VariableId| self.variables[id.0].name.as_str();
        let show_item = |item: &Item| match item {
            Item::One(pattern) => self.show(pattern, element),
            Item::Sequence(id) => format!("{}..", name(id)),
            Item::Permutation(id) => format!("permute({}..)", name(id)),
            Item::ForEach(id, body) => format!("{}..", self.show(body, name(id))),
        };
        match pattern {
            Pattern::Variable(id) => name(id).to_owned(),
            Pattern::Element => element.to_owned(),
            Pattern::Gate(gate, items) => {
                let items: Vec<String> = items.iter().map(show_item).collect();
                format!("{gate}({})", items.join(", "))
            }
        }
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (left, right) = (self.show(&self.left, ""), self.show(&self.right, ""));
        write!(f, "{}: {left} {} {right}", self.name, self.direction)
    }
}
