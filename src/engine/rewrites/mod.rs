//! From a rule file to egg rewrites.
//!
//! | compiler | a rule becomes | serves |
//! |---|---|---|
//! | [`modulo`] | one rewrite that matches gates of any width | every strategy but `unrolled` |
//! | [`unrolled`] | an ordinary egg pattern for each instance up to an arity | `unrolled` |
//!
//! Both refuse a rule that is not [sound](soundness) under the chosen semantics.

pub(super) mod modulo;
mod soundness;
pub(super) mod unrolled;

use egg::Symbol;

pub use self::soundness::{RuleError, RuleFault};
use super::egraph::{Bounds, Cause, Node, Theory};
use crate::rules::{Arity, Direction, Scheme};
use crate::semantics::Semantics;

/// A rule, or one instance of it, in one direction.
pub type Rewrite = egg::Rewrite<Node, Bounds>;

/// A rule set, compiled.
#[derive(Clone)]
pub(super) struct Rewrites {
    /// Those of the rules, and then the caller's own.
    pub(super) all: Vec<Rewrite>,
    /// For each rewrite, what its unions are counted as.
    pub(super) causes: Vec<Cause>,
    /// How many of them came from rules.
    pub(super) compiled: usize,
    pub(super) matching: Matching,
    /// The finest semantics under which every rewrite is known to be sound, if there is one.
    pub(super) sound_under: Option<Semantics>,
    /// The finest semantics under which the rules are known to join all equivalent trees.
    pub(super) complete_under: Option<Semantics>,
    /// The memory that they take.
    pub(super) bytes: usize,
}

#[derive(Clone)]
pub(super) enum Matching {
    Unrolled(Arity),
    Modulo(Box<modulo::System>),
}

impl Rewrites {
    fn new(matching: Matching) -> Self {
        Self {
            all: Vec::new(),
            causes: Vec::new(),
            compiled: 0,
            matching,
            sound_under: Some(Semantics::Sp),
            complete_under: None,
            bytes: 0,
        }
    }

    fn push(&mut self, rewrite: Rewrite, rule: &str) {
        self.all.push(rewrite);
        self.causes.push(Cause::Rule(Symbol::from(rule).as_str()));
        self.compiled += 1;
    }

    /// Adds a rewrite of the caller's, which nothing has checked.
    pub(super) fn push_own(&mut self, rewrite: Rewrite) {
        self.causes.push(Cause::Rule(rewrite.name.as_str()));
        self.all.push(rewrite);
        self.sound_under = None;
    }

    pub(super) fn has_own(&self) -> bool {
        self.compiled < self.all.len()
    }

    pub(super) fn system(&self) -> Option<&modulo::System> {
        match &self.matching {
            Matching::Unrolled(_) => None,
            Matching::Modulo(system) => Some(system),
        }
    }

    /// The laws that nodes are built by. Unrolled rewrites store every arrangement.
    pub(super) fn theory(&self) -> Theory {
        self.system().map_or_else(Theory::default, |it| it.theory)
    }

    /// Whether these are the rules of R_SP and no others, which end in one normal form.
    pub(super) fn is_rsp(&self) -> bool {
        self.system().is_some_and(|it| it.is_rsp) && !self.has_own()
    }
}

/// For each way that `scheme` rewrites: whether it is right to left, and what ends its name.
fn directions(scheme: &Scheme) -> &'static [(bool, &'static str)] {
    const BOTH: &[(bool, &str)] = &[(false, ""), (true, " reversed")];
    match scheme.direction() {
        Direction::Forward => &BOTH[..1],
        Direction::Backward => &BOTH[1..],
        Direction::Both => BOTH,
    }
}
