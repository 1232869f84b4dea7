//! The e-class analysis of the staged strategies.

use egg::{Analysis, DidMerge, EGraph, Id};

use super::language::Node;
use crate::tree::{ActionId, Gate};

const PRIME: u64 = (1 << 31) - 1;

/// A 2×2 matrix modulo a prime: random for an action, the sum for OR, the
/// entrywise product for AND and the matrix product for SAND. Every axiom but
/// E11 keeps it. It proposes merges, and never decides one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint([u32; 4]);

impl Fingerprint {
    fn of_action(action: ActionId) -> Self {
        Self([0, 1, 2, 3].map(|entry| (noise(action.index() as u64, entry) % PRIME) as u32))
    }

    fn combine(self, gate: Gate, other: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0.map(u64::from), other.0.map(u64::from));
        let entries = match gate {
            Gate::Or => [a + e, b + f, c + g, d + h],
            Gate::And => [a * e, b * f, c * g, d * h],
            Gate::Sand => [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h],
        };
        Self(entries.map(|entry| (entry % PRIME) as u32))
    }
}

/// What is known of a class from the term that founded it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summary {
    pub(super) fingerprint: Fingerprint,
    /// Saturating.
    pub(super) leaves: u32,
}

#[derive(Debug)]
pub(super) struct Summaries;

impl Analysis<Node> for Summaries {
    type Data = Summary;

    fn make(egraph: &mut EGraph<Node, Self>, node: &Node, _: Id) -> Summary {
        match node {
            Node::Action(action) => Summary {
                fingerprint: Fingerprint::of_action(*action),
                leaves: 1,
            },
            Node::Gate(gate, children) => {
                let summaries = children.iter().map(|&child| egraph[child].data);
                let combine = |a: Summary, b: Summary| Summary {
                    fingerprint: a.fingerprint.combine(*gate, b.fingerprint),
                    leaves: a.leaves.saturating_add(b.leaves),
                };
                summaries.reduce(combine).expect("a gate has a child")
            }
        }
    }

    // Summaries only steer the search, so either class's will do.
    fn merge(&mut self, _: &mut Summary, _: Summary) -> DidMerge {
        DidMerge(false, false)
    }
}

/// The `lane`th pseudo-random number of `key`: the same on every run (SplitMix64).
pub(super) fn noise(key: u64, lane: u64) -> u64 {
    let mut bits = (key ^ lane.rotate_left(32))
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
