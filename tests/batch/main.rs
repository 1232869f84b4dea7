//! The oracle, the generated families, and work on whole corpora.

#[path = "../common/mod.rs"]
mod common;

mod classes;
#[cfg(feature = "cli")]
mod commands;
mod corpus;
mod families;
mod key;
mod semantics;

use sandeq::Tree;
use sandeq::semantics::AttackSet;

fn tree(term: &str) -> Tree {
    term.parse().unwrap()
}

fn meaning(tree: &Tree) -> AttackSet {
    AttackSet::of(tree).unwrap()
}
