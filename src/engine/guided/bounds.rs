//! Extreme weights of a term's attacks, which every axiom keeps.

use egg::Id;

use crate::engine::analysis::noise;
use crate::engine::graph::Graph;
use crate::engine::language::Node;
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{ActionId, Gate};

const LANES: usize = 4;

/// Unlike a fingerprint these survive E11, but they see only extreme attacks.
/// An attack has under 2^32 actions of at most 2^20 each, so no sum overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bounds {
    /// Under several random weightings of the actions.
    lightest: [i64; LANES],
    heaviest: [i64; LANES],
    /// A 2×2 matrix over (min, +), which tells AND from SAND and sees order.
    matrix: [i64; 4],
}

impl Bounds {
    fn of_action(action: ActionId) -> Self {
        let weight = |lane: usize| (noise(action.index() as u64, 4 + lane as u64) as i64) >> 43;
        let weights = std::array::from_fn(weight);
        Self {
            lightest: weights,
            heaviest: weights,
            matrix: std::array::from_fn(|entry| weight(LANES + entry)),
        }
    }

    fn combine(self, gate: Gate, other: Self) -> Self {
        type Pick = fn(i64, i64) -> i64;
        let (low, high): (Pick, Pick) = match gate {
            Gate::Or => (i64::min, i64::max),
            Gate::And | Gate::Sand => (|a, b| a + b, |a, b| a + b),
        };
        let (a, b) = (self.matrix, other.matrix);
        Self {
            lightest: std::array::from_fn(|lane| low(self.lightest[lane], other.lightest[lane])),
            heaviest: std::array::from_fn(|lane| high(self.heaviest[lane], other.heaviest[lane])),
            matrix: std::array::from_fn(|entry| match (gate, entry & 2, entry & 1) {
                (Gate::Sand, row, column) => (a[row] + b[column]).min(a[row + 1] + b[column + 2]),
                _ => low(a[entry], b[entry]),
            }),
        }
    }

    /// False only if `part` has an attack that this term lacks.
    pub(super) fn may_include(self, part: Self) -> bool {
        self.combine(Gate::Or, part) == self
    }
}

/// The bounds of an e-graph's terms, worked out when first asked for.
pub(super) struct BoundsTable<'m> {
    bounds: Vec<Bounds>,
    lease: Lease<'m>,
}

impl<'m> BoundsTable<'m> {
    pub(super) fn new(meter: &'m Meter) -> Self {
        Self {
            bounds: Vec::new(),
            lease: meter.lease(),
        }
    }

    pub(super) fn get(&mut self, graph: &Graph<'_>, term: Id) -> Result<Bounds, LimitExceeded> {
        for next in (self.bounds.len()..=usize::from(term)).map(Id::from) {
            graph.meter().spend(1 + graph.children(next).len())?;
            self.lease.grow(2 * size_of::<Bounds>())?;
            self.bounds.push(match graph.node(next) {
                Node::Action(action) => Bounds::of_action(*action),
                Node::Gate(gate, children) => {
                    let parts = children
                        .iter()
                        .map(|&child| self.bounds[usize::from(child)]);
                    parts
                        .reduce(|a, b| a.combine(*gate, b))
                        .expect("a gate has a child")
                }
            });
        }
        Ok(self.bounds[usize::from(term)])
    }
}
