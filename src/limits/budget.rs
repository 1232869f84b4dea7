//! The budget of a question, and how it can run out.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::advice::{Advice, Advise, Setting};

/// The budget of one question.
///
/// Memory and work are counted, not measured, so a question that fits once
/// always fits. Only the optional timeout depends on the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The memory held at one time, in nodes of [`Limits::NODE_BYTES`] each:
    /// about one e-node. A wide e-node counts as more, a diagram node as less.
    pub max_nodes: u64,
    /// The elementary steps taken in all, such as visiting one child of a node.
    pub max_work: u64,
    /// The wall-clock time allowed.
    pub timeout: Option<Duration>,
    pub(super) interrupt: Option<Interrupt>,
}

/// A flag that another thread raises. It is `'static` so that [`Limits`] is `Copy`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interrupt(pub(super) &'static AtomicBool);

impl PartialEq for Interrupt {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Interrupt {}

impl Limits {
    /// The memory that one of [`max_nodes`](Self::max_nodes) stands for.
    pub const NODE_BYTES: u64 = 256;

    /// These limits with another bound on memory.
    #[must_use]
    pub fn with_max_nodes(self, max_nodes: u64) -> Self {
        Self { max_nodes, ..self }
    }

    /// These limits with another bound on work.
    #[must_use]
    pub fn with_max_work(self, max_work: u64) -> Self {
        Self { max_work, ..self }
    }

    /// These limits with another timeout, or none.
    #[must_use]
    pub fn with_timeout(self, timeout: impl Into<Option<Duration>>) -> Self {
        let timeout = timeout.into();
        Self { timeout, ..self }
    }

    /// These limits, which also end a question as soon as `flag` is set, as by a
    /// signal handler or another thread.
    #[must_use]
    pub fn with_interrupt(self, flag: &'static AtomicBool) -> Self {
        let interrupt = Some(Interrupt(flag));
        Self { interrupt, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nodes: 8_000_000,
            max_work: 2_000_000_000,
            timeout: None,
            interrupt: None,
        }
    }
}

/// The limit that ran out. It says nothing about the trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitExceeded {
    /// [`Limits::max_nodes`] was reached.
    #[error("the memory limit of {0} nodes was reached")]
    Nodes(u64),
    /// [`Limits::max_work`] was reached.
    #[error("the work limit of {0} steps was reached")]
    Work(u64),
    /// [`Limits::timeout`] passed.
    #[error("the time limit of {} s was reached", .0.as_secs_f64())]
    Time(Duration),
    /// The normal form is known to need more than [`Limits::max_nodes`].
    #[error(
        "the normal form has at least {at_least} attacks, too many for the memory limit of \
         {max_nodes} nodes"
    )]
    NormalForm {
        /// A lower bound on the number of attacks.
        at_least: u64,
        /// The limit in force.
        max_nodes: u64,
    },
    /// The flag given to [`Limits::with_interrupt`] was set.
    #[error("the work was interrupted")]
    Interrupted,
    /// A checker's own rules, scheduler or knobs stopped short of the normal form.
    /// [`Saturation::canonical`](crate::saturation::Saturation::canonical) says which.
    #[error("the rules stopped short of the normal form")]
    Rules,
}

impl Advise for LimitExceeded {
    fn advice(&self) -> Vec<Advice> {
        let setting = match self {
            Self::Nodes(_) | Self::NormalForm { .. } => Setting::MaxNodes,
            Self::Work(_) => Setting::MaxWork,
            Self::Time(_) => Setting::Timeout,
            Self::Interrupted => return Vec::new(),
            Self::Rules => return vec![Advice::new("use", Setting::Strategy).with_value("auto")],
        };
        vec![Advice::new("raise it with", setting)]
    }
}
