//! A spent budget gives "undecided", never a verdict.

use std::time::Duration;

use proptest::prelude::*;
use sandeq::families::Family;
use sandeq::{Checker, LimitExceeded, Limits, Strategy, Verdict, canonical};

use crate::common::seeded;
use crate::support::{attacks, checker, is_right, pairs, tree};

#[test]
fn each_strategy_names_the_limit_that_stopped_it() {
    let pair = "tautology".parse::<Family>().unwrap().pair(60, 1).unwrap();
    let defaults = Limits::default();
    for (limits, expected) in [
        (defaults.with_max_nodes(50), LimitExceeded::Nodes(50)),
        (defaults.with_max_work(90_000), LimitExceeded::Work(90_000)),
        (
            defaults.with_timeout(Duration::ZERO),
            LimitExceeded::Time(Duration::ZERO),
        ),
    ] {
        for &strategy in Strategy::ALL {
            let verdict = checker(strategy)
                .with_limits(limits)
                .check(&pair.left, &pair.right);
            assert_eq!(verdict, Verdict::from(expected), "{strategy}");
        }
        let checker = Checker::new().with_limits(limits);
        assert_eq!(checker.count(&pair.right), Err(expected));
        assert_eq!(checker.diff(&pair.left, &pair.right, 1), Err(expected));
    }
}

#[test]
fn a_hopeless_normal_form_is_refused_on_a_lower_bound_only() {
    let factors = |choice: fn(usize) -> String| {
        tree(&format!(
            "AND({})",
            (0..64).map(choice).collect::<Vec<_>>().join(", ")
        ))
    };
    let refusal = canonical(&factors(|i| format!("OR(a{i}, b{i})"))).unwrap_err();
    assert!(matches!(
        refusal,
        LimitExceeded::NormalForm {
            at_least: u64::MAX,
            ..
        }
    ));
    let normal = canonical(&factors(|_| "OR(a, b)".to_owned())).unwrap();
    assert_eq!(normal.children(normal.root()).len(), 65);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_budget_gives_a_wrong_verdict_or_proof((left, right) in pairs(), nodes in 10..150_u64, work in 200..6000_u64) {
        let limits = Limits::default().with_max_nodes(nodes).with_max_work(work);
        for &strategy in Strategy::ALL {
            let verdict = checker(strategy).with_limits(limits).with_proofs(true).check(&left, &right);
            prop_assert!(verdict.is_equivalent().is_none() || is_right(&verdict, &attacks(&left), &attacks(&right)));
            prop_assert!(verdict.proof().is_none_or(|proof| proof.verify(&left, &right).is_ok()));
        }
    }
}
