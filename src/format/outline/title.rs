//! The lines above the top node: headings, a title, a line of weights.

use super::entry::Entry;
use super::line::Line;
use super::mark::Mark;

/// Whether `line`, with only titles above it and `next` below, is one too.
pub(super) fn is_title(line: Line<'_>, next: Line<'_>) -> bool {
    let mut entry = Entry::parse(line.text, 0).unwrap_or_default();
    let is_above_deeper = next.indent > line.indent;
    if is_above_deeper || next.is_bulleted() {
        entry.take_bare_gate();
    }
    let has_gate = matches!(entry.mark, Some(Mark::Gate(_)));
    !has_gate && (line.is_heading || (!line.is_bulleted() && next.indent <= line.indent))
}

/// Whether leaving the title out needs no word: a heading, or a line of weights.
pub(super) fn is_plainly_no_node(title: Line<'_>) -> bool {
    let is_weight = |field: &str| {
        let value = field.rsplit('=').next().unwrap_or_default();
        !value.contains(char::is_alphabetic)
    };
    title.is_heading || title.text.split(';').all(is_weight)
}

/// Whether two headings above the list would be siblings, or cousins, in a tree.
pub(super) fn are_sections(earlier: Line<'_>, later: Line<'_>) -> bool {
    let markers = earlier.marker.zip(later.marker);
    later.is_heading && markers.is_some_and(|(earlier, later)| later.rank <= earlier.rank)
}
