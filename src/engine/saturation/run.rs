//! The saturation loop: search, apply, rebuild.
//!
//! It follows egg's `Runner`, which cannot be used here: that looks at its limits
//! only between rules, always rebuilds, and takes a scheduler's word on saturation.

use std::borrow::Cow;

use egg::{ENodeOrVar, Id, Language, PatternAst, Subst};

use super::bounds::HASH_WORK;
use super::exploration::insert;
use super::scheduler::Schedule;
use super::{Bounds, EGraph, Exploration, Node, Rewrite, Saturation, Stop, punctual};
use crate::engine::{Iteration, Stage, Trace};
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{ActionTable, Tree};

/// What a line of the trace may take.
const ITERATION_BYTES: usize = 1024;

type Tally = Vec<(Cow<'static, str>, u64)>;

/// One run in progress. Its work is counted on the e-graph's own copy of the
/// meter, and charged to the caller's after each phase.
pub(super) struct Run<'a> {
    settings: &'a Saturation,
    meter: &'a Meter,
    trace: &'a mut Trace,
    egraph: EGraph,
    actions: ActionTable,
    roots: Vec<Id>,
}

impl<'a> Run<'a> {
    pub(super) fn new(settings: &'a Saturation, meter: &'a Meter, trace: &'a mut Trace) -> Self {
        let bounds = Bounds::new(meter, settings.max_term_size, settings.rewrites.arity.get());
        Self {
            settings,
            meter,
            trace,
            egraph: EGraph::new(bounds),
            actions: ActionTable::default(),
            roots: Vec::new(),
        }
    }

    /// Runs to the end. After [`Stop::EqualRoots`] the e-graph is not rebuilt.
    pub(super) fn saturate(&mut self, trees: &[&Tree]) -> Result<Stop, LimitExceeded> {
        let stop = self.insert(trees).and_then(|()| self.iterate());
        // Whatever this passes, `stop` has reported it or no longer depends on it.
        let _ = self.settle();
        stop
    }

    pub(super) fn into_exploration(mut self, stop: Stop) -> Result<Exploration, LimitExceeded> {
        if !self.egraph.clean {
            self.rebuild()?;
        }
        let mut egraph = std::mem::take(&mut self.egraph);
        egraph.analysis = Bounds::default();
        let roots = self.roots.iter().map(|&root| egraph.find(root)).collect();
        let actions = std::mem::take(&mut self.actions);
        Ok(Exploration {
            egraph,
            actions,
            roots,
            stop,
        })
    }

    fn insert(&mut self, trees: &[&Tree]) -> Result<(), LimitExceeded> {
        let arity = self.settings.rewrites.arity;
        for tree in trees {
            self.roots
                .push(insert(&mut self.egraph, &mut self.actions, tree, arity)?);
        }
        self.record(Stage::Insertion, Tally::new());
        self.rebuild()
    }

    fn iterate(&mut self) -> Result<Stop, LimitExceeded> {
        let mut schedule = self.settings.scheduler.start();
        let mut history = self.meter.lease();
        let mut iteration = 0;
        while !self.roots_are_equal() {
            if self.settings.max_iterations == Some(iteration) {
                return Ok(Stop::Iterations(iteration));
            }
            history.grow(ITERATION_BYTES)?;
            let mut applied = Tally::new();
            let outcome = self.rewrite(iteration, &mut schedule, &mut applied);
            let is_quiet = applied.is_empty();
            self.record(Stage::Unrolled, applied);
            if outcome.is_err() && self.roots_are_equal() {
                break;
            }
            outcome?;
            if !self.roots_are_equal() {
                self.rebuild()?;
                if is_quiet && schedule.can_stop(iteration) {
                    return self.confirm_saturation();
                }
            }
            iteration += 1;
        }
        Ok(Stop::EqualRoots)
    }

