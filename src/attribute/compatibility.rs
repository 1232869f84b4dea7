//! Testing the axioms in a domain.

use std::fmt;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Domain, evaluate};
use crate::rules::{Arity, Instance, RuleSet};
use crate::tree::{Action, Tree};

/// The assignments tried on each instance of an axiom, unless all are.
const SAMPLES: usize = 200;
/// A finite domain is sampled too where an instance has more assignments than this.
const MOST_ASSIGNMENTS: usize = 1 << 20;

/// A domain in which [`check_compatibility`] can test the axioms.
pub trait Checkable: Domain {
    /// The values to put in for the axioms' variables.
    fn test_values(&self) -> TestValues<Self::Value>;

    /// Whether two values are equal, allowing for inexact arithmetic.
    fn same(&self, a: &Self::Value, b: &Self::Value) -> bool;
}

/// The values on which a domain is tested. Earlier ones are tried first.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum TestValues<V> {
    /// Every value of a finite domain.
    All(Vec<V>),
    /// Some typical and some extreme values.
    Sample(Vec<V>),
}

/// How much of a domain a check covered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Coverage {
    /// Every assignment: a proof, for gates up to the arity.
    Exhaustive,
    /// Some assignments: evidence, and no proof.
    Sampled,
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exhaustive => "exhaustive",
            Self::Sampled => "sampled",
        })
    }
}

/// An instance of an axiom, and values that make its sides differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation<V> {
    /// The name of the scheme, such as `E11`.
    pub axiom: String,
    /// The equation that fails.
    pub instance: Instance,
    /// The value of each variable.
    pub values: Vec<(String, V)>,
    /// The value of the left side.
    pub left: V,
    /// The value of the right side.
    pub right: V,
}

/// What [`check_compatibility`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Compatibility<V> {
    /// Whether all values were tried.
    pub coverage: Coverage,
    /// The widest gates that were tried.
    pub arity: Arity,
    /// One violation of each axiom that was seen to fail.
    pub violations: Vec<Violation<V>>,
}

impl<V> Compatibility<V> {
    /// Whether every axiom held in every case that was tried.
    pub fn is_compatible(&self) -> bool {
        self.violations.is_empty()
    }

    pub(super) fn map<W>(self, convert: impl Fn(V) -> W) -> Compatibility<W> {
        let violation = |it: Violation<V>| Violation {
            axiom: it.axiom,
            instance: it.instance,
            values: it
                .values
                .into_iter()
                .map(|(name, value)| (name, convert(value)))
                .collect(),
            left: convert(it.left),
            right: convert(it.right),
        };
        Compatibility {
            coverage: self.coverage,
            arity: self.arity,
            violations: self.violations.into_iter().map(violation).collect(),
        }
    }
}

/// Tests every axiom in `domain`, on gates of up to `arity` children. Where all
/// hold, equivalent trees get equal values. The result is the same on every run.
///
/// # Example
///
/// ```
/// use sandeq::attribute::{MinTime, Probability, check_compatibility};
/// use sandeq::rules::Arity;
///
/// assert!(check_compatibility(&MinTime, Arity::default()).is_compatible());
///
/// let check = check_compatibility(&Probability, Arity::default());
/// let broken: Vec<&str> = check.violations.iter().map(|v| &*v.axiom).collect();
/// assert_eq!(broken, ["E10", "E10'", "E11"]);
/// ```
pub fn check_compatibility<D: Checkable + ?Sized>(
    domain: &D,
    arity: Arity,
) -> Compatibility<D::Value> {
    let (values, coverage) = match domain.test_values() {
        TestValues::All(values) => (values, Coverage::Exhaustive),
        TestValues::Sample(values) => (values, Coverage::Sampled),
    };
    let mut tester = Tester {
        domain,
        most_assignments: if coverage == Coverage::Exhaustive {
            MOST_ASSIGNMENTS
        } else {
            SAMPLES
        },
        values,
        coverage,
        random: ChaCha8Rng::seed_from_u64(0),
    };
    let mut violations = Vec::new();
    for scheme in RuleSet::axioms().schemes() {
        let mut instances = scheme.instances(arity);
        // The smallest counterexample is the easiest to follow.
        instances.sort_by_key(|instance| instance.left.node_count());
        violations.extend(
            instances
                .iter()
                .find_map(|it| tester.test(scheme.name(), it)),
        );
    }
    Compatibility {
        coverage: tester.coverage,
        arity,
        violations,
    }
}

struct Tester<'d, D: Checkable + ?Sized> {
    domain: &'d D,
    values: Vec<D::Value>,
    most_assignments: usize,
    coverage: Coverage,
    random: ChaCha8Rng,
}

impl<D: Checkable + ?Sized> Tester<'_, D> {
    fn test(&mut self, axiom: &str, instance: &Instance) -> Option<Violation<D::Value>> {
        let mut variables: Vec<&str> = Vec::new();
        for Action { label, .. } in instance.left.actions().chain(instance.right.actions()) {
            if !variables.contains(&label) {
                variables.push(label);
            }
        }
        let base = self.values.len();
        let all = base.checked_pow(variables.len() as u32);
        let all = all.filter(|&count| count <= self.most_assignments);
        if all.is_none() {
            self.coverage = Coverage::Sampled;
        }
        (0..all.unwrap_or(SAMPLES)).find_map(|number| {
            let mut choose = |place: usize| match (all, number) {
                (None, 1..) => self.random.random_range(0..base as u64) as usize,
                _ => number / base.saturating_pow(place as u32) % base,
            };
            let choices: Vec<usize> = (0..variables.len()).map(&mut choose).collect();
            let assignment = variables
                .iter()
                .zip(choices)
                .map(|(&name, at)| (name, &self.values[at]));
            let assignment: Vec<_> = assignment.collect();
            let [left, right] =
                [&instance.left, &instance.right].map(|side| self.side(side, &assignment));
            (!self.domain.same(&left, &right)).then(|| Violation {
                axiom: axiom.to_owned(),
                instance: instance.clone(),
                values: assignment
                    .iter()
                    .map(|&(name, value)| (name.to_owned(), value.clone()))
                    .collect(),
                left,
                right,
            })
        })
    }

    fn side(&self, side: &Tree, assignment: &[(&str, &D::Value)]) -> D::Value {
        let value_of = |variable: Action<'_>| {
            let found = assignment.iter().find(|(name, _)| *name == variable.label);
            found
                .expect("the variables are those of both sides")
                .1
                .clone()
        };
        evaluate(self.domain, side, value_of).value
    }
}
