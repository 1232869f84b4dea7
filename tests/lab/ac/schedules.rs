//! Every schedule against the oracle.

use std::num::NonZeroU32;

use proptest::prelude::*;
use sandeq::egg::{RewriteScheduler, SearchMatches};
use sandeq::rules::RuleSet;
use sandeq::saturation::ac::Order;
use sandeq::saturation::{Bounds, EGraph, Node, Rewrite, Saturation, Scheduler};
use sandeq::semantics::AttackSet;
use sandeq::{Advise, Checker, Gate, Limits, Meter, Setting, Tree, Verdict};

use super::{answer, checked, checker, shipped};
use crate::common::{seeded, trees};
use crate::{assert_has, tree};

/// Each order, with and without subsumption, under a simple scheduler and one that bans often.
fn schedules(saturation: &Saturation) -> Vec<(String, Saturation)> {
    let strict = Scheduler::backoff(NonZeroU32::MIN, NonZeroU32::MIN);
    let mut all = Vec::new();
    for order in [Order::Innermost, Order::Outermost, Order::All] {
        for subsumes in [true, false] {
            for (name, scheduler) in [("simple", Scheduler::simple()), ("backoff", strict.clone())]
            {
                let saturation = saturation
                    .clone()
                    .with_order(order)
                    .with_subsumption(subsumes);
                all.push((
                    format!("{order:?} {subsumes} {name}"),
                    saturation.with_scheduler(scheduler),
                ));
            }
        }
    }
    all
}

/// Every tree over two actions with this many nodes.
pub fn trees_with(nodes: usize) -> Vec<Tree> {
    fn forests(nodes: usize) -> Vec<Vec<Tree>> {
        let mut all = Vec::from_iter((nodes == 0).then(Vec::new));
        for first in 1..=nodes {
            let rests = forests(nodes - first);
            for head in trees_with(first) {
                all.extend(
                    rests
                        .iter()
                        .map(|rest| [std::slice::from_ref(&head), rest].concat()),
                );
            }
        }
        all
    }
    let gates = |forest: Vec<Tree>| Gate::ALL.map(|gate| Tree::gate(gate, forest.clone()).unwrap());
    match nodes {
        1 => vec![tree("a"), tree("b")],
        _ => forests(nodes - 1).into_iter().flat_map(gates).collect(),
    }
}

#[test]
fn every_small_tree_agrees_with_the_oracle_under_each_schedule() {
    let small = Vec::from_iter((1..=5).flat_map(trees_with));
    let meanings = Vec::from_iter(small.iter().map(|it| AttackSet::of(it).unwrap()));
    let first_alike = Vec::from_iter(
        meanings
            .iter()
            .map(|it| meanings.iter().position(|other| other == it).unwrap()),
    );
    for (name, saturation) in schedules(&shipped("rsp")) {
        let checker = checker(&saturation);
        for (place, tree) in small.iter().enumerate() {
            for other in [first_alike[place], place / 2] {
                let verdict = checker.check(tree, &small[other]);
                let expected = first_alike[place] == first_alike[other];
                assert_eq!(
                    verdict.is_equivalent(),
                    Some(expected),
                    "{name}: {tree} against {}",
                    small[other]
                );
            }
        }
    }
}

