//! Factoring every OR of a tree, innermost first.

use egg::Id;

use super::extraction::Measured;
use super::factorer::Factorer;
use crate::engine::{Policy, Runner, Terms};
use crate::limits::LimitExceeded;

/// Factors each term so far, and adds to `eligible` the forms that extraction may choose.
/// Those added before a limit was reached stay good.
pub(super) fn factor_all(
    runner: &mut Runner<'_>,
    eligible: &mut Vec<Id>,
) -> Result<(), LimitExceeded> {
    let mut factorer = Factorer::new(runner.meter());
    let mut best: Vec<Id> = Vec::with_capacity(runner.egraph.term_count());
    // Children have lower ids than their parents.
    for term in (0..runner.egraph.term_count()).map(Id::from) {
        let start = runner.with_equal_children(term, |child| best[usize::from(child)])?;
        eligible.push(start);
        let mut winner = Measured::new(&runner.egraph, start);
        for policy in Policy::ALL {
            let factored = factorer.factor(runner, start, policy)?;
            if factored == start {
                break;
            }
            // Saving one leaf can cost two gates, and the tree must not grow by either count.
            if runner.egraph.size(factored).nodes <= runner.egraph.size(term).nodes {
                eligible.push(factored);
                winner = winner.min(Measured::new(&runner.egraph, factored));
            }
        }
        factorer.finish(winner.term);
        best.push(winner.term);
    }
    Ok(())
}
