//! `sandeq egraph`.

use crate::common::sandeq;
use crate::{Folder, assert_has};

#[test]
fn the_json_is_read_by_egraph_serialize() {
    let folder = Folder::new();
    let file = folder.path("graph.json");
    let pair = ["SAND(a, OR(b, c))", "OR(SAND(a, b), SAND(a, c))"];
    let run = sandeq(&[
        "egraph", "--terms", pair[0], pair[1], "--rules", "rsp", "-o", &file,
    ]);
    assert_eq!((run.status, &*run.stderr), (0, ""));

    let graph: egraph_serialize::EGraph = serde_json::from_str(&folder.read("graph.json")).unwrap();
    let [root] = &graph.root_eclasses[..] else {
        panic!("the trees did not meet: {:?}", graph.root_eclasses);
    };
    let mut gates = Vec::from_iter(graph[root].nodes.iter().map(|node| &*graph[node].op));
    gates.sort_unstable();
    gates.dedup();
    assert_eq!(gates, ["OR", "SAND"]);
    let mut children = graph.nodes.values().flat_map(|node| &node.children);
    assert!(children.all(|child| graph.nodes.contains_key(child)));
}

#[test]
fn dot_has_a_cluster_for_each_class_and_escapes_labels() {
    let run = sandeq(&["egraph", "--terms", r#"AND("a, &b", c)"#, "--rules", "rsp"]);
    assert_eq!(run.stdout.matches("subgraph cluster_").count(), 3);
    assert_eq!(run.stdout.matches(r#"[label="AND"]"#).count(), 2);
    assert_has(&run.stdout, r#"[label="\"a, &amp;b\""]"#);
}

#[test]
fn an_early_stop_warns_and_a_spent_budget_writes_nothing() {
    let egraph = |flag, value| sandeq(&["egraph", "--terms", "AND(a, OR(b, c))", flag, value]);
    let early = egraph("--max-iterations", "1");
    assert_eq!(early.status, 0);
    assert_has(&early.stderr, "before they had saturated");
    let spent = egraph("--max-work", "1000");
    assert_eq!((spent.status, &*spent.stdout), (3, ""));
}

#[test]
fn a_partial_egraph_is_written_on_request() {
    let terms = ["egraph", "--terms", "AND(a, OR(b, c))", "--to", "json"];
    let run = sandeq(&[&terms[..], &["--max-work", "5000", "--partial"]].concat());
    assert_eq!(run.status, 3);
    assert_has(&run.stderr, "work limit");
    let graph: egraph_serialize::EGraph = serde_json::from_str(&run.stdout).unwrap();
    assert!(graph.nodes.len() > 5);
}
