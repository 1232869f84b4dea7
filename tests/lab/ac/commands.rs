//! `--strategy ac` in each command that takes rules.

use crate::common::sandeq;
use crate::{Folder, assert_has};

const TREE: &str = "SAND(card, OR(pin, guess, OR(pin)))";

#[test]
fn check_names_the_strategy_and_a_witness() {
    let check = |flags: &[&str]| {
        sandeq(
            &[
                &["check", "--terms", TREE, "SAND(card, pin)", "--json"],
                flags,
            ]
            .concat(),
        )
    };
    for flags in [
        &["--strategy", "ac"][..],
        &["--order", "outermost"],
        &["--subsume", "false"],
    ] {
        let run = check(flags);
        assert_eq!(run.status, 1, "{}", run.stderr);
        assert_has(&run.stdout, r#""decided_by":"ac""#);
        assert_has(&run.stdout, r#""attack":"SAND(card, guess)""#);
    }
    assert_eq!(
        check(&["--strategy", "ac", "--rules", "factoring"]).status,
        3
    );
    assert_has(
        &check(&["--strategy", "ac", "--max-iterations", "0"]).stdout,
        "--max-iterations",
    );
    assert_has(
        &check(&["--strategy", "ac", "--arity", "3"]).stderr,
        "not of ac",
    );
    assert_has(
        &check(&["--strategy", "unrolled", "--order", "all"]).stderr,
        "not of unrolled",
    );
}

#[test]
fn a_difference_in_order_alone_is_none_under_a_coarser_semantics() {
    let pair = [
        "check",
        "--terms",
        "SAND(a, b, a)",
        "SAND(b, a)",
        "--strategy",
        "ac",
    ];
    assert_eq!(sandeq(&pair).status, 1);
    assert_ne!(
        sandeq(&[&pair[..], &["--semantics", "set"]].concat()).status,
        1
    );
}

#[test]
fn canon_extracts_the_default_form_or_says_why_not() {
    let canon = |flags: &[&str]| sandeq(&[&["canon", "--terms", TREE], flags].concat());
    assert_eq!(
        canon(&["--strategy", "ac"]).stdout,
        "OR(SAND(card, guess), SAND(card, pin))\n"
    );
    assert_eq!(
        canon(&["--semantics", "set"]).stdout,
        "OR(AND(card, guess), AND(card, pin))\n"
    );
    for (flags, status) in [(["--rules", "factoring"], 3), (["--semantics", "set"], 2)] {
        let run = canon(&[&["--strategy", "ac"], &flags[..]].concat());
        assert_eq!((run.status, &*run.stdout), (status, ""));
    }
}

#[test]
fn egraph_marks_what_is_subsumed() {
    let run = sandeq(&[
        "egraph",
        "--terms",
        "AND(k, OR(a, b))",
        "--strategy",
        "ac",
        "--to",
        "json",
    ]);
    let graph: egraph_serialize::EGraph = serde_json::from_str(&run.stdout).unwrap();
    let forms = graph[&graph.root_eclasses[0]]
        .nodes
        .iter()
        .map(|it| (&*graph[it].op, graph[it].subsumed));
    assert_eq!(Vec::from_iter(forms), [("OR", false), ("AND", true)]);
}

#[test]
fn a_plan_has_the_knobs_and_records_the_rules_applied() {
    let folder = Folder::new();
    let plan = "[configuration.eager]\norder = 'all'\nsubsume = false\n\
                [[workload]]\nfamily = 'expanded-and'\nsizes = [3]\n";
    let run = sandeq(&[
        "experiment",
        &folder.write("plan.toml", plan),
        "-o",
        &folder.path("out"),
    ]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert_has(&folder.read("out/runs.csv"), "equivalent,ac,equal-roots");
    assert_has(&folder.read("out/applications.csv"), ",E10,");
}
