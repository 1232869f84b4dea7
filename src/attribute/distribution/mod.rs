//! The distribution of the time to success, between guaranteed bounds.
//!
//! Minimum, maximum and sum are monotone. So rounding every step's time up to
//! a grid can only delay success, and rounding down can only hasten it. The two
//! rounded models are computed exactly, and the true CDF lies between theirs.

mod convolve;
mod refine;

use std::fmt;
use std::sync::Arc;

use convolve::Convolver;
pub use refine::CdfPoint;
pub(super) use refine::{success_curve, telling_times};

use super::{Checkable, Domain, TestValues};
use crate::tree::Gate;

/// How long one action takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum StepTime {
    /// Exactly this long, from zero to infinity.
    Fixed(f64),
    /// Exponentially distributed with this rate, the inverse of the mean.
    Exponential(f64),
}

impl fmt::Display for StepTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(time) => write!(f, "{time}"),
            Self::Exponential(rate) => write!(f, "exp({rate})"),
        }
    }
}

/// The time to success when all leaves take independent times: their minimum
/// for OR, maximum for AND and sum for SAND.
///
/// It works on one fixed grid. [`Analysis`](super::Analysis) chooses and
/// refines grids until a wanted error is reached.
///
/// # Example
///
/// ```
/// use sandeq::attribute::{StepTime, TimeDistribution, evaluate};
///
/// let domain = TimeDistribution::new(0.001, 2000);
/// let tree = "SAND(scan, exploit)".parse()?;
/// let cdf = evaluate(&domain, &tree, |_| domain.step(StepTime::Exponential(1.0))).value;
/// let (lower, upper) = cdf.bounds(2.0);
/// let exact = 1.0 - 3.0 * (-2.0f64).exp();
/// assert!(lower <= exact && exact <= upper && upper - lower < 0.001);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TimeDistribution {
    spacing: f64,
    points: usize,
    convolver: Convolver,
}

/// Bounds on the chance of success by each time: a value of [`TimeDistribution`].
#[derive(Clone, Debug)]
pub struct Cdf {
    spacing: f64,
    shape: Shape,
}

#[derive(Clone, Debug)]
enum Shape {
    /// Leaves are tabulated only while their gate needs them.
    Step(StepTime),
    /// The CDFs of the late and the early model, at each grid point.
    Tables(Arc<[Vec<f64>; 2]>),
}

/// The model that rounds times up, and so bounds the CDF from below.
const LATE: usize = 0;
/// The model that rounds times down.
const EARLY: usize = 1;

/// `time` in grid units. 0.3 is three units of 0.1, though binary division disagrees.
fn in_units(time: f64, spacing: f64) -> f64 {
    let units = time / spacing;
    let is_whole = (units - units.round()).abs() <= 8.0 * f64::EPSILON * units;
    if is_whole { units.round() } else { units }
}

impl Cdf {
    /// The least and the greatest that the chance of success by `time` can be,
    /// up to floating-point rounding. Beyond the grid they say little.
    pub fn bounds(&self, time: f64) -> (f64, f64) {
        if time < 0.0 {
            return (0.0, 0.0);
        }
        let point = in_units(time, self.spacing) as usize;
        (self.at(LATE, point), self.at(EARLY, point))
    }

    fn at(&self, model: usize, point: usize) -> f64 {
        match &self.shape {
            Shape::Step(StepTime::Fixed(time)) => {
                let units = in_units(*time, self.spacing);
                let rounded = [units.ceil(), units.floor()][model];
                f64::from(rounded <= point as f64)
            }
            Shape::Step(StepTime::Exponential(rate)) => {
                let time = (point as f64 + f64::from(model == EARLY)) * self.spacing;
                let exponent = if time > 0.0 { rate * time } else { 0.0 };
                -(-exponent).exp_m1()
            }
            Shape::Tables(tables) => match tables[model].get(point) {
                Some(&chance) => chance,
                None if model == EARLY => 1.0,
                None => tables[LATE].last().copied().unwrap_or(0.0),
            },
        }
    }
}

