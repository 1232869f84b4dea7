//! Which rewrites run in which iteration.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;

use egg::{BackoffScheduler, RewriteScheduler, SimpleScheduler};

use super::{Bounds, Node};

pub(super) type Schedule = Box<dyn RewriteScheduler<Node, Bounds>>;

/// Makes a fresh egg scheduler for each run. The default is egg's: backoff.
#[derive(Clone)]
pub struct Scheduler(Arc<dyn Fn() -> Schedule + Send + Sync>);

impl Scheduler {
    /// The default for `match_limit` in [`backoff`](Self::backoff), as in egg.
    pub const MATCH_LIMIT: NonZeroU32 = NonZeroU32::new(1000).unwrap();
    /// The default for `ban_length` in [`backoff`](Self::backoff), as in egg.
    pub const BAN_LENGTH: NonZeroU32 = NonZeroU32::new(5).unwrap();

    /// Applies every match of every rewrite in every iteration.
    pub fn simple() -> Self {
        Self::custom(|| SimpleScheduler)
    }

    /// Bans a rewrite with over `match_limit` matches for `ban_length`
    /// iterations, and then doubles both for that rewrite.
    pub fn backoff(match_limit: NonZeroU32, ban_length: NonZeroU32) -> Self {
        Self::custom(move || {
            BackoffScheduler::default()
                .with_initial_match_limit(match_limit.get() as usize)
                .with_ban_length(ban_length.get() as usize)
        })
    }

    /// Schedules with what `make` returns. Its `search_rewrite`, `apply_rewrite`
    /// and `can_stop` are called; `search_rewrites` needs egg's `Runner`, and is not.
    ///
    /// A scheduler may skip any work. Its word on saturation is checked, so the
    /// worst that it can do by skipping is to leave a pair undecided.
    pub fn custom<S>(make: impl Fn() -> S + Send + Sync + 'static) -> Self
    where
        S: RewriteScheduler<Node, Bounds> + 'static,
    {
        Self(Arc::new(move || Box::new(make())))
    }

    pub(super) fn start(&self) -> Schedule {
        self.0()
    }
}

impl Default for Scheduler {
    fn default() -> Self {
        Self::backoff(Self::MATCH_LIMIT, Self::BAN_LENGTH)
    }
}

impl fmt::Debug for Scheduler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scheduler").finish_non_exhaustive()
    }
}
