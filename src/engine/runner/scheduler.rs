//! Which rewrites run in which iteration.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;

use egg::{BackoffScheduler, RewriteScheduler, SimpleScheduler};

use crate::engine::egraph::{Bounds, Node};

type Started = Box<dyn RewriteScheduler<Node, Bounds>>;

/// Makes a fresh egg scheduler for each run. The default is egg's: backoff.
#[derive(Clone)]
pub struct Scheduler {
    start: Arc<dyn Fn() -> Started + Send + Sync>,
    is_custom: bool,
}

impl Scheduler {
    /// The default for `match_limit` in [`backoff`](Self::backoff), as in egg.
    pub const MATCH_LIMIT: NonZeroU32 = NonZeroU32::new(1000).unwrap();
    /// The default for `ban_length` in [`backoff`](Self::backoff), as in egg.
    pub const BAN_LENGTH: NonZeroU32 = NonZeroU32::new(5).unwrap();

    /// Applies every match of every rewrite in every iteration.
    pub fn simple() -> Self {
        Self::of(|| SimpleScheduler)
    }

    /// Bans a rewrite with over `match_limit` matches for `ban_length`
    /// iterations, and then doubles both for that rewrite.
    pub fn backoff(match_limit: NonZeroU32, ban_length: NonZeroU32) -> Self {
        Self::of(move || {
            BackoffScheduler::default()
                .with_initial_match_limit(match_limit.get() as usize)
                .with_ban_length(ban_length.get() as usize)
        })
    }

    /// Schedules with what `make` returns. Its `search_rewrite`, `apply_rewrite`
    /// and `can_stop` are called; `search_rewrites` needs egg's `Runner`, and is not.
    ///
    /// It is always handed a rebuilt e-graph, in which any egg pattern can be searched. A
    /// rebuild walks every class, so a run of many small iterations is slower than under
    /// egg's own schedulers, which need none.
    ///
    /// A scheduler may skip any work. Its word on saturation is checked, so the
    /// worst that it can do by skipping is to leave a pair undecided, or to a fallback.
    /// It cannot hold back a structural law of a rule file, which nodes are built by.
    pub fn custom<S>(make: impl Fn() -> S + Send + Sync + 'static) -> Self
    where
        S: RewriteScheduler<Node, Bounds> + 'static,
    {
        Self {
            is_custom: true,
            ..Self::of(make)
        }
    }

    fn of<S>(make: impl Fn() -> S + Send + Sync + 'static) -> Self
    where
        S: RewriteScheduler<Node, Bounds> + 'static,
    {
        Self {
            start: Arc::new(move || Box::new(make())),
            is_custom: false,
        }
    }

    /// Whether it is the caller's own, and may look at the e-graph as it likes.
    pub(in crate::engine) fn is_custom(&self) -> bool {
        self.is_custom
    }

    pub(super) fn start(&self) -> Started {
        (self.start)()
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
