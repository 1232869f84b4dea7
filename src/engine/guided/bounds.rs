//! The [weights](crate::weights) of a term's extreme attacks, which every axiom keeps.

use super::values::{BottomUp, Values};
use crate::splitmix;
use crate::tree::{ActionId, Gate};
use crate::weights::{Interval, Matrix};

/// The random weightings under which a term's interval is kept.
const WEIGHTINGS: usize = 4;
/// Under the first few, weights may be negative, and both ends of an interval are
/// then large attacks. Under the rest, the lower end is a small one.
const SIGNED_WEIGHTINGS: usize = 2;
/// Weights have this many bits, with the sign.
const WEIGHT_BITS: u32 = 21;

/// Unlike a fingerprint these survive E11, but they see only extreme attacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bounds {
    intervals: [Interval; WEIGHTINGS],
    /// Tells AND from SAND, and sees order.
    matrix: Matrix<2>,
}

impl Bounds {
    fn of_action(action: ActionId) -> Self {
        let weight = |number: usize| {
            let bits = splitmix::nth(action.index() as u64, (WEIGHTINGS + number) as u64);
            bits as i64 >> (i64::BITS - WEIGHT_BITS)
        };
        Self {
            intervals: std::array::from_fn(|number| match number < SIGNED_WEIGHTINGS {
                true => Interval::exactly(weight(number)),
                false => Interval::exactly(weight(number).abs()),
            }),
            matrix: Matrix::from_fn(|i, j| weight(WEIGHTINGS + 2 * i + j)),
        }
    }

    fn combine(self, gate: Gate, other: Self) -> Self {
        Self {
            intervals: std::array::from_fn(|it| {
                self.intervals[it].combine(gate, other.intervals[it])
            }),
            matrix: self.matrix.combine(gate, other.matrix),
        }
    }

    /// False only if `part` has an attack that this term lacks: adding it would move a bound.
    pub(super) fn may_include(&self, part: &Self) -> bool {
        let mut intervals = self.intervals.iter().zip(part.intervals);
        intervals.all(|(&own, part)| own.hull(part) == own)
            && self.matrix.least(part.matrix) == self.matrix
    }
}

/// What is known of a term's attacks without listing them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) bounds: Bounds,
    /// The binary logarithm of the combinations of choices: roughly, of attacks.
    log_attacks: f64,
}

impl BottomUp for Estimate {
    fn of_action(action: ActionId) -> Self {
        Self {
            bounds: Bounds::of_action(action),
            log_attacks: 0.0,
        }
    }

    fn combine(self, gate: Gate, other: Self) -> Self {
        let (a, b) = (self.log_attacks, other.log_attacks);
        let log_attacks = match gate {
            Gate::Or => a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2(),
            Gate::And | Gate::Sand => a + b,
        };
        Self {
            bounds: self.bounds.combine(gate, other.bounds),
            log_attacks,
        }
    }
}

impl Estimate {
    /// Roughly how much of `whole` this would be, if it were a part: above 0, up to 1.
    pub(super) fn share_of(&self, whole: &Self) -> f64 {
        (self.log_attacks - whole.log_attacks)
            .clamp(-1000.0, 0.0)
            .exp2()
    }
}

/// The estimates of an e-graph's terms.
pub(super) type BoundsTable<'m> = Values<'m, Estimate>;
