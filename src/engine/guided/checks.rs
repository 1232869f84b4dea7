//! The exact checks of one sweep, each on an allowance of its own.

use std::fmt;

use egg::Id;

use super::bounds::BoundsTable;
use super::compare::{Comparison, compare};
use super::product::Split;
use super::record::{Merge, Reason};
use super::residue::residual_leaves;
use crate::engine::egraph::{EGraph, Terms, export};
use crate::engine::rewrites::modulo::Form;
use crate::engine::rewrites::modulo::factor::{self, Policy};
use crate::engine::runner::Runner;
use crate::limits::LimitExceeded;
use crate::symbolic::{Region, Venn};
use crate::tree::Gate;

/// The work of one check, by the leaves in which its terms differ.
#[derive(Clone, Copy)]
struct Allowance {
    fixed: u64,
    per_leaf: u64,
}

/// For terms that are all but sure to be equivalent.
const GENEROUS: Allowance = Allowance {
    fixed: 20_000,
    per_leaf: 200,
};
/// For terms that may well differ.
const MODEST: Allowance = Allowance {
    fixed: 2_000,
    per_leaf: 50,
};

/// So many leaves that both terms share count as one in which they differ.
const SHARED_LEAF_DISCOUNT: u64 = 32;

/// A term is repetitive if it has so few actions, and uses each so often on average.
const FEW_ACTIONS: usize = 8;
const MANY_USES: usize = 16;

/// What two terms have in common that makes them worth a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Signature {
    Fingerprint,
    Bounds,
}

enum Outcome {
    Equal(Reason),
    Different,
    Unresolved,
}

/// How the checks of a sweep have ended.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    factored: u64,
    equal: u64,
    different: u64,
    unresolved: u64,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} ORs factored; of the candidates, {} equal, {} different and {} unresolved",
            self.factored, self.equal, self.different, self.unresolved
        )
    }
}

pub(super) struct Checks {
    /// What all further checks may spend together.
    work_left: u64,
    /// Multiplies the allowance of each.
    effort: u64,
    may_use_diagrams: bool,
    tally: Tally,
}

impl Checks {
    pub(super) fn new(work: u64, effort: u64, may_use_diagrams: bool) -> Self {
        Self {
            work_left: work,
            effort,
            may_use_diagrams,
            tally: Tally::default(),
        }
    }

    pub(super) fn tally(&self) -> Tally {
        self.tally
    }

    /// Why `terms` are equivalent, if they are and that can be shown in time.
    pub(super) fn check(
        &mut self,
        runner: &mut Runner<'_>,
        bounds: &mut BoundsTable<'_>,
        terms: [Id; 2],
        signature: Signature,
    ) -> Result<Option<Reason>, LimitExceeded> {
        if self.work_left == 0 {
            self.tally.unresolved += 1;
            return Ok(None);
        }
        let leaves = terms.map(|term| u64::from(runner.egraph.size(term).leaves));
        let size = residual_leaves(&runner.egraph, terms)?
            + (leaves[0] + leaves[1]) / SHARED_LEAF_DISCOUNT;
        let work = match signature {
            Signature::Fingerprint => self.work(GENEROUS, size),
            Signature::Bounds => self.work(MODEST, size),
        };
        let before = runner.meter().work();
        let mut outcome = self
            .attempt(runner, work, |runner| {
                Ok(match compare(runner, terms, Vec::new(), bounds)? {
                    Comparison::Equal(splits) => Some(Outcome::Equal(Reason::Distribution(splits))),
                    Comparison::Witness(..) => Some(Outcome::Different),
                    Comparison::HeldBack => None,
                })
            })?
            .flatten();
        if outcome.is_none() && self.may_use_diagrams && signature == Signature::Fingerprint {
            let is_last_try = self.effort > 1;
            let compare =
                |runner: &mut Runner<'_>| compare_diagrams(&runner.egraph, terms, is_last_try);
            outcome = self.attempt(runner, work, compare)?;
        }
        let outcome = outcome.unwrap_or(Outcome::Unresolved);
        let (count, name) = match outcome {
            Outcome::Equal(_) => (&mut self.tally.equal, "equal"),
            Outcome::Different => (&mut self.tally.different, "different"),
            Outcome::Unresolved => (&mut self.tally.unresolved, "unresolved"),
        };
        *count += 1;
        log::debug!(
            "  terms {} and {}, of {} and {} leaves, agree by {signature:?}: {name} after {} steps",
            terms[0],
            terms[1],
            leaves[0],
            leaves[1],
            runner.meter().work() - before
        );
        Ok(match outcome {
            Outcome::Equal(reason) => Some(reason),
            Outcome::Different | Outcome::Unresolved => None,
        })
    }

