//! The engine: one e-graph, rewrites compiled from a rule file, and schedules over them.
//!
//! To follow one call of [`equivalent`], read in this order:
//!
//! | module | job |
//! |---|---|
//! | [`checker`], [`strategy`], [`saturation`] | the front door: a strategy is a rule set with a schedule |
//! | [`egraph`] | egg's e-graph, and how a rule file's structural laws have nodes built |
//! | [`rewrites`] | from rules to egg rewrites |
//! | [`runner`] | search, apply and rebuild, with the agenda that saturates a whole e-graph |
//! | [`guided`] | the sweeps, which pick single matches in large trees |
//! | [`schedule`], [`staged`] | which of those runs when, and the fallbacks [`restriction`] and [`symbolic`](crate::symbolic) |
//! | [`derive`](mod@derive) | a proof, from what the sweeps recorded |
//!
//! [`coarse`] decides the other semantics, and [`block`] checks many small pairs in one e-graph.

mod attacks;
mod block;
mod checker;
mod coarse;
mod cost;
mod derive;
mod diff;
mod egraph;
mod fingerprint;
mod guided;
mod normal_size;
mod restriction;
mod rewrites;
mod runner;
pub mod saturation;
mod schedule;
mod shortfall;
mod staged;
mod strategy;
mod trace;
mod verdict;

pub use attacks::Attacks;
pub(crate) use block::{BlockChecker, TermStream};
pub use checker::{Checker, canonical, equivalent};
pub use coarse::{Inclusion, Semantics, UnknownSemantics};
pub use diff::Diff;
pub(crate) use egraph::Terms;
pub(crate) use fingerprint::Fingerprint;
pub(crate) use rewrites::modulo::factor::Policy;
pub(crate) use runner::Runner;
pub use strategy::{Procedure, Strategy, UnknownStrategy};
pub use trace::{Iteration, Trace};
pub use verdict::{Side, Stage, Undecided, Verdict, Witness};
