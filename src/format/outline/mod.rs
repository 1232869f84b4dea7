//! Indented outlines: AT-AT, `.ctrees`, `.att`, Markdown lists and plain typing.

mod doubt;
mod entry;
mod line;
mod mark;
mod marker;
mod node;
mod read;
mod title;
mod write;

use std::cmp::Ordering;

pub(super) use read::read;
pub(super) use write::{check, write};

use entry::Entry;

/// The field that makes a node its parent's countermeasure.
const COUNTER_FIELD: &str = "COUNTER";
/// The field that makes an action the opponent's wherever it stands.
const OPPONENT_FIELD: &str = "OPP";
/// The key of the field that holds a comment.
const COMMENT_KEY: &str = "comment";

/// Whether `text` has the outer shape of an outline: some depth, or a single
/// line with fields. Reading it takes a closer look.
pub(super) fn is_likely(text: &str) -> bool {
    let mut lines = line::split(text);
    let Some(first) = lines.next() else {
        return false;
    };
    let mut lines = lines.peekable();
    if lines.peek().is_none() {
        return Entry::parse(first.text, 1).is_ok_and(|entry| entry.has_fields);
    }
    lines.any(|line| {
        line.depth_against(first) != Some(Ordering::Equal)
            || line.is_bulleted() != first.is_bulleted()
    })
}

/// Whether `text` starts with a gate in brackets, or before a colon.
pub(super) fn starts_with_gate(text: &str) -> bool {
    mark::split_leading_mark(text).is_some()
}
