//! What comes before the text of a line: indentation, bullets, headings.

use std::cmp::Ordering;

use super::marker::{Marker, Numbering, Style};
use crate::format::position::lines;

/// Web pages and editors leave these in a margin, where they take no room.
const INVISIBLE: [char; 4] = ['\u{200b}', '\u{200e}', '\u{200f}', '\u{feff}'];

/// The width of a tab is unknown, so some indents cannot be compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Indent {
    pub(super) tabs: usize,
    pub(super) spaces: usize,
}

impl PartialOrd for Indent {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.tabs.cmp(&other.tabs), self.spaces.cmp(&other.spaces)) {
            (Ordering::Equal, order) | (order, Ordering::Equal) => Some(order),
            (tabs, spaces) => (tabs == spaces).then_some(tabs),
        }
    }
}

/// A line that is not blank.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    pub(super) indent: Indent,
    pub(super) marker: Option<Marker>,
    pub(super) is_heading: bool,
    /// The rest of the line, trimmed.
    pub(super) text: &'a str,
}

impl Line<'_> {
    pub(super) fn is_bulleted(self) -> bool {
        self.marker.is_some() && !self.is_heading
    }

    /// Whether it lies deeper than `other`: by indentation or, where that is
    /// the same, by its number or its run of bullets.
    pub(super) fn depth_against(self, other: Self) -> Option<Ordering> {
        let order = self.indent.partial_cmp(&other.indent)?;
        Some(match self.marker.zip(other.marker) {
            Some((ours, theirs)) if ours.style == theirs.style && self.is_bulleted() => {
                order.then(ours.rank.cmp(&theirs.rank))
            }
            _ => order,
        })
    }

    /// Whether the two are marked as items of one list. Pasting often loses
    /// the indentation, and leaves only the bullets or numbers to show the depth.
    pub(super) fn continues(self, earlier: Self) -> bool {
        let Some((ours, theirs)) = self.marker.zip(earlier.marker) else {
            return self.marker == earlier.marker;
        };
        let is_flush = self.indent == Indent::default();
        match (ours.style, theirs.style) {
            (Style::Bullet(_), Style::Bullet(_)) if !is_flush => true,
            _ => ours.style == theirs.style && !(is_flush && ours.restarts_after(theirs)),
        }
    }
}

/// The lines that say something: no blank ones, rulers or code fences.
pub(super) fn split(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let numbering = Numbering::of(lines(text).map(without_margin));
    let mut filled = lines(text)
        .filter(|line| !without_margin(line).is_empty())
        .peekable();
    std::iter::from_fn(move || {
        let whole = filled.find(|line| !is_ruler(line) && !line.trim_start().starts_with("```"))?;
        let rest = without_margin(whole);
        let margin = &whole[..whole.len() - rest.len()];
        let tabs = margin.matches('\t').count();
        let spaces = margin.chars().filter(|c| !INVISIBLE.contains(c)).count() - tabs;

        let rest = rest.trim_end();
        let (marker, after) = numbering.split(rest).unzip();
        let is_heading = match marker {
            Some(marker) => marker.style == Style::Heading,
            None => margin.is_empty() && filled.peek().is_some_and(|next| is_ruler(next)),
        };
        Some(Line {
            indent: Indent { tabs, spaces },
            marker,
            is_heading,
            text: after.unwrap_or(rest),
        })
    })
}

/// Drawn branches, as the `tree` command prints them, count as spaces.
fn without_margin(line: &str) -> &str {
    let is_margin = |c: char| {
        c.is_whitespace() || INVISIBLE.contains(&c) || matches!(c, '\u{2500}'..='\u{257f}')
    };
    let past_trunks = line.trim_start_matches(|c| is_margin(c) || c == '|');
    let is_on_trunk = line[..line.len() - past_trunks.len()].ends_with('|');
    let branch = past_trunks.strip_prefix(['+', '`', '\\']);
    match branch.or(is_on_trunk.then_some(past_trunks)) {
        Some(branch) if branch.starts_with("--") => branch.trim_start_matches('-').trim_start(),
        _ if past_trunks.is_empty() => past_trunks,
        _ => line.trim_start_matches(is_margin),
    }
}

fn is_ruler(line: &str) -> bool {
    let line = line.trim();
    line.len() >= 3
        && line
            .bytes()
            .all(|byte| matches!(byte, b'-' | b'=' | b'*' | b'_'))
}
