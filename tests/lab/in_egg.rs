//! The language and the rewrites, used as any egg program would use them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;
use sandeq::egg::{
    self, Language, Pattern, RecExpr, RewriteScheduler, Runner, SearchMatches, Searcher,
    StopReason, rewrite,
};
use sandeq::rules::RuleSet;
use sandeq::saturation::{Bounds, EGraph, Node, Rewrite, Saturation, Scheduler, Stop};
use sandeq::{
    Checker, Gate, LimitExceeded, Limits, Meter, Op, Stage, Strategy, Trace, Tree, Verdict,
};

use crate::common::{seeded, trees};
use crate::{are_equivalent, assert_has, expression, tree};

fn choices(count: usize) -> Tree {
    let choices = Vec::from_iter((0..count).map(|i| format!("OR(a{i}, b{i})")));
    tree(&format!("SAND({})", choices.join(", ")))
}

/// Searches a pattern of its own before each rewrite, and counts the searches.
struct Curious(Arc<AtomicUsize>);

impl RewriteScheduler<Node, Bounds> for Curious {
    fn search_rewrite<'a>(
        &mut self,
        _: usize,
        egraph: &EGraph,
        rewrite: &'a Rewrite,
    ) -> Vec<SearchMatches<'a, Node>> {
        let pattern: Pattern<Node> = "(OR ?a ?b)".parse().unwrap();
        let nodes = egraph.classes().flat_map(|class| &class.nodes);
        let binary = nodes.filter(|it| it.op() == Op::Gate(Gate::Or) && it.len() == 2);
        assert_eq!(pattern.n_matches(egraph), binary.count());
        let labelled: Pattern<Node> = "(OR a0 ?other)".parse().unwrap();
        assert_eq!(labelled.n_matches(egraph), 1);
        self.0.fetch_add(1, Ordering::Relaxed);
        rewrite.search(egraph)
    }
}

#[test]
fn a_scheduler_can_search_its_own_patterns_at_any_size() {
    for strategy in [Strategy::Ac, Strategy::Oriented, Strategy::Guided] {
        for count in [2, 6, 7, 9] {
            let searches = Arc::new(AtomicUsize::new(0));
            let counter = searches.clone();
            let scheduler = Scheduler::custom(move || Curious(counter.clone()));
            let checker =
                Checker::new().with_procedure(strategy.saturation().with_scheduler(scheduler));
            let nested = Tree::gate(Gate::And, [choices(count), tree("k")]).unwrap();
            let listed = sandeq::canonical(&nested).unwrap();
            assert_eq!(checker.check(&nested, &listed).is_equivalent(), Some(true));
            assert!(searches.load(Ordering::Relaxed) > 1, "{strategy} {count}");
        }
    }
}

fn in_eggs_runner(runner: Runner<Node, Bounds>, trees: [&Tree; 2]) -> Runner<Node, Bounds> {
    let runner = runner
        .with_expr(&expression(trees[0]))
        .with_expr(&expression(trees[1]));
    let runner = runner
        .with_time_limit(std::time::Duration::MAX)
        .with_node_limit(600);
    runner.run(Strategy::Auto.saturation().rewrites())
}

fn has_joined(runner: &Runner<Node, Bounds>) -> bool {
    runner.egraph.find(runner.roots[0]) == runner.egraph.find(runner.roots[1])
}

#[test]
fn eggs_runner_sorts_what_a_union_has_left_unsorted() {
    let trees = [
        tree("OR(AND(a, b, c), d)"),
        tree("OR(d, AND(AND(b, c), a))"),
    ];
    let runner = in_eggs_runner(Runner::default(), trees.each_ref());
    assert!(matches!(runner.stop_reason, Some(StopReason::Saturated)) && has_joined(&runner));
}

#[test]
fn eggs_explanations_name_our_rules() {
    let trees = [tree("AND(k, OR(a, b))"), tree("OR(AND(k, a), AND(b, k))")];
    let mut runner = in_eggs_runner(
        Runner::default().with_explanations_enabled(),
        trees.each_ref(),
    );
    let mut explanation =
        runner.explain_equivalence(&expression(&trees[0]), &expression(&trees[1]));
    assert_has(&explanation.get_flat_string(), "E10");
}

#[test]
fn a_rewrite_of_ones_own_stands_in_for_a_rule() {
    let (left, right) = (
        tree("AND(z, SAND(k, OR(a, b)))"),
        tree("AND(OR(SAND(k, b), SAND(k, a)), z)"),
    );
    let lacking = RuleSet::shipped("rsp")
        .unwrap()
        .with_directions(&"E10'=off".parse().unwrap())
        .unwrap();
    for load in [Saturation::modulo_ac, |rules: &RuleSet| {
        Saturation::new(rules, rules.arity())
    }] {
        let lacking = load(&lacking).unwrap();
        let own = rewrite!("mine"; "(SAND ?k (OR ?a ?b))" => "(OR (SAND ?k ?a) (SAND ?k ?b))");
        let check = |saturation| {
            Checker::new()
                .with_procedure(saturation)
                .check_traced(&left, &right)
        };
        assert_eq!(check(lacking.clone()).0.is_equivalent(), None);
        let (verdict, trace) = check(lacking.with_rewrite(own));
        assert_eq!(verdict.is_equivalent(), Some(true));
        assert!(
            trace
                .iter()
                .flat_map(|it| &it.applied)
                .any(|it| it.0 == "mine")
        );
    }
}

