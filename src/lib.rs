//! Decides whether two SAND attack trees describe the same attacks.
//!
//! A [`Tree`] combines basic actions with OR (any one), AND (all, in any order)
//! and SAND (all, in the order written). Every answer is exact. When the
//! [`Limits`] run out first, the answer is *undecided*.
//!
//! # Compare two trees
//!
//! ```
//! let a: sandeq::Tree = "SAND(card, OR(pin, shoulder surf))".parse()?;
//! let b: sandeq::Tree = "OR(SAND(card, shoulder surf), SAND(card, pin))".parse()?;
//! assert!(sandeq::equivalent(&a, &b)?);
//! assert_eq!(sandeq::canonical(&a)?, sandeq::canonical(&b)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How it decides
//!
//! Both trees go into an [`egg`] e-graph, rewrites compiled from a rule file saturate it, and
//! a cost function extracts the canonical form. Here is each part, first in egg's own runner:
//!
//! ```
//! use sandeq::egg::{AstSize, Extractor, RecExpr, Runner, rewrite};
//! use sandeq::rules::RuleSet;
//! use sandeq::saturation::{Node, NormalFormCost, Saturation};
//!
//! // The language has actions, and OR, AND and SAND of any width.
//! let factored: RecExpr<Node> = "(SAND card (OR pin guess))".parse()?;
//! let listed: RecExpr<Node> = "(OR (SAND card guess) (OR (SAND card pin)))".parse()?;
//!
//! // A rule may have sequences, such as `X..`. It is checked for soundness as it is
//! // compiled. `RuleSet::shipped("rsp")` has the eleven that `equivalent` uses.
//! let rules: RuleSet = "
//!     commute:    OR(Y..) = OR(permute(Y..))
//!     flatten:    OR(X.., OR(Y..)) => OR(X.., Y..)
//!     distribute: SAND(X.., OR(Y..), Z..) => OR(SAND(X.., Y, Z..)..)
//! ".parse()?;
//! let saturation = Saturation::modulo_ac(&rules)?
//!     .with_rewrite(rewrite!("unary"; "(OR ?only)" => "?only"));
//!
//! // Saturation joins the two trees.
//! let runner = Runner::default().with_expr(&factored).with_expr(&listed);
//! let Runner { egraph, roots, .. } = runner.run(saturation.rewrites());
//! assert_eq!(egraph.find(roots[0]), egraph.find(roots[1]));
//!
//! // Extraction picks the smallest form of that class, or the normal form.
//! let (_, smallest) = Extractor::new(&egraph, AstSize).find_best(roots[1]);
//! assert_eq!(smallest.to_string(), "(SAND card (OR pin guess))");
//! let (_, normal) = Extractor::new(&egraph, NormalFormCost).find_best(roots[0]);
//! assert_eq!(normal.to_string(), "(OR (SAND card guess) (SAND card pin))");
//!
//! // A checker does the same in sandeq's runner, which keeps to a budget.
//! let checker = sandeq::Checker::new().with_procedure(saturation);
//! let normal = checker.canonical(&"SAND(card, OR(pin, guess))".parse()?)?;
//! assert_eq!(normal.to_string(), "OR(SAND(card, guess), SAND(card, pin))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Get the evidence
//!
//! A [`Checker`] gives a whole [`Verdict`]: a [`Witness`] of a difference and, on
//! request, a [`proof`] of an equivalence.
//!
//! ```
//! use sandeq::{Checker, Side, Tree};
//!
//! let checker = Checker::new().with_proofs(true);
//! let old: Tree = "AND(key, OR(door, gate))".parse()?;
//!
//! let new = "OR(AND(gate, key), AND(door, key))".parse()?;
//! checker.check(&old, &new).proof().unwrap().verify(&old, &new)?;
//!
//! let verdict = checker.check(&old, &"AND(key, door)".parse()?);
//! let witness = verdict.witness().unwrap();
//! assert_eq!(witness.attack.to_string(), "AND(gate, key)");
//! assert_eq!(witness.side, Side::Left);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Read a file, and count its attacks
//!
//! ```
//! use sandeq::format::{ReadOptions, read_tree_file};
//!
//! let file = read_tree_file("examples/trees/server-room.xml", &ReadOptions::default())?;
//! assert!(file.warnings.is_empty());
//!
//! let checker = sandeq::Checker::new();
//! assert_eq!(checker.count(&file.value)?, 8_u8.into());
//! for attack in checker.attacks(&file.value).take(3) {
//!     println!("{}", attack?);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Everything else
//!
//! | to | see |
//! |---|---|
//! | build a tree without parsing | [`Tree::gate`], [`TreeBuilder`] |
//! | say where two trees differ | [`changes`] |
//! | count what two trees share | [`Checker::diff`] |
//! | ask whether a change opened an attack | [`Checker::check_subset`] |
//! | ignore the order of steps, or repeats | [`Checker::with_semantics`] |
//! | match labels loosely, or rename them | [`labels`] |
//! | read a tree out of a Markdown document | [`format::read_all`] |
//! | check many pairs, or find duplicates | [`batch`] |
//! | find the cheapest or quickest attack | [`attribute`] |
//! | shrink or draw a tree | [`simplify`], [`draw`] |
//! | try rules, a scheduler or a strategy of your own | [`rules`], [`saturation`], [`Procedure`] |
//! | test such a strategy | [`families`], [`semantics`] |
//!
//! The library never prints, starts no thread pool, and does not recurse on the
//! depth of a tree. Its messages give causes, and [`Advise`] says which setting may
//! help. A run's stages are reported through the `log` crate.
//!
//! # Features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `lab` | yes | the module `lab`: experiment plans, reports and e-graph export |
//! | `cli` | yes | the `sandeq` command, and `lab` |

#![deny(clippy::print_stdout, clippy::print_stderr, clippy::dbg_macro)]

mod advice;
pub mod attribute;
pub mod batch;
mod boolean;
pub mod changes;
pub mod draw;
mod engine;
pub mod families;
pub mod format;
#[cfg(feature = "lab")]
pub mod lab;
pub mod labels;
mod limits;
pub mod proof;
pub mod rules;
pub mod semantics;
pub mod simplify;
mod splitmix;
mod symbolic;
pub mod table;
mod tree;
mod weights;

pub use advice::{Advice, Advise, Setting};
pub use egg;
pub use engine::{
    Attacks, Checker, Diff, Inclusion, Iteration, Procedure, Semantics, Side, Stage, Strategy,
    Trace, Undecided, UnknownSemantics, UnknownStrategy, Verdict, Witness, canonical, equivalent,
    saturation,
};
pub use limits::{LimitExceeded, Limits, Meter};
pub use num_bigint::BigUint;
pub use tree::{Action, ActionId, BuildError, Gate, NodeId, Op, Player, Tree, TreeBuilder};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;
