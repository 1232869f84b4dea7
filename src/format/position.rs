//! From byte offsets to the lines, columns and excerpts that messages show.

use unicode_width::UnicodeWidthStr;

use super::quote::is_hidden;

/// Characters shown on each side of a fault, since a line may be megabytes long.
const CONTEXT_CHARS: usize = 40;

/// Finds line numbers, in linear time in all if the offsets ascend.
#[derive(Debug)]
pub(super) struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let (text, offset, line) = (text.as_bytes(), 0, 1);
        Self { text, offset, line }
    }

    /// Lines count from one, and end in LF, CR LF or CR.
    pub(super) fn line_at(&mut self, offset: usize) -> usize {
        let text = self.text;
        let offset = offset.min(text.len());
        let ends_line = |&at: &usize| match text[at] {
            b'\n' => true,
            b'\r' => text.get(at + 1) != Some(&b'\n'),
            _ => false,
        };
        self.line += (self.offset..offset).filter(ends_line).count();
        self.line -= (offset..self.offset).filter(ends_line).count();
        self.offset = offset;
        self.line
    }
}

/// Where `part`, a slice of `text`, starts in it.
pub(super) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// A place in a text, with enough of its line to show it.
#[derive(Clone, Debug)]
pub(super) struct Position {
    pub(super) line: usize,
    /// In characters, from one.
    pub(super) column: usize,
    before: String,
    after: String,
}

impl Position {
    pub(super) fn new(text: &str, offset: usize) -> Self {
        let offset = text.floor_char_boundary(offset);
        let (before, after) = text.split_at(offset);
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let cut = (column - 1).saturating_sub(CONTEXT_CHARS);
        let dots = if cut > 0 { "..." } else { "" };
        let before = dots.chars().chain(before.chars().skip(cut));
        Self {
            line: LineCounter::new(text).line_at(offset),
            column,
            before: before.map(printable).collect(),
            after: abridged(after.trim_end()),
        }
    }

    /// The line, with a caret under the place.
    pub(super) fn excerpt(&self) -> String {
        let number = self.line.to_string();
        let (gutter, indent) = (" ".repeat(number.len()), " ".repeat(self.before.width()));
        let Self { before, after, .. } = self;
        format!("{number} | {before}{after}\n{gutter} | {indent}^")
    }
}

/// The start of `text`, fit to be quoted in a one-line message.
pub(super) fn abridged(text: &str) -> String {
    start_of(text, CONTEXT_CHARS)
}

/// Another crate's message, which may quote any amount of the input.
pub(super) fn one_line(message: &str) -> String {
    start_of(message, 5 * CONTEXT_CHARS)
}

fn start_of(text: &str, length: usize) -> String {
    let mut characters = text.chars();
    let start = characters.by_ref().take(length);
    let start: String = start.map(printable).collect();
    start + characters.next().map_or("", |_| "...")
}

fn printable(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        _ if is_hidden(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The lines of `text`, whatever ends them. CR LF gives an empty one as well.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'])
}
