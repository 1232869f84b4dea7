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
        let bits = noise(action.index() as u64, 0);
        let more = bits.wrapping_mul(bits.rotate_left(32));
        // Thirty bits are always below the prime.
        Self([bits, bits >> 32, more >> 2, more >> 34].map(|bits| bits as u32 >> 2))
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

/// The analysis keeps its data in a list by id: egg finds a class by hashing,
/// which in a large e-graph is a cache miss for each child.
#[derive(Debug, Default)]
pub(super) struct Summaries(Vec<Summary>);

impl Summaries {
    pub(super) fn reserve(&mut self, terms: usize) {
        self.0.reserve(terms);
    }

    pub(super) fn get(&self, term: Id) -> Summary {
        self.0[usize::from(term)]
    }
}

impl Analysis<Node> for Summaries {
    type Data = ();

    fn make(egraph: &mut EGraph<Node, Self>, node: &Node, _: Id) {
        let summaries = &mut egraph.analysis;
        let summary = match node {
            Node::Action(action) => Summary {
                fingerprint: Fingerprint::of_action(*action),
                leaves: 1,
            },
            Node::Gate(gate, children) => {
                let parts = children.iter().map(|&child| summaries.get(child));
                let combine = |a: Summary, b: Summary| Summary {
                    fingerprint: a.fingerprint.combine(*gate, b.fingerprint),
                    leaves: a.leaves.saturating_add(b.leaves),
                };
                parts.reduce(combine).expect("a gate has a child")
            }
        };
        // Without rebuilds, egg asks once for each new id, in order.
        summaries.0.push(summary);
    }

    // Summaries only steer the search, so a merged class keeps its founder's.
    fn merge(&mut self, (): &mut (), (): ()) -> DidMerge {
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
