//! What can stop an analysis.

use std::fmt::{self, Display};

use crate::limits::LimitExceeded;

/// The items that one message lists.
const MOST_LISTED: usize = 20;

/// Why [`Analysis::run`](super::Analysis::run) gave no value.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AnalysisError {
    /// The actions don't have one good value each.
    #[error("{}", one_a_line(problems))]
    #[non_exhaustive]
    Values {
        /// All that is wrong; never empty.
        problems: Vec<Problem>,
        /// What else was noticed, which often explains the problems.
        warnings: Vec<String>,
    },
    /// Not even a rough distribution fits the budget.
    #[error("the tree is too large for a time distribution")]
    Limit(#[from] LimitExceeded),
}

/// One thing wrong with the values. Actions are spelt as in a term.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// These actions have no value.
    #[error("no value for {}; give --values or --default", list(.0))]
    Missing(Vec<String>),
    /// One action has two values that differ.
    #[error("`{action}` has two values: {first} and {second}")]
    #[non_exhaustive]
    Conflict {
        /// The action.
        action: String,
        /// One value as written, with its place.
        first: String,
        /// The other.
        second: String,
    },
    /// A value is malformed, ambiguous or out of range.
    #[error("{place}: `{action}`: {cause}")]
    #[non_exhaustive]
    Invalid {
        /// The action.
        action: String,
        /// The file and line.
        place: String,
        /// What is wrong with the value.
        cause: String,
    },
    /// A source of values, or a setting, can't be used at all.
    #[error("{0}")]
    Unusable(String),
}

fn one_a_line(problems: &[Problem]) -> String {
    if let [only] = problems {
        return only.to_string();
    }
    let mut text = format!("{} problems with the values:", problems.len());
    for problem in problems.iter().take(MOST_LISTED) {
        text += &format!("\n  {problem}");
    }
    if problems.len() > MOST_LISTED {
        text += &format!("\n  and {} more", problems.len() - MOST_LISTED);
    }
    text
}

/// Names in backticks, cut short if they are many.
pub(super) fn list<T: Display>(names: &[T]) -> impl Display {
    fmt::from_fn(move |f| {
        for (index, name) in names.iter().take(MOST_LISTED).enumerate() {
            write!(f, "{}`{name}`", if index > 0 { ", " } else { "" })?;
        }
        match names.len().saturating_sub(MOST_LISTED) {
            0 => Ok(()),
            rest => write!(f, " and {rest} more"),
        }
    })
}
