//! Rule schemes with sequence variables, and their instances at fixed arities.
//!
//! `rules/axioms.rules` states the axioms. The unrolled rewrites, the proof checker
//! and the compatibility check all read it through [`RuleSet::axioms`]. The default
//! strategy runs `rules/rsp.rules`, which a test holds to be the same with directions.
//!
//! # Example
//!
//! ```
//! use sandeq::rules::{Arity, RuleSet};
//!
//! let rules: RuleSet = "E10: AND(X.., OR(Y..)) = OR(AND(X.., Y)..)".parse()?;
//! let instances = rules.schemes()[0].instances(Arity::new(2)?);
//! let widest = instances.last().unwrap();
//! assert_eq!(widest.left.to_string(), "AND(X1, OR(Y1, Y2))");
//! assert_eq!(widest.right.to_string(), "OR(AND(X1, Y1), AND(X1, Y2))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod directions;
mod parse;
mod print;
mod scheme;
mod unroll;

use std::str::FromStr;

use rustc_hash::FxHashMap;

use self::parse::Line;
use crate::semantics::Semantics;

pub use directions::{Directions, DirectionsError};
pub use parse::RuleSyntaxError;
pub use scheme::{Direction, Scheme};
pub(crate) use scheme::{Item, Pattern, VariableId};
pub(crate) use unroll::Extent;
pub use unroll::{Arity, ArityError, Instance};

/// Each set with its name, and the finest semantics under which it is sound.
const SHIPPED: [(&str, &str, Semantics); 5] = [
    (
        "axioms",
        include_str!("../../rules/axioms.rules"),
        Semantics::Sp,
    ),
    ("rsp", include_str!("../../rules/rsp.rules"), Semantics::Sp),
    (
        "multiset",
        include_str!("../../rules/multiset.rules"),
        Semantics::Sp,
    ),
    (
        "factoring",
        include_str!("../../rules/factoring.rules"),
        Semantics::Sp,
    ),
    (
        "boolean",
        include_str!("../../rules/boolean.rules"),
        Semantics::Boolean,
    ),
];

/// The schemes of one rule file, in its order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSet {
    schemes: Vec<Scheme>,
    arity: Option<Arity>,
}

impl RuleSet {
    /// The eleven axiom schemes, E1 to E11.
    pub fn axioms() -> Self {
        Self::shipped("axioms").expect("the axioms are shipped")
    }

    /// The set in `rules/NAME.rules`, if that is compiled in.
    pub fn shipped(name: &str) -> Option<Self> {
        let (_, text, _) = SHIPPED.iter().find(|set| set.0 == name)?;
        Some(text.parse().expect("a test parses every shipped set"))
    }

    /// The names of the [`shipped`](Self::shipped) sets that are sound under every semantics.
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        Self::shipped_names_under(Semantics::Sp)
    }

    /// The names of the [`shipped`](Self::shipped) sets that are sound under `semantics`.
    pub fn shipped_names_under(semantics: Semantics) -> impl Iterator<Item = &'static str> {
        let sound = SHIPPED.iter().filter(move |set| set.2 <= semantics);
        sound.map(|set| set.0)
    }

    /// The schemes.
    pub fn schemes(&self) -> &[Scheme] {
        &self.schemes
    }

    /// The bound to unroll at unless another is chosen: that of a line such as
    /// `arity 4`, or else the default.
    pub fn arity(&self) -> Arity {
        self.arity.unwrap_or_default()
    }

    /// Parses `text`, and calls `before` with each line, so that it can stop a long read.
    pub(crate) fn parse_lines<E: From<RuleSyntaxError>>(
        text: &str,
        mut before: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<Self, E> {
        let (mut schemes, mut arity) = (Vec::new(), None);
        let mut lines_by_name = FxHashMap::default();
        for (text, line) in text.lines().zip(1..) {
            before(text)?;
            let fail = |cause| {
                let column = 1;
                Err(RuleSyntaxError {
                    line,
                    column,
                    cause,
                }
                .into())
            };
            match parse::line(text, line)? {
                Line::Blank => {}
                Line::Arity(_) if arity.is_some() => {
                    return fail("the arity is given twice".into());
                }
                Line::Arity(bound) => arity = Some(bound),
                Line::Scheme(scheme) => match lines_by_name.insert(scheme.name.clone(), line) {
                    Some(twin) => {
                        return fail(format!("line {twin} is also named `{}`", scheme.name));
                    }
                    None => schemes.push(scheme),
                },
            }
        }
        Ok(Self { schemes, arity })
    }
}

impl FromStr for RuleSet {
    type Err = RuleSyntaxError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse_lines(text, |_| Ok(()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_axioms_are_the_papers_eleven() {
        let axioms = RuleSet::axioms();
        let names: Vec<_> = axioms.schemes().iter().map(Scheme::name).collect();
        assert_eq!(names.join(" "), "E1 E2 E3 E4 E4' E5 E6 E6' E10 E10' E11");
    }

    #[test]
    fn the_other_shipped_sets_only_select_and_direct_the_axioms() {
        for (name, directions) in [
            ("rsp", "forward,E1=both,E2=both"),
            ("multiset", "E4'=off,E6'=off,E10'=off"),
            (
                "factoring",
                "E5=forward,E6=forward,E6'=forward,E11=forward,E10=backward,E10'=backward",
            ),
        ] {
            let derived = RuleSet::axioms().with_directions(&directions.parse().unwrap());
            assert_eq!(
                RuleSet::shipped(name).unwrap().to_string(),
                derived.unwrap().to_string()
            );
        }
    }

    #[test]
    fn printed_rules_read_back() {
        let printed = RuleSet::axioms().to_string();
        assert!(printed.contains("E10': SAND(X.., OR(Y..), Z..) = OR(SAND(X.., Y, Z..)..)"));
        assert_eq!(printed.parse::<RuleSet>().unwrap().to_string(), printed);
    }

    #[test]
    fn a_rule_needs_no_name_and_may_name_an_element_first() {
        let parsed: RuleSet = "# factor\n\nor(and(X.., Y)..) -> and(X.., or(Y..))"
            .parse()
            .unwrap();
        assert_eq!(
            parsed.to_string(),
            "line-3: OR(AND(X.., Y)..) => AND(X.., OR(Y..))\n"
        );
    }

    #[test]
    fn faults_are_located_and_named() {
        let deep = format!("{}A = A", "OR(".repeat(10_000));
        for (text, message) in [
            ("OR(A = A", "line 1, column 6: expected `,` or `)`"),
            (
                "\nXOR(A) = A",
                "line 2, column 5: `XOR` is not OR, AND or SAND",
            ),
            ("OR(A) A", "line 1, column 7: expected `=`, `=>` or `<=`"),
            (
                "OR(X..) = X..",
                "line 1, column 14: a sequence can stand only inside a gate",
            ),
            (
                "a: OR(A) = A\na: AND(A) = A",
                "line 2, column 1: line 1 is also named `a`",
            ),
            (&deep, "line 1, column 100: a rule is at most 32 gates deep"),
            ("OR(X..) = OR(X)", "is a sequence"),
            ("OR(AND(A)..) = A", "exactly one"),
            ("arity 13", "from 2 to 12"),
            (
                "arity 4\narity 4",
                "line 2, column 1: the arity is given twice",
            ),
        ] {
            let error = text.parse::<RuleSet>().unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
