//! Comparing two terms by distributing as little as possible.
//!
//! Each term is a sum of products, and products in both sums are *matched*. Round
//! by round, some products are split on one choice each, while all other choices
//! stay opaque, however large. Where to split is a guess at where the other side
//! was distributed. Every split is an axiom, and splitting goes on until all is
//! matched or one attack stands alone, so the outcome is exact.

use std::cmp::Reverse;

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::{BoundsTable, Profile};
use super::product::Split;
use super::sums::{Product, Sums};
use crate::engine::graph::Graph;
use crate::engine::verdict::Side;
use crate::limits::LimitExceeded;

/// A product is taken to have been distributed if parts make up this much of it.
const TELLING_SHARE: f64 = 0.5;

pub(super) enum Comparison {
    /// Applying these splits throughout gives both terms the same products.
    Equal(Vec<Split>),
    /// Only this side has this attack.
    Witness(Id, Side),
}

/// Products, each with the choice to split it on.
type Plan = Vec<(Id, Id)>;

pub(super) fn compare(
    graph: &mut Graph<'_>,
    terms: [Id; 2],
    bounds: &mut BoundsTable<'_>,
) -> Result<Comparison, LimitExceeded> {
    let mut sums = Sums::new(graph, terms)?;
    loop {
        let products = sums.unsplit();
        graph.meter().spend(products.len())?;
        let has_unmatched =
            Side::BOTH.map(|side| products.iter().any(|it| it.only_in() == Some(side)));
        let mut plan = match has_unmatched {
            [false, false] => return Ok(Comparison::Equal(sums.into_splits())),
            [true, true] => outermost(graph, by_degree(graph, &products)?)?,
            _ => Plan::new(),
        };
        if plan.is_empty() {
            let survey = Survey::new(graph, &products, bounds)?;
            if let Some((attack, side)) = survey.lone_attack()? {
                return Ok(Comparison::Witness(attack, side));
            }
            plan = outermost(graph, survey.by_parts()?)?;
            if plan.is_empty() {
                plan = survey.last_resort()?;
            }
        }
        sums.split(graph, plan)?;
    }
}

/// Splits a product that has a choice more often than any on the other side.
/// This is cheap, and enough where distributions are far apart.
fn by_degree(graph: &Graph<'_>, products: &[&Product]) -> Result<Plan, LimitExceeded> {
    let mut degrees: [FxHashMap<Id, usize>; 2] = Default::default();
    for product in products {
        graph.meter().spend(1 + product.choices.len())?;
        for side in Side::BOTH
            .into_iter()
            .filter(|&side| product.is_within(side))
        {
            for run in product.choices.chunk_by(Id::eq) {
                let degree = degrees[side as usize].entry(run[0]).or_default();
                *degree = run.len().max(*degree);
            }
        }
    }
    let split = |product: &&Product| {
        let others = &degrees[product.only_in()?.other() as usize];
        let surplus = product
            .choices
            .chunk_by(Id::eq)
            .filter(|run| others.get(&run[0]) < Some(&run.len()));
        Some((
            product.id,
            surplus
                .map(|run| run[0])
                .max_by_key(|&choice| graph.summary(choice).leaves)?,
        ))
    };
    Ok(products.iter().filter_map(split).collect())
}

/// Keeps the splits on large choices. A small one, or one inside another, may
/// turn up on the other side once those are made.
fn outermost(graph: &Graph<'_>, mut plan: Plan) -> Result<Plan, LimitExceeded> {
    let leaves = |term: Id| graph.summary(term).leaves;
    let most = plan
        .iter()
        .map(|&(_, choice)| leaves(choice))
        .max()
        .unwrap_or(0);
    plan.retain(|&(_, choice)| leaves(choice) > most / 2);
    let mut pending: Vec<Id> = plan.iter().map(|&(_, choice)| choice).collect();
    pending.sort_unstable();
    pending.dedup();
    let least = pending.iter().copied().map(leaves).min().unwrap_or(0);

    let mut inside = FxHashSet::default();
    while let Some(term) = pending.pop() {
        graph.meter().spend(1 + graph.children(term).len())?;
        let children = graph.children(term).iter();
        pending.extend(children.filter(|&&child| leaves(child) >= least && inside.insert(child)));
    }
    plan.retain(|(_, choice)| !inside.contains(choice));
    Ok(plan)
}

type Entry<'a> = (&'a Product, Profile);

/// The products with their bounds, which tell which may include which.
struct Survey<'a> {
    graph: &'a Graph<'a>,
    /// The unmatched come first.
    entries: Vec<Entry<'a>>,
    unmatched: usize,
}

