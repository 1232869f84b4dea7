//! Each n-ary rewrite against the unrolled instances of its scheme, which are its literal reading.

use sandeq::egg::{AstSize, Runner};
use sandeq::rules::{Arity, RuleSet, Scheme};
use sandeq::saturation::{Bounds, Node, NormalFormCost, Saturation};
use sandeq::{Checker, Limits, Meter, Semantics, Strategy, Trace};

use super::schedules::trees_with;
use crate::expression;

fn rsp() -> RuleSet {
    RuleSet::shipped("rsp").unwrap()
}

/// The rules of `set` that have these names.
fn only(set: &str, names: &[&str]) -> RuleSet {
    let rules = RuleSet::shipped(set).unwrap().to_string();
    let is_named = |line: &&str| names.contains(&line.split(':').next().unwrap());
    Vec::from_iter(rules.lines().filter(is_named))
        .join("\n")
        .parse()
        .unwrap()
}

/// The rule alone, but for the commutativity that it is stated modulo.
fn alone(scheme: &Scheme) -> RuleSet {
    only("rsp", &["E1", "E2", scheme.name()])
}

#[test]
fn each_rewrite_does_all_that_its_instances_do() {
    for scheme in rsp().schemes() {
        let saturation = Saturation::modulo_ac(&alone(scheme)).unwrap();
        let instances = scheme.instances(Arity::new(4).unwrap());
        assert!(!instances.is_empty());
        for instance in instances {
            let (left, right) = (&instance.left, &instance.right);
            // Here the structural rules are smart constructors.
            let verdict = Checker::new()
                .with_procedure(saturation.clone())
                .check(left, right);
            assert_eq!(verdict.is_equivalent(), Some(true), "{left} = {right}");
            // Here they are searched and applied like any other.
            let runner =
                Runner::<Node, Bounds>::default().with_time_limit(std::time::Duration::MAX);
            let runner = runner
                .with_expr(&expression(left))
                .with_expr(&expression(right));
            let Runner { egraph, roots, .. } = runner.run(saturation.rewrites());
            assert_eq!(
                egraph.find(roots[0]),
                egraph.find(roots[1]),
                "{left} = {right}"
            );
            // And here distribution has its own appliers.
            for strategy in [Strategy::Oriented, Strategy::Guided] {
                let verdict = Checker::new().with_strategy(strategy).check(left, right);
                assert_eq!(
                    verdict.is_equivalent(),
                    Some(true),
                    "{strategy}: {left} = {right}"
                );
            }
        }
    }
}

/// Asserts that the unrolled instances of `rules` derive whatever their n-ary rewrites make of
/// each small tree, and that those change some tree.
fn assert_no_stronger_than_unrolled(rules: &RuleSet, trees: &[sandeq::Tree]) {
    let n_ary = Saturation::for_strategy(Strategy::Oriented, rules, Semantics::Sp).unwrap();
    let both_ways = rules
        .clone()
        .with_directions(&"both".parse().unwrap())
        .unwrap();
    let unrolled =
        [rules, &both_ways].map(|it| Saturation::new(it, Arity::new(4).unwrap()).unwrap());
    let mut changed = 0;
    for tree in trees {
        let meter = Meter::new(Limits::default());
        let explored = n_ary.explore(&[tree], &meter, &mut Trace::new()).unwrap();
        let root = explored.roots()[0];
        for result in [
            explored.extract(root, NormalFormCost, &meter),
            explored.extract(root, AstSize, &meter),
        ] {
            let result = result.unwrap();
            let derives = |it: &Saturation| {
                Checker::new()
                    .with_procedure(it.clone())
                    .check(tree, &result)
                    .is_equivalent()
                    == Some(true)
            };
            assert!(
                unrolled.iter().any(derives),
                "{tree} became {result} under\n{rules}"
            );
            changed += usize::from(result.node_count() != tree.node_count());
        }
    }
    assert!(changed > 0 || rules.schemes().len() == 2, "{rules}");
}

#[test]
fn no_rewrite_does_more_than_its_instances_do() {
    let small = Vec::from_iter((1..=5).flat_map(trees_with));
    for scheme in rsp().schemes() {
        assert_no_stronger_than_unrolled(&alone(scheme), &small);
    }
}

#[test]
fn the_appliers_of_distribution_do_no_more_than_its_instances_do() {
    let trees = [
        "AND(OR(a, b), OR(c, d))",
        "AND(OR(a, b), OR(a, b), c)",
        "SAND(OR(a, b), k, OR(c, d))",
        "SAND(OR(a, SAND(a, a)), OR(a, SAND(a, a)))",
        "SAND(k, OR(a, AND(l, OR(b, c))))",
    ];
    assert_no_stronger_than_unrolled(&rsp(), &trees.map(crate::tree));
}
