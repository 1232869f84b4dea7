//! Decides whether two SAND attack trees describe the same attacks.

#![deny(clippy::print_stdout, clippy::print_stderr, clippy::dbg_macro)]

pub mod attribute;
pub mod batch;
pub mod draw;
mod engine;
pub mod families;
pub mod format;
#[cfg(feature = "lab")]
pub mod lab;
mod limits;
pub mod proof;
pub mod rules;
pub mod semantics;
pub mod simplify;
mod symbolic;
mod tree;

pub use egg;
pub use engine::{
    Attacks, Checker, Diff, Iteration, Procedure, Side, Stage, Strategy, Trace, Undecided,
    UnknownStrategy, Verdict, Witness, canonical, equivalent, saturation,
};
pub use limits::{LimitExceeded, Limits, Meter};
pub use num_bigint::BigUint;
pub use tree::{Action, ActionId, BuildError, Gate, NodeId, Op, Player, Tree, TreeBuilder};
