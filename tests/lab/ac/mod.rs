//! Saturation modulo AC.

#[cfg(feature = "cli")]
mod commands;
mod instances;
mod matching;
mod schedules;

use sandeq::rules::RuleSet;
use sandeq::saturation::Saturation;
use sandeq::semantics::AttackSet;
use sandeq::{Checker, Limits, Side, Tree, Verdict};

use crate::tree;

fn shipped(name: &str) -> Saturation {
    Saturation::modulo_ac(&RuleSet::shipped(name).unwrap()).unwrap()
}

/// The rules of `rsp` that `directions` leaves, and then those of `text`.
fn with_rules(directions: &str, text: &str) -> Saturation {
    let rsp = RuleSet::shipped("rsp").unwrap();
    let kept = rsp.with_directions(&directions.parse().unwrap()).unwrap();
    Saturation::modulo_ac(&format!("{kept}{text}").parse().unwrap()).unwrap()
}

fn checker(saturation: &Saturation) -> Checker {
    let limits = Limits::default().with_max_work(50_000_000);
    Checker::new()
        .with_limits(limits)
        .with_procedure(saturation.clone())
}

fn answer(saturation: &Saturation, left: &str, right: &str) -> Option<bool> {
    checked(&checker(saturation), &tree(left), &tree(right))
}

/// The answer, once the oracle has confirmed it and its witness.
#[track_caller]
fn checked(checker: &Checker, left: &Tree, right: &Tree) -> Option<bool> {
    let verdict = checker.check(left, right);
    let attacks = [left, right].map(|it| AttackSet::of(it).unwrap());
    match &verdict {
        Verdict::Equivalent { .. } => assert_eq!(attacks[0], attacks[1], "{left} against {right}"),
        Verdict::Different { witness, .. } => assert_eq!(
            attacks.each_ref().map(|it| it.contains(&witness.attack)),
            [Side::Left, Side::Right].map(|side| side == witness.side),
            "{left} against {right}"
        ),
        Verdict::Undecided(_) => {}
    }
    verdict.is_equivalent()
}
