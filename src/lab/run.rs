//! One configuration on one pair, and the check of its verdict.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

use super::workload::Case;
use crate::engine::saturation::{Saturation, Stop};
use crate::engine::{Checker, Trace, Undecided, Verdict};
use crate::limits::{LimitExceeded, Limits, Meter};
use crate::semantics::Semantics;

#[derive(Debug)]
pub(super) struct Configuration {
    pub(super) name: String,
    pub(super) method: Method,
    pub(super) limits: Limits,
}

#[derive(Debug)]
pub(super) enum Method {
    /// Saturation alone, under `sp`. It can say more about why it stopped than its verdict does.
    Saturation(Saturation),
    Checker(Checker),
}

/// What one configuration did on one pair.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The name of the configuration.
    pub configuration: String,
    /// The name of the workload.
    pub workload: String,
    /// The id of the pair.
    pub pair: String,
    /// The seed of the pair, if it was generated.
    pub pair_seed: Option<u64>,
    /// The leaves of the two trees together.
    pub leaves: usize,
    /// The known answer under its semantics, `equivalent` or `different`.
    pub expected: Option<&'static str>,
    /// The verdict.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// Why it ended, in a word, such as `equal-roots`, `saturated` or `work-limit`.
    pub stop: &'static str,
    /// The wall-clock time. Nothing else differs between two runs without a timeout.
    pub seconds: f64,
    /// The steps counted against [`Limits::max_work`].
    pub work: u64,
    /// How the e-graph grew.
    pub iterations: Trace,
    /// How the verdict contradicts the known answer or an earlier configuration, if it does.
    pub disagreement: Option<String>,
}

impl Run {
    /// The most e-nodes after any iteration.
    pub(super) fn peak_nodes(&self) -> usize {
        self.iterations.iter().map(|it| it.nodes).max().unwrap_or(0)
    }

    pub(super) fn is_decided(&self) -> bool {
        self.verdict.is_equivalent().is_some()
    }
}

/// Runs each configuration on `case`, lazily.
pub(super) fn run_case(
    configurations: &[Configuration],
    workload: &str,
    case: Case,
) -> impl Iterator<Item = Run> {
    let known = case.expected.map(|answer| Answer {
        are_equivalent: answer,
        semantics: Semantics::Sp,
        source: "the known answer".to_owned(),
    });
    let mut answers = Vec::from_iter(known);
    configurations.iter().map(move |configuration| {
        let (mut run, semantics) = (
            configuration.run(workload, &case),
            configuration.semantics(),
        );
        let Some(are_equivalent) = run.verdict.is_equivalent() else {
            return run;
        };
        match answers.iter().find(|it| it.holds_under(semantics)) {
            Some(standard) if standard.are_equivalent != are_equivalent => {
                run.disagreement = Some(format!(
                    "on {}, `{}` says {}, but {} is {}",
                    run.pair,
                    run.configuration,
                    name(are_equivalent),
                    standard.source,
                    name(standard.are_equivalent)
                ));
            }
            _ => answers.push(Answer {
                are_equivalent,
                semantics,
                source: format!("the verdict of `{}`", run.configuration),
            }),
        }
        run
    })
}

/// An answer that later verdicts on the same pair must match, and who gave it.
struct Answer {
    are_equivalent: bool,
    semantics: Semantics,
    source: String,
}

impl Answer {
    /// An equivalence carries over to the coarser semantics, and a difference to the finer.
    fn holds_under(&self, semantics: Semantics) -> bool {
        match self.are_equivalent {
            true => self.semantics <= semantics,
            false => self.semantics >= semantics,
        }
    }
}

impl Configuration {
    fn semantics(&self) -> Semantics {
        match &self.method {
            Method::Saturation(_) => Semantics::Sp,
            Method::Checker(checker) => checker.semantics(),
        }
    }

    fn run(&self, workload: &str, case: &Case) -> Run {
        let (started, meter, mut trace) = (Instant::now(), Meter::new(self.limits), Trace::new());
        let decide = || match &self.method {
            Method::Saturation(it) => {
                it.decide_with_stop(Semantics::Sp, [&case.left, &case.right], &meter, &mut trace)
            }
            Method::Checker(it) => (
                it.trace_within([&case.left, &case.right], &meter, &mut trace),
                None,
            ),
        };
        // Only the meter's count and the trace are read afterwards, and both stay whole.
        let (stop, verdict) = match panic::catch_unwind(AssertUnwindSafe(decide)) {
            Ok((verdict, stop)) => (stop_reason(&verdict, stop), verdict),
            Err(payload) => (
                "panic",
                Verdict::Undecided(Undecided::Inconclusive(panic_message(&*payload))),
            ),
        };
        Run {
            seconds: started.elapsed().as_secs_f64(),
            configuration: self.name.clone(),
            workload: workload.to_owned(),
            pair: case.id.clone(),
            pair_seed: case.seed,
            leaves: case.left.leaf_count() + case.right.leaf_count(),
            expected: (case.expected)
                .filter(|&it| it || self.semantics() == Semantics::Sp)
                .map(name),
            verdict,
            stop,
            work: meter.work(),
            iterations: trace,
            disagreement: None,
        }
    }
}

fn stop_reason(verdict: &Verdict, stop: Option<Stop>) -> &'static str {
    match (verdict, stop) {
        (Verdict::Undecided(Undecided::Limit(limit)), _) => match limit {
            LimitExceeded::Nodes(_) | LimitExceeded::NormalForm { .. } => "node-limit",
            LimitExceeded::Work(_) => "work-limit",
            LimitExceeded::Time(_) => "timeout",
            LimitExceeded::Interrupted => "interrupted",
            LimitExceeded::Rules => "inconclusive",
        },
        (_, Some(Stop::EqualRoots)) => "equal-roots",
        (_, Some(Stop::Saturated)) => "saturated",
        (_, Some(Stop::Stalled)) => "stalled",
        (_, Some(Stop::Iterations(_))) => "iteration-limit",
        (Verdict::Equivalent { .. } | Verdict::Different { .. }, _) => "decided",
        (Verdict::Undecided(_), _) => "inconclusive",
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> String {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let message = owned.or_else(|| payload.downcast_ref().copied());
    format!(
        "the procedure panicked: {}",
        message.unwrap_or("no message")
    )
}

fn name(is_equivalent: bool) -> &'static str {
    if is_equivalent {
        "equivalent"
    } else {
        "different"
    }
}