    fn rewrite(
        &mut self,
        iteration: usize,
        schedule: &mut Schedule,
        applied: &mut Tally,
    ) -> Result<(), LimitExceeded> {
        let rewrites = &*self.settings.rewrites;
        let mut matches = Vec::with_capacity(rewrites.all.len());
        for rewrite in &rewrites.all {
            self.egraph.analysis.spend(1)?;
            matches.push(schedule.search_rewrite(iteration, &self.egraph, rewrite));
            self.egraph.analysis.check()?;
        }
        for ((rewrite, matches), &rule) in
            rewrites.all.iter().zip(matches).zip(&rewrites.tallied_as)
        {
            let times =
                schedule.apply_rewrite(iteration, &mut self.egraph, rewrite, matches) as u64;
            match applied.last_mut() {
                Some((last, total)) if last == rule => *total += times,
                _ => applied.extend((times > 0).then_some((rule.into(), times))),
            }
            self.egraph.analysis.check()?;
            if self.roots_are_equal() {
                break;
            }
        }
        self.egraph.analysis.release_matches();
        Ok(())
    }

    /// Rebuilds, and corrects the trace, where congruent nodes were still counted twice.
    fn rebuild(&mut self) -> Result<(), LimitExceeded> {
        // Paid for in advance, since it cannot be stopped.
        self.egraph
            .analysis
            .spend(HASH_WORK * self.egraph.total_number_of_nodes())?;
        self.settle()?;
        punctual::rebuild(&mut self.egraph, self.meter)?;
        if let Some(last) = self.trace.last_mut() {
            last.nodes = self.egraph.total_number_of_nodes();
            last.classes = self.egraph.number_of_classes();
        }
        if self.roots_are_equal() {
            return Ok(());
        }
        Bounds::hold(&self.egraph, 0)?;
        self.egraph.analysis.check()
    }

    /// Looks for a match whose result is missing, with no scheduler and no bound
    /// on term size in the way. A verdict of "different" rests on this alone.
    fn confirm_saturation(&mut self) -> Result<Stop, LimitExceeded> {
        self.egraph.analysis.unbound_terms();
        for rewrite in &self.settings.rewrites.all {
            if !is_satisfied(&self.egraph, rewrite)? {
                return Ok(Stop::Stalled);
            }
        }
        Ok(Stop::Saturated)
    }

    fn roots_are_equal(&self) -> bool {
        let is_equal = |pair: &[Id]| self.egraph.find(pair[0]) == self.egraph.find(pair[1]);
        self.roots.len() > 1 && self.roots.windows(2).all(is_equal)
    }

    fn settle(&self) -> Result<(), LimitExceeded> {
        let counted = self.egraph.analysis.work().unwrap_or(0);
        let owed = counted.saturating_sub(self.meter.work());
        self.meter.spend(owed.try_into().unwrap_or(usize::MAX))
    }

    fn record(&mut self, stage: Stage, applied: Tally) {
        self.trace.push(Iteration {
            stage: stage.name(),
            nodes: self.egraph.total_number_of_nodes(),
            classes: self.egraph.number_of_classes(),
            applied,
        });
    }
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        punctual::free(std::mem::take(&mut self.egraph), self.meter);
    }
}

fn is_satisfied(egraph: &EGraph, rewrite: &Rewrite) -> Result<bool, LimitExceeded> {
    let result = rewrite
        .applier
        .get_pattern_ast()
        .expect("every applier here is a pattern");
    for class in egraph.classes() {
        let matches = rewrite.searcher.search_eclass(egraph, class.id);
        egraph.analysis.check()?;
        for subst in matches.iter().flat_map(|found| &found.substs) {
            egraph.analysis.spend(HASH_WORK + result.len())?;
            if lookup(egraph, result, subst) != Some(class.id) {
                return Ok(false);
            }
        }
        egraph.analysis.release_matches();
    }
    Ok(true)
}

fn lookup(egraph: &EGraph, pattern: &PatternAst<Node>, subst: &Subst) -> Option<Id> {
    let mut classes: Vec<Id> = Vec::with_capacity(pattern.len());
    for node in pattern {
        classes.push(match node {
            ENodeOrVar::Var(variable) => subst[*variable],
            ENodeOrVar::ENode(node) => egraph.lookup(
                node.clone()
                    .map_children(|child| classes[usize::from(child)]),
            )?,
        });
    }
    classes.pop()
}
