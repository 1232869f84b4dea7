//! Finding the older terms that a term may be equivalent to.

use std::hash::BuildHasher;

use egg::Id;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bounds::Bounds;
use super::values::{BottomUp, Values};
use crate::engine::fingerprint::Fingerprint;
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{ActionId, Gate};

/// Bounds often agree by chance, so only this many terms with the same ones are tried.
const CANDIDATES_BY_BOUNDS: usize = 3;

/// The fingerprints of an e-graph's terms.
pub(super) type Fingerprints<'m> = Values<'m, Fingerprint>;

impl BottomUp for Fingerprint {
    fn of_action(action: ActionId) -> Self {
        Self::random(action.index() as u64)
    }

    fn combine(self, gate: Gate, other: Self) -> Self {
        Self::combine(self, gate, other)
    }
}

/// The representatives of one sweep, by their signatures.
pub(super) struct Candidates<'m> {
    by_fingerprint: FxHashMap<Fingerprint, Id>,
    /// By a hash of the bounds, the latest first.
    by_bounds: FxHashMap<u64, [Option<Id>; CANDIDATES_BY_BOUNDS]>,
    lease: Lease<'m>,
}

impl<'m> Candidates<'m> {
    pub(super) fn new(meter: &'m Meter) -> Self {
        Self {
            by_fingerprint: FxHashMap::default(),
            by_bounds: FxHashMap::default(),
            lease: meter.lease(),
        }
    }

    pub(super) fn with_fingerprint(&self, fingerprint: Fingerprint) -> Option<Id> {
        self.by_fingerprint.get(&fingerprint).copied()
    }

    pub(super) fn with_bounds(&self, bounds: &Bounds) -> impl Iterator<Item = Id> + use<> {
        let alike = self.by_bounds.get(&FxBuildHasher.hash_one(bounds));
        alike.copied().into_iter().flatten().flatten()
    }

    pub(super) fn add_fingerprint(
        &mut self,
        fingerprint: Fingerprint,
        term: Id,
    ) -> Result<(), LimitExceeded> {
        self.lease.reserve(&mut self.by_fingerprint, 1)?;
        self.by_fingerprint.insert(fingerprint, term);
        Ok(())
    }

    pub(super) fn add_bounds(&mut self, bounds: &Bounds, term: Id) -> Result<(), LimitExceeded> {
        self.lease.reserve(&mut self.by_bounds, 1)?;
        let alike = self
            .by_bounds
            .entry(FxBuildHasher.hash_one(bounds))
            .or_default();
        alike.rotate_right(1);
        alike[0] = Some(term);
        Ok(())
    }
}
