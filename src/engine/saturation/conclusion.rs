//! What a run of saturation may conclude about two trees.
//!
//! *Equivalent* needs only equal roots, since every union is an instance of a sound rule.
//! *Different* needs more than roots that stayed apart: each root's class must hold a plain
//! list of attacks, and the witness is an attack that only one of the lists has.

use egg::Id;

use super::{Saturation, Stop};
use crate::engine::egraph::{self, Classes, EGraph, Node, Terms};
use crate::engine::runner::Runner;
use crate::engine::shortfall::Shortfall;
use crate::engine::staged::Staged;
use crate::engine::{Checker, Procedure, Side, Strategy, Trace, Undecided, Verdict};
use crate::limits::{LimitExceeded, Meter};
use crate::rules::Arity;
use crate::semantics::Semantics;
use crate::tree::{Gate, Tree};

/// The verdict of `settings` on two trees, and why rewriting ended if that is all that ran.
pub(super) fn verdict(
    settings: &Saturation,
    semantics: Semantics,
    trees: [&Tree; 2],
    meter: &Meter,
    trace: &mut Trace,
) -> (Verdict, Option<Stop>) {
    let unordered = (semantics > Semantics::Sp && trees.iter().any(|it| it.has_order()))
        .then(|| trees.map(Tree::without_order));
    let trees = unordered.as_ref().map_or(trees, |it| it.each_ref());
    let (verdict, stop) = match settings.strategy {
        Strategy::Ac | Strategy::Unrolled => {
            match saturate(settings, semantics, trees, meter, trace) {
                Ok((verdict, stop)) => (verdict, Some(stop)),
                Err(limit) => (limit.into(), None),
            }
        }
        _ => (
            Staged::run(settings, semantics, trees, meter, trace).0,
            None,
        ),
    };
    let confirmed = match verdict.is_equivalent() {
        Some(true) => confirm(settings, semantics, trees, meter),
        Some(false) if semantics.counts_actions_once() => Err(Undecided::Inconclusive(format!(
            "a difference under multiset need not be one under {semantics}"
        ))),
        _ => Ok(()),
    };
    (
        confirmed.map_or_else(Verdict::Undecided, |()| verdict),
        stop,
    )
}

/// The strategies `ac` and `unrolled`, which are saturation and nothing else.
fn saturate(
    settings: &Saturation,
    semantics: Semantics,
    trees: [&Tree; 2],
    meter: &Meter,
    trace: &mut Trace,
) -> Result<(Verdict, Stop), LimitExceeded> {
    let mut runner = Runner::new(settings, meter);
    let roots = runner.insert_all(&trees)?;
    let stop = runner.saturate(&roots);
    trace.append(&mut runner.trace);
    let stop = stop?;
    let verdict = conclude(&runner, [roots[0], roots[1]], stop, semantics, trees)?;
    drop(runner);
    match (verdict, without_subsumption(settings)) {
        (Some(verdict), _) => Ok((verdict, stop)),
        (None, Some(thorough)) => saturate(&thorough, semantics, trees, meter, trace),
        (None, None) => Ok((Verdict::Undecided(saturated_apart()), stop)),
    }
}

/// The verdict on the `trees` at `roots`, after saturation has come to `stop`. Gives `None` if
/// complete rules have saturated, and yet have left equivalent trees apart.
pub(in crate::engine) fn conclude(
    runner: &Runner<'_>,
    roots: [Id; 2],
    stop: Stop,
    semantics: Semantics,
    [left, right]: [&Tree; 2],
) -> Result<Option<Verdict>, LimitExceeded> {
    let (settings, egraph) = (runner.settings, &runner.egraph);
    if stop == Stop::EqualRoots {
        return Ok(Some(Verdict::equivalent(settings.stage())));
    } else if stop != Stop::Saturated || !settings.is_complete_under(semantics) {
        return Ok(Some(Verdict::Undecided(reason(
            settings,
            stop,
            "joining the trees",
        ))));
    }
    // Only where the checked rules have built every node is an attack known by its id.
    let are_ids_exact = settings.rewrites.sound_under == Some(Semantics::Sp)
        && settings.rewrites.theory().tidies_every_gate();
    if are_ids_exact && let Some((side, attacks)) = smallest_unshared(egraph, roots)? {
        let attack = egraph::tree(egraph, attacks[0])?;
        return Ok(Some(Verdict::different(settings.stage(), attack, side)));
    }
    let oriented = Saturation::built_in(Strategy::Oriented);
    assert!(
        !std::ptr::eq(settings, oriented),
        "a bug in sandeq: R_SP saturated without a normal form"
    );
    // Complete rules have saturated, so a witness exists. R_SP's normal forms show one.
    Ok(
        match oriented.decide(left, right, runner.meter(), &mut Trace::new()) {
            Verdict::Different { witness, .. } => Some(Verdict::different(
                settings.stage(),
                witness.attack,
                witness.side,
            )),
            Verdict::Equivalent { .. } => None,
            undecided => Some(undecided),
        },
    )
}

