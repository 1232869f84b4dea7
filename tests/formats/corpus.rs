//! Real files from public repositories.

use sandeq::Checker;
use sandeq::format::{Defences, ReadOptions, read_document_file, read_tree_file};

use crate::common::{test_data, test_table};
use crate::invariants::{check_printing, check_writing};

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn each_file_gives_its_counts_or_its_error() {
    let rows = test_table("corpus/expected.tsv");
    assert!(rows.len() > 100);
    for row in rows {
        let (name, error) = (&row[0], &row[4]);
        for (defences, attacks) in [(Defences::Keep, &row[1]), (Defences::Ignore, &row[2])] {
            let options = ReadOptions::default().with_defences(defences);
            match read_tree_file(test_data("corpus").join(name), &options) {
                Ok(parsed) => {
                    let count = Checker::new().count(&parsed.value).unwrap();
                    assert_eq!(&count.to_string(), attacks, "{name}, {defences:?}");
                }
                Err(found) => assert!(
                    !error.is_empty() && found.message().contains(error),
                    "{found}"
                ),
            }
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn each_file_survives_each_writer() {
    for row in test_table("corpus/expected.tsv")
        .iter()
        .filter(|row| row[4].is_empty())
    {
        let path = test_data("corpus").join(&row[0]);
        let document = read_document_file(path, &ReadOptions::default())
            .unwrap()
            .value;
        check_writing(&document);
        check_printing(&document.to_tree(Defences::Keep));
    }
}
