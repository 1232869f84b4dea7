//! Evaluating a tree file in a built-in domain.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::distribution::{success_curve, telling_times};
use super::error::list;
use super::value::{tidy, worst_error};
use super::values::Reading;
use super::{
    AnalysisError, Builtin, DecimalMark, Domain, Grade, MaxProbability, MinCost, MinSkill, MinTime,
    Probability, Problem, Satisfiable, StepTime, Value, ValuesFile, evaluate,
};
use crate::format::{Defences, Document};
use crate::limits::{LimitExceeded, Limits, Meter};
use crate::rules::Arity;
use crate::tree::{Action, Tree};

/// A built-in domain, and where its values come from.
///
/// An action's value is the first there is of: the one in [`values`](Self::values),
/// the one in the tree file, [`default`](Self::default), and ADTool's default if
/// the file declares the domain.
///
/// # Example
///
/// ```
/// use sandeq::attribute::{Analysis, Builtin, Value, ValuesFile};
/// use sandeq::{Tree, format::Document};
///
/// let tree: Tree = "OR(SAND(SAND(ftp, rsh), lobf), AND(ssh, rsa))".parse()?;
/// let mut analysis = Analysis::new(Builtin::MinTime);
/// analysis.values = Some(ValuesFile::new("times", "ftp,3\nrsh,5\nlobf,7\nssh,8\nrsa,9"));
/// let report = analysis.run(&Document::from(&tree))?;
/// assert_eq!(report.value, Value::Number(9.0));
/// assert_eq!(report.attack, Some("AND(ssh, rsa)".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The domain.
    pub domain: Builtin,
    /// Values that take precedence over the tree file's.
    pub values: Option<ValuesFile>,
    /// The attribute, ADTool domain or column to read, in place of the domain's usual one.
    pub attribute: Option<String>,
    /// The value of actions that have none, as it would be written in a file.
    pub default: Option<String>,
    /// Grades such as `H`, each with the value that it stands for.
    pub grades: Vec<(String, String)>,
    /// The decimal mark, for values that leave it in doubt.
    pub decimal_mark: Option<DecimalMark>,
    /// When to report a distribution. If empty, at round times that span its rise.
    pub times: Vec<f64>,
    /// The error that a distribution's chances should stay within.
    pub tolerance: f64,
    /// The budget of a distribution. The other domains take linear time.
    pub limits: Limits,
}

/// The result of an [`Analysis`]. It is serialised as `{"value": …, "attack": …}`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The value of the tree.
    pub value: Value,
    /// A best attack, if the domain selects one and some attack is possible.
    pub attack: Option<Tree>,
    /// What the reader of the value should know.
    pub warnings: Vec<String>,
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("value", &self.value)?;
        map.serialize_entry("attack", &self.attack.as_ref().map(Tree::to_string))?;
        map.end()
    }
}

impl Analysis {
    /// The [`tolerance`](Self::tolerance) of a new analysis.
    pub const DEFAULT_TOLERANCE: f64 = 0.001;

    /// An analysis that takes all values from the tree file.
    pub fn new(domain: Builtin) -> Self {
        Self {
            domain,
            values: None,
            attribute: None,
            default: None,
            grades: Vec::new(),
            decimal_mark: None,
            times: Vec::new(),
            tolerance: Self::DEFAULT_TOLERANCE,
            limits: Limits::default(),
        }
    }

    /// Evaluates `document`, with whatever countermeasures it has.
    ///
    /// # Errors
    ///
    /// If a value is missing, conflicting, ambiguous or out of range, or a
    /// distribution is over the budget.
    pub fn run(&self, document: &Document) -> Result<Report, AnalysisError> {
        let tree = document.to_tree(Defences::Keep);
        let mut warnings = Vec::new();
        let readings = self
            .check_settings()
            .and_then(|()| self.readings(document, &tree, &mut warnings));
        let valued = match readings {
            Ok(readings) => Valued {
                tree: &tree,
                readings,
            },
            Err(problems) => return Err(AnalysisError::Values { problems, warnings }),
        };
        let (value, attack) = match self.domain {
            Builtin::MinTime => valued.number(&MinTime),
            Builtin::MinCost => valued.number(&MinCost),
            Builtin::MinSkill => valued.skill(),
            Builtin::MaxProbability => valued.number(&MaxProbability),
            Builtin::Probability => valued.number(&Probability),
            Builtin::Satisfiable => valued.truth(),
            Builtin::TimeDistribution => (self.distribution(&valued, &mut warnings)?, None),
        };
        warnings.extend(self.note_on_compatibility(&tree));
        Ok(Report {
            value,
            attack,
            warnings,
        })
    }

