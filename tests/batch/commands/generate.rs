use serde_json::json;

use super::{column, lines, pairs};
use crate::common::sandeq;

#[test]
fn pairs_confirms_the_known_answers() {
    let generated = sandeq(&["generate", "small", "14", "--count", "500"]);
    let checked = pairs(&generated.stdout);
    assert_eq!((generated.status, checked.status), (0, 1));
    assert_eq!(lines(&checked).len(), 500);
    assert_eq!(column(&checked, "id"), column(&generated, "id"));
    assert_eq!(column(&checked, "verdict"), column(&generated, "expected"));
}

#[test]
fn an_id_is_enough_to_generate_its_pair_again() {
    let three = sandeq(&["generate", "near-miss", "30", "--count", "3", "--seed", "5"]);
    let ids = json!(["near-miss-30-5", "near-miss-30-6", "near-miss-30-7"]);
    assert_eq!(column(&three, "id"), ids);
    let last = sandeq(&["generate", "near-miss", "30", "--seed", "7"]);
    assert_eq!(lines(&last), lines(&three)[2..]);
}

#[test]
fn a_size_out_of_range_is_refused() {
    let run = sandeq(&["generate", "expanded-and", "64"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert!(run.stderr.contains("from 1 to 20"), "{}", run.stderr);
}
