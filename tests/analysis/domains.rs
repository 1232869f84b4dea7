//! Values and best attacks in the built-in domains.

use proptest::prelude::*;
use sandeq::attribute::*;
use sandeq::{Action, Checker, Gate, Tree, canonical};

use crate::common::{seeded, trees};
use crate::{FILE_SERVER, deep_tree, report, tree, value, with_values};

const TIMES: &str = include_str!("../../examples/values/file-server.csv");

#[test]
fn the_running_example_takes_nine() {
    let found = report(&with_values(Builtin::MinTime, TIMES), FILE_SERVER);
    assert_eq!(found.value, Value::Number(9.0));
    assert_eq!(found.attack, Some(tree("AND(ssh, rsa)")));
    assert_eq!(found.warnings, [""; 0]);
}

#[test]
fn each_domain_has_its_own_functions() {
    let efforts = "ftp,3\nrsh,5\nlobf,7\nssh,8\nrsa,9";
    let chances = "ftp,0.5\nrsh,0.5\nlobf,0.5\nssh,0.4\nrsa,50%";
    let truths = "ftp,true\nrsh,FALSE\nlobf,1\nssh,yes\nrsa,true";
    let (remote, key) = (Some("SAND(ftp, rsh, lobf)"), Some("AND(ssh, rsa)"));
    for (domain, values, expected, attack) in [
        (Builtin::MinCost, efforts, "15", remote),
        (Builtin::MinSkill, efforts, "7", remote),
        (
            Builtin::MinSkill,
            "ftp,L\nrsh,E\nlobf,M\nssh,high\nrsa,M",
            "H",
            key,
        ),
        (Builtin::MaxProbability, chances, "0.2", key),
        (Builtin::Probability, chances, "0.3", None),
        (Builtin::Satisfiable, truths, "true", key),
    ] {
        let found = report(&with_values(domain, values), FILE_SERVER);
        assert_eq!(found.value.to_string(), expected, "{domain}");
        assert_eq!(found.attack, attack.map(tree), "{domain}");
    }
}

#[test]
fn an_impossible_tree_has_no_best_attack() {
    for (domain, values, json) in [
        (
            Builtin::MinCost,
            "a,1\nb,∞",
            r#"{"value":"Infinity","attack":null}"#,
        ),
        (
            Builtin::MaxProbability,
            "a,1\nb,0",
            r#"{"value":0,"attack":null}"#,
        ),
        (
            Builtin::Satisfiable,
            "a,1\nb,0",
            r#"{"value":false,"attack":null}"#,
        ),
    ] {
        let found = report(&with_values(domain, values), "AND(a, b)");
        assert_eq!(serde_json::to_string(&found).unwrap(), json);
    }
}

#[test]
fn printing_hides_binary_noise_but_no_digit_that_matters() {
    let cost = |values| value(&with_values(Builtin::MinCost, values), "AND(a, b)");
    assert_eq!(cost("a,0.1\nb,0.2"), "0.3");
    assert_eq!(cost("a,123456789012345\nb,1"), "123456789012346");
    let tiny = with_values(Builtin::Probability, "a,1e-20\nb,2e-20");
    assert_eq!(value(&tiny, "OR(a, b)"), "3e-20");
}

#[test]
fn depth_is_no_obstacle() {
    let found = evaluate(
        &MinTime,
        &deep_tree(200_000, &[Gate::Sand, Gate::And]),
        |_| 1.0,
    );
    assert_eq!(found.value, 100_001.0);
    assert_eq!(found.attack.unwrap().leaf_count(), 200_001);
}

/// Checks the value against the canonical form's, and the best attack against the tree.
fn agrees<D: Checkable>(domain: &D, tree: &Tree, values: &[D::Value]) -> bool {
    let value_of =
        |action: Action<'_>| values[usize::from(action.label.as_bytes()[0] - b'a')].clone();
    let found = evaluate(domain, tree, value_of);
    let has_same_value =
        |other: &Tree| domain.same(&found.value, &evaluate(domain, other, value_of).value);
    let is_best = |attack: &Tree| {
        let diff = Checker::new().diff(attack, tree, 0).unwrap();
        (diff.only_left, diff.both) == (0u8.into(), 1u8.into()) && has_same_value(attack)
    };
    has_same_value(&canonical(tree).unwrap())
        && found
            .attack
            .as_ref()
            .map_or(!domain.is_feasible(&found.value), is_best)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn compatible_domains_agree_on_a_tree_and_its_canonical_form(
        tree in trees(),
        efforts in prop::array::uniform3(prop_oneof![8 => 0.0..100.0, 1 => Just(0.0), 1 => Just(f64::INFINITY)]),
        chances in prop::array::uniform3(prop_oneof![8 => 0.0..=1.0, 1 => Just(0.0)]),
        truths in any::<[bool; 3]>(),
    ) {
        prop_assert!(agrees(&MinTime, &tree, &efforts));
        prop_assert!(agrees(&MinCost, &tree, &efforts));
        prop_assert!(agrees(&MinSkill, &tree, &efforts));
        prop_assert!(agrees(&MaxProbability, &tree, &chances));
        prop_assert!(agrees(&Satisfiable, &tree, &truths));
    }
}
