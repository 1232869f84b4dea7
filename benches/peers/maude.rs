//! The peer: R_SP as a Maude module.

use std::fs::File;
use std::io::{BufWriter, Write};

use anyhow::{Result, ensure};
use sandeq::{NodeId, Op, Tree};

use crate::Bench;
use crate::process::{self, Run};

const MODULE: &str = include_str!("sand.maude");
const MEMORY: &str = "--as=4294967296";
/// Maude recurses on large terms.
const STACK: &str = "--stack=1073741824";

/// By default Maude echoes each command, which costs time that is not rewriting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    Default,
    ResultsOnly,
}

/// One Maude process that compares pairs in turn.
pub struct Script<'a> {
    bench: &'a Bench,
    file: BufWriter<File>,
    pairs: usize,
}

impl<'a> Script<'a> {
    pub fn new(bench: &'a Bench, output: Output) -> Result<Self> {
        let mut file = BufWriter::new(File::create(bench.path("script.maude"))?);
        writeln!(file, "{MODULE}")?;
        if output == Output::ResultsOnly {
            writeln!(file, "set show command off .\nset show stats off .")?;
        }
        let pairs = 0;
        Ok(Self { bench, file, pairs })
    }

    pub fn add(&mut self, left: &Tree, right: &Tree) -> Result<()> {
        self.pairs += 1;
        Ok(writeln!(
            self.file,
            "red {} == {} .",
            term(left),
            term(right)
        )?)
    }

    /// The run and its verdicts, or `None` if time or memory ran out.
    pub fn run(mut self, seconds: u32) -> Result<Option<(Run, Vec<bool>)>> {
        writeln!(self.file, "quit")?;
        self.file.flush()?;
        let limits = [&format!("--cpu={seconds}"), MEMORY, STACK];
        let args = [
            "-no-banner",
            "-no-advise",
            "-no-wrap",
            "-batch",
            "script.maude",
        ];
        let run = process::measure(self.bench, &limits, "maude", &args)?;
        ensure!(!run.stderr.contains("prlimit:"), "{}", run.stderr);
        if run.status != Some(0) {
            return Ok(None);
        }
        let results = run
            .stdout
            .lines()
            .filter_map(|line| line.strip_prefix("result Bool: "));
        let verdicts = results.map(str::parse).collect::<Result<Vec<bool>, _>>()?;
        ensure!(
            verdicts.len() == self.pairs,
            "Maude skipped a pair: {}",
            run.stderr
        );
        Ok(Some((run, verdicts)))
    }
}

/// Maude's gates take two arguments or more, so unary ones are left out.
fn term(tree: &Tree) -> String {
    let mut text = String::new();
    let mut pending: Vec<Result<NodeId, char>> = vec![Ok(tree.root())];
    while let Some(next) = pending.pop() {
        match next.map(|node| (tree.op(node), tree.children(node))) {
            Err(punctuation) => text.push(punctuation),
            Ok((Op::Action(id), _)) => text.extend(["'", tree.action(id).label]),
            Ok((Op::Gate(_), &[only])) => pending.push(Ok(only)),
            Ok((Op::Gate(gate), children)) => {
                text.extend([&gate.name().to_lowercase(), "("]);
                for (from_end, &child) in children.iter().rev().enumerate() {
                    pending.extend([Err(if from_end == 0 { ')' } else { ',' }), Ok(child)]);
                }
            }
        }
    }
    text
}
