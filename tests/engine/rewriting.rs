//! The default strategies are a rule file, a scheduler and an e-graph, and nothing is built in.

use std::cell::RefCell;

use proptest::prelude::*;
use rand::seq::{IteratorRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sandeq::egg::{RewriteScheduler, SearchMatches};
use sandeq::families::Family;
use sandeq::format::read_tree_file;
use sandeq::rules::RuleSet;
use sandeq::saturation::{Bounds, EGraph, Node, Rewrite, Saturation, Scheduler};
use sandeq::{
    Checker, Gate, LimitExceeded, Limits, NodeId, Op, Semantics, Stage, Strategy, Trace, Tree,
    TreeBuilder, Verdict,
};

use crate::common::{NEEDING, sandeq, seeded, test_data, test_table};
use crate::support::{assert_proved, attacks, checker, fold, is_right, pairs, tree};

const REWRITING: [Strategy; 3] = [Strategy::Oriented, Strategy::Guided, Strategy::Auto];

fn rsp() -> RuleSet {
    RuleSet::shipped("rsp").unwrap()
}

fn with_rules(strategy: Strategy, rules: &RuleSet) -> Checker {
    let saturation = Saturation::for_strategy(strategy, rules, Semantics::Sp).unwrap();
    Checker::new().with_procedure(saturation)
}

fn without(rule: &str, strategy: Strategy) -> Checker {
    let directions = format!("{rule}=off").parse().unwrap();
    with_rules(strategy, &rsp().with_directions(&directions).unwrap())
}

fn is_by_rules(verdict: &Verdict) -> bool {
    let stages = [Stage::Insertion, Stage::Oriented, Stage::Guided];
    stages
        .into_iter()
        .any(|it| *verdict == Verdict::equivalent(it))
}

fn generated(family: &str, size: usize, seed: u64) -> sandeq::families::Pair {
    family.parse::<Family>().unwrap().pair(size, seed).unwrap()
}

#[test]
fn a_rule_that_is_taken_out_is_missed_and_no_other_is() {
    for strategy in REWRITING {
        for (missing, ..) in NEEDING {
            let checker = without(missing, strategy);
            for (needed, left, right) in NEEDING {
                let verdict = checker.check(&tree(left), &tree(right));
                let is_as_expected = match strategy {
                    _ if needed != missing => is_by_rules(&verdict),
                    Strategy::Auto => verdict == Verdict::equivalent(Stage::Symbolic),
                    _ => verdict.is_equivalent().is_none(),
                };
                assert!(
                    is_as_expected,
                    "{strategy} without {missing}, on {left}: {verdict:?}"
                );
            }
        }
    }
}

#[test]
fn the_command_gives_a_rule_file_to_each_strategy() {
    let [_, left, right] = <[&str; 3]>::from(NEEDING[8]);
    let check =
        |flags: &[&str]| sandeq(&[&["check", "--json", "--terms", left, right], flags].concat());
    for (strategy, status) in [("oriented", 3), ("guided", 3), ("auto", 0)] {
        let whole = check(&["--strategy", strategy, "--rules", "rules/rsp.rules"]);
        assert_eq!(whole.stdout, check(&["--strategy", strategy]).stdout);
        let lacking = check(&["--strategy", strategy, "--directions", "E10=off"]);
        assert_eq!(lacking.status, status, "{strategy}");
        assert_eq!(lacking.stdout.contains("symbolic"), strategy == "auto");
    }
    assert!(check(&["--rules", "rsp"]).stdout.contains("unrolled"));
}

#[test]
fn sweeps_join_large_trees_under_other_rule_files_too() {
    let pair = generated("two-sided", 1000, 1);
    for strategy in [Strategy::Guided, Strategy::Auto] {
        let checker = with_rules(strategy, &RuleSet::axioms());
        assert_eq!(
            checker.check(&pair.left, &pair.right),
            Verdict::equivalent(Stage::Guided)
        );
        assert_proved(&checker, &pair.left, &pair.right);
    }
}

/// Searches a rewrite only in the iterations that the function allows for its name.
struct Rationed(fn(&str, usize) -> bool);

impl RewriteScheduler<Node, Bounds> for Rationed {
    fn search_rewrite<'a>(
        &mut self,
        iteration: usize,
        egraph: &EGraph,
        rewrite: &'a Rewrite,
    ) -> Vec<SearchMatches<'a, Node>> {
        assert!(egraph.clean);
        match self.0(rewrite.name.as_str(), iteration) {
            true => rewrite.search(egraph),
            false => Vec::new(),
        }
    }

    fn can_stop(&mut self, iteration: usize) -> bool {
        iteration.is_multiple_of(3)
    }
}