    /// The merge of the OR `term` into its form after one step of factoring, if it has one.
    /// Factoring only proposes that form: what joins the two is distributing it again.
    pub(super) fn factor(
        &mut self,
        runner: &mut Runner<'_>,
        bounds: &mut BoundsTable<'_>,
        term: Id,
    ) -> Result<Option<Merge>, LimitExceeded> {
        let (theory, work) = (
            runner.theory(),
            self.work(GENEROUS, runner.egraph.size(term).leaves.into()),
        );
        let can_undo =
            |&gate: &Gate| theory.tidies(gate) && runner.has_rule(Form::Distribution(gate));
        let gates = Vec::from_iter([Gate::And, Gate::Sand].into_iter().filter(can_undo));
        let merge = self.attempt(runner, work, |runner| {
            let Some(step) =
                factor::step(&mut runner.egraph, theory, term, &gates, Policy::Greedy)?
            else {
                return Ok(None);
            };
            // The step knows the splits that undo it, so the comparison need not guess.
            let split = |&(product, place)| Split {
                product,
                path: vec![place],
            };
            let (into, undo) = (step.factored, step.choices.iter().map(split).collect());
            let splits = match compare(runner, [into, term], undo, bounds)? {
                Comparison::Equal(splits) => splits,
                Comparison::HeldBack => return Ok(None),
                Comparison::Witness(..) => {
                    panic!("a bug in sandeq: factoring changed the attacks of a term")
                }
            };
            let reason = Reason::Distribution(splits);
            Ok(Some(Merge { term, into, reason }))
        })?;
        let merge = merge.flatten();
        self.tally.factored += u64::from(merge.is_some());
        Ok(merge)
    }

    fn work(&self, allowance: Allowance, leaves: u64) -> u64 {
        self.effort * (allowance.fixed + allowance.per_leaf * leaves)
    }

    /// Runs `check` on at most `work`. Gives `None` if that, or the sweep's share, ran out.
    fn attempt<'m, T>(
        &mut self,
        runner: &mut Runner<'m>,
        work: u64,
        check: impl FnOnce(&mut Runner<'m>) -> Result<T, LimitExceeded>,
    ) -> Result<Option<T>, LimitExceeded> {
        if self.work_left == 0 {
            return Ok(None);
        }
        let meter = runner.meter();
        let before = meter.work();
        let result = meter.attempt(work.min(self.work_left), || check(runner))?;
        self.work_left = self.work_left.saturating_sub(meter.work() - before);
        Ok(result)
    }
}

/// Diagrams are a fallback, and a later sweep may yet join `terms` by factoring. So until the
/// last try, they take only long words and high powers over a few actions, which it will not.
fn compare_diagrams(
    egraph: &EGraph,
    terms: [Id; 2],
    is_last_try: bool,
) -> Result<Outcome, LimitExceeded> {
    let (dag, roots) = export(egraph, terms)?;
    let actions = dag
        .terms()
        .filter(|&it| dag.children(it).is_empty())
        .count();
    let is_repetitive =
        actions <= FEW_ACTIONS && dag.leaves(roots[0]) as usize >= MANY_USES * actions;
    if !is_last_try && !is_repetitive {
        return Ok(Outcome::Unresolved);
    }
    let venn = Venn::new(&dag, roots, egraph.meter())?;
    Ok(
        match venn.is_empty(Region::OnlyLeft) && venn.is_empty(Region::OnlyRight) {
            true => Outcome::Equal(Reason::Symbolic),
            false => Outcome::Different,
        },
    )
}
