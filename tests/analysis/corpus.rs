//! Real files.

use sandeq::attribute::{Analysis, AnalysisError, Builtin};
use sandeq::draw::{Direction, tree_svg};
use sandeq::format::{Document, ReadOptions, read_document_file};

use crate::common::{test_data, test_table};
use crate::page::{marks, page_of};
use crate::svg::assert_tidy;

fn documents() -> Vec<(String, Document)> {
    let rows = test_table("corpus/expected.tsv").into_iter();
    let readable = rows.filter(|row| row.get(4).is_none_or(String::is_empty));
    let read = |row: Vec<String>| {
        let parsed = read_document_file(test_data("corpus").join(&row[0]), &ReadOptions::default());
        (row[0].clone(), parsed.unwrap().value)
    };
    let documents: Vec<_> = readable.map(read).collect();
    assert!(documents.len() > 100);
    documents
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn every_file_is_drawn_tidily() {
    for (_, document) in documents() {
        assert_tidy(&tree_svg(&document, Direction::Down));
        assert_tidy(&tree_svg(&document, Direction::Right));
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn every_example_is_found_in_its_file() {
    let other = crate::document("OR(an action of no other tree)");
    for (name, document) in documents() {
        let (diff, page) = page_of(&document, &other);
        for (number, example) in diff.left_examples.iter().enumerate() {
            let marked = marks(&page, number)
                .into_iter()
                .filter(|&is_marked| is_marked);
            assert_eq!(marked.count(), example.leaf_count(), "{name}");
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn every_file_that_declares_costs_is_evaluated_or_has_a_conflict_named() {
    let mut evaluated = 0;
    for (name, document) in documents() {
        if document
            .domains()
            .iter()
            .any(|domain| domain.class_name() == "MinCost")
        {
            match Analysis::new(Builtin::MinCost).run(&document) {
                Ok(_) => evaluated += 1,
                Err(error @ AnalysisError::Values { .. })
                    if error.to_string().contains("two values") => {}
                Err(error) => panic!("{name}: {error}"),
            }
        }
    }
    assert!(evaluated >= 30, "{evaluated}");
}
