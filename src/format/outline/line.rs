//! What comes before the text of a line: indentation, bullets, headings.

use std::cmp::Ordering;

use crate::format::position::lines;

const BULLETS: &str = "-*+•◦▪▫‣⁃●○■□·–—";
/// Drawn branches, as the `tree` command prints them, count as spaces.
const BRANCHES: &str = "│├└─";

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
    pub(super) is_bulleted: bool,
    pub(super) is_heading: bool,
    /// The rest of the line, trimmed.
    pub(super) text: &'a str,
}

/// The lines that say something: no blank ones, rulers or code fences.
pub(super) fn split(text: &str) -> impl Iterator<Item = Line<'_>> {
    let is_margin = |c: char| c.is_whitespace() || BRANCHES.contains(c);
    let mut filled = lines(text)
        .filter(move |line| !line.chars().all(is_margin))
        .peekable();
    let mut is_numbered = false;
    std::iter::from_fn(move || {
        let whole = filled.find(|line| !is_ruler(line) && !line.trim_start().starts_with("```"))?;
        let rest = whole.trim_start_matches(is_margin);
        let margin = &whole[..whole.len() - rest.len()];
        let tabs = margin.matches('\t').count();
        let spaces = margin.chars().count() - tabs;

        let rest = rest.trim_end();
        let (marker, after) = rest.split_once(char::is_whitespace).unwrap_or(("", rest));
        let has_number = is_number(marker, is_numbered);
        is_numbered |= has_number;
        let is_bulleted = has_number || (marker.chars().count() == 1 && BULLETS.contains(marker));
        let has_hashes = !marker.is_empty() && marker.bytes().all(|byte| byte == b'#');
        let is_underlined =
            !is_bulleted && margin.is_empty() && filled.peek().is_some_and(|next| is_ruler(next));
        Some(Line {
            indent: Indent { tabs, spaces },
            is_bulleted,
            is_heading: has_hashes || is_underlined,
            text: if is_bulleted || has_hashes {
                after.trim_start()
            } else {
                rest
            },
        })
    })
}

fn is_ruler(line: &str) -> bool {
    let line = line.trim();
    line.len() >= 3
        && line
            .bytes()
            .all(|byte| matches!(byte, b'-' | b'=' | b'*' | b'_'))
}

/// `1.`, `1)` and `1.2.` number an item. So does `1.2`, but only in a numbered
/// list, since a label may well start with `802.11`.
fn is_number(marker: &str, is_numbered: bool) -> bool {
    let digits = marker.strip_suffix(['.', ')']);
    let is_short_number =
        |part: &str| matches!(part.len(), 1..=2) && part.bytes().all(|byte| byte.is_ascii_digit());
    (digits.is_some() || (is_numbered && marker.contains('.')))
        && digits.unwrap_or(marker).split('.').all(is_short_number)
}
