//! `sandeq experiment`.

use serde_json::Value;

use crate::common::{Run, sandeq};
use crate::{Folder, assert_has};

const PLAN: &str = "seed = 5
[configuration.auto]
[configuration.unrolled]
rules = 'factoring'
[[workload]]
family = 'expanded-sand'
sizes = [2]
";

fn experiment(folder: &Folder, plan: &str, flags: &[&str]) -> Run {
    let (plan, out) = (folder.write("plan.toml", plan), folder.path("out"));
    sandeq(&[&["experiment", &plan, "-o", &out], flags].concat())
}

/// One column of a CSV file, all of whose rows must be whole.
fn column(folder: &Folder, file: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_path(folder.path(&format!("out/{file}"))).unwrap();
    let index = reader
        .headers()
        .unwrap()
        .iter()
        .position(|it| it == name)
        .unwrap();
    reader
        .records()
        .map(|row| row.unwrap()[index].to_owned())
        .collect()
}

fn json_lines(folder: &Folder) -> Vec<Value> {
    let text = folder.read("out/runs.jsonl");
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn the_files_record_each_run_and_agree_with_each_other() {
    let folder = Folder::new();
    let run = experiment(&folder, PLAN, &[]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
    for (name, cells) in [
        ("configuration", ["auto", "unrolled"]),
        ("pair", ["expanded-sand-2-5"; 2]),
        ("verdict", ["equivalent"; 2]),
        ("stop", ["decided", "equal-roots"]),
        ("plan", ["plan"; 2]),
        ("seed", ["5"; 2]),
        ("version", [env!("CARGO_PKG_VERSION"); 2]),
    ] {
        assert_eq!(column(&folder, "runs.csv", name), cells);
    }

    let lines = json_lines(&folder);
    let iterations = || {
        lines
            .iter()
            .flat_map(|line| line["iterations"].as_array().unwrap())
    };
    for name in ["nodes", "classes"] {
        let counts = Vec::from_iter(iterations().map(|it| it[name].to_string()));
        assert_eq!(column(&folder, "iterations.csv", name), counts);
    }
    let applied = iterations().flat_map(|it| it["applied"].as_array().unwrap());
    let rules = Vec::from_iter(applied.map(|it| it[0].as_str().unwrap()));
    assert!(rules.contains(&"E10' reversed"));
    assert_eq!(column(&folder, "applications.csv", "rule"), rules);

    let report = folder.read("out/report.html");
    for part in [
        "2 of 2 runs finished",
        "Summary",
        "pairs decided",
        "e-nodes (log scale)",
    ] {
        assert_has(&report, part);
    }
    assert!(!report.contains("src=") && !report.contains("href="));
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    let plan = PLAN
        .replace(".auto", ".'=1+1'")
        .replace(".unrolled", ".'<b>bold</b>, \"too\"'");
    let plan = format!("name = '</title><b>'\n{plan}name = '@<b>'");
    assert_eq!(experiment(&folder, &plan, &[]).status, 0);
    assert_eq!(
        column(&folder, "runs.csv", "configuration"),
        ["'=1+1", "'<b>bold</b>, \"too\""]
    );
    assert_eq!(column(&folder, "runs.csv", "workload"), ["'@<b>"; 2]);
    assert_eq!(
        column(&folder, "iterations.csv", "configuration")[0],
        "'=1+1"
    );
    assert_eq!(json_lines(&folder)[0]["configuration"], "=1+1");
    let report = folder.read("out/report.html");
    assert_has(&report, "&lt;b&gt;bold");
    assert!(!report.contains("<b>"));
}

#[test]
fn a_verdict_against_the_known_answer_fails_loudly() {
    let folder = Folder::new();
    folder.write(
        "pairs.jsonl",
        r#"{"left": "a", "right": "b", "expected": "equivalent"}"#,
    );
    let run = experiment(
        &folder,
        "[configuration.auto]\n[[workload]]\nfile = 'pairs.jsonl'",
        &[],
    );
    assert_eq!(run.status, 1);
    assert_has(
        &run.stderr,
        "`auto` says different, but the known answer is equivalent",
    );
    assert_has(&folder.read("out/report.html"), "Verdicts disagree");
}

#[test]
fn generated_pairs_are_a_workload() {
    let folder = Folder::new();
    folder.write(
        "pairs.jsonl",
        sandeq(&["generate", "expanded-sand", "2", "--seed", "5"]).stdout,
    );
    experiment(
        &folder,
        &format!("{PLAN}[[workload]]\nfile = 'pairs.jsonl'"),
        &[],
    );
    for name in ["pair", "expected", "work"] {
        let cells = column(&folder, "runs.csv", name);
        assert_eq!(cells[..2], cells[2..]);
    }
}

#[test]
fn results_are_replaced_only_with_force() {
    let folder = Folder::new();
    let statuses =
        [&[][..], &[], &["--force"]].map(|flags| experiment(&folder, PLAN, flags).status);
    assert_eq!(statuses, [0, 2, 0]);
    assert_eq!(json_lines(&folder).len(), 2);
}

#[cfg(unix)]
#[test]
fn finished_rows_and_a_report_survive_an_interrupt() {
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let endless = "[configuration.auto]\n[configuration.endless]\nrules = 'axioms'\n\
                   [[workload]]\nfamily = 'near-miss'\nsizes = [100]\ncount = 100";
    let mut child = Command::new(env!("CARGO_BIN_EXE_sandeq"))
        .args([
            "experiment",
            &folder.write("plan.toml", endless),
            "-o",
            &folder.path("out"),
        ])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !std::fs::metadata(folder.path("out/runs.jsonl")).is_ok_and(|file| file.len() > 0) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let interrupt = format!("kill -INT {}", child.id());
    Command::new("sh")
        .args(["-c", &interrupt])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));

    let finished = json_lines(&folder).len();
    assert_eq!(column(&folder, "runs.csv", "verdict").len(), finished);
    assert_has(
        &folder.read("out/report.html"),
        &format!("<p>{finished} of 200 runs finished"),
    );
}
