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

mod parse;
mod scheme;
mod unroll;

use std::fmt;
use std::str::FromStr;

pub use parse::RuleSyntaxError;
pub use scheme::{Direction, Scheme};
pub(crate) use scheme::{Item, Pattern};
pub use unroll::{Arity, ArityError, Instance};

/// The schemes of one rule file, in its order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSet {
    schemes: Vec<Scheme>,
}

impl RuleSet {
    /// The eleven axiom schemes, E1 to E11.
    pub fn axioms() -> Self {
        let text = include_str!("../../rules/axioms.rules");
        text.parse().expect("a test parses the built-in axioms")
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
    fn printed_rules_read_back() {
        let printed = RuleSet::axioms().to_string();
        assert!(printed.contains("E10': SAND(X.., OR(Y..), Z..) = OR(SAND(X.., Y, Z..)..)"));
        assert_eq!(printed.parse::<RuleSet>().unwrap().to_string(), printed);
    }
}
