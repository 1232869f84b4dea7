//! A value of a term that the axioms keep, and that suggests which terms are equal.

use crate::splitmix;
use crate::tree::Gate;

/// A 2×2 matrix modulo a prime: random for an action, the sum for OR, the
/// entrywise product for AND and the matrix product for SAND. Every axiom but
/// E11 keeps it. It proposes merges, and never decides one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fingerprint(pub(crate) [u32; 4]);

impl Fingerprint {
    pub(crate) const PRIME: u64 = (1 << 31) - 1;

    /// The fingerprint of the action numbered `key`.
    pub(crate) fn random(key: u64) -> Self {
        let bits = splitmix::nth(key, 0);
        let more = bits.wrapping_mul(bits.rotate_left(32));
        // Thirty bits are always below the prime.
        Self([bits, bits >> 32, more >> 2, more >> 34].map(|bits| bits as u32 >> 2))
    }

    pub(crate) fn combine(self, gate: Gate, other: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0.map(u64::from), other.0.map(u64::from));
        let entries = match gate {
            Gate::Or => [a + e, b + f, c + g, d + h],
            Gate::And => [a * e, b * f, c * g, d * h],
            Gate::Sand => [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h],
        };
        Self(entries.map(|entry| (entry % Self::PRIME) as u32))
    }
}
