//! Very deep, very wide and explosive inputs.

use sandeq::Tree;
use sandeq::format::{Defences, Format, ReadErrorKind, ReadOptions, Unwritable, read_tree};

use crate::invariants::{WRITTEN, written};
use crate::{document, tree};

const LEVELS: usize = 100_000;

fn refusal(input: &str, options: ReadOptions) -> ReadErrorKind {
    read_tree(input.as_bytes(), &options).unwrap_err().kind()
}

/// A Galileo file in which each level uses the next one twice.
fn doubling(levels: usize, last: &str) -> String {
    let gates: String = (0..levels)
        .map(|n| format!("n{n} and n{0} n{0};\n", n + 1))
        .collect();
    format!("toplevel n0;\n{gates}n{levels} or {last};")
}

#[test]
fn deep_trees_are_written_in_linear_space_and_read_back() {
    let plain = "SAND(a, OR(b, ".repeat(LEVELS / 2) + "c" + &")".repeat(LEVELS);
    let countered = "cp(a, co(d, ".repeat(LEVELS / 2) + "c" + &")".repeat(LEVELS);
    for term in [plain, countered] {
        let (expected, document) = (tree(&term), document(&term));
        let texts = [Format::Term, Format::Adtool, Format::Json]
            .map(|format| written(&document, format).unwrap());
        for text in texts.into_iter().chain([format!("{expected:#}")]) {
            assert!(text.len() < 500 * LEVELS);
            assert!(tree(text) == expected);
        }
        assert_eq!(
            written(&document, Format::Outline),
            Err(Unwritable::TooDeep)
        );
    }
}

#[test]
fn a_deep_galileo_file_is_read() {
    let gates: String = (0..LEVELS)
        .map(|n| format!("n{n} sand a n{};\n", n + 1))
        .collect();
    assert_eq!(
        tree(format!("toplevel n0;\n{gates}")).leaf_count(),
        LEVELS + 1
    );
}

#[test]
fn a_node_may_have_very_many_countermeasures() {
    let document = document("cp(".repeat(LEVELS) + "a" + &", d)".repeat(LEVELS));
    assert_eq!(document.to_tree(Defences::Ignore), tree("a"));
    for format in WRITTEN {
        assert_eq!(
            tree(written(&document, format).unwrap()).leaf_count(),
            LEVELS + 1
        );
    }
}

#[test]
fn deep_foreign_nesting_is_refused() {
    let arrays = "[".repeat(LEVELS) + &"]".repeat(LEVELS);
    let node =
        format!(r#"{{"id": 0, "label": "a", "values": [{{"name": "n", "value": {arrays}}}]}}"#);
    let ours = format!(r#"{{"format": "sandeq-tree", "version": 1, "nodes": [{node}]}}"#);
    let options = ReadOptions::default();
    assert_eq!(
        refusal(&format!(r#"{{"nodes": {arrays}}}"#), options),
        ReadErrorKind::Unrecognised
    );
    assert_eq!(refusal(&ours, options), ReadErrorKind::Malformed);
}

#[test]
fn sharing_unfolds_only_so_far() {
    assert_eq!(tree(doubling(10, "a")).leaf_count(), 1024);
    for input in [
        doubling(23, "a"),
        doubling(200, "a"),
        doubling(16, &"a".repeat(10_000)),
    ] {
        assert_eq!(
            refusal(&input, ReadOptions::default()),
            ReadErrorKind::TooLarge
        );
    }
}

#[test]
fn every_format_obeys_the_limits_exactly() {
    let converted = WRITTEN.map(|format| written(&document("OR(a, b, c)"), format).unwrap());
    for text in converted
        .into_iter()
        .chain(["toplevel g; g or a b a;".into()])
    {
        let options = ReadOptions::default()
            .with_max_nodes(4)
            .with_max_bytes(text.len());
        assert!(read_tree(text.as_bytes(), &options).is_ok());
        assert_eq!(
            refusal(&text, options.with_max_nodes(3)),
            ReadErrorKind::TooLarge
        );
        assert_eq!(
            refusal(&text, options.with_max_bytes(text.len() - 1)),
            ReadErrorKind::TooLarge
        );
    }
}

#[test]
fn a_fault_in_a_huge_line_gets_a_short_excerpt() {
    let half = "step, ".repeat(450_000);
    let error = format!("OR({half}, {half}end)")
        .parse::<Tree>()
        .unwrap_err();
    insta::assert_snapshot!(error, @r"
    line 1, column 2700004: expected a label or a gate
    1 | ...ep, step, step, step, step, step, step, , step, step, step, step, step, step, st...
      |                                            ^
    ");
}
