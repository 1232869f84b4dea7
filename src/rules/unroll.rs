//! Unrolling a scheme into equations of fixed arity.

use std::fmt;
use std::str::FromStr;

use super::scheme::{Item, Pattern, Scheme, VariableId};
use crate::tree::{Tree, TreeBuilder};

/// The most children that a gate of an [`Instance`] may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arity(usize);

/// An arity bound out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("an arity bound is a whole number from 2 to {}", Arity::MAX)]
#[non_exhaustive]
pub struct ArityError;

impl Arity {
    /// The least bound at which the axioms are complete, and the default:
    /// regrouping two binary gates passes through a ternary one.
    pub const COMPLETE: Self = Self(3);
    /// The greatest bound.
    pub const MAX: Self = Self(12);

    /// A bound of `children`.
    ///
    /// # Errors
    ///
    /// If it is below 2 or above [`Arity::MAX`].
    pub fn new(children: usize) -> Result<Self, ArityError> {
        let is_in_range = (2..=Self::MAX.0).contains(&children);
        is_in_range.then_some(Self(children)).ok_or(ArityError)
    }

    /// The bound as a number.
    pub fn get(self) -> usize {
        self.0
    }
}

impl Default for Arity {
    fn default() -> Self {
        Self::COMPLETE
    }
}

impl FromStr for Arity {
    type Err = ArityError;

    fn from_str(text: &str) -> Result<Self, ArityError> {
        Self::new(text.parse().map_err(|_| ArityError)?)
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An equation without sequences. The actions of its sides are its variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The left side.
    pub left: Tree,
    /// The right side.
    pub right: Tree,
}

impl Scheme {
    /// The instances in which every gate has 1 to `arity` children and the two
    /// sides differ. A permutation unrolls to the swaps of two neighbours,
    /// since those generate the rest.
    pub fn instances(&self, arity: Arity) -> Vec<Instance> {
        let mut instances = Vec::new();
        let mut unrolling = Unrolling {
            scheme: self,
            arity,
            lengths: vec![0; self.variables.len()],
            swap: 0,
        };
        loop {
            let mut previous = None;
            for swap in 0..arity.0 - 1 {
                unrolling.swap = swap;
                let instance = unrolling.instance();
                if instance.is_none() || instance == previous {
                    break;
                }
                instances.extend(instance.clone().filter(|it| it.left != it.right));
                previous = instance;
            }
            if !unrolling.advance() {
                return instances;
            }
        }
    }
}

/// One choice of a length for each sequence, and of a swap.
struct Unrolling<'s> {
    scheme: &'s Scheme,
    arity: Arity,
    lengths: Vec<usize>,
    /// A permuted sequence has this element and the next swapped.
    swap: usize,
}

impl Unrolling<'_> {
    fn advance(&mut self) -> bool {
        for (length, variable) in self.lengths.iter_mut().zip(&self.scheme.variables).rev() {
            if variable.is_sequence && *length < self.arity.0 {
                *length += 1;
                return true;
            }
            *length = 0;
        }
        false
    }

    fn instance(&self) -> Option<Instance> {
        let side = |pattern: &Pattern| {
            let mut builder = TreeBuilder::new();
            self.build(pattern, "", &mut builder)?;
            builder.finish().ok()
        };
        let (left, right) = (side(&self.scheme.left)?, side(&self.scheme.right)?);
        Some(Instance { left, right })
    }

    /// Gives `None` if some gate would be empty or too wide.
    fn build(&self, pattern: &Pattern, element: &str, builder: &mut TreeBuilder) -> Option<()> {
        let built = match pattern {
            Pattern::Variable(id) => builder.action(self.scheme.variables[id.0].name.as_str()),
            Pattern::Element => builder.action(element),
            Pattern::Gate(gate, items) => {
                let mut children = 0;
                for item in items {
                    children += self.build_item(item, element, builder)?;
                }
                builder.gate(*gate, Some(children).filter(|&n| n <= self.arity.0)?)
            }
        };
        built.ok().map(drop)
    }

    fn build_item(&self, item: &Item, element: &str, builder: &mut TreeBuilder) -> Option<usize> {
        let (body, mut elements) = match item {
            Item::One(pattern) => (pattern, vec![element.to_owned()]),
            Item::ForEach(id, body) => (body, self.elements(*id)),
            Item::Sequence(id) | Item::Permutation(id) => (&Pattern::Element, self.elements(*id)),
        };
        if matches!(item, Item::Permutation(_)) && self.swap + 1 < elements.len() {
            elements.swap(self.swap, self.swap + 1);
        }
        for element in &elements {
            self.build(body, element, builder)?;
        }
        Some(elements.len())
    }

    /// `X1`, `X2` and so on, or `X.1` where another variable could take that name.
    fn elements(&self, sequence: VariableId) -> Vec<String> {
        let name = &self.scheme.variables[sequence.0].name;
        let mut names = self.scheme.variables.iter().map(|other| &other.name);
        let could_clash = names.any(|other| other != name && other.starts_with(name));
        let separator = if could_clash { "." } else { "" };
        let numbers = 1..=self.lengths[sequence.0];
        numbers.map(|n| format!("{name}{separator}{n}")).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::RuleSet;

    fn unrolled(rule: &str, arity: usize) -> Vec<String> {
        let instances = rule.parse::<RuleSet>().unwrap().schemes()[0].instances(Arity(arity));
        instances
            .iter()
            .map(|it| format!("{} = {}", it.left, it.right))
            .collect()
    }

    #[test]
    fn permutations_unroll_to_swaps() {
        assert_eq!(
            unrolled("OR(Y..) = OR(permute(Y..))", 3),
            [
                "OR(Y1, Y2) = OR(Y2, Y1)",
                "OR(Y1, Y2, Y3) = OR(Y2, Y1, Y3)",
                "OR(Y1, Y2, Y3) = OR(Y1, Y3, Y2)",
            ]
        );
    }

    #[test]
    fn no_gate_is_empty_or_too_wide() {
        assert_eq!(
            unrolled("OR(X.., OR(Y..)) = OR(X.., Y..)", 2),
            [
                "OR(OR(Y1)) = OR(Y1)",
                "OR(OR(Y1, Y2)) = OR(Y1, Y2)",
                "OR(X1, OR(Y1)) = OR(X1, Y1)",
            ]
        );
    }

    #[test]
    fn elements_never_take_another_variables_name() {
        assert_eq!(
            unrolled("OR(X1, X..) = OR(X.., X1)", 2),
            ["OR(X1, X.1) = OR(X.1, X1)"]
        );
    }
}
