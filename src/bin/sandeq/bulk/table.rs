//! CSV, as spreadsheets save it and people type it.
//!
//! The `csv` crate accepts any input, so a stray quote would silently swallow
//! the rows after it. Here it spoils its own row only.

use super::lines::{Line, Lines, MOST_LINE_BYTES};
use super::record::Side;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// A quote that stays open for longer than this is taken for a mistake.
const MOST_LINES_IN_A_ROW: usize = 100_000;

/// The header row.
#[derive(Debug)]
pub struct Header {
    delimiter: char,
    names: Vec<String>,
}

impl Header {
    /// Reads `line` as a header, if it names a column for each side.
    pub fn parse(line: &str, sides: &[Side]) -> Option<Self> {
        DELIMITERS.into_iter().find_map(|delimiter| {
            let mut row = Row::default();
            row.add_line(line, delimiter).ok()?;
            let names = row.cells.iter().map(|cell| column_name(cell)).collect();
            let header = Self { delimiter, names };
            let has = |name| header.column(name).is_some();
            let is_complete = sides
                .iter()
                .all(|side| has(side.term()) || has(side.file()));
            is_complete.then_some(header)
        })
    }

    /// A column that would be read, but is there twice.
    pub fn repeated_column(&self, sides: &[Side]) -> Option<&'static str> {
        let wanted = sides.iter().flat_map(|side| [side.term(), side.file()]);
        let is_repeated = |name: &&str| self.names.iter().filter(|it| it == name).count() > 1;
        wanted.chain(["id"]).find(is_repeated)
    }

    /// The cell of `row` in the column `name`, unless it is blank.
    pub fn cell<'r>(&self, row: &'r [String], name: &str) -> Option<&'r str> {
        let cell = row.get(self.column(name)?)?;
        Some(cell.as_str()).filter(|cell| !cell.trim_start().is_empty())
    }

    /// Whether `row` is empty, or this header again, as in files that were joined.
    pub fn is_filler(&self, row: &[String]) -> bool {
        let is_name = |(cell, name): (&String, &String)| column_name(cell) == *name;
        row.iter().all(|cell| cell.trim_start().is_empty())
            || row.len() == self.names.len() && row.iter().zip(&self.names).all(is_name)
    }

    /// Checks that no cell lies beyond the last column.
    pub fn check_width(&self, row: &[String]) -> Result<(), String> {
        let mut surplus = row.iter().skip(self.names.len());
        if surplus.all(|cell| cell.trim_start().is_empty()) {
            return Ok(());
        }
        Err(format!(
            "the row has {} cells but the header has {}; put a cell that holds {:?} in double quotes",
            row.len(),
            self.names.len(),
            self.delimiter
        ))
    }

    /// The cells of the row that starts with `first`. A quoted cell may go on
    /// into further lines, which are put back if the row turns out malformed.
    pub fn read_row(&self, first: &str, lines: &mut Lines) -> Result<Vec<String>, String> {
        let mut row = Row::default();
        let mut outcome = row.add_line(first, self.delimiter);
        let mut further = Vec::new();
        while outcome.is_ok() && row.is_in_quotes {
            let line = lines.next();
            let is_short = row
                .cells
                .last()
                .is_some_and(|cell| cell.len() < MOST_LINE_BYTES);
            outcome = match &line {
                Some(Line { text: Ok(text), .. })
                    if is_short && further.len() < MOST_LINES_IN_A_ROW =>
                {
                    row.add_line(text, self.delimiter)
                }
                _ => Err(BadQuote),
            };
            further.extend(line);
        }
        if outcome.is_err() {
            lines.unread(further);
            return Err("a quoted cell is not closed; write a quote inside a cell as \"\"".into());
        }
        Ok(row.cells)
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }
}

/// `Left File` and `left-file` both name the column `left_file`.
fn column_name(cell: &str) -> String {
    let letter = |c: char| {
        if c.is_whitespace() || c == '-' {
            '_'
        } else {
            c.to_ascii_lowercase()
        }
    };
    cell.trim().chars().map(letter).collect()
}

/// A closing quote is missing, or does not end its cell.
struct BadQuote;

#[derive(Default)]
struct Row {
    cells: Vec<String>,
    /// Whether the last cell goes on in the next line.
    is_in_quotes: bool,
}

impl Row {
    fn add_line(&mut self, mut rest: &str, delimiter: char) -> Result<(), BadQuote> {
        let is_padding = |c: char| c.is_whitespace() && c != delimiter;
        loop {
            let mut cell = String::new();
            if self.is_in_quotes {
                cell = self.cells.pop().unwrap_or_default() + "\n";
            } else if let Some(quoted) = rest.trim_start_matches(is_padding).strip_prefix('"') {
                (rest, self.is_in_quotes) = (quoted, true);
            } else {
                let end = rest.find(delimiter).unwrap_or(rest.len());
                cell.push_str(rest[..end].trim());
                rest = &rest[end..];
            }
            while self.is_in_quotes && !rest.is_empty() {
                let Some((text, after)) = rest.split_once('"') else {
                    cell.push_str(std::mem::take(&mut rest));
                    break;
                };
                cell.push_str(text);
                if let Some(after) = after.strip_prefix('"') {
                    cell.push('"');
                    rest = after;
                } else {
                    (rest, self.is_in_quotes) = (after.trim_start_matches(is_padding), false);
                }
            }
            self.cells.push(cell);
            if rest.is_empty() {
                return Ok(());
            }
            rest = rest.strip_prefix(delimiter).ok_or(BadQuote)?;
        }
    }
}
