//! Rules for the coarser semantics.

use proptest::prelude::*;
use sandeq::rules::RuleSet;
use sandeq::saturation::{RuleFault, Saturation};
use sandeq::{Checker, Limits, Meter, Procedure, Semantics, Stage, Strategy, Trace, Verdict};

use crate::common::{seeded, trees};
use crate::{assert_has, tree};

const ABSORPTION: &str = "OR(A, AND(A, B)) => A";

fn load(strategy: Strategy, rules: &RuleSet, semantics: Semantics) -> Saturation {
    Saturation::for_strategy(strategy, rules, semantics).unwrap()
}

#[test]
fn a_rule_loads_under_just_the_semantics_that_it_is_sound_for() {
    for (rule, finest) in [
        ("AND(A, B) = AND(B, A)", Some(Semantics::Sp)),
        ("SAND(A, B) = AND(B, A)", Some(Semantics::Multiset)),
        (ABSORPTION, Some(Semantics::Boolean)),
        // Under `set` this holds for actions, and not for `OR(a, b)`.
        ("AND(A, A) => A", Some(Semantics::Boolean)),
        ("OR(A, B) => A", None),
    ] {
        for &semantics in Semantics::ALL {
            for strategy in [Strategy::Ac, Strategy::Unrolled] {
                let loaded = Saturation::for_strategy(strategy, &rule.parse().unwrap(), semantics);
                let is_sound = finest.is_some_and(|finest| finest <= semantics);
                match loaded {
                    Ok(_) => assert!(is_sound, "{rule} under {semantics}"),
                    Err(error) => assert!(
                        !is_sound && matches!(error.fault, RuleFault::Unsound(..)),
                        "{error}"
                    ),
                }
            }
        }
    }
}

#[test]
fn each_shipped_set_loads_under_just_the_semantics_that_list_it() {
    for name in RuleSet::shipped_names_under(Semantics::Boolean) {
        for &semantics in Semantics::ALL {
            let loaded =
                Saturation::for_strategy(Strategy::Ac, &RuleSet::shipped(name).unwrap(), semantics);
            assert_eq!(
                loaded.is_ok(),
                RuleSet::shipped_names_under(semantics).any(|it| it == name),
                "{name}"
            );
        }
    }
}

#[test]
fn rules_for_a_coarser_semantics_give_no_wrong_verdict_under_a_finer() {
    let (left, right) = (tree("OR(a, AND(a, b))"), tree("a"));
    for strategy in [
        Strategy::Ac,
        Strategy::Unrolled,
        Strategy::Guided,
        Strategy::Auto,
    ] {
        let saturation = load(
            strategy,
            &RuleSet::shipped("boolean").unwrap(),
            Semantics::Boolean,
        );
        let verdict = saturation.decide(
            &left,
            &right,
            &Meter::new(Limits::default()),
            &mut Trace::new(),
        );
        assert_ne!(verdict.is_equivalent(), Some(true));
        for &semantics in Semantics::ALL {
            let checker = Checker::new()
                .with_semantics(semantics)
                .with_procedure(saturation.clone());
            let is_joined = checker.check(&left, &right).is_equivalent() == Some(true);
            assert_eq!(
                is_joined,
                semantics == Semantics::Boolean,
                "{strategy} under {semantics}"
            );
            assert!(semantics.counts_actions_once() || checker.canonical(&left).is_err());
        }
    }
}

#[test]
fn the_axioms_without_sand_are_complete_under_multiset_only() {
    for strategy in [Strategy::Ac, Strategy::Unrolled] {
        let saturation = load(
            strategy,
            &RuleSet::shipped("multiset").unwrap(),
            Semantics::Sp,
        );
        let check = |semantics| {
            let checker = Checker::new()
                .with_semantics(semantics)
                .with_procedure(saturation.clone());
            checker
                .check(&tree("SAND(a, a)"), &tree("a"))
                .is_equivalent()
        };
        assert_eq!(
            [Semantics::Sp, Semantics::Multiset].map(check),
            [None, Some(false)]
        );
    }
}

