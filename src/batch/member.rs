//! Comparing two trees of one key, and doing so ahead of time, in parallel.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::key::{Key, fine_key};
use super::ordered::lock;
use super::packed::Packed;
use crate::{Checker, LimitExceeded, Tree, Undecided, Verdict};

/// A first try at a check gets about the work that fine keys would cost.
const FIRST_TRY_WORK_PER_NODE: u64 = 1000;

/// A tree of the corpus.
pub(super) struct Member {
    /// Its place among the items.
    pub(super) position: usize,
    pub(super) packed: Packed,
    fine_key: OnceLock<u64>,
}

pub(super) enum Comparison {
    Same,
    Different,
    Undecided(Undecided),
}

impl Member {
    pub(super) fn fine_key(&self) -> u64 {
        *self
            .fine_key
            .get_or_init(|| fine_key(&self.packed.unpack()))
    }

    /// Compares this member with a later one, whose unpacked form is `tree`.
    pub(super) fn compare(&self, later: &Self, tree: &Tree, checker: &Checker) -> Comparison {
        if self.packed == later.packed {
            return Comparison::Same;
        }
        let own = self.packed.unpack();
        let limits = checker.limits();
        let nodes = (own.node_count() + tree.node_count()) as u64;
        let first_try = limits.with_max_work(limits.max_work.min(nodes * FIRST_TRY_WORK_PER_NODE));

        let mut verdict = checker.clone().with_limits(first_try).check(&own, tree);
        if let Verdict::Undecided(reason) = &verdict {
            if self.fine_key() != later.fine_key() {
                return Comparison::Different;
            }
            let is_out_of_time = matches!(reason, Undecided::Limit(LimitExceeded::Time(_)));
            if first_try != limits && !is_out_of_time {
                verdict = checker.check(&own, tree);
            }
        }
        match verdict {
            Verdict::Equivalent { .. } => Comparison::Same,
            Verdict::Different { .. } => Comparison::Different,
            Verdict::Undecided(reason) => Comparison::Undecided(reason),
        }
    }
}

/// A tree on its way to being placed.
pub(super) struct Arrival {
    pub(super) key: Key,
    pub(super) member: Arc<Member>,
    /// How it compares with the tree at an earlier position.
    pub(super) compared: Option<(usize, Comparison)>,
}

/// The earliest tree seen so far with each key.
///
/// Nearly every tree has a new key, or is equivalent to the first that had its
/// key, so the jobs make that comparison early. They overtake each other, so
/// it may be with the wrong tree; it is then ignored.
pub(super) struct Firsts<'a> {
    checker: &'a Checker,
    by_key: Mutex<FxHashMap<Key, Arc<Member>>>,
}

impl<'a> Firsts<'a> {
    pub(super) fn new(checker: &'a Checker) -> Self {
        let by_key = Mutex::default();
        Self { checker, by_key }
    }

    pub(super) fn admit(&self, position: usize, tree: &Tree) -> Arrival {
        let key = Key::of(tree);
        let member = Arc::new(Member {
            position,
            packed: Packed::new(tree),
            fine_key: OnceLock::new(),
        });
        let compared = self.earlier(key, &member).map(|first| {
            let comparison = first.compare(&member, tree, self.checker);
            if matches!(comparison, Comparison::Different) {
                // Placing it will need these, but runs on one job only.
                first.fine_key();
                member.fine_key();
            }
            (first.position, comparison)
        });
        Arrival {
            key,
            member,
            compared,
        }
    }

    fn earlier(&self, key: Key, member: &Arc<Member>) -> Option<Arc<Member>> {
        let mut by_key = lock(&self.by_key);
        let known = by_key.get(&key);
        let earlier = known.filter(|it| it.position < member.position).cloned();
        if earlier.is_none() {
            by_key.insert(key, Arc::clone(member));
        }
        earlier
    }
}
