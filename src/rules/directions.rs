//! Turning the rules of a set around, or off, without editing its file.

use std::str::FromStr;

use super::{Direction, RuleSet};

/// Directions that override those of a rule file.
///
/// It is parsed from a list such as `forward,E3=both,E11=off`. An entry without a
/// name is for every rule, and later entries win.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directions(Vec<Override>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Override {
    rule: Option<String>,
    /// `None` leaves the rule out.
    direction: Option<Direction>,
}

/// A list of [`Directions`] that makes no sense, or not for this rule set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DirectionsError {
    /// This word is not a direction.
    #[error("`{0}` is not a direction; choose from forward, backward, both and off")]
    UnknownDirection(String),
    /// The set has no rule of this name.
    #[error("a direction is given for `{0}`, but there is no rule of that name")]
    UnknownRule(String),
}

impl FromStr for Directions {
    type Err = DirectionsError;

    fn from_str(list: &str) -> Result<Self, DirectionsError> {
        let entry = |entry: &str| {
            let (rule, word) = match entry.rsplit_once('=') {
                Some((rule, word)) => (Some(rule.trim().to_owned()), word),
                None => (None, entry),
            };
            let direction = match word.trim() {
                "forward" => Some(Direction::Forward),
                "backward" => Some(Direction::Backward),
                "both" => Some(Direction::Both),
                "off" => None,
                word => return Err(DirectionsError::UnknownDirection(word.to_owned())),
            };
            Ok(Override { rule, direction })
        };
        list.split(',')
            .map(entry)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl RuleSet {
    /// This set with other directions, and without the rules that are turned off.
    ///
    /// # Errors
    ///
    /// If `directions` names a rule that the set lacks.
    ///
    /// # Example
    ///
    /// ```
    /// use sandeq::rules::RuleSet;
    ///
    /// let rules = RuleSet::axioms().with_directions(&"off,E5=forward".parse()?)?;
    /// assert_eq!(rules.to_string(), "E5: OR(A) => A\n");
    /// # Ok::<(), sandeq::rules::DirectionsError>(())
    /// ```
    pub fn with_directions(mut self, directions: &Directions) -> Result<Self, DirectionsError> {
        let mut names = directions.0.iter().filter_map(|entry| entry.rule.as_ref());
        if let Some(name) =
            names.find(|&name| self.schemes.iter().all(|scheme| scheme.name != *name))
        {
            return Err(DirectionsError::UnknownRule(name.clone()));
        }
        self.schemes.retain_mut(|scheme| {
            let applies =
                |entry: &&Override| entry.rule.as_ref().is_none_or(|name| *name == scheme.name);
            let Some(last) = directions.0.iter().rfind(applies) else {
                return true;
            };
            scheme.direction = last.direction.unwrap_or(scheme.direction);
            last.direction.is_some()
        });
        Ok(self)
    }
}