/// A leaf's step time, or else the bounds on the median.
impl fmt::Display for Cdf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables = match &self.shape {
            Shape::Step(step) => return step.fmt(f),
            Shape::Tables(tables) => tables,
        };
        let median = |model: usize| {
            let point = tables[model].partition_point(|&chance| chance < 0.5);
            (point as f64 * self.spacing) as f32
        };
        match tables[LATE].last() {
            Some(0.5..) => write!(f, "median {} to {}", median(EARLY), median(LATE)),
            _ => write!(f, "median {} or more", median(EARLY)),
        }
    }
}

impl TimeDistribution {
    /// The domain on the grid of times 0, `spacing`, …, `intervals * spacing`.
    /// The spacing must be positive and finite for the bounds to mean anything.
    pub fn new(spacing: f64, intervals: u32) -> Self {
        let points = intervals as usize + 1;
        Self {
            spacing,
            points,
            convolver: Convolver::new(points),
        }
    }

    /// The value of an action that takes this long.
    pub fn step(&self, time: StepTime) -> Cdf {
        let (spacing, shape) = (self.spacing, Shape::Step(time));
        Cdf { spacing, shape }
    }

    fn table(&self, gate: Gate, children: &[Cdf], model: usize) -> Vec<f64> {
        let tabulate = |child: &Cdf| (0..self.points).map(|k| child.at(model, k)).collect();
        let join = |mut ours: Vec<f64>, theirs: Vec<f64>| {
            let pairs = ours.iter_mut().zip(&theirs);
            match gate {
                Gate::Or => pairs.for_each(|(x, y)| *x += y * (1.0 - *x)),
                Gate::And => pairs.for_each(|(x, y)| *x *= y),
                Gate::Sand => return self.sum(ours, theirs),
            }
            ours
        };
        let table = children.iter().map(tabulate).reduce(join);
        table.unwrap_or_default()
    }

    /// The CDF of the sum of two independent times.
    fn sum(&self, first: Vec<f64>, second: Vec<f64>) -> Vec<f64> {
        let mut table = self.convolver.convolve(&masses(first), &masses(second));
        let mut total = 0.0;
        for entry in &mut table {
            total += *entry;
            *entry = total.clamp(0.0, 1.0);
        }
        table
    }
}

/// The chance of each grid point, from the CDF.
fn masses(mut table: Vec<f64>) -> Vec<f64> {
    for at in (1..table.len()).rev() {
        table[at] -= table[at - 1];
    }
    table
}

impl Domain for TimeDistribution {
    type Value = Cdf;

    fn combine(&self, gate: Gate, children: &[Cdf]) -> Cdf {
        if let [only] = children {
            return only.clone();
        }
        let tables = [LATE, EARLY].map(|model| self.table(gate, children, model));
        let (spacing, shape) = (self.spacing, Shape::Tables(Arc::new(tables)));
        Cdf { spacing, shape }
    }
}

impl Checkable for TimeDistribution {
    fn test_values(&self) -> TestValues<Cdf> {
        let unit = self.spacing * (self.points - 1) as f64 / 4.0;
        let rates = [1.0, 2.0, 0.5].map(|rate| StepTime::Exponential(rate / unit));
        let times = [1.0, 0.0, f64::INFINITY].map(|time| StepTime::Fixed(time * unit));
        let steps = rates.into_iter().chain(times);
        TestValues::Sample(steps.map(|step| self.step(step)).collect())
    }

    /// Values differ only where their bounds are disjoint, so that a violation
    /// is never an effect of the grid.
    fn same(&self, a: &Cdf, b: &Cdf) -> bool {
        let may_be_below = |a: &Cdf, b: &Cdf, k| a.at(LATE, k) <= b.at(EARLY, k) + 1e-9;
        (0..self.points).all(|k| may_be_below(a, b, k) && may_be_below(b, a, k))
    }
}