#[test]
fn every_small_tree_has_the_same_normal_form_by_the_general_matcher() {
    // Without subsumption, distribution does not use its own applier.
    let rsp = shipped("rsp").with_subsumption(false);
    for tree in (1..=6).flat_map(trees_with) {
        let extracted = rsp.canonical(&tree, &Meter::new(Limits::default()));
        assert_eq!(extracted.unwrap(), sandeq::canonical(&tree).unwrap());
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn the_small_pairs_get_their_verdicts() {
    let text = std::fs::read_to_string(crate::common::test_data("small-pairs.jsonl")).unwrap();
    let checker = Checker::new().with_strategy(sandeq::Strategy::Ac);
    for line in text.lines() {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let [left, right] = ["left", "right"].map(|side| tree(row[side].as_str().unwrap()));
        let expected = row["only_left"] == 0 && row["only_right"] == 0;
        assert_eq!(
            checker.check(&left, &right).is_equivalent(),
            Some(expected),
            "{line}"
        );
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn real_files_have_the_same_canonical_form_by_the_general_matcher() {
    // Under a bound on term size, distribution does not use its own applier.
    let (rsp, mut compared) = (shipped("rsp").with_max_term_size(u32::MAX), 0);
    for row in crate::common::test_table("corpus/expected.tsv") {
        if row[1].parse().is_ok_and(|attacks: u64| attacks <= 5000) {
            let path = crate::common::test_data(&format!("corpus/{}", row[0]));
            let tree = sandeq::format::read_tree_file(path, &Default::default())
                .unwrap()
                .value;
            let extracted = rsp.canonical(&tree, &Meter::new(Limits::default()));
            assert!(
                extracted.unwrap() == sandeq::canonical(&tree).unwrap(),
                "{}",
                row[0]
            );
            compared += 1;
        }
    }
    assert!(compared > 50);
}

#[test]
fn the_orders_start_at_opposite_ends() {
    let (left, right) = (tree("SAND(k, OR(a, AND(l, OR(b, c))))"), tree("z"));
    let first = |order| {
        let (_, trace) = checker(&shipped("rsp").with_order(order)).check_traced(&left, &right);
        Vec::from_iter(trace[1].applied.iter().map(|it| it.0.to_string())).join(" ")
    };
    let orders = [Order::Innermost, Order::Outermost, Order::All];
    assert_eq!(orders.map(first), ["E10", "E10'", "E10 E10'"]);
}

/// Searches one rewrite, by its name, only in the iterations that the function allows.
struct Rationed(&'static str, fn(usize) -> bool);

impl RewriteScheduler<Node, Bounds> for Rationed {
    fn search_rewrite<'a>(
        &mut self,
        iteration: usize,
        egraph: &EGraph,
        rewrite: &'a Rewrite,
    ) -> Vec<SearchMatches<'a, Node>> {
        match rewrite.name.as_str() != self.0 || self.1(iteration) {
            true => rewrite.search(egraph),
            false => Vec::new(),
        }
    }

    fn can_stop(&mut self, iteration: usize) -> bool {
        iteration.is_multiple_of(3)
    }
}

#[test]
fn a_scheduler_may_delay_a_rule_and_is_not_believed_if_it_drops_one() {
    let (left, right) = ("AND(OR(a, b), OR(c, d))", "AND(OR(a, b), c)");
    let rationed =
        |allows| shipped("rsp").with_scheduler(Scheduler::custom(move || Rationed("E10", allows)));
    assert_eq!(
        answer(&rationed(|it| it.is_multiple_of(3)), left, right),
        Some(false)
    );
    let verdict = checker(&rationed(|_| false)).check(&tree(left), &tree(right));
    assert_has(&format!("{verdict:?}"), "the scheduler stopped");
}

#[test]
fn a_bound_that_holds_rewrites_back_is_named() {
    for (saturation, setting) in [
        (shipped("rsp").with_max_term_size(3), Setting::MaxTermSize),
        (
            shipped("rsp").with_max_iterations(0),
            Setting::MaxIterations,
        ),
    ] {
        let verdict = checker(&saturation).check(&tree("SAND(a, OR(b, c))"), &tree("a"));
        let Verdict::Undecided(reason) = verdict else {
            panic!("{verdict:?}");
        };
        assert_eq!(reason.advice()[0].setting(), setting);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_set_or_schedule_gives_a_wrong_verdict(
        left in trees(),
        other in trees(),
        is_copy: bool,
        name in prop::sample::select(Vec::from_iter(RuleSet::shipped_names())),
        schedule in 0..12_usize,
    ) {
        let right = if is_copy { sandeq::canonical(&left).unwrap() } else { other };
        let (_, saturation) = &schedules(&shipped(name))[schedule];
        let limits = Limits::default().with_max_work(300_000);
        let answer = checked(&checker(saturation).with_limits(limits), &left, &right);
        prop_assert!(answer != Some(false) || saturation.is_complete());
    }
}
