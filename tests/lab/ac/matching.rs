//! What rules match, and what a set of them may conclude.

use sandeq::families::Family;
use sandeq::rules::RuleSet;
use sandeq::saturation::{RuleFault, Saturation};
use sandeq::{Checker, Meter, Trace, egg};

use super::{answer, checked, checker, shipped, with_rules};
use crate::common::NEEDING;
use crate::{assert_has, tree};

const NO_DISTRIBUTION: &str = "E10=off,E10'=off";

#[test]
fn each_rule_of_rsp_is_missed_when_it_is_taken_out() {
    let small: Family = "small".parse().unwrap();
    for (missing, ..) in NEEDING {
        let lacking = with_rules(&format!("{missing}=off"), "");
        for (needed, left, right) in NEEDING {
            let expected = (needed != missing).then_some(true);
            assert_eq!(
                answer(&lacking, left, right),
                expected,
                "{left} without {missing}"
            );
        }
        for pair in (0..40).map(|seed| small.pair(8, seed).unwrap()) {
            assert_ne!(
                checked(&checker(&lacking), &pair.left, &pair.right),
                Some(false)
            );
        }
    }
}

#[test]
fn completeness_goes_by_equations_and_not_by_names() {
    let own = "
        share:  OR(AND(Rest.., Each)..) <= AND(OR(Each..), Rest..)
        steps:  SAND(P.., OR(Q..), R..) => OR(SAND(P.., Q, R..)..)
        once:   OR(U.., T, V.., T, W..) => OR(U.., T, V.., W..)
        swap:   OR(L.., M, N, R..) = OR(L.., N, M, R..)
        AND(permute(K..)) => AND(K..)
        OR(L.., OR(M..), R..) => OR(L.., M.., R..)
        AND(AND(M..), R..) = AND(R.., M..)
        SAND(L.., SAND(M..), R..) => SAND(L.., M.., R..)
        T <= OR(T)
        AND(U) = U
        SAND(V) => V";
    let saturation = with_rules("off", own);
    assert!(saturation.is_complete());
    assert_eq!(
        answer(&saturation, "AND(a, OR(b, c))", "AND(a, b)"),
        Some(false)
    );

    for (rule, weaker) in [
        ("E10'", "SAND(X.., OR(Y..)) => OR(SAND(X.., Y)..)"),
        ("E10", "AND(X.., OR(Y..)) <= OR(AND(X.., Y)..)"),
        ("E4'", "SAND(SAND(Y..), Z..) => SAND(Y.., Z..)"),
        ("E2", "AND(A, B) = AND(B, A)"),
    ] {
        let saturation = with_rules(&format!("{rule}=off"), weaker);
        assert_eq!(answer(&saturation, "a", "b"), None, "{weaker}");
    }
    let complete = RuleSet::shipped_names().filter(|name| shipped(name).is_complete());
    assert_eq!(Vec::from_iter(complete), ["axioms", "rsp"]);
}

#[test]
fn textbook_rules_for_binary_gates_hold_at_any_width() {
    let commute = "OR(A, B) = OR(B, A)\nAND(A, B) => AND(B, A)\n";
    let regroup = "OR(OR(A, B), C) = OR(A, OR(B, C))\nAND(A, AND(B, C)) => AND(AND(A, B), C)\n\
                   SAND(SAND(A, B), C) = SAND(A, SAND(B, C))\n";
    let others = "OR(A, A) = A\nAND(A, OR(B, C)) => OR(AND(A, B), AND(A, C))\n";
    let all = with_rules("off", &[commute, regroup, others].concat());
    for (left, right) in [
        ("OR(a, b, c)", "OR(c, b, a)"),
        ("AND(a, b, c, d, e)", "AND(AND(e, c), b, AND(d, a))"),
        ("SAND(a, b, c, d)", "SAND(SAND(a, b), SAND(c, d))"),
        ("OR(a, b, a, b)", "OR(b, a)"),
        ("OR(a, a, a)", "a"),
        (
            "AND(k, OR(a, b, c), l)",
            "OR(AND(l, k, c), AND(k, a, l), AND(b, k, l))",
        ),
    ] {
        assert_eq!(answer(&all, left, right), Some(true), "{left}");
    }
    assert_eq!(answer(&all, "SAND(a, b, c)", "SAND(c, b, a)"), None);
    for half in [commute, regroup] {
        assert_eq!(
            answer(&with_rules("off", half), "OR(a, b, c)", "OR(c, b, a)"),
            None
        );
    }
    let instead = with_rules(
        "E1=off,E2=off,E3=off,E4=off,E4'=off",
        &[commute, regroup].concat(),
    );
    assert!(instead.is_complete());
}

