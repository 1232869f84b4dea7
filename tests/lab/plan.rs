//! Plans, through the library.

use sandeq::lab::{Plan, Recorder};
use sandeq::{Meter, Procedure, Stage, Trace, Tree, Verdict};

use crate::{Folder, assert_has};

const AUTO: &str = "[configuration.auto]\n";
const MISSES: &str = "[[workload]]\nfamily = 'near-miss'\nsizes = [8]\ncount = 2\n";

#[derive(Debug)]
struct Fixed(fn() -> Verdict);

impl Procedure for Fixed {
    fn decide(&self, _: &Tree, _: &Tree, _: &Meter, _: &mut Trace) -> Verdict {
        self.0()
    }
}

fn plan(parts: &[&str]) -> Plan {
    parts.concat().parse().unwrap()
}

#[test]
fn a_run_that_blows_up_or_panics_costs_no_other() {
    let greedy = "max-nodes = 500\n[configuration.greedy]\nscheduler = 'simple'\n";
    let plan = plan(&[greedy, AUTO, MISSES]).with_procedure("broken", Fixed(|| panic!("no idea")));
    let stops = Vec::from_iter(plan.unwrap().runs().map(|run| run.stop));
    assert_eq!(stops, ["node-limit", "decided", "panic"].repeat(2));
}

#[test]
fn verdicts_are_checked_against_each_other_where_no_answer_is_known() {
    let folder = Folder::new();
    folder.write("pairs.jsonl", r#"{"id": "ab", "left": "a", "right": "b"}"#);
    let path = folder.write(
        "plan.toml",
        [AUTO, "[[workload]]\nfile = 'pairs.jsonl'"].concat(),
    );
    let credulous = Fixed(|| Verdict::equivalent(Stage::Custom("faith")));
    let plan = Plan::read(path)
        .unwrap()
        .with_procedure("credulous", credulous)
        .unwrap();

    let mut recorder = Recorder::create(&plan, folder.path("out")).unwrap();
    plan.runs().for_each(|run| recorder.record(run).unwrap());
    recorder.write_report().unwrap();
    let message = "on ab, `credulous` says equivalent, but the verdict of `auto` is different";
    let found = Vec::from_iter(
        recorder
            .runs()
            .iter()
            .map(|run| run.disagreement.as_deref()),
    );
    assert_eq!(found, [None, Some(message)]);
    assert_has(&folder.read("out/report.html"), message);
}

#[test]
fn all_but_the_times_repeat() {
    let plan = plan(&[
        "seed = 7\nmax-work = 300_000\n[configuration.plain]\nrules = 'axioms'\n",
        MISSES,
    ]);
    let outcomes = || {
        Vec::from_iter(
            plan.runs()
                .map(|run| (run.pair, run.verdict, run.work, run.iterations)),
        )
    };
    let first = outcomes();
    assert_eq!(
        [&first[0].0, &first[1].0],
        ["near-miss-8-7", "near-miss-8-8"]
    );
    assert_eq!(first, outcomes());
}

#[test]
fn the_shipped_plan_loads() {
    let plan = Plan::read(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/plans/compare.toml"
    ))
    .unwrap();
    assert_eq!(plan.run_count(), 8 * 40);
    assert!(plan.runs().take(8).all(|run| run.disagreement.is_none()));
}

#[test]
fn a_faulty_plan_names_its_line_and_cause() {
    for (parts, line, cause) in [
        (
            [AUTO, "stratgy = 'auto'\n", MISSES],
            Some(2),
            "unknown field `stratgy`",
        ),
        (
            [AUTO, "strategy = 'fast'\n", MISSES],
            Some(2),
            "`fast` is not a strategy",
        ),
        (
            [AUTO, "timeout = -1\n", MISSES],
            Some(2),
            "a number of seconds",
        ),
        (
            [AUTO, "rules = 'missing.rules'\n", MISSES],
            Some(1),
            "missing.rules: there is no such file",
        ),
        ([AUTO, AUTO, MISSES], Some(2), "duplicate"),
        (
            [AUTO, "[[workload]]\n", "family = 'dense'\n"],
            Some(2),
            "`sizes`",
        ),
        (
            [
                AUTO,
                "[[workload]]\n",
                "family = 'expanded-and'\nsizes = [99]\n",
            ],
            Some(2),
            "99",
        ),
        (
            [AUTO, "", ""],
            None,
            "needs a [configuration.NAME] and a [[workload]]",
        ),
    ] {
        let error = parts.concat().parse::<Plan>().unwrap_err();
        assert_has(&error.to_string(), cause);
        assert_eq!(error.line(), line, "{error}");
    }
}
