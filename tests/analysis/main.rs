//! Attributes and pictures.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod commands;
mod compatibility;
mod corpus;
mod countermeasures;
mod distribution;
mod domains;
mod page;
mod pictures;
mod svg;
mod tree_values;
mod values_files;

use sandeq::attribute::{Analysis, Builtin, Report, ValuesFile};
use sandeq::format::{Document, ReadOptions, read_document};
use sandeq::{Gate, Tree, TreeBuilder};

const FILE_SERVER: &str = "OR(SAND(SAND(ftp, rsh), lobf), AND(ssh, rsa))";

fn tree(term: &str) -> Tree {
    term.parse().unwrap()
}

fn document(text: &str) -> Document {
    read_document(text.as_bytes(), &ReadOptions::default())
        .unwrap()
        .value
}

fn with_values(domain: Builtin, values: impl Into<Vec<u8>>) -> Analysis {
    let mut analysis = Analysis::new(domain);
    analysis.values = Some(ValuesFile::new("values", values));
    analysis
}

fn report(analysis: &Analysis, text: &str) -> Report {
    analysis
        .run(&document(text))
        .unwrap_or_else(|error| panic!("{error}"))
}

/// The value as it is printed.
fn value(analysis: &Analysis, text: &str) -> String {
    report(analysis, text).value.to_string()
}

fn failure(analysis: &Analysis, text: &str) -> String {
    analysis.run(&document(text)).unwrap_err().to_string()
}

#[track_caller]
fn assert_warns(report: &Report, part: &str) {
    let warnings = &report.warnings;
    assert!(warnings.iter().any(|it| it.contains(part)), "{warnings:?}");
}

/// `levels` gates, each over the one before and a leaf `a`.
fn deep_tree(levels: usize, gates: &[Gate]) -> Tree {
    let mut builder = TreeBuilder::new();
    builder.action("a").unwrap();
    for &gate in gates.iter().cycle().take(levels) {
        builder.action("a").unwrap();
        builder.gate(gate, 2).unwrap();
    }
    builder.finish().unwrap()
}
