//! Rule schemes with sequence variables, and their instances at fixed arities.
//!
//! `rules/axioms.rules` is the one source of the axioms. The unrolled rewrites,
//! the proof checker and the compatibility check all read it through
//! [`RuleSet::axioms`].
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
mod scheme;
mod unroll;

use std::fmt;
use std::str::FromStr;

pub use directions::{Directions, DirectionsError};
pub use parse::RuleSyntaxError;
pub use scheme::{Direction, Scheme};
pub(crate) use scheme::{Item, Pattern};
pub use unroll::{Arity, ArityError, Instance};

const SHIPPED: [(&str, &str); 4] = [
    ("axioms", include_str!("../../rules/axioms.rules")),
    ("rsp", include_str!("../../rules/rsp.rules")),
    ("multiset", include_str!("../../rules/multiset.rules")),
    ("factoring", include_str!("../../rules/factoring.rules")),
];

/// The schemes of one rule file, in its order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSet {
    schemes: Vec<Scheme>,
}

impl RuleSet {
    /// The eleven axiom schemes, E1 to E11.
    pub fn axioms() -> Self {
        Self::shipped("axioms").expect("the axioms are shipped")
    }

    /// The set in `rules/NAME.rules`, if that is compiled in.
    pub fn shipped(name: &str) -> Option<Self> {
        let (_, text) = SHIPPED.iter().find(|set| set.0 == name)?;
        Some(text.parse().expect("a test parses every shipped set"))
    }

    /// The names that [`shipped`](Self::shipped) knows.
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        SHIPPED.iter().map(|set| set.0)
    }

    /// The schemes.
    pub fn schemes(&self) -> &[Scheme] {
        &self.schemes
    }
}

impl FromStr for RuleSet {
    type Err = RuleSyntaxError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        parse::schemes(text).map(|schemes| Self { schemes })
    }
}

impl fmt::Display for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut schemes = self.schemes.iter();
        schemes.try_for_each(|scheme| writeln!(f, "{scheme}"))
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
}