#[test]
fn a_pattern_matches_part_of_a_wider_gate_if_the_file_lets_it_regroup() {
    for (rule, left, right) in [
        (
            "OR(AND(A, B), AND(A, C)) => AND(A, OR(B, C))",
            "OR(AND(k, a, b), z, AND(c, k))",
            "OR(z, AND(k, OR(c, AND(a, b))))",
        ),
        (
            "OR(SAND(X.., Y, Z..)..) => SAND(X.., OR(Y..), Z..)",
            "OR(SAND(p, q, a, r), z, SAND(p, q, b, c, r))",
            "OR(z, SAND(p, q, OR(a, SAND(b, c)), r))",
        ),
        (
            "OR(W.., AND(X.., A), AND(X.., B)) => OR(W.., AND(X.., OR(A, B)))",
            "OR(AND(k, l, a), z, AND(l, b, k))",
            "OR(z, AND(k, l, OR(a, b)))",
        ),
        (
            "SAND(A, OR(B, C)) => OR(SAND(A, B), SAND(A, C))",
            "SAND(p, q, OR(a, b, c))",
            "OR(SAND(p, q, a), SAND(p, q, b), SAND(p, q, c))",
        ),
    ] {
        assert_eq!(
            answer(&with_rules(NO_DISTRIBUTION, rule), left, right),
            Some(true),
            "{rule}"
        );
    }
    let factor = "OR(AND(A, B), AND(A, C)) => AND(A, OR(B, C))";
    let rigid = with_rules(&format!("{NO_DISTRIBUTION},E3=off"), factor);
    assert_eq!(
        answer(&rigid, "OR(AND(k, a), AND(b, k))", "AND(k, OR(a, b))"),
        Some(true)
    );
    assert_eq!(
        answer(
            &rigid,
            "OR(AND(k, a), AND(b, k), z)",
            "OR(AND(k, OR(a, b)), z)"
        ),
        None
    );
}

#[test]
fn every_kind_of_item_matches_in_ordered_and_unordered_gates() {
    for (rule, left, right) in [
        (
            "SAND(AND(Y)..) => SAND(Y..)",
            "SAND(AND(a), AND(b), AND(c))",
            "SAND(a, b, c)",
        ),
        (
            "AND(X.., Y..) => AND(AND(X..), AND(Y..))",
            "AND(a, b, c, d)",
            "AND(AND(a, c), AND(b, d))",
        ),
        (
            "OR(AND(X..), AND(X..)) => AND(X..)",
            "OR(AND(a, b, a), AND(b, a, a))",
            "AND(a, a, b)",
        ),
        (
            "SAND(A, OR(Y..)) => SAND(A, OR(permute(Y..)))",
            "SAND(k, OR(a, b, c))",
            "SAND(k, OR(c, b, a))",
        ),
        ("A => SAND(A)", "a", "SAND(a)"),
    ] {
        let saturation = with_rules("off,E2=both", rule).with_subsumption(false);
        assert_eq!(answer(&saturation, left, right), Some(true), "{rule}");
    }
}

#[test]
fn factoring_may_lead_back_to_a_node_that_flattening_subsumed() {
    let (left, right) = (
        "AND(OR(p, q), OR(x, y))",
        "OR(AND(OR(p, q), x), OR(AND(p, y), AND(q, y)))",
    );
    assert_eq!(answer(&shipped("factoring"), left, right), Some(true));
}

#[test]
fn directed_rules_that_undo_each_other_saturate() {
    let swap = with_rules("off", "AND(A, B) => AND(B, A)");
    let verdict = checker(&swap).check(&tree("AND(a, b)"), &tree("a"));
    assert_has(&format!("{verdict:?}"), "saturated");
}

#[test]
fn a_rule_that_undoes_rsp_does_not_hide_the_normal_form() {
    let saturation = with_rules("E1=both", "OR(AND(A, B), AND(A, C)) => AND(A, OR(B, C))");
    let small: Family = "small".parse().unwrap();
    for pair in (0..60).map(|seed| small.pair(7, seed).unwrap()) {
        assert_eq!(
            checked(&checker(&saturation), &pair.left, &pair.right),
            pair.equivalent
        );
    }
}