    fn check_settings(&self) -> Result<(), Vec<Problem>> {
        let cause = match self
            .times
            .iter()
            .find(|time| !(0.0..=1e300).contains(*time))
        {
            Some(time) => {
                format!("--at: {time} is out of range: a time is finite and not negative")
            }
            None if (1e-6..1.0).contains(&self.tolerance) => return Ok(()),
            None => "--error must be at least 0.000001, and below 1".to_owned(),
        };
        Err(vec![Problem::Unusable(cause)])
    }

    fn distribution(
        &self,
        valued: &Valued<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Value, LimitExceeded> {
        let meter = Meter::new(self.limits);
        let step_of = |action: Action<'_>| match valued.of(action) {
            Reading::Rate(0.0) => StepTime::Fixed(f64::INFINITY),
            Reading::Rate(rate) => StepTime::Exponential(rate),
            fixed => StepTime::Fixed(as_number(fixed)),
        };
        let times = match &self.times[..] {
            [] => telling_times(valued.tree, step_of, &meter)?,
            given => given.to_vec(),
        };
        let curve = success_curve(valued.tree, step_of, &times, self.tolerance, &meter)?;
        let (error, wanted) = (worst_error(&curve), self.tolerance);
        if error > wanted {
            warnings.push(format!(
                "the error is up to {error}, above the {wanted} asked for: \
                 a finer grid is over the budget or the limit of a million points"
            ));
        }
        Ok(Value::Distribution(curve))
    }

    fn note_on_compatibility(&self, tree: &Tree) -> Option<String> {
        // Binary gates show every violation that a built-in domain has, and quickly.
        let violations = self.domain.compatibility(Arity::new(2).ok()?).violations;
        let axioms: Vec<String> = violations.into_iter().map(|it| it.axiom).collect();
        let repeats = if tree.leaf_count() > tree.actions().len() {
            "; each occurrence of a repeated action counts as independent"
        } else {
            ""
        };
        let (domain, broken) = (self.domain, list(&axioms));
        (!axioms.is_empty()).then(|| {
            format!(
                "equivalent trees may get different values, since {domain} breaks {broken}{repeats}"
            )
        })
    }
}

/// A tree with a value for each action, by its id.
struct Valued<'t> {
    tree: &'t Tree,
    readings: Vec<Reading>,
}

/// Grades count by their place in [`Grade::ALL`].
fn as_number(reading: Reading) -> f64 {
    match reading {
        Reading::Number(number) | Reading::Rate(number) => number,
        Reading::Grade(grade) => f64::from(grade as u8),
        Reading::Truth(truth) => f64::from(truth),
    }
}

impl Valued<'_> {
    fn of(&self, action: Action<'_>) -> Reading {
        let id = self
            .tree
            .action_id(action)
            .expect("the action is one of the tree's");
        self.readings[id.index()]
    }

    fn number(&self, domain: &dyn Domain<Value = f64>) -> (Value, Option<Tree>) {
        let result = evaluate(domain, self.tree, |action| as_number(self.of(action)));
        (Value::Number(tidy(result.value)), result.attack)
    }

    fn skill(&self) -> (Value, Option<Tree>) {
        let is_graded = self
            .readings
            .iter()
            .any(|it| matches!(it, Reading::Grade(_)));
        match self.number(&MinSkill) {
            (Value::Number(place), attack) if is_graded && place.is_finite() => {
                (Value::Grade(Grade::ALL[place as usize]), attack)
            }
            result => result,
        }
    }

    fn truth(&self) -> (Value, Option<Tree>) {
        let is_true = |action: Action<'_>| self.of(action) == Reading::Truth(true);
        let result = evaluate(&Satisfiable, self.tree, is_true);
        (Value::Truth(result.value), result.attack)
    }
}
