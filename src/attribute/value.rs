//! The values of the built-in domains, and how they are printed.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::CdfPoint;

/// A level of skill or difficulty, as ADTool and TREsPASS tools write it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Grade {
    /// `L`
    Low,
    /// `M`
    Medium,
    /// `H`
    High,
    /// `V`
    VeryHigh,
    /// `E`
    Extreme,
}

impl Grade {
    pub(super) const ALL: [Self; 5] = [
        Self::Low,
        Self::Medium,
        Self::High,
        Self::VeryHigh,
        Self::Extreme,
    ];

    fn spellings(self) -> [&'static str; 2] {
        match self {
            Self::Low => ["L", "low"],
            Self::Medium => ["M", "medium"],
            Self::High => ["H", "high"],
            Self::VeryHigh => ["V", "very high"],
            Self::Extreme => ["E", "extreme"],
        }
    }

    pub(super) fn from_name(name: &str) -> Option<Self> {
        let is_named = |grade: &Self| {
            grade
                .spellings()
                .iter()
                .any(|s| s.eq_ignore_ascii_case(name))
        };
        Self::ALL.into_iter().find(is_named)
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spellings()[0])
    }
}

/// The value of a tree in a built-in domain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A time, cost, skill or probability; infinite if no attack is possible.
    /// Fractions are rounded to twelve significant digits.
    Number(f64),
    /// A skill, where the actions have grades.
    Grade(Grade),
    /// Whether some attack is possible.
    Truth(bool),
    /// The chance of success by each of some times.
    Distribution(Vec<CdfPoint>),
}

/// Drops the noise of binary arithmetic, so that 0.1 + 0.2 is 0.3.
pub(super) fn tidy(number: f64) -> f64 {
    if !number.is_finite() || number.fract() == 0.0 {
        return number;
    }
    format!("{number:.11e}").parse().unwrap_or(number)
}

/// The largest error of any point.
pub(super) fn worst_error(curve: &[CdfPoint]) -> f64 {
    curve.iter().map(|point| point.error).fold(0.0, f64::max)
}

/// A number for people: in positional notation unless that would be unreadable.
pub(super) fn spell(number: f64) -> String {
    if number == f64::INFINITY {
        "Infinity".to_owned()
    } else if number == 0.0 || (1e-6..1e15).contains(&number) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// One word, or for a distribution a table of several lines.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let curve = match self {
            Self::Number(number) => return f.write_str(&spell(*number)),
            Self::Grade(grade) => return grade.fmt(f),
            Self::Truth(truth) => return truth.fmt(f),
            Self::Distribution(curve) => curve,
        };
        let widths = curve.iter().map(|point| spell(point.time).len());
        let width = widths.fold("time".len(), usize::max);
        write!(f, "{:>width$}  P(success)  error", "time")?;
        for point in curve {
            let (time, chance, error) = (spell(point.time), point.probability, point.error);
            write!(f, "\n{time:>width$}  {chance:<10.6}  {error:.6}")?;
        }
        Ok(())
    }
}

/// A number, `"Infinity"`, a grade's letter, a Boolean, or `{"cdf": […], "error": …}`.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(n) if n.fract() == 0.0 && n.abs() < 1e15 => {
                (*n as i64).serialize(serializer)
            }
            Self::Number(n) if n.is_finite() => n.serialize(serializer),
            Self::Number(_) | Self::Grade(_) => serializer.collect_str(self),
            Self::Truth(truth) => truth.serialize(serializer),
            Self::Distribution(curve) => {
                let mut map = serializer.serialize_map(Some(2))?;
                map.serialize_entry("cdf", curve)?;
                map.serialize_entry("error", &worst_error(curve))?;
                map.end()
            }
        }
    }
}
