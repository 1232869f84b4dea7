//! Two terms as sums of products, and what splitting has made of them so far.

use egg::Id;
use rustc_hash::FxHashMap;

use super::product::{Split, choices};
use crate::engine::cost;
use crate::engine::egraph::{EGraph, Terms};
use crate::engine::runner::Runner;
use crate::engine::verdict::Side;
use crate::limits::{Lease, LimitExceeded};

/// What one round's planning keeps for a product: its estimate, and its place in lists.
const PLANNING_BYTES: usize = 144;

/// Products, each with the choice to split it on.
pub(super) type Plan = Vec<(Id, Id)>;

pub(super) struct Product {
    pub(super) id: Id,
    /// Sorted, each as often as it occurs. It is filled in by [`Sums::find_choices`].
    pub(super) choices: Vec<Id>,
    /// By side: whether that term is known to have all of its attacks.
    within: [bool; 2],
    /// What it was split into, if it was.
    parts: Vec<Id>,
}

impl Product {
    pub(super) fn is_within(&self, side: Side) -> bool {
        self.within[side as usize]
    }

    /// The side that alone has it; `None` if it is matched.
    pub(super) fn only_in(&self) -> Option<Side> {
        let side = if self.within[0] {
            Side::Left
        } else {
            Side::Right
        };
        (self.within[0] != self.within[1]).then_some(side)
    }

    /// How often it has `choice`.
    pub(super) fn degree(&self, choice: Id) -> usize {
        let from = self.choices.partition_point(|&other| other < choice);
        self.choices[from..].partition_point(|&other| other == choice)
    }
}

/// Each term is the sum of the unsplit products within it.
pub(super) struct Sums<'m> {
    products: Vec<Product>,
    places: FxHashMap<Id, usize>,
    /// The places of the unsplit products.
    unsplit: Vec<usize>,
    /// The products before this place have been through [`find_choices`](Self::find_choices).
    with_choices: usize,
    splits: Vec<Split>,
    lease: Lease<'m>,
}

impl<'m> Sums<'m> {
    pub(super) fn new(runner: &Runner<'m>, terms: [Id; 2]) -> Result<Self, LimitExceeded> {
        let egraph = &runner.egraph;
        let mut sums = Self {
            products: Vec::new(),
            places: FxHashMap::default(),
            unsplit: Vec::new(),
            with_choices: 0,
            splits: Vec::new(),
            lease: runner.meter().lease(),
        };
        for (term, side) in terms.iter().zip(Side::BOTH) {
            sums.add(egraph, egraph.alternatives(term).to_vec(), side)?;
        }
        Ok(sums)
    }

    pub(super) fn unsplit(&self) -> Vec<&Product> {
        self.unsplit
            .iter()
            .map(|&place| &self.products[place])
            .collect()
    }

    /// The unsplit products, if both terms have them all.
    pub(super) fn common_sum(&self) -> Option<Vec<Id>> {
        let products = self.unsplit.iter().map(|&place| &self.products[place]);
        products
            .map(|it| it.only_in().is_none().then_some(it.id))
            .collect()
    }

    /// Finds the choices of the new unsplit products. Only planning a split needs them, and
    /// most comparisons end without that.
    pub(super) fn find_choices(&mut self, egraph: &EGraph) -> Result<(), LimitExceeded> {
        let new = self.products[self.with_choices..].iter_mut();
        for product in new.filter(|it| it.parts.is_empty()) {
            product.choices = choices(egraph, product.id)?;
            self.lease
                .grow(product.choices.capacity() * size_of::<Id>())?;
        }
        self.with_choices = self.products.len();
        Ok(())
    }

    pub(super) fn into_splits(self) -> Vec<Split> {
        self.splits
    }

    /// A product that has been in either sum.
    pub(super) fn product(&self, id: Id) -> &Product {
        &self.products[self.places[&id]]
    }

    /// Replaces products by their parts. A product is split once, so a second split is ignored.
    /// Tells whether the rules allowed them all.
    pub(super) fn split(
        &mut self,
        runner: &mut Runner<'_>,
        splits: Vec<Split>,
    ) -> Result<bool, LimitExceeded> {
        for split in splits {
            let product = split.product;
            if !self.product(product).parts.is_empty() {
                continue;
            }
            let Some(parts) = split.apply(runner)? else {
                return Ok(false);
            };
            self.lease
                .grow(size_of_val(&parts[..]) + 2 * split.bytes())?;
            self.splits.push(split);
            let product = &mut self.products[self.places[&product]];
            product.parts.clone_from(&parts);
            let within = product.within;
            for side in Side::BOTH.into_iter().filter(|&side| within[side as usize]) {
                self.add(&runner.egraph, parts.clone(), side)?;
            }
        }
        self.unsplit
            .retain(|&place| self.products[place].parts.is_empty());
        Ok(true)
    }

    fn add(
        &mut self,
        egraph: &EGraph,
        mut pending: Vec<Id>,
        side: Side,
    ) -> Result<(), LimitExceeded> {
        while let Some(id) = pending.pop() {
            egraph.meter().spend(cost::LOOKUP)?;
            self.lease.reserve(&mut self.places, 1)?;
            let place = *self.places.entry(id).or_insert(self.products.len());
            if place == self.products.len() {
                self.lease.grow(PLANNING_BYTES)?;
                self.lease.reserve(&mut self.products, 1)?;
                self.products.push(Product {
                    id,
                    choices: Vec::new(),
                    within: [false; 2],
                    parts: Vec::new(),
                });
                self.unsplit.push(place);
            }
            let product = &mut self.products[place];
            if !std::mem::replace(&mut product.within[side as usize], true) {
                pending.extend(&product.parts);
            }
        }
        Ok(())
    }
}
