//! Comparing two terms by distributing as little as possible.
//!
//! Each term is a sum of products, and products in both sums are *matched*. Round
//! by round, some products are split on one choice each, while all other choices
//! stay closed, however large. With `X` for any large OR:
//!
//! ```text
//! left                                   right
//! AND(X, OR(a, b), OR(c, d))             AND(X, a, OR(c, d)) + AND(X, b, c) + AND(X, b, d)
//!     only the left has OR(a, b), so that is split
//! AND(X, b, OR(c, d))                    AND(X, b, c) + AND(X, b, d)
//!     the products with `a` have matched, but OR(c, d) is still on both sides. By
//!     their bounds, the right's two lie within the left's one, and neither has that
//!     choice. So it is split there, and all is matched.
//! ```
//!
//! Where to split is a guess at where the other side was distributed. But every split
//! is an axiom and removes a choice, and splitting goes on until all is matched or one
//! attack stands alone. So the comparison ends, and its outcome is exact.
//!
//! The comparison only chooses. The runner makes each split, as a match of the file's
//! distribution rule, and so merges the product with the OR of its parts. Once all is
//! matched, flattening those ORs gives both terms the same sum.

use egg::Id;

use super::bounds::BoundsTable;
use super::degree::{InnerGates, inner_gates, plan_by_degree};
use super::inclusion::Inclusions;
use super::occurrence::locate;
use super::product::Split;
use super::sums::{Plan, Sums};
use crate::engine::runner::Runner;
use crate::engine::verdict::Side;
use crate::limits::LimitExceeded;
use crate::tree::Gate;

pub(super) enum Comparison {
    /// Applying these splits throughout gives both terms the same products.
    Equal(Vec<Split>),
    /// Only this side has this attack.
    Witness(Id, Side),
    /// A split needed a rule that the file lacks, or that the scheduler held back.
    HeldBack,
}

/// Compares `terms`, beginning with `first_splits` of their alternatives.
pub(super) fn compare(
    runner: &mut Runner<'_>,
    terms: [Id; 2],
    first_splits: Vec<Split>,
    bounds: &mut BoundsTable<'_>,
) -> Result<Comparison, LimitExceeded> {
    let (mut sums, mut splits) = (Sums::new(runner, terms)?, first_splits);
    while sums.split(runner, splits)? {
        if let Some(products) = sums.common_sum() {
            let sum = runner
                .theory()
                .gate(&mut runner.egraph, Gate::Or, &products)?;
            for term in terms {
                runner.flatten_alternatives(term, sum)?;
            }
            return Ok(Comparison::Equal(sums.into_splits()));
        }
        sums.find_choices(&runner.egraph)?;
        let (egraph, products) = (&runner.egraph, sums.unsplit());
        runner.meter().spend(products.len())?;
        let has_unmatched =
            Side::BOTH.map(|side| products.iter().any(|it| it.only_in() == Some(side)));
        // The cheap guess goes first. Each later one is tried if those before found nothing to split.
        let both_have_unmatched = has_unmatched == [true, true];
        let mut plan = Plan::new();
        if both_have_unmatched {
            plan = plan_by_degree(egraph, &products, &inner_gates(egraph, &products)?)?;
        }
        if plan.is_empty() {
            let inclusions = Inclusions::new(egraph, &products, bounds)?;
            if let Some((attack, side)) = inclusions.uncovered_attack()? {
                return Ok(Comparison::Witness(attack, side));
            }
            plan = inclusions.plan_by_parts()?;
            if plan.is_empty() && both_have_unmatched {
                plan = plan_by_degree(egraph, &products, &InnerGates::default())?;
            }
            if plan.is_empty() {
                plan = inclusions.forced_plan()?;
            }
        }
        assert!(
            !plan.is_empty(),
            "a bug in sandeq: unmatched products have nothing to split"
        );
        splits = locate(egraph, &sums, plan)?;
    }
    Ok(Comparison::HeldBack)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::egraph::tree;
    use crate::limits::{Limits, Meter};
    use crate::tree::Tree;

    /// The choices that were split, in order, or else the witness.
    fn outcome(terms: [&str; 2]) -> Result<Vec<String>, (String, Side)> {
        let [left, right] = terms.map(|term| term.parse::<Tree>().unwrap());
        let meter = Meter::new(Limits::default());
        let (mut runner, roots) = Runner::of_terms([&left, &right], &meter).unwrap();
        let comparison = compare(
            &mut runner,
            roots,
            Vec::new(),
            &mut BoundsTable::new(&meter),
        );
        let text = |term| tree(&runner.egraph, term).unwrap().to_string();
        let choice = |split: &Split| text(split.terms(&runner.egraph)[split.path.len()]);
        match comparison.unwrap() {
            Comparison::Equal(splits) => Ok(splits.iter().map(choice).collect()),
            Comparison::Witness(attack, side) => Err((text(attack), side)),
            Comparison::HeldBack => panic!("the default rules distribute"),
        }
    }

    #[test]
    fn a_choice_that_both_sides_keep_stays_closed() {
        let splits = outcome([
            "AND(OR(x, y, z), OR(a, b), OR(c, d))",
            "OR(AND(OR(x, y, z), a, OR(c, d)), AND(OR(x, y, z), b, c), AND(OR(x, y, z), b, d))",
        ]);
        assert_eq!(splits.unwrap(), ["OR(a, b)", "OR(c, d)"]);
    }

    #[test]
    fn of_equal_choices_the_one_that_the_other_side_made_is_split() {
        let splits = outcome([
            "SAND(OR(a, b), x, OR(a, b))",
            "OR(SAND(OR(a, b), x, a), SAND(OR(a, b), x, b))",
        ]);
        assert_eq!(splits.unwrap(), ["OR(a, b)"]);
    }

    #[test]
    fn a_matched_product_may_cover_an_unmatched_one() {
        let splits = outcome(["AND(a, OR(b, c))", "OR(AND(a, OR(b, c)), AND(a, b))"]);
        assert_eq!(splits.unwrap(), ["OR(b, c)"]);
    }

    #[test]
    fn an_attack_that_nothing_covers_is_a_witness() {
        let witness = outcome(["AND(a, OR(b, c))", "AND(a, b)"]).unwrap_err();
        assert_eq!(witness, ("AND(a, c)".into(), Side::Left));
    }
}
