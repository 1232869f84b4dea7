//! The `restriction` stage: refuting by one well-chosen attack.
//!
//! To compare two sets of attacks is hard, but to look one attack up is mostly easy. So
//! this stage [draws](draw) an attack from one tree, [restricts](prune) the other tree
//! to what could be part of that attack, and asks decision diagrams about the remnant.
//!
//! ```text
//! left    SAND(OR(a, b, c), OR(x, y))
//! right   SAND(OR(a, b),    OR(x, y))
//! ```
//!
//! Both roots reach `OR(x, y)` and the actions `a` and `b`. The lowest subterm that only
//! the left reaches is `c`, so an attack is drawn through it, say `SAND(c, y)`. Without
//! the actions that it lacks, the right's first OR is empty, and so is the whole tree.
//! The attack is a witness.
//!
//! Where every action occurs in the attack, that deletes nothing. So actions also get
//! random weights, and an alternative goes if no attack through it can have the right
//! total. Those are an *inside* and an *outside* pass in the (min, +) semiring, as in
//! Goodman's "Semiring Parsing" (Computational Linguistics, 1999).
//!
//! # Invariants
//!
//! - A drawn attack belongs to the tree that it was drawn from.
//! - The remnant has the attack exactly if the other tree does. So the draw is a guess,
//!   but a witness is not.
//! - Draws that find nothing show nothing. This stage never says *equivalent*.

mod draw;
mod prune;

use self::draw::Sampler;
use self::prune::restrict;
use super::verdict::Side;
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{ActionId, Dag, TermId};
use crate::weights::Interval;
use crate::{splitmix, symbolic};

/// One draw that is hard to look up may use this share of the work that is left.
const SHARE_OF_A_DRAW: u64 = 16;
/// What a draw keeps for each term: two inside passes, an outside one, and the remnant.
const TERM_BYTES: usize = 4 * size_of::<Interval>();
const WEIGHT_BITS: u32 = 20;

/// An attack that only one of two distinct terms has, if so many `draws` find one. Each
/// draw is allowed at least `least_work`.
pub(super) fn find_witness(
    dag: &Dag,
    roots: [TermId; 2],
    draws: u64,
    least_work: u64,
    meter: &Meter,
) -> Result<Option<(Dag, Side)>, LimitExceeded> {
    let mut lease = meter.lease();
    lease.grow(dag.size() * TERM_BYTES)?;
    let sampler = Sampler::new(dag, roots);
    for seed in 0..draws {
        let weight = |action: ActionId| {
            1 + (splitmix::nth(action.index() as u64, seed) % (1 << WEIGHT_BITS)) as i64
        };
        let try_one = || {
            let (attack, side) = sampler.draw(seed, weight, meter)?;
            let is_shared =
                match restrict(dag, roots[side.other() as usize], &attack, weight, meter)? {
                    Some((remnant, top)) => symbolic::contains(remnant, top, &attack, meter)?,
                    None => false,
                };
            Ok((!is_shared).then_some((attack, side)))
        };
        let work = least_work.max(meter.work_left() / SHARE_OF_A_DRAW);
        let outcome = meter.attempt(work, try_one)?;
        log::debug!(
            "  draw {seed}: {}",
            match outcome {
                Some(Some(_)) => "only one tree has it",
                Some(None) => "both trees have it",
                None => "unresolved",
            }
        );
        if let Some(Some(witness)) = outcome {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::egraph::{export, tree_of};
    use crate::engine::runner::Runner;
    use crate::limits::Limits;
    use crate::tree::Tree;

    fn witness(terms: [&str; 2], draws: u64) -> Option<(String, Side)> {
        let [left, right] = terms.map(|term| term.parse::<Tree>().unwrap());
        let meter = Meter::new(Limits::default());
        let (runner, roots) = Runner::of_terms([&left, &right], &meter).unwrap();
        let (dag, roots) = export(&runner.egraph, roots).unwrap();
        let (attack, side) = find_witness(&dag, roots, draws, 0, &meter).unwrap()?;
        Some((tree_of(&runner.egraph, attack).unwrap().to_string(), side))
    }

    #[test]
    fn the_first_draw_goes_through_the_lowest_unshared_subterm() {
        let found = witness(["SAND(OR(a, b), x)", "SAND(OR(a, b, c), x)"], 1);
        assert_eq!(found, Some(("SAND(c, x)".into(), Side::Right)));
    }

    #[test]
    fn order_is_checked_where_actions_and_weights_agree() {
        let found = witness(["SAND(a, b)", "SAND(b, a)"], 1);
        assert_eq!(found, Some(("SAND(a, b)".into(), Side::Left)));
    }

    #[test]
    fn equivalent_terms_give_no_witness() {
        let terms = ["AND(a, OR(a, b))", "OR(AND(a, a), AND(a, b))"];
        assert_eq!(witness(terms, 50), None);
    }
}