fn rationed(strategy: Strategy, allows: fn(&str, usize) -> bool) -> Checker {
    let scheduler = Scheduler::custom(move || Rationed(allows));
    Checker::new().with_procedure(strategy.saturation().with_scheduler(scheduler))
}

#[test]
fn a_scheduler_that_holds_back_e10_stops_the_default_rewrites() {
    for strategy in REWRITING {
        let checker = rationed(strategy, |name, _| name != "E10");
        let [of_and, of_sand] =
            [8, 9].map(|it| checker.check(&tree(NEEDING[it].1), &tree(NEEDING[it].2)));
        assert!(is_by_rules(&of_sand), "{strategy}");
        match strategy {
            Strategy::Auto => assert_eq!(of_and, Verdict::equivalent(Stage::Symbolic)),
            _ => assert!(
                of_and.to_string().contains("the scheduler stopped"),
                "{of_and}"
            ),
        }
    }
}

#[test]
fn a_scheduler_drives_the_sweeps_of_a_large_pair() {
    let pair = generated("refactored", 3000, 1);
    let check = |allows| rationed(Strategy::Auto, allows).check(&pair.left, &pair.right);
    assert_eq!(
        check(|_, iteration| iteration.is_multiple_of(3)),
        Verdict::equivalent(Stage::Guided)
    );
    assert!(!is_by_rules(&check(|name, _| name != "E10")));
}

/// Asserts that the trace names a rule, or congruence, for each class that was lost.
#[track_caller]
fn assert_accounts_for_every_union(trace: &Trace) {
    let (rules, mut unions) = (rsp(), 0);
    for line in &trace[1..] {
        for (name, count) in &line.applied {
            let is_rule = rules.schemes().iter().any(|it| it.name() == name);
            assert!(is_rule || name == "congruence", "{name}");
            unions += *count as usize;
        }
        assert_eq!(line.nodes - line.classes, unions, "{trace:?}");
    }
}

#[test]
fn every_union_in_a_large_pair_has_its_rule() {
    for (family, size) in [
        ("two-sided", 1000),
        ("near-miss", 1000),
        ("expanded-and", 8),
        ("tautology", 11),
    ] {
        let pair = generated(family, size, 1);
        let (_, trace) = Checker::new().check_traced(&pair.left, &pair.right);
        assert_accounts_for_every_union(&trace);
        assert!(
            family == "tautology" || trace.iter().any(|it| it.classes < it.nodes),
            "{family}"
        );
    }
}

#[test]
fn the_trace_and_the_log_name_the_rules() {
    let terms = [
        "SAND(k, OR(a, AND(l, OR(b, OR(c)))))",
        "OR(SAND(k, a), SAND(k, AND(l, b)), SAND(k, AND(c, l)))",
    ];
    for strategy in REWRITING {
        let (_, trace) = checker(strategy).check_traced(&tree(terms[0]), &tree(terms[1]));
        let has = |lines: &[sandeq::Iteration], rule| {
            lines
                .iter()
                .flat_map(|it| &it.applied)
                .any(|it| it.0 == rule)
        };
        assert!(
            has(&trace[..1], "E5") && has(&trace[1..], "E10") && has(&trace[1..], "E10'"),
            "{trace:?}"
        );
        let log = sandeq(&[
            "check",
            "-vv",
            "--strategy",
            strategy.name(),
            "--terms",
            terms[0],
            terms[1],
        ])
        .stderr;
        let last = trace.last().unwrap();
        assert_eq!(
            log.matches("union of classes").count(),
            last.nodes - last.classes
        );
        assert!(
            log.contains(" by E10\n") && log.contains(" by E10'\n"),
            "{log}"
        );
    }
}

#[test]
fn the_canonical_form_comes_from_the_checkers_own_rules() {
    let (needs_e10, needs_none) = (tree(NEEDING[8].1), tree("AND(b, a)"));
    for checker in [
        without("E10", Strategy::Auto),
        rationed(Strategy::Auto, |name, _| name != "E10"),
    ] {
        assert_eq!(checker.canonical(&needs_e10), Err(LimitExceeded::Rules));
        assert_eq!(checker.canonical(&needs_none), Ok(tree("AND(a, b)")));
    }
    let canon = |flags: &[&str]| {
        sandeq(
            &[
                &["canon", "--strategy", "auto", "--terms", NEEDING[8].1],
                flags,
            ]
            .concat(),
        )
    };
    assert_eq!(canon(&["--rules", "axioms"]).stdout.trim(), NEEDING[8].2);
    assert_eq!(canon(&["--directions", "E10=off"]).status, 3);
}

