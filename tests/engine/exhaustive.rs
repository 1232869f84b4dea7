//! Every small tree over two actions, against the oracle.

use sandeq::rules::{Arity, RuleSet};
use sandeq::saturation::Saturation;
use sandeq::semantics::AttackSet;
use sandeq::{Checker, Gate, Limits, Strategy, Tree};

use crate::support::{COMPLETE, attacks, checker, is_right, tree};

/// Every tree with up to `most` nodes.
fn all_trees(most: usize) -> Vec<Tree> {
    // By their number of nodes.
    let mut trees: Vec<Vec<Tree>> = vec![vec![], vec![tree("a"), tree("b")]];
    let mut forests: Vec<Vec<Vec<Tree>>> = vec![vec![vec![]]];
    for size in 1..most {
        let extend = |first: usize| {
            let (heads, tails) = (&trees[first], &forests[size - first]);
            heads.iter().flat_map(move |head| {
                tails
                    .iter()
                    .map(move |tail| [std::slice::from_ref(head), tail].concat())
            })
        };
        forests.push((1..=size).flat_map(extend).collect());
        let gates =
            |forest: &Vec<Tree>| Gate::ALL.map(|gate| Tree::gate(gate, forest.clone()).unwrap());
        trees.push(forests[size].iter().flat_map(gates).collect());
    }
    trees.concat()
}

/// Pairs, by how a checker fails on them.
#[derive(Debug, Default, PartialEq)]
struct Faults {
    wrong: Vec<String>,
    undecided_equivalent: Vec<String>,
    undecided_different: Vec<String>,
}

/// Checks each tree against the first of its class, and those against each other.
fn faults(checker: &Checker, most_nodes: usize) -> Faults {
    let mut classes: Vec<(Tree, AttackSet)> = Vec::new();
    let mut faults = Faults::default();
    for tree in all_trees(most_nodes) {
        let meaning = attacks(&tree);
        let class = classes.iter().position(|(_, known)| *known == meaning);
        for (other, known) in class.map_or(&classes[..], |class| &classes[class..=class]) {
            let verdict = checker.check(&tree, other);
            let list = match verdict.is_equivalent() {
                Some(_) if is_right(&verdict, &meaning, known) => continue,
                Some(_) => &mut faults.wrong,
                None if class.is_some() => &mut faults.undecided_equivalent,
                None => &mut faults.undecided_different,
            };
            list.push(format!("{tree} against {other}"));
        }
        if class.is_none() {
            classes.push((tree, meaning));
        }
    }
    faults
}

/// Saturation with the axioms, as `edit` leaves their text.
fn unrolled(edit: impl Fn(String) -> String) -> Checker {
    let rules = edit(RuleSet::axioms().to_string()).parse().unwrap();
    let saturation = Saturation::with_unchecked_rules(&rules, Arity::default()).unwrap();
    let limits = Limits::default().with_max_work(1_000_000);
    Checker::new()
        .with_procedure(saturation)
        .with_limits(limits)
}

#[test]
fn the_enumeration_misses_no_tree() {
    // 2 leaves; 3 × 2 unary gates; 3 × (6 + 2 × 2) gates of three nodes.
    assert_eq!(all_trees(3).len(), 2 + 6 + 30);
}

#[test]
fn each_complete_stage_alone_agrees_with_the_oracle() {
    for strategy in COMPLETE {
        assert_eq!(
            faults(&checker(strategy), 6),
            Faults::default(),
            "{strategy}"
        );
    }
}

#[test]
fn restriction_alone_refutes_every_small_difference() {
    let faults = faults(&checker(Strategy::Restriction), 5);
    assert_eq!([faults.wrong, faults.undecided_different].concat(), [""; 0]);
}

#[test]
fn unrolled_agrees_with_the_oracle() {
    assert_eq!(faults(&checker(Strategy::Unrolled), 4), Faults::default());
}

#[test]
fn an_unsound_rule_is_noticed() {
    for rule in ["AND(A, A) => A", "SAND(A, B) => SAND(B, A)"] {
        let faults = faults(&unrolled(|axioms| format!("{axioms}\n{rule}")), 3);
        assert_ne!(faults.wrong, [""; 0], "{rule}");
    }
}

#[test]
fn a_missing_rule_is_noticed_and_gives_no_wrong_verdict() {
    assert_eq!(faults(&unrolled(|axioms| axioms), 3), Faults::default());
    for name in ["E1", "E2", "E5", "E6", "E6'", "E11"] {
        let without = |axioms: String| {
            let is_kept = |line: &&str| !line.starts_with(&format!("{name}:"));
            Vec::from_iter(axioms.lines().filter(is_kept)).join("\n")
        };
        let faults = faults(&unrolled(without), 3);
        assert_ne!(faults.undecided_equivalent, [""; 0], "{name}");
        assert_eq!(faults.wrong, [""; 0], "{name}");
    }
}
