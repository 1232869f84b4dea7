//! Decides whether two SAND attack trees describe the same attacks.

#![deny(clippy::print_stdout, clippy::print_stderr, clippy::dbg_macro)]

pub mod attribute;
pub mod batch;
pub mod draw;
pub mod families;
pub mod format;
#[cfg(feature = "lab")]
pub mod lab;
mod limits;
pub mod semantics;
pub mod simplify;
mod tree;

pub use limits::{LimitExceeded, Limits, Meter};
pub use tree::{Action, ActionId, BuildError, Gate, NodeId, Op, Player, Tree, TreeBuilder};
