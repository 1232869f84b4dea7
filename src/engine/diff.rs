//! How two sets of attacks overlap.

use std::cmp::Ordering;

use num_bigint::BigUint;

use super::coarse;
use super::egraph::export;
use super::staged::Staged;
use crate::limits::{LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::symbolic::{Region, Venn};
use crate::tree::Tree;

/// The attacks of two trees, counted exactly, with examples of the difference.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff {
    /// How many attacks only the left tree has.
    pub only_left: BigUint,
    /// How many attacks both have.
    pub both: BigUint,
    /// How many attacks only the right tree has.
    pub only_right: BigUint,
    /// The smallest attacks that only the left has, fewest actions first.
    pub left_examples: Vec<Tree>,
    /// The same for the right.
    pub right_examples: Vec<Tree>,
    /// For each side, whether the other includes it in a way that the counts don't show.
    is_covered: [bool; 2],
}

impl Diff {
    /// The left set against the right, by inclusion: `Less` if the right has
    /// every attack of the left and more, `None` if each has one of its own.
    ///
    /// Under [`Semantics::Boolean`], to have a part of an attack is enough. So
    /// `AND(a, b)` is `Less` than `a`, though each has one attack of its own.
    pub fn inclusion(&self) -> Option<Ordering> {
        let [left_is_covered, right_is_covered] = self.is_covered;
        match (
            left_is_covered || self.only_left == BigUint::ZERO,
            right_is_covered || self.only_right == BigUint::ZERO,
        ) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }

    /// Whether the two sets are the same.
    pub fn is_equivalent(&self) -> bool {
        self.inclusion() == Some(Ordering::Equal)
    }

    pub(super) fn of(
        trees: [&Tree; 2],
        semantics: Semantics,
        examples: usize,
        meter: &Meter,
    ) -> Result<Self, LimitExceeded> {
        match semantics {
            Semantics::Sp => Self::of_graphs(trees, examples, meter),
            Semantics::Multiset => {
                Self::of_graphs(trees.map(Tree::without_order).each_ref(), examples, meter)
            }
            Semantics::Set | Semantics::Boolean => {
                let (both, [left, right]) = coarse::overlap(trees, semantics, examples, meter)?;
                Ok(Self {
                    only_left: left.count,
                    both,
                    only_right: right.count,
                    left_examples: left.smallest,
                    right_examples: right.smallest,
                    is_covered: [left.is_covered, right.is_covered],
                })
            }
        }
    }

    fn of_graphs(trees: [&Tree; 2], examples: usize, meter: &Meter) -> Result<Self, LimitExceeded> {
        let (runner, roots) = Staged::swept(trees, meter, &mut Vec::new())?;
        let (dag, roots) = export(&runner.egraph, roots)?;
        let venn = Venn::new(&dag, roots, meter)?;
        let smallest = |region| venn.examples(region, examples, runner.actions());
        Ok(Self {
            only_left: venn.count(Region::OnlyLeft)?,
            both: venn.count(Region::Both)?,
            only_right: venn.count(Region::OnlyRight)?,
            left_examples: smallest(Region::OnlyLeft)?,
            right_examples: smallest(Region::OnlyRight)?,
            is_covered: [false; 2],
        })
    }
}
