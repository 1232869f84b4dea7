//! What every test suite shares.

#![allow(dead_code)] // Each suite uses its own part.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sandeq::{Gate, Tree};

/// Equations that look plausible and do not hold.
pub const NON_LAWS: [(&str, &str); 12] = [
    ("AND(a, a)", "a"),
    ("SAND(a, a)", "a"),
    ("OR(a, AND(a, b))", "a"),
    ("SAND(a, b)", "SAND(b, a)"),
    ("AND(a, b)", "OR(SAND(a, b), SAND(b, a))"),
    ("OR(a, AND(b, c))", "AND(OR(a, b), OR(a, c))"),
    ("SAND(AND(a, b), c)", "AND(a, SAND(b, c))"),
    ("SAND(AND(a, b), AND(c, d))", "AND(SAND(a, c), SAND(b, d))"),
    ("SAND(a, AND(b, c))", "AND(SAND(a, b), SAND(a, c))"),
    ("AND(a, a, b)", "AND(a, b, b)"),
    ("OPP(a)", "a"),
    ("a", "OPP(a)"),
];

/// For each rule of R_SP, a pair that needs it and no other.
pub const NEEDING: [(&str, &str, &str); 11] = [
    ("E1", "OR(a, b)", "OR(b, a)"),
    ("E2", "AND(a, b)", "AND(b, a)"),
    ("E3", "OR(a, OR(b, c))", "OR(a, b, c)"),
    ("E4", "AND(a, AND(b, c))", "AND(a, b, c)"),
    ("E4'", "SAND(a, SAND(b, c))", "SAND(a, b, c)"),
    ("E5", "OR(a)", "a"),
    ("E6", "AND(a)", "a"),
    ("E6'", "SAND(a)", "a"),
    ("E10", "AND(a, OR(b, c))", "OR(AND(a, b), AND(a, c))"),
    ("E10'", "SAND(a, OR(b, c))", "OR(SAND(a, b), SAND(a, c))"),
    ("E11", "OR(a, a, b)", "OR(a, b)"),
];

/// A path under `SANDEQ_TEST_DATA`. Tests that call this carry
/// `#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]`.
pub fn test_data(relative: &str) -> PathBuf {
    let folder = std::env::var_os("SANDEQ_TEST_DATA").expect("SANDEQ_TEST_DATA is set");
    PathBuf::from(folder).join(relative)
}

/// The rows of a tab-separated file of the test data, without its header.
pub fn test_table(relative: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(test_data(relative)).unwrap();
    let cells = |line: &str| line.split('\t').map(String::from).collect();
    text.lines().skip(1).map(cells).collect()
}

/// A repeatable proptest configuration.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2015),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Small trees over the first `actions` letters, with these gates.
pub fn trees_of(actions: u8, gates: &'static [Gate]) -> impl Strategy<Value = Tree> {
    let leaf = (0..actions).prop_map(|i| Tree::leaf(&*char::from(b'a' + i).to_string()).unwrap());
    leaf.prop_recursive(4, 14, 3, move |child| {
        (
            prop::sample::select(gates),
            prop::collection::vec(child, 1..=3),
        )
            .prop_map(|(gate, children)| Tree::gate(gate, children).unwrap())
    })
}

/// Small trees over three actions.
pub fn trees() -> impl Strategy<Value = Tree> {
    trees_of(3, &Gate::ALL)
}

/// What a run of the command left behind.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the command from the project's root, with `stdin` as its input.
pub fn sandeq_with_input(args: &[&str], stdin: &[u8]) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_sandeq"))
        .args(args)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may rightly exit before it has read everything.
        scope.spawn(move || pipe.write_all(stdin));
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code().expect("the command exits by itself"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs the command from the project's root.
pub fn sandeq(args: &[&str]) -> Run {
    sandeq_with_input(args, b"")
}