#[test]
fn a_saturation_that_is_asked_directly_heeds_the_semantics() {
    let ask = |semantics, left, right| {
        let (meter, rsp) = (Meter::new(Limits::default()), Strategy::Auto.saturation());
        rsp.decide_under(
            semantics,
            &tree(left),
            &tree(right),
            &meter,
            &mut Trace::new(),
        )
        .is_equivalent()
    };
    assert_eq!(
        ask(Semantics::Multiset, "SAND(a, b)", "SAND(b, a)"),
        Some(true)
    );
    assert_eq!(ask(Semantics::Set, "AND(a, a)", "a"), None);
}

#[cfg(feature = "cli")]
#[test]
fn each_command_checks_rules_against_its_semantics() {
    let file = crate::Folder::new();
    let path = file.write("absorb.rules", ABSORPTION);
    for command in [
        &["check", "--terms", "OR(a, AND(a, b))", "a"][..],
        &["rules"],
        &["egraph", "--terms", "a"],
    ] {
        for rules in [&*path, "boolean"] {
            let run = |semantics| {
                crate::common::sandeq(
                    &[command, &["--rules", rules, "--semantics", semantics]].concat(),
                )
            };
            assert_eq!(
                ["sp", "set", "boolean"].map(|it| run(it).status),
                [2, 2, 0],
                "{command:?} {rules}"
            );
        }
    }
    let refusal = crate::common::sandeq(&["rules", &path]).stderr;
    assert_has(&refusal, "the sides agree under the semantics boolean");
}

#[cfg(feature = "lab")]
#[test]
fn a_plan_has_a_semantics_and_compares_only_what_must_agree() {
    use sandeq::lab::Plan;

    let folder = crate::Folder::new();
    folder.write(
        "pairs.jsonl",
        r#"{"left": "OR(a, AND(a, b))", "right": "a", "expected": "different"}"#,
    );
    let read = |text: &str| {
        Plan::read(folder.write(
            "plan.toml",
            format!("{text}\n[[workload]]\nfile = 'pairs.jsonl'"),
        ))
    };
    let rules = "[configuration.rules]\nstrategy = 'ac'\nrules = 'boolean'";
    assert_has(&read(rules).unwrap_err().to_string(), "unsound");
    for text in [
        format!("semantics = 'boolean'\n[configuration.fine]\nsemantics = 'sp'\n{rules}"),
        format!("[configuration.fine]\n{rules}\nsemantics = 'boolean'"),
    ] {
        let runs = Vec::from_iter(read(&text).unwrap().runs());
        assert_eq!(runs[0].verdict.is_equivalent(), Some(false));
        assert_eq!(
            (&runs[1].verdict, runs[1].expected),
            (&Verdict::equivalent(Stage::Ac), None)
        );
        assert!(runs.iter().all(|run| run.disagreement.is_none()));
    }
    // A file of that name is older than the shipped set, and still opens.
    folder.write("boolean", "OR(A) => A");
    assert!(read(rules).is_ok());
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_boolean_set_joins_just_the_trees_with_the_same_minimal_cut_sets(left in trees(), other in trees(), is_copy: bool) {
        static RULES: std::sync::LazyLock<Saturation> =
            std::sync::LazyLock::new(|| load(Strategy::Ac, &RuleSet::shipped("boolean").unwrap(), Semantics::Boolean));
        let diagrams = Checker::new().with_semantics(Semantics::Boolean);
        let right = if is_copy { diagrams.canonical(&left).unwrap() } else { other };
        let verdict = diagrams.clone().with_procedure(RULES.clone()).check(&left, &right);
        prop_assert_eq!(
            verdict == Verdict::equivalent(Stage::Ac),
            diagrams.canonical(&left) == diagrams.canonical(&right),
            "{} against {}", left, right
        );
    }
}
