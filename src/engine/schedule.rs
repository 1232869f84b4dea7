//! The order in which a strategy tries its ways of rewriting and its fallbacks, and why.
//!
//! No one method wins everywhere, and which will win is hard to foresee. So each gets
//! a short try, cheapest first, and then a longer one. What a sweep merges stays
//! merged, and shrinks the problem for every later row.

use std::fmt;

use super::guided::Hints;
use super::saturation::Saturation;
use super::strategy::Strategy;
use super::verdict::Stage;

/// The schedule of the strategy in `settings`.
pub(super) fn of(settings: &Saturation) -> &'static [Step] {
    match settings.strategy {
        Strategy::Auto if settings.rewrites.is_rsp() && settings.subsumes => AUTO,
        Strategy::Auto => AUTO_WITH_OTHER_RULES,
        Strategy::Guided => GUIDED,
        Strategy::Restriction => &[RESTRICTION],
        Strategy::Symbolic => &[DIAGRAMS],
        Strategy::Oriented | Strategy::Unrolled | Strategy::Ac => &[SATURATION],
    }
}

/// The default strategy.
const AUTO: &[Step] = &[
    Step {
        method: Method::Saturate,
        when: When::NearlyNormal,
        allowance: Allowance::Rest,
        reason: "the normal forms are little larger than the trees",
    },
    Step {
        method: Method::Symbolic,
        when: When::Repetitive,
        allowance: Allowance::Trials(2),
        reason: "a few terms repeated give diagrams much to share, and sweeps little to tell apart",
    },
    FINGERPRINT_SWEEP,
    Step {
        when: When::Dense,
        allowance: Allowance::Trials(1),
        reason: "few distinct terms make a sweep cheap, and drawn attacks hard to look up",
        ..FULL_SWEEP
    },
    Step {
        method: Method::Restriction { draws: 8 },
        when: When::Always,
        allowance: Allowance::Trials(1),
        reason: "a real difference mostly shows in the first few attacks drawn through it",
    },
    Step {
        when: When::NotDense,
        allowance: Allowance::Trials(1),
        ..FULL_SWEEP
    },
    Step {
        method: Method::Symbolic,
        when: When::NotRepetitive,
        allowance: Allowance::Trials(2),
        reason: "small trees have small diagrams, whatever their structure",
    },
    PATIENT_SWEEP,
    Step {
        method: Method::Restriction { draws: MOST_DRAWS },
        when: When::Always,
        allowance: Allowance::Trials(4),
        reason: "with all that is equivalent merged, the draws go where the trees differ",
    },
    Step {
        method: Method::Symbolic,
        when: When::Always,
        allowance: Allowance::Trials(20),
        reason: "trees with no structure in common leave sweeps nothing to merge",
    },
    Step {
        method: Method::Restriction { draws: MOST_DRAWS },
        when: When::Always,
        allowance: Allowance::TrialsIfAffordable(200),
        reason: "over few actions, a large attack takes long to look up",
    },
    DIAGRAMS,
];

/// Nothing is known of where other rules lead. So they get a bounded try after the sweeps,
/// and all rewriting comes before the fallbacks, which would otherwise hide what the rules can do.
const AUTO_WITH_OTHER_RULES: &[Step] = &[
    FINGERPRINT_SWEEP,
    FULL_SWEEP,
    PATIENT_SWEEP,
    Step {
        allowance: Allowance::TrialsIfAffordable(20),
        ..LEFT_BY_SWEEPS
    },
    Step {
        allowance: Allowance::Trials(4),
        ..RESTRICTION
    },
    DIAGRAMS,
];

/// The strategy `guided`, whose every merge is a derivation from the axioms.
const GUIDED: &[Step] = &[
    FINGERPRINT_SWEEP,
    FULL_SWEEP,
    Step {
        method: Method::CompareRoots,
        when: When::Always,
        allowance: Allowance::Rest,
        reason: "splitting decides every pair that it has room for",
    },
    LEFT_BY_SWEEPS,
];

const SATURATION: Step = Step {
    method: Method::Saturate,
    when: When::Always,
    allowance: Allowance::Rest,
    reason: "normal forms decide every pair that they have room for",
};

const LEFT_BY_SWEEPS: Step = Step {
    reason: "sweeps use only the rules that distribute",
    ..SATURATION
};

