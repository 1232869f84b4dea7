//! What is asked about two trees.

use crate::engine::strategy::Procedure;
use crate::engine::trace::Trace;
use crate::engine::verdict::{Side, Verdict};
use crate::limits::{LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::tree::{Gate, Tree};

/// The work of a stage that is only worth a try, and more for each node of the trees.
const TRIAL_WORK: u64 = 200_000;
const TRIAL_WORK_PER_NODE: u64 = 50;

/// Whether two trees are equivalent, or whether the right includes the left.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Question<'a> {
    pub(in crate::engine) trees: [&'a Tree; 2],
    pub(in crate::engine) semantics: Semantics,
    pub(in crate::engine) is_inclusion: bool,
    /// The caller's choice, or none for [`Strategy::Auto`](crate::Strategy::Auto).
    pub(in crate::engine) procedure: Option<&'a dyn Procedure>,
}

impl Question<'_> {
    /// The sides on which an attack that the other lacks answers "no".
    pub(super) fn sides(&self) -> &'static [Side] {
        match self.is_inclusion {
            true => &[Side::Left],
            false => &Side::BOTH,
        }
    }

    /// The unit in which stages get their allowances.
    pub(super) fn trial(&self) -> u64 {
        let nodes = self.trees[0].node_count() + self.trees[1].node_count();
        TRIAL_WORK + TRIAL_WORK_PER_NODE * nodes as u64
    }

    /// Puts this question about other `trees` to `procedure`. A tree
    /// includes another when it is equivalent to their OR.
    pub(super) fn put_to(
        &self,
        procedure: &dyn Procedure,
        [left, right]: &[Tree; 2],
        meter: &Meter,
        trace: &mut Trace,
    ) -> Result<Verdict, LimitExceeded> {
        if !self.is_inclusion {
            return Ok(procedure.decide_under(self.semantics, left, right, meter, trace));
        }
        let either = Tree::gate(Gate::Or, [left.clone(), right.clone()])
            .map_err(|_too_large| LimitExceeded::Nodes(meter.limits().max_nodes))?;
        Ok(procedure.decide_under(self.semantics, &either, right, meter, trace))
    }

    /// The same on an allowance, with none for *undecided*.
    pub(super) fn try_with(
        &self,
        procedure: &dyn Procedure,
        trees: &[Tree; 2],
        allowance: u64,
        meter: &Meter,
        trace: &mut Trace,
    ) -> Result<Option<Verdict>, LimitExceeded> {
        let verdict = meter.attempt(allowance, || self.put_to(procedure, trees, meter, trace))?;
        // A procedure reports a limit in its verdict, and it may be the caller's own.
        let verdict = verdict.filter(|it| it.is_equivalent().is_some());
        verdict.map_or_else(|| meter.spend(0).map(|()| None), |it| Ok(Some(it)))
    }
}
