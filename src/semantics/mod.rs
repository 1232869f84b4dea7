//! The meaning of a tree, computed the slow and obvious way.
//!
//! An attack is a real source-sink graph here, built by gluing smaller graphs
//! in series and in parallel, and two attacks are the same when the graphs are
//! isomorphic. No axiom or normal form is involved, and no verdict depends on
//! this module, which makes it an oracle to test strategies and rules against.
//!
//! # Example
//!
//! ```
//! use sandeq::semantics::AttackSet;
//!
//! let choice = AttackSet::of(&"SAND(card, OR(pin, guess))".parse()?)?;
//! let plain = AttackSet::of(&"SAND(card, pin)".parse()?)?;
//! assert_eq!(choice.len(), 2);
//! assert!(choice.contains(&"SAND(card, guess)".parse()?));
//! assert_ne!(choice, plain);
//! assert_eq!(choice.overlap(&plain).only_left, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attack_set;
mod graph;

pub use attack_set::{AttackSet, Overlap, TooLarge};
