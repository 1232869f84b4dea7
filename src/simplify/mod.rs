//! Finding a small tree with the same attacks.
//!
//! [`simplify`] runs the rule set `factoring`, which is distribution backwards, in an e-graph, and extracts the
//! smallest term that it has found. That need not be the smallest there is.

mod assemble;
mod extraction;
mod factorer;
mod layout;
mod origins;
mod search;

use std::sync::LazyLock;

use crate::engine::saturation::Saturation;
use crate::engine::{Procedure, Runner, Strategy, Trace, Undecided, Verdict};
use crate::limits::{LimitExceeded, Limits, Meter};
use crate::rules::RuleSet;
use crate::tree::Tree;
use extraction::Extraction;
use origins::Origins;

/// What becomes of the [names](Tree::name) of gates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Names {
    /// A gate keeps its name unless factoring takes it apart. A named gate stays
    /// even if it has one child, or stands inside its own kind.
    #[default]
    Keep,
    /// No gate has a name, and all such idle gates go.
    Drop,
}

/// The result of [`simplify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// A tree that has been checked to be equivalent to the input. It has no more
    /// leaves than that, and no more nodes, where a shared node counts once for each use.
    pub tree: Tree,
    /// The limit that ended the search early, if any did.
    pub cut_short: Option<LimitExceeded>,
}

/// A small tree that is equivalent to `tree`.
///
/// The search may use half of the work and of the time, and settles for what it
/// has by then. The rest is for the check of its result.
///
/// # Errors
///
/// If the tree does not fit the budget, or the result cannot be checked within it.
///
/// # Example
///
/// ```
/// use sandeq::Limits;
/// use sandeq::simplify::{Names, simplify};
///
/// let tree = "OR(SAND(card, pin, cash), SAND(card, guess, cash))".parse()?;
/// let small = simplify(&tree, Names::Keep, Limits::default())?.tree;
/// assert_eq!(small.to_string(), "SAND(card, OR(pin, guess), cash)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn simplify(tree: &Tree, names: Names, limits: Limits) -> Result<Simplified, Undecided> {
    let meter = Meter::new(limits);
    // The result is put together from subtrees of the input, each with one parent.
    let tree = &*tree.unfolded(&meter)?;
    let found = search(tree, names, &meter)?;
    if found.tree == *tree {
        return Ok(found);
    }
    match Strategy::Auto.decide(tree, &found.tree, &meter, &mut Trace::new()) {
        Verdict::Equivalent { .. } => Ok(found),
        Verdict::Undecided(reason) => Err(reason),
        Verdict::Different { witness, .. } => panic!(
            "a bug in sandeq: factoring changed whether the tree has the attack {}",
            witness.attack
        ),
    }
}

/// A runner of the rule set `factoring`, which waits with its unions until the search is over.
fn runner(meter: &Meter) -> Runner<'_> {
    static FACTORING: LazyLock<Saturation> = LazyLock::new(|| {
        let rules = RuleSet::shipped("factoring").and_then(|it| Saturation::modulo_ac(&it).ok());
        rules.expect("a test checks the shipped rule sets")
    });
    let mut runner = Runner::new(&FACTORING, meter);
    runner.defer_unions();
    runner
}

fn search(tree: &Tree, names: Names, meter: &Meter) -> Result<Simplified, LimitExceeded> {
    let limits = meter.limits();
    let half = limits.with_max_work(limits.max_work / 2);
    let share = Meter::new(half.with_timeout(limits.timeout.map(|time| time / 2)));
    // A message names the limit that the caller set.
    let whole = |limit| match limit {
        LimitExceeded::Work(_) => LimitExceeded::Work(limits.max_work),
        LimitExceeded::Time(time) => LimitExceeded::Time(limits.timeout.unwrap_or(time)),
        other => other,
    };

    let (mut runner, mut inserted) = (runner(&share), vec![None; tree.node_count()]);
    runner
        .insert(tree, |node, term| inserted[node.index()] = Some(term))
        .map_err(whole)?;
    let mut eligible = Vec::from_iter(inserted.iter().flatten().copied());
    let cut_short = search::factor_all(&mut runner, &mut eligible)
        .err()
        .map(whole);
    let terms = Extraction::new(runner, &eligible);
    meter.spend(
        share
            .work()
            .min(half.max_work)
            .try_into()
            .unwrap_or(usize::MAX),
    )?;

    let origins = Origins::new(tree, &inserted, &terms);
    let mut small = assemble::assemble(&terms, &origins, names, meter)?;
    // The search counts flat terms, so it cannot foresee the gates that are kept for their names.
    if small.node_count() > tree.node_count() {
        small = assemble::assemble(&terms, &origins.without_replacements(), names, meter)?;
    }
    Ok(Simplified {
        tree: small,
        cut_short,
    })
}