#[test]
fn a_rule_that_is_sound_only_when_narrow_gives_no_verdict() {
    let rules = "AND(A, B, X..) = AND(A, B, SAND(X..))".parse().unwrap();
    let fault = Saturation::modulo_ac(&rules).unwrap_err().fault;
    assert!(matches!(fault, RuleFault::Unsound(..)), "{fault}");

    // Of five choices among four alternatives, two are the same.
    let any = "OR(X..), OR(X..), OR(X..)";
    let pigeonhole = format!("AND(OR(X..), OR(X..), {any}) => AND(OR(AND(X, X)..), {any})");
    let checker = checker(&with_rules("off,E2=both", &pigeonhole));
    let verdict = |actions: &[&str]| {
        let any = format!("OR({})", actions.join(", "));
        let twice = Vec::from_iter(actions.iter().map(|it| format!("AND({it}, {it})"))).join(", ");
        let left = tree(&format!("AND({any}, {any}, {any}, {any}, {any})"));
        checker.check(
            &left,
            &tree(&format!("AND(OR({twice}), {any}, {any}, {any})")),
        )
    };
    assert_eq!(verdict(&["a", "b", "c", "d"]).is_equivalent(), Some(true));
    let wide = verdict(&["a", "b", "c", "d", "e"]);
    assert_eq!(wide.is_equivalent(), None);
    assert_has(&format!("{wide:?}"), "unsound for longer sequences");
}

#[test]
fn large_pairs_are_decided() {
    for (rules, family, size, seeds) in [
        ("rsp", "expanded-and", 9, 1),
        ("rsp", "expanded-sand", 9, 1),
        ("rsp", "binomial", 32, 1),
        ("rsp", "shuffled", 3000, 1),
        ("factoring", "refactored", 300, 10),
    ] {
        let checker = Checker::new().with_procedure(shipped(rules));
        for seed in 1..=seeds {
            let pair = family.parse::<Family>().unwrap().pair(size, seed).unwrap();
            let verdict = checker.check(&pair.left, &pair.right);
            assert_eq!(verdict.is_equivalent(), Some(true), "{family} {seed}");
        }
    }
}

#[test]
fn work_is_linear_in_the_merges_beneath_a_wide_or_deep_gate() {
    let wide = |n: usize, wrap: &str| {
        let operands = (0..n).map(|i| format!("AND({wrap}(a{i}), b)"));
        format!("OR({})", Vec::from_iter(operands).join(", "))
    };
    let deep = |n: usize, wrap: &str| {
        format!("{}{wrap}(a){}", "AND(b, SAND(c, ".repeat(n), "))".repeat(n))
    };
    for shape in [&wide as &dyn Fn(usize, &str) -> String, &deep] {
        let work = |n| {
            let meter = Meter::new(Default::default());
            let trees = [tree(&shape(n, "OR")), tree(&shape(n, "SAND"))];
            let explored = shipped("rsp")
                .explore(&trees.each_ref(), &meter, &mut Trace::new())
                .unwrap();
            assert_eq!(explored.roots()[0], explored.roots()[1]);
            meter.work()
        };
        assert!(work(2000) < 5 * work(500));
    }
}

#[test]
fn subsumed_forms_still_compete_in_extraction() {
    let (factored, meter) = (tree("AND(k, OR(a, b, c))"), Meter::new(Default::default()));
    let explored = shipped("rsp")
        .explore(&[&factored], &meter, &mut Trace::new())
        .unwrap();
    let (root, egraph) = (explored.roots()[0], explored.egraph());
    let forms = egraph[root]
        .iter()
        .map(|node| (format!("{:?}", node.op()), explored.is_subsumed(node)));
    assert_eq!(
        Vec::from_iter(forms),
        [("Gate(Or)".into(), false), ("Gate(And)".into(), true)]
    );
    let smallest = explored.extract(root, egg::AstSize, &meter).unwrap();
    assert_eq!(smallest, factored);
}

#[test]
fn the_rewrites_run_in_eggs_own_runner() {
    let (rsp, meter) = (shipped("rsp"), Meter::new(Default::default()));
    let trees = [
        tree("SAND(k, OR(a, OR(b)))"),
        tree("OR(SAND(k, a), SAND(k, b))"),
    ];
    let unstarted = rsp.clone().with_max_iterations(0);
    let explored = unstarted
        .explore(&trees.each_ref(), &meter, &mut Trace::new())
        .unwrap();
    let roots = explored.roots().to_vec();
    assert_ne!(roots[0], roots[1]);
    let runner = egg::Runner::default().with_egraph(explored.into_egraph());
    let egraph = runner.with_iter_limit(4).run(rsp.rewrites()).egraph;
    assert_eq!(egraph.find(roots[0]), egraph.find(roots[1]));
}
