//! The engine, opened up: rule files, egg rewrites, schedulers and the e-graph.
//!
//! Every [`Strategy`](crate::Strategy) is a [`Saturation`]: a rule set, compiled into egg
//! rewrites, with a schedule. [`Strategy::saturation`](crate::Strategy::saturation) gives the
//! built-in ones, and these load rules of your own:
//!
//! | made by | a rule becomes |
//! |---|---|
//! | [`Saturation::modulo_ac`] | one rewrite that matches gates of any width: see [`ac`] |
//! | [`Saturation::new`] | an ordinary egg pattern for each instance up to an arity |
//! | [`Saturation::for_strategy`] | whichever the strategy uses, checked under any semantics |
//!
//! | to plug in | implement or write | and pass it to |
//! |---|---|---|
//! | a strategy | [`Procedure`](crate::Procedure) | [`Checker::with_procedure`](crate::Checker::with_procedure) |
//! | a rewrite | [`egg::rewrite!`] | [`Saturation::with_rewrite`] |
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

pub mod ac;
mod canonical;
pub(super) mod conclusion;
mod exploration;
mod procedure;

pub use self::exploration::{Exploration, Stop};
pub use self::procedure::Saturation;
pub use super::egraph::{Bounds, Children, Distance, EGraph, Node, NormalFormCost};
pub use super::rewrites::{Rewrite, RuleError, RuleFault};
pub use super::runner::Scheduler;
