//! Comparing two terms by distributing as little as possible.
//!
//! Each term is a sum of products. Products in both sums cancel. The others are
//! split on choices that the two sides treat differently, while the rest stay
//! opaque, however large. Which choice to open is a heuristic; every split is an
//! axiom, and in the end all are opened, so the outcome is exact.

use std::collections::BTreeMap;

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::BoundsTable;
use super::product::{Split, choices};
use crate::engine::graph::Graph;
use crate::engine::verdict::Side;
use crate::limits::{Lease, LimitExceeded};

/// What the comparison keeps for one product, beside the e-graph.
const PRODUCT_BYTES: usize = 160;

pub(super) enum Comparison {
    /// Applying these splits throughout gives both terms the same products.
    Equal(Vec<Split>),
    /// Only this side has this attack.
    Witness(Id, Side),
}

pub(super) fn compare(
    graph: &mut Graph<'_>,
    terms: [Id; 2],
    bounds: &mut BoundsTable<'_>,
) -> Result<Comparison, LimitExceeded> {
    let mut sums = Sums {
        products: FxHashMap::default(),
        whole: Vec::new(),
        unmatched: Vec::new(),
        opened: FxHashSet::default(),
        splits: Vec::new(),
        lease: graph.meter().lease(),
    };
    for (term, side) in terms.iter().zip(Side::BOTH) {
        sums.add(graph, graph.alternatives(term).to_vec(), side)?;
    }
    loop {
        sums.split_unmatched(graph)?;
        if sums.unmatched.is_empty() {
            return Ok(Comparison::Equal(sums.splits));
        }
        if let Some((attack, side)) = sums.open_more(graph, bounds)? {
            return Ok(Comparison::Witness(attack, side));
        }
    }
}

#[derive(Default)]
struct Product {
    /// By side: whether that term is known to have all of its attacks.
    within: [bool; 2],
    /// What it was split into, if it was.
    parts: Vec<Id>,
}

impl Product {
    /// The side that alone has it, unless it is matched or split.
    fn only_in(&self) -> Option<Side> {
        let is_unmatched = self.parts.is_empty() && self.within[0] != self.within[1];
        is_unmatched.then_some(if self.within[0] {
            Side::Left
        } else {
            Side::Right
        })
    }
}

/// Each term is the sum of the unsplit products within it.
struct Sums<'m> {
    products: FxHashMap<Id, Product>,
    /// Includes every unsplit product.
    whole: Vec<Id>,
    /// Includes every unsplit product that is within one side only.
    unmatched: Vec<(Id, Side)>,
    /// The choices that are no longer opaque.
    opened: FxHashSet<Id>,
    splits: Vec<Split>,
    lease: Lease<'m>,
}

