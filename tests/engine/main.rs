//! The engine and its proofs, against the oracle and against known answers.

#[path = "../common/mod.rs"]
mod common;

mod attack_sets;
mod budgets;
mod canonical;
#[cfg(feature = "cli")]
mod commands;
mod exhaustive;
mod external;
mod families;
mod laws;
mod proofs;
mod rewriting;
mod support;
mod tampering;
mod verdicts;
