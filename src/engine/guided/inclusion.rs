//! Planning splits by which products may include which.
//!
//! If one product has every attack of another, its bounds enclose the other's. The
//! converse often holds too, so bounds suggest which product a *part* was split from.
//! A product that may include a part is a *cover* of it.

use std::cmp::Reverse;

use egg::Id;

use super::bounds::{BoundsTable, Estimate};
use super::degree::outermost;
use super::sums::{Plan, Product};
use crate::engine::cost;
use crate::engine::egraph::{EGraph, Terms};
use crate::engine::verdict::Side;
use crate::limits::LimitExceeded;

/// A product is taken to have been distributed if parts make up this much of its attacks.
const DISTRIBUTED_SHARE: f64 = 0.5;

struct Entry<'a> {
    product: &'a Product,
    estimate: Estimate,
}

impl Entry<'_> {
    fn is_attack(&self) -> bool {
        self.product.choices.is_empty()
    }

    /// Whether this may include `part`, and splitting it could match one of the two.
    fn may_cover(&self, part: &Self) -> bool {
        let is_of_use = self.product.only_in() != part.product.only_in();
        is_of_use && !self.is_attack() && self.estimate.bounds.may_include(&part.estimate.bounds)
    }

    /// Roughly how much of this product's attacks `parts` have.
    fn share_in<'p>(&self, parts: impl Iterator<Item = &'p &'p Entry<'p>>) -> f64 {
        parts
            .map(|part| part.estimate.share_of(&self.estimate))
            .sum()
    }
}

/// The unsplit products of one round, with their bounds.
pub(super) struct Inclusions<'a> {
    egraph: &'a EGraph,
    /// The unmatched come first, and of those the ones with the fewest choices.
    entries: Vec<Entry<'a>>,
    unmatched: usize,
}

impl<'a> Inclusions<'a> {
    /// Some product must be unmatched.
    pub(super) fn new(
        egraph: &'a EGraph,
        products: &[&'a Product],
        bounds: &mut BoundsTable<'_>,
    ) -> Result<Self, LimitExceeded> {
        egraph.meter().spend(cost::LOOKUP * products.len())?;
        let mut entries = Vec::with_capacity(products.len());
        for &product in products {
            let estimate = bounds.get(egraph, product.id)?;
            entries.push(Entry { product, estimate });
        }
        entries.sort_by_key(|it| (it.product.only_in().is_none(), it.product.choices.len()));
        let unmatched = entries.partition_point(|it| it.product.only_in().is_some());
        debug_assert!(unmatched > 0);
        Ok(Self {
            egraph,
            entries,
            unmatched,
        })
    }

    /// The first unmatched product, if it is an attack that the other side lacks.
    /// An equal attack would have matched, so only a cover could hold it.
    pub(super) fn uncovered_attack(&self) -> Result<Option<(Id, Side)>, LimitExceeded> {
        let first = &self.entries[0];
        let is_uncovered = first.is_attack() && self.covers(first)?.is_empty();
        let side = first.product.only_in().filter(|_| is_uncovered);
        Ok(side.map(|side| (first.product.id, side)))
    }

    /// Splits each product that the other side seems to have in parts.
    pub(super) fn plan_by_parts(&self) -> Result<Plan, LimitExceeded> {
        let mut plan = Plan::new();
        for whole in self.entries.iter().filter(|it| !it.is_attack()) {
            let candidates = match whole.product.only_in() {
                None => &self.entries[..self.unmatched],
                Some(_) => &self.entries[..],
            };
            self.egraph.meter().spend(candidates.len())?;
            let parts = Vec::from_iter(candidates.iter().filter(|part| whole.may_cover(part)));
            if whole.share_in(parts.iter()) >= DISTRIBUTED_SHARE {
                let choice = self.choice_made_by(whole, &parts)?;
                plan.extend(choice.map(|choice| (whole.product.id, choice)));
            }
        }
        outermost(self.egraph, plan)
    }

    /// A plan that is never empty, if there is no [uncovered attack](Self::uncovered_attack).
    ///
    /// It splits the covers of the first unmatched product; by E11, even a matched
    /// product may be one. If there are none, the two sides may have been distributed
    /// over different choices, and the product itself is split.
    pub(super) fn forced_plan(&self) -> Result<Plan, LimitExceeded> {
        let first = &self.entries[0];
        let (mut wholes, mut parts) = (self.covers(first)?, vec![first]);
        if wholes.is_empty() {
            let unmatched = self.entries[..self.unmatched].iter();
            let is_opposite = |it: &&Entry<'_>| it.product.only_in() != first.product.only_in();
            (wholes, parts) = (vec![first], unmatched.filter(is_opposite).collect());
        }
        let mut plan = Plan::new();
        for whole in wholes {
            let choices = whole.product.choices.iter().copied();
            let smallest = choices.max_by_key(|&choice| Reverse(self.egraph.size(choice).leaves));
            let choice = self.choice_made_by(whole, &parts)?.or(smallest);
            plan.extend(choice.map(|choice| (whole.product.id, choice)));
        }
        Ok(plan)
    }

    fn covers(&self, part: &Entry<'_>) -> Result<Vec<&Entry<'a>>, LimitExceeded> {
        self.egraph.meter().spend(self.entries.len())?;
        Ok(self
            .entries
            .iter()
            .filter(|it| it.may_cover(part))
            .collect())
    }

    /// The choice of `whole` that most of `parts`, by their attacks, lack.
    /// A tie goes to the larger choice, since the smaller may lie inside it.
    fn choice_made_by(
        &self,
        whole: &Entry<'_>,
        parts: &[&Entry<'_>],
    ) -> Result<Option<Id>, LimitExceeded> {
        let mut best = None;
        for run in whole.product.choices.chunk_by(Id::eq) {
            self.egraph.meter().spend(cost::visit(parts.len()))?;
            let (choice, degree) = (run[0], run.len());
            let lacking = parts
                .iter()
                .filter(|part| part.product.degree(choice) < degree);
            let merit = (whole.share_in(lacking), self.egraph.size(choice).leaves);
            if merit.0 > 0.0 && best.is_none_or(|(best, _)| merit >= best) {
                best = Some((merit, choice));
            }
        }
        Ok(best.map(|(_, choice)| choice))
    }
}