#[test]
fn ac_takes_linear_work_on_a_deep_nest_and_on_a_power() {
    for (family, size, work) in [
        ("nested-or", 30_000, 3_000_000),
        ("binomial", 128, 3_000_000),
    ] {
        let (pair, limits) = (
            generated(family, size, 1),
            Limits::default().with_max_work(work),
        );
        let verdict = checker(Strategy::Ac)
            .with_limits(limits)
            .check(&pair.left, &pair.right);
        assert_eq!(verdict, Verdict::equivalent(Stage::Ac), "{family}");
    }
}

/// `tree`, shuffled, and distributed at half of the gates where that makes few enough copies.
fn refactored(tree: &Tree, random: &mut ChaCha8Rng) -> Tree {
    const MOST_COPIED_NODES: usize = 2000;
    let random = RefCell::new(random);
    let shuffled = |gate: Gate, mut children: Vec<Tree>| {
        if gate.is_commutative() {
            children.shuffle(&mut *random.borrow_mut());
        }
        Tree::gate(gate, children).unwrap()
    };
    let build = |gate: Gate, children: Vec<Tree>| {
        let nodes: usize = children.iter().map(Tree::node_count).sum();
        let is_choice = |&place: &usize| {
            let (child, top) = (&children[place], children[place].root());
            child.op(top) == Op::Gate(Gate::Or)
                && nodes * child.children(top).len() <= MOST_COPIED_NODES
        };
        let choice = (0..children.len())
            .filter(is_choice)
            .choose(&mut *random.borrow_mut());
        let Some(place) = choice.filter(|_| gate != Gate::Or && random.borrow_mut().random())
        else {
            return shuffled(gate, children);
        };
        let product = |&alternative: &NodeId| {
            let (mut factors, mut builder) = (children.clone(), TreeBuilder::new());
            builder.subtree(&children[place], alternative).unwrap();
            factors[place] = builder.finish().unwrap();
            shuffled(gate, factors)
        };
        let alternatives = children[place].children(children[place].root());
        shuffled(Gate::Or, alternatives.iter().map(product).collect())
    };
    fold(tree, crate::support::tree, build)
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn real_trees_that_are_refactored_on_both_sides_need_no_fallback() {
    let (mut stages, mut random) = (Vec::new(), ChaCha8Rng::seed_from_u64(1));
    for row in test_table("corpus/expected.tsv")
        .iter()
        .filter(|row| row[4].is_empty())
    {
        let path = test_data(&format!("corpus/{}", row[0]));
        let real = read_tree_file(path, &Default::default()).unwrap().value;
        for _ in 0..3 {
            let [left, right] = [(); 2].map(|()| refactored(&real, &mut random));
            let verdict = Checker::new().check(&left, &right);
            assert_eq!(verdict.is_equivalent(), Some(true), "{}", row[0]);
            stages.extend(verdict.decided_by());
        }
    }
    let count = |stage| stages.iter().filter(|&&it| it == stage).count();
    assert!(
        count(Stage::Oriented) > 50 && count(Stage::Guided) > 10,
        "{stages:?}"
    );
    assert!(count(Stage::Symbolic) * 100 <= stages.len(), "{stages:?}");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_missing_rule_gives_a_wrong_verdict((left, right) in pairs(), missing in 0..NEEDING.len()) {
        for strategy in REWRITING {
            let limits = Limits::default().with_max_work(20_000_000);
            let verdict = without(NEEDING[missing].0, strategy).with_limits(limits).check(&left, &right);
            match strategy {
                Strategy::Auto => prop_assert!(is_right(&verdict, &attacks(&left), &attacks(&right))),
                _ => prop_assert!(
                    verdict.is_equivalent().is_none() || is_by_rules(&verdict) && attacks(&left) == attacks(&right)
                ),
            }
        }
    }

    #[test]
    fn a_scheduler_that_only_delays_changes_no_verdict((left, right) in pairs()) {
        for strategy in REWRITING {
            let verdict = rationed(strategy, |_, iteration| iteration.is_multiple_of(3)).check(&left, &right);
            prop_assert!(is_right(&verdict, &attacks(&left), &attacks(&right)), "{}: {:?}", strategy, verdict);
        }
    }

    #[test]
    fn every_union_has_its_rule((left, right) in pairs()) {
        for strategy in [Strategy::Oriented, Strategy::Guided, Strategy::Ac] {
            assert_accounts_for_every_union(&checker(strategy).check_traced(&left, &right).1);
        }
    }
}
