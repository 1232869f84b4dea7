//! Finding a proof for trees that are known to be equivalent.
//!
//! There are two provers, and each can afford pairs that the other cannot. One
//! replays guided distribution, and gives the derivation that a person would write.
//! The other follows the decision diagrams.

mod replay;

use self::replay::replay;
use super::saturation::Saturation;
use super::staged::Staged;
use super::strategy::Strategy;
use super::trace::Trace;
use crate::limits::{LimitExceeded, Meter};
use crate::proof::Proof;
use crate::semantics::Semantics;
use crate::tree::Tree;

/// Work for a first try at distribution, and more for each node of the trees.
const DISTRIBUTION_TRIAL: (u64, u64) = (200_000, 400);

/// A proof within what is left of the budget. `staged` is the run that gave the
/// verdict, if it was a staged one.
pub(super) fn prove(trees: [&Tree; 2], staged: Option<Staged<'_>>, meter: &Meter) -> Option<Proof> {
    within_budget(trees, staged, meter).ok().flatten()
}

fn within_budget(
    trees: [&Tree; 2],
    staged: Option<Staged<'_>>,
    meter: &Meter,
) -> Result<Option<Proof>, LimitExceeded> {
    let is_complete = staged.as_ref().is_some_and(|run| {
        let (_, _, [left, right]) = run.record();
        left == right
    });
    if !is_complete {
        let nodes = trees.map(|tree| tree.node_count() as u64);
        let trial = DISTRIBUTION_TRIAL.0 + DISTRIBUTION_TRIAL.1 * (nodes[0] + nodes[1]);
        if let Some(proof) = by_distribution(trees, trial, meter)? {
            return Ok(Some(proof));
        }
    }
    let from_record = meter.attempt(meter.work_left(), || match staged {
        Some(run) => {
            let proof = replay(trees, run.record())?;
            Ok(Some(proof.expect("the stages find only true equivalences")))
        }
        // A procedure of the caller's may be wrong, and then there is no proof.
        None => replay(
            trees,
            Staged::new(
                Saturation::built_in(Strategy::Guided),
                Semantics::Sp,
                trees,
                meter,
            )?
            .record(),
        ),
    })?;
    match from_record {
        Some(outcome) => Ok(outcome),
        // That proof did not fit in memory, but another may.
        None => by_distribution(trees, meter.work_left(), meter),
    }
}

/// Runs guided distribution on `allowance`, and replays it if that settles the pair.
fn by_distribution(
    trees: [&Tree; 2],
    allowance: u64,
    meter: &Meter,
) -> Result<Option<Proof>, LimitExceeded> {
    let mut trace = Trace::new();
    let run = meter.attempt(allowance, || {
        Ok(Staged::run(
            Saturation::built_in(Strategy::Guided),
            Semantics::Sp,
            trees,
            meter,
            &mut trace,
        ))
    })?;
    let Some((verdict, Some(run))) = run else {
        return Ok(None);
    };
    if verdict.is_equivalent() != Some(true) {
        return Ok(None);
    }
    let proof = meter.attempt(meter.work_left(), || replay(trees, run.record()))?;
    Ok(proof.flatten())
}
