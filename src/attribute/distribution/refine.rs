//! Choosing the times to report, and grids fine enough for a wanted error.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Convolver, StepTime, TimeDistribution};
use crate::attribute::{MinTime, evaluate};
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{Action, Gate, Op, Tree};

/// The most points in each grid that is tried.
const GRID_SIZES: [u32; 7] = [1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18, 1 << 20];
/// Chances are reported in multiples of the inverse of this.
const RESOLUTION: f64 = 1e6;
/// The simulated attacks that pick the times to report.
const TRIALS: usize = 64;

/// The chance of success by one time.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct CdfPoint {
    /// The time, in the unit of the step times.
    pub time: f64,
    /// The chance of success at or before that time.
    pub probability: f64,
    /// The true chance is within this of `probability`.
    pub error: f64,
}

impl CdfPoint {
    fn between(time: f64, (lower, upper): (f64, f64)) -> Self {
        // Rounding outwards keeps the bounds true. The allowance of 10⁻⁹ keeps
        // the transform's noise from widening an exact result.
        let lower = (lower * RESOLUTION + 1e-3).floor();
        let upper = (upper * RESOLUTION - 1e-3).ceil();
        let middle = ((lower + upper) / 2.0).floor().abs();
        Self {
            time,
            probability: middle / RESOLUTION,
            error: (upper - middle).abs() / RESOLUTION,
        }
    }
}

/// The CDF at `times`, each within `tolerance` if the finest grid and the
/// budget allow. Fails only if not even the coarsest grid fits the budget.
pub(in crate::attribute) fn success_curve(
    tree: &Tree,
    step_of: impl Fn(Action<'_>) -> StepTime,
    times: &[f64],
    tolerance: f64,
    meter: &Meter,
) -> Result<Vec<CdfPoint>, LimitExceeded> {
    let unknown = |&time: &f64| CdfPoint::between(time, (0.0, 1.0));
    let mut curve: Vec<CdfPoint> = times.iter().map(unknown).collect();
    let mut has_result = false;
    // The CDF up to a time depends on nothing later. So each pass settles the
    // latest open time, with those that its grid serves too, and an early time
    // never has to make do with a late one's grid.
    let mut open: Vec<usize> = (0..curve.len()).collect();
    let latest = |open: &[usize]| open.iter().map(|&at| times[at]).reduce(f64::max);
    while let Some(horizon) = latest(&open) {
        for size in GRID_SIZES {
            let spacing = round_up((horizon / f64::from(size - 1)).max(1e-300));
            let intervals = ((horizon / spacing).ceil() as u32).min(size - 1);
            let mut lease = meter.lease();
            let (work, bytes) = cost(tree, intervals as usize + 1);
            match lease.grow(bytes).and_then(|()| meter.spend(work)) {
                Err(_) if has_result => return Ok(curve),
                affordable => affordable?,
            }
            let domain = TimeDistribution::new(spacing, intervals);
            let cdf = evaluate(&domain, tree, |action| domain.step(step_of(action))).value;
            has_result = true;
            for &at in &open {
                let point = CdfPoint::between(times[at], cdf.bounds(times[at]));
                if point.error < curve[at].error {
                    curve[at] = point;
                }
            }
            open.retain(|&at| curve[at].error > tolerance);
            // A time not far before the horizon gains more from a finer grid.
            if latest(&open).is_none_or(|time| time < horizon / 4.0) {
                break;
            }
        }
        open.retain(|&at| times[at] < horizon / 4.0);
    }
    Ok(curve)
}

/// The steps and the bytes that one evaluation on `points` grid points takes.
fn cost(tree: &Tree, points: usize) -> (usize, usize) {
    let (mut work, mut tables, mut most_tables) = (0usize, 0, 0);
    for node in tree.nodes() {
        let Op::Gate(gate) = tree.op(node) else {
            continue;
        };
        let children = tree.children(node);
        let each = match gate {
            Gate::Sand => points + Convolver::cost(points),
            Gate::Or | Gate::And => points,
        };
        work = work.saturating_add(2 * each * (children.len() - 1) + 2 * points);
        most_tables = most_tables.max(tables + 1);
        let inner = children.iter().filter(|&&c| !tree.children(c).is_empty());
        tables = tables + 1 - inner.count();
    }
    // The transform's buffers are as large as eight more pairs of tables.
    (work, (most_tables + 8) * 2 * points * size_of::<f64>())
}

/// About ten round times that span the rise of the CDF. Simulation picks them,
/// and has no part in the chances reported for them.
pub(in crate::attribute) fn telling_times(
    tree: &Tree,
    step_of: impl Fn(Action<'_>) -> StepTime,
    meter: &Meter,
) -> Result<Vec<f64>, LimitExceeded> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut latest: f64 = 0.0;
    for _ in 0..TRIALS {
        meter.spend(tree.node_count())?;
        let trial = evaluate(&MinTime, tree, |action| match step_of(action) {
            StepTime::Fixed(time) => time,
            StepTime::Exponential(rate) => -(-random.random::<f64>()).ln_1p() / rate,
        });
        if trial.value < 1e300 {
            latest = latest.max(trial.value);
        }
    }
    let spacing = round_up(if latest > 0.0 { latest / 14.0 } else { 1.0 });
    let count = (latest / spacing).ceil() as u32;
    let time = |k| crate::attribute::value::tidy(f64::from(k) * spacing);
    Ok((count.min(1)..=count).map(time).collect())
}

/// The next of 1, 2 or 5 times a power of ten, so that decimal times fall on the grid.
fn round_up(number: f64) -> f64 {
    let power = number.log10().floor();
    let candidates = [1, 2, 5, 10].map(|digit| format!("{digit}e{power}").parse());
    let mut candidates = candidates.into_iter().flatten();
    candidates.find(|&round| round >= number).unwrap_or(number)
}