pub(super) const FINGERPRINT_SWEEP: Step = Step {
    method: Method::Sweep {
        hints: Hints::Fingerprints,
        effort: 1,
    },
    when: When::Always,
    allowance: Allowance::Trials(4),
    reason: "fingerprints cost nothing more, and find what was distributed here and there",
};

const FULL_SWEEP: Step = Step {
    method: Method::Sweep {
        hints: Hints::All,
        effort: 1,
    },
    when: When::Always,
    allowance: Allowance::Trials(4),
    reason: "fingerprints miss dropped duplicates, and gates that were flattened away",
};

const PATIENT_SWEEP: Step = Step {
    method: Method::Sweep {
        hints: Hints::All,
        effort: 64,
    },
    reason: "one hard pair of subterms keeps all its ancestors apart",
    ..FULL_SWEEP
};

const RESTRICTION: Step = Step {
    method: Method::Restriction { draws: MOST_DRAWS },
    when: When::Always,
    allowance: Allowance::Rest,
    reason: "an attack that is drawn through a difference is a witness",
};

const DIAGRAMS: Step = Step {
    method: Method::Symbolic,
    when: When::Always,
    allowance: Allowance::Rest,
    reason: "diagrams decide every pair that they have room for",
};

/// The attacks that restriction draws before it gives up.
const MOST_DRAWS: u64 = 256;

/// One row of a schedule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) method: Method,
    pub(super) when: When,
    pub(super) allowance: Allowance,
    /// Why the row is there. It is logged when the row runs.
    pub(super) reason: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    /// Saturates the whole e-graph, which under R_SP gives the normal forms.
    Saturate,
    /// Merges equivalent subterms. `effort` multiplies what each check may spend.
    Sweep { hints: Hints, effort: u64 },
    /// Distributes in the roots until they match, or an attack stands alone.
    CompareRoots,
    /// A fallback, which draws up to so many attacks from one tree, and looks for each in the other.
    Restriction { draws: u64 },
    /// A fallback, which compares decision diagrams.
    Symbolic,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum When {
    Always,
    /// A bound shows the normal forms to be little larger than the trees.
    NearlyNormal,
    /// The trees are a few distinct terms over few actions, repeated many times.
    Repetitive,
    NotRepetitive,
    /// Each distinct term occurs several times, as in a large tree over few actions.
    Dense,
    NotDense,
}

/// The work that a row may do. For a sweep it bounds the checks, not the pass itself.
#[derive(Clone, Copy, Debug)]
pub(super) enum Allowance {
    /// So many [`trial`]s.
    Trials(u64),
    /// The same, but most of the budget is left for later rows.
    TrialsIfAffordable(u64),
    /// All that is left. If the row runs out, the check is undecided.
    Rest,
}

/// The unit of allowances: about the work of inserting the trees twice, and for small
/// trees about a millisecond.
pub(super) fn trial(tree_nodes: usize) -> u64 {
    100_000 + 50 * tree_nodes as u64
}

impl Allowance {
    /// In steps, or `None` for all that is left.
    pub(super) fn work(self, tree_nodes: usize, work_left: u64) -> Option<u64> {
        const AFFORDABLE_SHARE: u64 = 16;
        match self {
            Self::Trials(count) => Some(count * trial(tree_nodes)),
            Self::TrialsIfAffordable(count) => {
                Some((count * trial(tree_nodes)).min(work_left / AFFORDABLE_SHARE))
            }
            Self::Rest => None,
        }
    }
}

impl Method {
    /// The stage that a verdict of this method is credited to.
    pub(super) fn stage(self) -> Stage {
        match self {
            Self::Saturate => Stage::Oriented,
            Self::Sweep { .. } | Self::CompareRoots => Stage::Guided,
            Self::Restriction { .. } => Stage::Restriction,
            Self::Symbolic => Stage::Symbolic,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let detail = match self {
            Self::Sweep {
                hints: Hints::Fingerprints,
                ..
            } => ", sweep by fingerprints",
            Self::Sweep {
                hints: Hints::All, ..
            } => ", sweep with factoring and bounds",
            Self::CompareRoots => ", comparing the roots",
            Self::Saturate | Self::Restriction { .. } | Self::Symbolic => "",
        };
        write!(f, "{}{detail}", self.stage())
    }
}