#[test]
fn an_unsound_rewrite_of_ones_own_gives_no_wrong_answer() {
    for strategy in [
        Strategy::Ac,
        Strategy::Oriented,
        Strategy::Guided,
        Strategy::Unrolled,
    ] {
        let saturation = (strategy.saturation())
            .with_rewrite(rewrite!("idempotent"; "(AND ?a ?a)" => "?a"))
            .with_rewrite(rewrite!("invent"; "(SAND ?a ?a)" => "unheard-of"));
        let checker = Checker::new().with_procedure(saturation);
        assert_ne!(
            checker
                .check(&tree("AND(a, a)"), &tree("a"))
                .is_equivalent(),
            Some(true)
        );
        assert_eq!(
            checker.check(&tree("a"), &tree("b")).is_equivalent(),
            Some(false)
        );
        for wrong in ["AND(a, a)", "SAND(a, a)"] {
            assert_eq!(checker.canonical(&tree(wrong)), Err(LimitExceeded::Rules));
        }
    }
}

#[test]
fn the_egraph_keeps_its_labels_and_egg_can_print_them() {
    let (original, meter) = (
        tree(r#"AND("say \"hi\"", OR(pick lock, OPP(guard)))"#),
        Meter::new(Limits::default()),
    );
    for strategy in [Strategy::Ac, Strategy::Unrolled] {
        let saturation = strategy.saturation().with_max_iterations(1);
        let explored = saturation
            .explore(&[&original], &meter, &mut Trace::new())
            .unwrap();
        let (root, mut egraph) = (explored.roots()[0], explored.into_egraph());
        let dot = egraph.dot().to_string();
        for label in [
            r#""pick lock""#,
            r#""OPP(guard)""#,
            r#""say %22hi%22""#,
            r#""AND""#,
        ] {
            assert_has(&dot, label);
        }
        let (_, smallest) = egg::Extractor::new(&egraph, egg::AstSize).find_best(root);
        let reparsed: RecExpr<Node> = smallest.to_string().parse().unwrap();
        assert_eq!(egraph.lookup_expr(&reparsed), Some(root));

        egraph.add_expr(&"newcomer".parse().unwrap());
        let copy = egraph.clone();
        let labels = copy.nodes().iter().filter_map(|node| match node {
            Node::Action(id) => Some(copy.analysis.action(*id).label),
            Node::Gate(..) => None,
        });
        assert_eq!(
            Vec::from_iter(labels),
            [r#"say "hi""#, "pick lock", "guard", "newcomer"]
        );
    }
}

#[test]
fn only_gates_have_children_in_eggs_syntax() {
    assert!("(XOR a b)".parse::<RecExpr<Node>>().is_err());
    assert_eq!(
        "(sand OR b)".parse::<RecExpr<Node>>().unwrap().to_string(),
        "(SAND OR b)"
    );
}

#[test]
fn the_egraph_is_there_after_a_limit() {
    let (large, all) = (
        Tree::gate(Gate::And, [choices(7), choices(8)]).unwrap(),
        Limits::default(),
    );
    for strategy in [Strategy::Ac, Strategy::Unrolled] {
        for (limits, limit) in [
            (all.with_max_nodes(1500), LimitExceeded::Nodes(1500)),
            (all.with_max_work(100_000), LimitExceeded::Work(100_000)),
        ] {
            let (meter, mut trace) = (Meter::new(limits), Trace::new());
            let explored = strategy
                .saturation()
                .explore_until_limit(&[&large], &meter, &mut trace)
                .unwrap();
            assert_eq!(explored.stop(), Stop::Limit(limit));
            assert!(explored.egraph().clean && explored.egraph().total_size() > 2 * trace[0].nodes);
            let smallest = explored
                .extract(explored.roots()[0], egg::AstSize, &Meter::new(all))
                .unwrap();
            assert_eq!(
                Checker::new().check(&smallest, &large),
                Verdict::equivalent(Stage::Insertion)
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn saturated_in_eggs_runner_means_that_equivalent_trees_are_joined(left in trees(), other in trees(), is_copy: bool) {
        let right = if is_copy { sandeq::canonical(&left).unwrap() } else { other };
        let runner = in_eggs_runner(Runner::default(), [&left, &right]);
        if has_joined(&runner) || matches!(runner.stop_reason, Some(StopReason::Saturated)) {
            prop_assert_eq!(has_joined(&runner), are_equivalent(&left, &right), "{} against {}", left, right);
        }
    }
}