/// Of the attacks that only one root has, those with the fewest actions, ascending. If both
/// sides have such, they are the left's. Gives `None` unless each root's class lists its attacks.
///
/// A tidy term without OR is the only tidy term of its attack, and has a class to itself.
/// So two such lists can be compared by their ids, however the e-graph came about.
pub(in crate::engine) fn smallest_unshared(
    egraph: &EGraph,
    roots: [Id; 2],
) -> Result<Option<(Side, Vec<Id>)>, LimitExceeded> {
    let (Some(left), Some(right)) = (
        listed_attacks(egraph, roots[0])?,
        listed_attacks(egraph, roots[1])?,
    ) else {
        return Ok(None);
    };
    let (mut least, mut smallest) = ((u32::MAX, Side::Right), Vec::new());
    for (side, attacks, others) in [(Side::Left, &left, &right), (Side::Right, &right, &left)] {
        for &attack in attacks
            .iter()
            .filter(|it| others.binary_search(it).is_err())
        {
            let rank = (egraph.size(attack).leaves, side);
            if rank < least {
                least = rank;
                smallest.clear();
            }
            smallest.extend((rank == least).then_some(attack));
        }
    }
    Ok((!smallest.is_empty()).then_some((least.1, smallest)))
}

/// The attacks of `root`, ascending, if its class holds one attack or a matchable OR of them.
fn listed_attacks(egraph: &EGraph, root: Id) -> Result<Option<Vec<Id>>, LimitExceeded> {
    let class = egraph.class_of(root);
    if egraph.analysis.is_attack(class) {
        return Ok(Some(vec![class]));
    }
    for node in egraph.analysis.matchable.nodes(class) {
        let operands = egraph.visit(node)?.iter().map(|&it| egraph.class_of(it));
        if matches!(egraph.node(node), Node::Gate(Gate::Or, _))
            && operands.clone().all(|it| egraph.analysis.is_attack(it))
        {
            let mut attacks = Vec::from_iter(operands);
            attacks.sort_unstable();
            return Ok(Some(attacks));
        }
    }
    Ok(None)
}

/// Some rewrites are not known to be sound under `semantics`: the caller's own, those for a
/// coarser semantics, and rules that could be checked on short sequences only. That they have
/// joined two trees then stands only if the default rules agree.
pub(super) fn confirm(
    settings: &Saturation,
    semantics: Semantics,
    [left, right]: [&Tree; 2],
    meter: &Meter,
) -> Result<(), Undecided> {
    let cause = match settings.rewrites.sound_under {
        Some(finest) if finest <= semantics => return Ok(()),
        Some(finest) => format!("they are sound under {finest}, and not under {semantics}"),
        None if settings.rewrites.has_own() => "one of the rewrites is unsound".to_owned(),
        None => format!(
            "one of them is unsound for longer sequences than it was checked on, or under {semantics}"
        ),
    };
    match Checker::new()
        .with_semantics(semantics)
        .check_within(left, right, meter)
    {
        Verdict::Equivalent { .. } => Ok(()),
        Verdict::Undecided(reason) => Err(reason),
        Verdict::Different { .. } => Err(Undecided::Inconclusive(format!(
            "the rules gave a wrong result, since {cause}"
        ))),
    }
}

/// The settings to start again with when complete rules have saturated short of the normal
/// form. In a cycle of classes, subsumption can hide every way to it.
pub(super) fn without_subsumption(settings: &Saturation) -> Option<Saturation> {
    let is_to_blame = settings.subsumes && settings.rewrites.system().is_some();
    is_to_blame.then(|| settings.clone().with_subsumption(false))
}

/// The reason to give when complete rules have saturated, and the roots are still apart although
/// their normal forms are equal.
pub(in crate::engine) fn saturated_apart() -> Undecided {
    Undecided::Inconclusive("the rules saturated short of the normal form".into())
}

/// Why a run that ended at `stop` fell short of its `goal`.
pub(super) fn reason(settings: &Saturation, stop: Stop, goal: &str) -> Undecided {
    match (stop, settings.max_term_size) {
        (Stop::Limit(limit), _) => limit.into(),
        (Stop::Stalled, Some(leaves)) => {
            Undecided::Inconclusive(Shortfall::TermSize.message(format_args!("{leaves} leaves")))
        }
        (Stop::Stalled, None) => {
            Undecided::Inconclusive("the scheduler stopped before the rules had saturated".into())
        }
        (Stop::Iterations(limit), _) => {
            Undecided::Inconclusive(Shortfall::Iterations.message(limit))
        }
        (Stop::Saturated | Stop::EqualRoots, _) => {
            let needed = match settings.strategy {
                Strategy::Unrolled => format!(
                    "every axiom, both ways, with an arity of {} or more",
                    Arity::COMPLETE
                ),
                _ => "every rule of R_SP".to_owned(),
            };
            Undecided::Inconclusive(format!(
                "the rules saturated without {goal}, but are not known to be complete; that takes {needed}"
            ))
        }
    }
}
