//! The commands on live pipes. A result that is held back makes these hang.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::thread;

const ITEM: &[u8] = b"{\"id\": 1, \"left\": \"a\", \"right\": \"b\", \"tree\": \"a\"}\n";

fn start(command: &str, jobs: &str) -> (Child, ChildStdin, BufReader<ChildStdout>) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_sandeq"))
        .args([command, "-", "--json", "--jobs", jobs])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    (child, input, BufReader::new(output))
}

fn next_line(output: &mut impl BufRead) -> String {
    output.lines().next().unwrap().unwrap()
}

fn feed_for_ever(mut input: ChildStdin) {
    thread::spawn(move || while input.write_all(ITEM).is_ok() {});
}

#[test]
fn a_result_comes_before_the_next_item() {
    for (command, jobs, status) in [("pairs", "1", 1), ("pairs", "3", 1), ("classes", "3", 0)] {
        let (mut child, mut input, mut output) = start(command, jobs);
        for _ in 0..3 {
            input.write_all(ITEM).unwrap();
            assert!(next_line(&mut output).starts_with(r#"{"id":1,"#));
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let (child, input, mut output) = start("pairs", "2");
    feed_for_ever(input);
    next_line(&mut output);
    drop(output);
    let ended = child.wait_with_output().unwrap();
    assert_eq!(
        (ended.status.code(), &ended.stderr[..]),
        (Some(1), &b""[..])
    );
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_whole_lines() {
    let (mut child, input, mut output) = start("pairs", "2");
    feed_for_ever(input);
    let first = next_line(&mut output) + "\n";
    let kill = format!("kill -INT {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    let mut rest = String::new();
    output.read_to_string(&mut rest).unwrap();
    assert!(rest.split_inclusive('\n').all(|line| line == first));
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
