//! Pairs and files whose answers come from a separate implementation.

use std::collections::BTreeSet;

use sandeq::format::{Defences, ReadOptions, read_tree_file};
use sandeq::{BigUint, Checker, Gate, Limits, Op, Side, Strategy, Tree};

use crate::common::{test_data, test_table};
use crate::support::{COMPLETE, assert_proved, attacks, checker, has_attack, is_right, tree};

fn small_pairs() -> Vec<(Tree, Tree, [String; 3])> {
    let text = std::fs::read_to_string(test_data("small-pairs.jsonl")).unwrap();
    let pair = |line| {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let side = |name: &str| tree(row[name].as_str().unwrap());
        (
            side("left"),
            side("right"),
            ["only_left", "both", "only_right"].map(|name| row[name].to_string()),
        )
    };
    text.lines().map(pair).collect()
}

fn counts(left: &Tree, right: &Tree) -> [String; 3] {
    let diff = Checker::new().diff(left, right, 0).unwrap();
    [&diff.only_left, &diff.both, &diff.only_right].map(BigUint::to_string)
}

fn read(path: &str, defences: Defences) -> Tree {
    read_tree_file(
        test_data(path),
        &ReadOptions::default().with_defences(defences),
    )
    .unwrap()
    .value
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn small_pairs_get_their_verdicts_counts_and_proofs() {
    let pairs = small_pairs();
    assert_eq!(pairs.len(), 5000);
    for (left, right, expected) in pairs {
        let is_equivalent = expected[0] == "0" && expected[2] == "0";
        let meanings = (attacks(&left), attacks(&right));
        for strategy in COMPLETE {
            let verdict = checker(strategy).check(&left, &right);
            assert_eq!(
                verdict.is_equivalent(),
                Some(is_equivalent),
                "{strategy}: {left} against {right}"
            );
            assert!(is_right(&verdict, &meanings.0, &meanings.1));
        }
        assert_eq!(counts(&left, &right), expected);
        if is_equivalent {
            assert_proved(&Checker::new(), &left, &right);
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn unrolled_is_never_wrong_on_a_sample_of_the_small_pairs() {
    let limits = Limits::default().with_max_work(1_000_000);
    let unrolled = checker(Strategy::Unrolled).with_limits(limits);
    let mut verdicts = BTreeSet::new();
    for (left, right, _) in small_pairs().into_iter().step_by(25) {
        let verdict = unrolled.check(&left, &right);
        let is_undecided = verdict.is_equivalent().is_none();
        assert!(
            is_undecided || is_right(&verdict, &attacks(&left), &attacks(&right)),
            "{left} against {right}"
        );
        verdicts.insert(verdict.name());
    }
    assert!(verdicts.contains("equivalent") && verdicts.contains("different"));
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn large_pairs_get_their_verdicts_counts_and_proofs() {
    for row in test_table("families/expected.tsv") {
        let name = &row[0];
        let [left, right] = ["left", "right"]
            .map(|side| read(&format!("families/{name}.{side}.txt"), Defences::Keep));
        if name == "tautology-60" {
            let hurried = Checker::new().with_limits(Limits::default().with_max_work(50_000_000));
            assert_ne!(hurried.check(&left, &right).is_equivalent(), Some(false));
            continue;
        }
        let verdict = Checker::new().check(&left, &right);
        assert_eq!(verdict.name(), row[1], "{name}");
        if let Some(witness) = verdict.witness().filter(|_| name.starts_with("near-miss")) {
            let found = [&left, &right].map(|tree| has_attack(tree, &witness.attack));
            assert_eq!(
                found,
                [witness.side == Side::Left, witness.side == Side::Right],
                "{name}"
            );
        } else if verdict.witness().is_some() {
            let witness = &verdict.witness().unwrap().attack;
            assert!(
                has_attack(&left, witness) && !has_attack(&right, witness),
                "{name}"
            );
        } else if !name.starts_with("first-last") {
            assert_proved(&Checker::new(), &left, &right);
        }
        if !row[3].is_empty() {
            assert_eq!(counts(&left, &right), row[2..], "{name}");
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn real_files_have_their_counts_normal_forms_and_proofs() {
    let mut classes: Vec<(String, Tree)> = Vec::new();
    for row in test_table("corpus/expected.tsv")
        .into_iter()
        .filter(|row| row[4].is_empty())
    {
        let path = format!("corpus/{}", row[0]);
        for (defences, expected) in [(Defences::Keep, &row[1]), (Defences::Ignore, &row[2])] {
            let tree = read(&path, defences);
            assert_eq!(
                &Checker::new().count(&tree).unwrap().to_string(),
                expected,
                "{path}"
            );
            let normal = sandeq::canonical(&tree).unwrap();
            let is_or = normal.op(normal.root()) == Op::Gate(Gate::Or);
            let listed = if is_or {
                normal.children(normal.root()).len()
            } else {
                1
            };
            assert_eq!(&listed.to_string(), expected, "{path}");
        }
        let tree = read(&path, Defences::Keep);
        for (_, twin) in classes
            .iter()
            .filter(|(class, _)| *class == row[3] && !class.is_empty())
        {
            assert_proved(&checker(Strategy::Auto), twin, &tree);
        }
        classes.push((row[3].clone(), tree));
    }
}
