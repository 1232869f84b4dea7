//! Plain equality saturation, with rewrites unrolled from a rule set.
//!
//! This is [`Strategy::Unrolled`](crate::Strategy::Unrolled) with its knobs
//! exposed. It is for experiments: the default strategy reaches much further.
//!
//! | to plug in | implement | and pass it to |
//! |---|---|---|
//! | a strategy | [`Procedure`](crate::Procedure) | [`Checker::with_procedure`](crate::Checker::with_procedure) |
//! | a scheduler | [`egg::RewriteScheduler`] | [`Scheduler::custom`] |
//! | a cost function | [`egg::CostFunction`] | [`Exploration::extract`] |
//!
//! # Example
//!
//! ```
//! use sandeq::Checker;
//! use sandeq::rules::{Arity, RuleSet};
//! use sandeq::saturation::{Saturation, Scheduler};
//!
//! let rules: RuleSet = "SAND(A, OR(B, C)) => OR(SAND(A, B), SAND(A, C))".parse()?;
//! let saturation = Saturation::new(&rules, Arity::new(2)?)?.with_scheduler(Scheduler::simple());
//! let checker = Checker::new().with_procedure(saturation);
//!
//! let factored = "SAND(card, OR(pin, guess))".parse()?;
//! let listed = "OR(SAND(card, pin), SAND(card, guess))".parse()?;
//! assert_eq!(checker.check(&factored, &listed).name(), "equivalent");
//! // One rule is not complete, so it can never show a difference.
//! assert_eq!(checker.check(&factored, &"card".parse()?).name(), "undecided");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod exploration;
mod procedure;
mod punctual;
mod rewrites;
mod run;
mod scheduler;
mod search;
mod soundness;

pub use super::children::Children;
pub use super::extract::{Distance, NormalFormCost};
pub use super::language::Node;
pub use bounds::Bounds;
pub use exploration::{Exploration, Stop};
pub use procedure::Saturation;
pub use scheduler::Scheduler;
pub use soundness::{RuleError, RuleFault};

/// The e-graph that [`Saturation`] works on.
pub type EGraph = egg::EGraph<Node, Bounds>;
/// One instance of a rule, in one direction.
pub type Rewrite = egg::Rewrite<Node, Bounds>;
