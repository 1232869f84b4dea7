//! The knobs of saturation, and the verdict that a run supports.

use std::fmt;
use std::sync::{Arc, LazyLock};

use super::rewrites::Rewrites;
use super::run::Run;
use super::{Exploration, Rewrite, RuleError, Scheduler, Stop, soundness};
use crate::engine::{Procedure, Stage, Strategy, Trace, Undecided, Verdict};
use crate::limits::{LimitExceeded, Meter};
use crate::rules::{Arity, RuleSet};
use crate::tree::Tree;

/// A constant, but for being too elaborate to be built at compile time.
static AXIOMS: LazyLock<Arc<Rewrites>> = LazyLock::new(|| {
    let unrolled = Rewrites::new(&RuleSet::axioms(), Arity::default());
    Arc::new(unrolled.expect("a test checks the built-in axioms"))
});

/// Equality saturation with unrolled rewrites, as a [`Procedure`].
///
/// The default has every axiom both ways, over [`Arity::COMPLETE`]. Clones share
/// the rewrites.
#[derive(Clone)]
pub struct Saturation {
    pub(super) rewrites: Arc<Rewrites>,
    pub(super) scheduler: Scheduler,
    pub(super) max_term_size: Option<u32>,
    pub(super) max_iterations: Option<usize>,
}

impl Saturation {
    /// Checks `rules`, and unrolls them over gates of up to `arity` children.
    ///
    /// # Errors
    ///
    /// If a rule has an unsound instance, or no instance.
    pub fn new(rules: &RuleSet, arity: Arity) -> Result<Self, RuleError> {
        soundness::check(rules, arity)?;
        Self::with_unchecked_rules(rules, arity)
    }

    /// As [`new`](Self::new), but **an unsound rule is let in, and gives wrong
    /// verdicts**. This is for showing that a test suite would notice.
    ///
    /// # Errors
    ///
    /// If a rule has no instance, or would add a variable that it has not matched.
    pub fn with_unchecked_rules(rules: &RuleSet, arity: Arity) -> Result<Self, RuleError> {
        Ok(Self::of(Arc::new(Rewrites::new(rules, arity)?)))
    }

    fn of(rewrites: Arc<Rewrites>) -> Self {
        Self {
            rewrites,
            scheduler: Scheduler::default(),
            max_term_size: None,
            max_iterations: None,
        }
    }

    /// Sets which rewrites run in which iteration.
    #[must_use]
    pub fn with_scheduler(self, scheduler: Scheduler) -> Self {
        Self { scheduler, ..self }
    }

    /// Skips each match whose result, at its smallest, has more than `leaves` leaves.
    #[must_use]
    pub fn with_max_term_size(self, leaves: impl Into<Option<u32>>) -> Self {
        let max_term_size = leaves.into();
        Self {
            max_term_size,
            ..self
        }
    }

    /// Ends each run after this many iterations. By default only the budget does.
    #[must_use]
    pub fn with_max_iterations(self, iterations: impl Into<Option<usize>>) -> Self {
        let max_iterations = iterations.into();
        Self {
            max_iterations,
            ..self
        }
    }

    /// The rewrites, without repeats. Those of the second instance of a rule `E3`
    /// are named `E3.2` and `E3.2 reversed`.
    pub fn rewrites(&self) -> &[Rewrite] {
        &self.rewrites.all
    }

    /// Whether the rewrites are known to be complete, and so can show a difference.
    ///
    /// They are if the arity is at least [`Arity::COMPLETE`] and they include
    /// every instance of every axiom, both ways, under whatever names.
    pub fn is_complete(&self) -> bool {
        self.rewrites.is_complete
    }

    /// Puts `trees` in one e-graph, and rewrites until there is reason to [`Stop`].
    ///
    /// # Errors
    ///
    /// If the budget runs out first.
    pub fn explore(
        &self,
        trees: &[&Tree],
        meter: &Meter,
        trace: &mut Trace,
    ) -> Result<Exploration, LimitExceeded> {
        let mut run = Run::new(self, meter, trace);
        let stop = run.saturate(trees)?;
        run.into_exploration(stop)
    }

    /// As [`Procedure::decide`], and also says why rewriting ended, if no limit ended it.
    pub(crate) fn decide_with_stop(
        &self,
        [left, right]: [&Tree; 2],
        meter: &Meter,
        trace: &mut Trace,
    ) -> (Verdict, Option<Stop>) {
        let stop = match Run::new(self, meter, trace).saturate(&[left, right]) {
            Ok(stop) => stop,
            Err(limit) => return (limit.into(), None),
        };
        let verdict = match stop {
            Stop::EqualRoots => Verdict::equivalent(Stage::Unrolled),
            Stop::Saturated if self.is_complete() => with_witness(left, right, meter),
            Stop::Saturated => inconclusive(format!(
                "the rules saturated without joining the trees, but are not known to be complete; \
                 that takes every axiom, both ways, with an --arity of {} or more",
                Arity::COMPLETE
            )),
            Stop::Stalled => inconclusive(match self.max_term_size {
                Some(leaves) => format!(
                    "no rewrite is left within the term size of {leaves} leaves; raise it with \
                     --max-term-size"
                ),
                None => "the scheduler stopped before the rules had saturated".into(),
            }),
            Stop::Iterations(limit) => inconclusive(format!(
                "the limit of {limit} iterations was reached; raise it with --max-iterations"
            )),
        };
        (verdict, Some(stop))
    }
}

/// A saturated e-graph shows that a witness exists, and normal forms show one.
fn with_witness(left: &Tree, right: &Tree, meter: &Meter) -> Verdict {
    match Strategy::Oriented.decide(left, right, meter, &mut Trace::new()) {
        Verdict::Different { witness, .. } => {
            Verdict::different(Stage::Unrolled, witness.attack, witness.side)
        }
        Verdict::Equivalent { .. } => inconclusive(
            "the rules saturated without joining the trees, yet their normal forms are equal"
                .into(),
        ),
        undecided => undecided,
    }
}

fn inconclusive(reason: String) -> Verdict {
    Verdict::Undecided(Undecided::Inconclusive(reason))
}

impl Default for Saturation {
    fn default() -> Self {
        Self::of(Arc::clone(&AXIOMS))
    }
}

impl Procedure for Saturation {
    fn decide(&self, left: &Tree, right: &Tree, meter: &Meter, trace: &mut Trace) -> Verdict {
        self.decide_with_stop([left, right], meter, trace).0
    }
}

impl fmt::Debug for Saturation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Saturation")
            .field("rewrites", &self.rewrites.all.len())
            .field("arity", &self.rewrites.arity)
            .field("max_term_size", &self.max_term_size)
            .field("max_iterations", &self.max_iterations)
            .finish_non_exhaustive()
    }
}
