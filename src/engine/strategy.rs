//! The built-in strategies, and the trait for one's own.

use std::fmt;
use std::str::FromStr;

use super::saturation::Saturation;
use super::trace::Trace;
use super::verdict::{Undecided, Verdict};
use crate::limits::Meter;
use crate::semantics::Semantics;
use crate::tree::Tree;

/// A way to decide equivalence, for [`Checker::with_procedure`](crate::Checker::with_procedure).
pub trait Procedure: fmt::Debug + Send + Sync {
    /// Decides within `meter`'s budget, and may add to `trace` as it goes.
    /// Whatever it has not shown must be [`Verdict::Undecided`].
    fn decide(&self, left: &Tree, right: &Tree, meter: &Meter, trace: &mut Trace) -> Verdict;

    /// What a checker with a coarser `semantics` calls, on trees with AND for SAND. Under `set`
    /// and `boolean` it heeds only an equivalence. By default this is [`decide`](Self::decide);
    /// override it to use laws of that semantics.
    fn decide_under(
        &self,
        semantics: Semantics,
        left: &Tree,
        right: &Tree,
        meter: &Meter,
        trace: &mut Trace,
    ) -> Verdict {
        let _ = semantics;
        self.decide(left, right, meter, trace)
    }

    /// The tree's normal form, for [`Checker::canonical`](crate::Checker::canonical). By
    /// default it is that of [`Strategy::Auto`].
    ///
    /// # Errors
    ///
    /// If the budget runs out, or the procedure does not reach that form.
    fn canonical(&self, tree: &Tree, meter: &Meter) -> Result<Tree, Undecided> {
        Strategy::Auto.canonical(tree, meter)
    }
}

/// The built-in procedures. All are exact; they differ in what they can afford.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The next two, with the two after them as fallbacks, cheapest first.
    #[default]
    Auto,
    /// Saturates with R_SP, innermost first, and compares the normal forms.
    Oriented,
    /// Applies the distribution rules only where a hash suggests that two subtrees are equal.
    Guided,
    /// Looks for a witness. It shows equivalence only up to grouping and order.
    Restriction,
    /// Compares decision diagrams of the two sets of attacks.
    Symbolic,
    /// Saturates with every axiom both ways, unrolled over small arities.
    Unrolled,
    /// Saturates as `Oriented` does, with every knob and a trace of each iteration: see [`saturation::ac`](crate::saturation::ac).
    Ac,
}

impl Strategy {
    /// Every strategy.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Oriented,
        Self::Guided,
        Self::Restriction,
        Self::Symbolic,
        Self::Unrolled,
        Self::Ac,
    ];

    /// The name that `--strategy` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Oriented => "oriented",
            Self::Guided => "guided",
            Self::Restriction => "restriction",
            Self::Symbolic => "symbolic",
            Self::Unrolled => "unrolled",
            Self::Ac => "ac",
        }
    }

    /// The rules and knobs that it runs with, to change or to look at. The rules are `rsp`,
    /// or `axioms` for [`Unrolled`](Self::Unrolled).
    pub fn saturation(self) -> Saturation {
        Saturation::built_in(self).clone()
    }
}

impl Procedure for Strategy {
    fn decide(&self, left: &Tree, right: &Tree, meter: &Meter, trace: &mut Trace) -> Verdict {
        Saturation::built_in(*self).decide(left, right, meter, trace)
    }

    fn decide_under(
        &self,
        semantics: Semantics,
        left: &Tree,
        right: &Tree,
        meter: &Meter,
        trace: &mut Trace,
    ) -> Verdict {
        Saturation::built_in(*self).decide_under(semantics, left, right, meter, trace)
    }

    fn canonical(&self, tree: &Tree, meter: &Meter) -> Result<Tree, Undecided> {
        Saturation::built_in(*self).canonical(tree, meter)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A name that is not a [`Strategy`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a strategy; choose from {names}", names = names())]
pub struct UnknownStrategy(String);

fn names() -> String {
    let names: Vec<&str> = Strategy::ALL
        .iter()
        .map(|strategy| strategy.name())
        .collect();
    names.join(", ")
}

impl FromStr for Strategy {
    type Err = UnknownStrategy;

    fn from_str(name: &str) -> Result<Self, UnknownStrategy> {
        let found = Self::ALL.iter().find(|strategy| strategy.name() == name);
        found
            .copied()
            .ok_or_else(|| UnknownStrategy(name.to_owned()))
    }
}