impl Sums<'_> {
    fn add(
        &mut self,
        graph: &Graph<'_>,
        mut pending: Vec<Id>,
        side: Side,
    ) -> Result<(), LimitExceeded> {
        while let Some(id) = pending.pop() {
            graph.meter().spend(4)?;
            let product = self.products.entry(id).or_default();
            if product.within == [false; 2] {
                self.lease.grow(PRODUCT_BYTES)?;
                self.whole.push(id);
                self.unmatched.push((id, side));
            }
            if !std::mem::replace(&mut product.within[side as usize], true) {
                pending.extend(&product.parts);
            }
        }
        Ok(())
    }

    fn split(&mut self, graph: &mut Graph<'_>, split: Split) -> Result<(), LimitExceeded> {
        let parts = split.apply(graph)?;
        self.lease
            .grow(size_of_val(&parts[..]) + size_of_val(&split.path[..]))?;
        let product = self.products.entry(split.product).or_default();
        product.parts.clone_from(&parts);
        let within = product.within;
        self.splits.push(split);
        let mut sides = Side::BOTH.into_iter().filter(|&side| within[side as usize]);
        sides.try_for_each(|side| self.add(graph, parts.clone(), side))
    }

    /// Splits until no unmatched product has an opened choice.
    fn split_unmatched(&mut self, graph: &mut Graph<'_>) -> Result<(), LimitExceeded> {
        // The list grows meanwhile. In this order a part can still be matched
        // by a product of the other side before it is split further.
        let mut next = 0;
        while let Some(&(product, _)) = self.unmatched.get(next).filter(|_| !self.opened.is_empty())
        {
            next += 1;
            if self.products[&product].only_in().is_some()
                && let Some(split) =
                    Split::find(graph, product, |choice| self.opened.contains(&choice))?
            {
                self.split(graph, split)?;
            }
        }
        self.unmatched
            .retain(|(product, _)| self.products[product].only_in().is_some());
        Ok(())
    }

    /// Opens a choice or splits a matched product, unless it finds a witness.
    fn open_more(
        &mut self,
        graph: &mut Graph<'_>,
        bounds: &mut BoundsTable<'_>,
    ) -> Result<Option<(Id, Side)>, LimitExceeded> {
        let mut degrees = Degrees::default();
        let mut attack = None;
        let mut has_unmatched = [false; 2];
        for &(product, side) in &self.unmatched {
            let choices = choices(graph, product)?;
            attack = attack.or(choices.is_empty().then_some((product, side)));
            has_unmatched[side as usize] = true;
            degrees.note(&choices, side);
        }
        let unbalanced = degrees.outermost_unbalanced(graph)?;
        if has_unmatched == [true; 2] && !unbalanced.is_empty() {
            self.opened.extend(unbalanced);
            return Ok(None);
        }

        // Otherwise E11 may be at play: a matched product can cover more.
        let (product, side) = attack.unwrap_or(self.unmatched[0]);
        let covers = self.possible_covers(graph, product, side.other(), bounds)?;
        if covers.is_empty() && attack.is_some() {
            return Ok(attack);
        }
        let matched = |cover: &&Id| self.products[*cover].only_in().is_none();
        let matched_covers: Vec<Id> = covers.iter().filter(matched).copied().collect();
        let own_choices = choices(graph, product)?;
        let mut has_split = false;
        for cover in matched_covers {
            let mut degrees = Degrees::default();
            degrees.note(&own_choices, side);
            degrees.note(&choices(graph, cover)?, side.other());
            let surplus = degrees.largest_surplus(graph, side.other());
            if let Some(split) = Split::find(graph, cover, |choice| Some(choice) == surplus)? {
                self.split(graph, split)?;
                has_split = true;
            }
        }
        if !has_split {
            self.opened.extend(degrees.smallest(graph));
        }
        Ok(None)
    }

    /// The unsplit products of `side` that have a choice and may include `part`.
    fn possible_covers(
        &mut self,
        graph: &Graph<'_>,
        part: Id,
        side: Side,
        bounds: &mut BoundsTable<'_>,
    ) -> Result<Vec<Id>, LimitExceeded> {
        graph.meter().spend(2 * self.whole.len())?;
        self.whole
            .retain(|product| self.products[product].parts.is_empty());
        let part = bounds.get(graph, part)?;
        let mut covers = Vec::new();
        for &product in &self.whole {
            if self.products[&product].within[side as usize]
                && bounds.get(graph, product)?.may_include(part)
                && Split::find(graph, product, |_| true)?.is_some()
            {
                covers.push(product);
            }
        }
        Ok(covers)
    }
}

/// For each choice and side, the most times that one product has it.
#[derive(Default)]
struct Degrees(BTreeMap<Id, [usize; 2]>);

impl Degrees {
    fn note(&mut self, sorted_choices: &[Id], side: Side) {
        for run in sorted_choices.chunk_by(Id::eq) {
            let degree = &mut self.0.entry(run[0]).or_default()[side as usize];
            *degree = run.len().max(*degree);
        }
    }

    fn smallest(&self, graph: &Graph<'_>) -> Option<Id> {
        self.0
            .keys()
            .copied()
            .min_by_key(|&choice| graph.summary(choice).leaves)
    }

    fn largest_surplus(&self, graph: &Graph<'_>, side: Side) -> Option<Id> {
        let surplus = self
            .0
            .iter()
            .filter(|(_, degree)| degree[side as usize] > degree[side.other() as usize]);
        surplus
            .map(|(&choice, _)| choice)
            .max_by_key(|&choice| graph.summary(choice).leaves)
    }

    /// The large choices whose degrees differ. A small one, or one inside
    /// another, may turn up on the other side once these are opened.
    fn outermost_unbalanced(&self, graph: &Graph<'_>) -> Result<Vec<Id>, LimitExceeded> {
        let leaves = |term: &Id| graph.summary(*term).leaves;
        let unbalanced = self.0.iter().filter(|(_, degree)| degree[0] != degree[1]);
        let mut large: Vec<Id> = unbalanced.map(|(&choice, _)| choice).collect();
        let most = large.iter().map(leaves).max().unwrap_or(0);
        large.retain(|choice| leaves(choice) > most / 2);
        let least = large.iter().map(leaves).min().unwrap_or(0);

        let (mut inside, mut pending) = (FxHashSet::default(), large.clone());
        while let Some(term) = pending.pop() {
            graph.meter().spend(1 + graph.children(term).len())?;
            let children = graph.children(term).iter();
            pending
                .extend(children.filter(|&child| leaves(child) >= least && inside.insert(*child)));
        }
        large.retain(|choice| !inside.contains(choice));
        Ok(large)
    }
}