impl<'a> Survey<'a> {
    fn new(
        graph: &'a Graph<'a>,
        products: &[&'a Product],
        bounds: &mut BoundsTable<'_>,
    ) -> Result<Self, LimitExceeded> {
        graph.meter().spend(4 * products.len())?;
        let entry = |&product: &&'a Product| Ok((product, bounds.get(graph, product.id)?));
        let mut entries: Vec<Entry<'a>> = products.iter().map(entry).collect::<Result<_, _>>()?;
        entries.sort_by_key(|(product, _)| (product.only_in().is_none(), product.choices.len()));
        let unmatched = entries.partition_point(|(product, _)| product.only_in().is_some());
        Ok(Self {
            graph,
            entries,
            unmatched,
        })
    }

    /// The first unmatched product, if it is an attack that the other side lacks.
    /// An equal attack would have matched, so only a cover could hold it.
    fn lone_attack(&self) -> Result<Option<(Id, Side)>, LimitExceeded> {
        let first = &self.entries[0];
        let is_alone = first.0.choices.is_empty() && self.covers(first)?.is_empty();
        Ok(first
            .0
            .only_in()
            .filter(|_| is_alone)
            .map(|side| (first.0.id, side)))
    }

    /// The products of the other side that have a choice and may include `part`.
    fn covers(&self, part: &Entry<'_>) -> Result<Vec<&Entry<'a>>, LimitExceeded> {
        self.graph.meter().spend(self.entries.len())?;
        let is_cover = |whole: &&Entry<'_>| !whole.0.choices.is_empty() && may_hold(whole, part);
        Ok(self.entries.iter().filter(is_cover).collect())
    }

    /// Splits each product that the other side seems to have in parts.
    fn by_parts(&self) -> Result<Plan, LimitExceeded> {
        let mut plan = Plan::new();
        for whole in self
            .entries
            .iter()
            .filter(|whole| !whole.0.choices.is_empty())
        {
            let is_matched = whole.0.only_in().is_none();
            let candidates = if is_matched {
                &self.entries[..self.unmatched]
            } else {
                &self.entries[..]
            };
            self.graph.meter().spend(candidates.len())?;
            let parts: Vec<&Entry<'_>> = candidates
                .iter()
                .filter(|part| may_hold(whole, part))
                .collect();
            if parts
                .iter()
                .map(|part| part.1.share_of(&whole.1))
                .sum::<f64>()
                >= TELLING_SHARE
            {
                plan.extend(self.vote(whole, &parts, false)?);
            }
        }
        Ok(plan)
    }

    /// Never empty. By E11, a matched product may cover the first unmatched one.
    /// Failing that, the two sides may have been distributed across each other.
    fn last_resort(&self) -> Result<Plan, LimitExceeded> {
        let first = &self.entries[0];
        let mut plan = Plan::new();
        for cover in self.covers(first)? {
            plan.extend(self.vote(cover, &[first], true)?);
        }
        if plan.is_empty() {
            let unmatched = &self.entries[..self.unmatched];
            let others: Vec<&Entry<'_>> = unmatched
                .iter()
                .filter(|it| it.0.only_in() != first.0.only_in())
                .collect();
            plan.extend(self.vote(first, &others, true)?);
        }
        Ok(plan)
    }

    /// The choice of `whole` that most of `parts`, by their attacks, have already
    /// made. Unless `must_choose`, there is none if they have made none.
    fn vote(
        &self,
        whole: &Entry<'_>,
        parts: &[&Entry<'_>],
        must_choose: bool,
    ) -> Result<Option<(Id, Id)>, LimitExceeded> {
        let mut ballots = Vec::new();
        for run in whole.0.choices.chunk_by(Id::eq) {
            self.graph.meter().spend(1 + parts.len())?;
            let lacking = parts
                .iter()
                .filter(|part| part.0.degree(run[0]) < run.len());
            let votes: f64 = lacking.map(|part| part.1.share_of(&whole.1)).sum();
            let leaves = self.graph.summary(run[0]).leaves;
            // With votes, the outermost choice goes first. With none, the cheapest.
            let size = if votes > 0.0 {
                Ok(leaves)
            } else {
                Err(Reverse(leaves))
            };
            if must_choose || votes > 0.0 {
                ballots.push((votes, size, run[0]));
            }
        }
        let best = ballots
            .into_iter()
            .max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Ok(best.map(|(.., choice)| (whole.0.id, choice)))
    }
}

/// Whether `whole` may include `part`, and splitting it could match one of them.
fn may_hold((whole, outer): &Entry<'_>, (part, inner): &Entry<'_>) -> bool {
    let is_of_use = match (whole.only_in(), part.only_in()) {
        (None, None) => false,
        (own, other) => own != other,
    };
    is_of_use && outer.bounds.may_include(&inner.bounds)
}
