//! CSV as spreadsheets save it.
//!
//! The tree's labels settle what the file leaves open: the delimiter and the
//! column of actions are those that reveal its actions, and the header is the
//! last row of headings above the first of them.

use super::file::{Column, Row, action_named};
use super::number::Notation;
use super::quantity::{Quantity, looks_like_value};
use crate::attribute::Analysis;
use crate::attribute::error::list;
use crate::tree::Tree;

/// The later ones win a tie, since labels and numbers hold them less often.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const ACTION_HEADINGS: [&str; 3] = ["action", "label", "name"];

/// A row with at least one cell that isn't blank.
#[derive(Debug)]
struct Record {
    line: usize,
    cells: Vec<String>,
}

impl Record {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty())
    }

    fn action_heading(&self) -> Option<usize> {
        let column = |name: &&str| {
            self.cells
                .iter()
                .position(|cell| cell.eq_ignore_ascii_case(name))
        };
        ACTION_HEADINGS.iter().find_map(column)
    }

    /// Headings such as `2024` or `high` look like values, and are told by an
    /// `action` beside them, unless the tree has an action of that name.
    fn is_headings(&self, tree: &Tree) -> bool {
        let is_no_action = |column| action_named(tree, self.cell(column)).is_none();
        self.filled().count() > 1
            && (self.action_heading().is_some_and(is_no_action)
                || !self.cells.iter().any(|cell| looks_like_value(cell)))
    }

    /// The first cell that names an action, in a row that holds more than that.
    fn action_column(&self, tree: &Tree) -> Option<usize> {
        self.filled().nth(1)?;
        self.filled()
            .find(|&column| action_named(tree, self.cell(column)).is_some())
    }
}

pub(super) fn read(
    text: &str,
    tree: &Tree,
    analysis: &Analysis,
    notes: &mut Vec<String>,
) -> Result<Column, String> {
    let matches = |records: &[Record]| {
        records
            .iter()
            .filter_map(|row| row.action_column(tree))
            .count()
    };
    let readings = DELIMITERS
        .into_iter()
        .map(|delimiter| (delimiter, records(text, delimiter)));
    let (delimiter, records) = readings
        .max_by_key(|(_, records)| matches(records))
        .unwrap_or_default();

    // A tree may have an action called `action`.
    let is_header = |row: &Record| row.action_heading().is_some() && row.is_headings(tree);
    let is_data = |row: &Record| row.action_column(tree).is_some() && !is_header(row);
    let Some(first) = records.iter().position(is_data) else {
        let example = tree
            .actions()
            .next()
            .map(|action| action.label)
            .unwrap_or_default();
        return Err(format!(
            "no row has an action of the tree and a value; expected rows such as `{example},1`"
        ));
    };
    let header = records[..first]
        .iter()
        .rposition(|row| row.is_headings(tree));
    let (header, body) = (
        header.map(|at| &records[at]),
        &records[header.map_or(0, |at| at + 1)..],
    );
    let actions = header
        .and_then(Record::action_heading)
        .or(records[first].action_column(tree))
        .unwrap_or(0);

    let known: Vec<&Record> = body
        .iter()
        .filter(|row| action_named(tree, row.cell(actions)).is_some())
        .collect();
    let values = match header {
        Some(header) => headed_column(header, actions, analysis, notes)?,
        None => {
            let others = || {
                known
                    .iter()
                    .flat_map(|row| row.filled())
                    .filter(|&column| column != actions)
            };
            others()
                .filter(|&column| column > actions)
                .min()
                .or(others().max())
                .unwrap_or(actions + 1)
        }
    };
    // A stray cell is most often the second half of an unquoted `0,5`.
    let last = header
        .and_then(|header| header.filled().last())
        .unwrap_or(actions.max(values));
    if let Some(row) = known
        .iter()
        .find(|row| row.filled().any(|column| column > last))
    {
        return Err(format!(
            "line {}: `{}` has more cells than expected; put a value with a comma in quotes, \
             and name each column in a header row",
            row.line,
            row.cell(actions)
        ));
    }

    let row = |record: &Record| Row {
        line: record.line,
        name: record.cell(actions).to_owned(),
        text: record.cell(values).to_owned(),
        is_literal: false,
    };
    Ok(Column {
        rows: body.iter().map(row).collect(),
        heading: header.map_or("", |header| header.cell(values)).to_owned(),
        // Spreadsheets use semicolons where 1.234 is a thousand and more.
        notation: if delimiter == b';' {
            Notation::Unknown
        } else {
            Notation::USUAL
        },
    })
}

fn records(text: &str, delimiter: u8) -> Vec<Record> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    let (mut line, mut counted) = (1, 0);
    let record = |record: csv::StringRecord| {
        // A record's position is that of the blank lines before it.
        let rest = &text.as_bytes()[record.position().map_or(counted, |at| at.byte() as usize)..];
        let start =
            text.len() - rest.len() + rest.iter().take_while(|&&byte| byte == b'\n').count();
        line += text.as_bytes()[counted..start]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        counted = start;
        Record {
            line,
            cells: record.iter().map(|cell| cell.trim().to_owned()).collect(),
        }
    };
    // Rows of any length, in text that is in memory, can't fail to be read.
    let records = builder
        .from_reader(text.as_bytes())
        .into_records()
        .flatten()
        .map(record);
    records
        .filter(|record| record.filled().next().is_some())
        .collect()
}

/// The column of values: the one asked for, the domain's own, or the only one.
fn headed_column(
    header: &Record,
    actions: usize,
    analysis: &Analysis,
    notes: &mut Vec<String>,
) -> Result<usize, String> {
    let (line, domain) = (header.line, analysis.domain);
    let others: Vec<usize> = header
        .filled()
        .filter(|&column| column != actions)
        .collect();
    let headed = |is_wanted: &dyn Fn(&str) -> bool| -> Vec<usize> {
        others
            .iter()
            .copied()
            .filter(|&column| is_wanted(header.cell(column)))
            .collect()
    };
    let suits =
        |heading: &str| Quantity::named(heading).map(|it| Quantity::of(domain).contains(&it));
    let mut candidates = match &analysis.attribute {
        Some(name) => headed(&|heading| heading.to_lowercase() == name.to_lowercase()),
        None => {
            headed(&|heading| suits(heading) == Some(true) || heading.eq_ignore_ascii_case("value"))
        }
    };
    if candidates.is_empty() {
        candidates = others;
        if let [only] = candidates[..]
            && suits(header.cell(only)) == Some(false)
        {
            notes.push(format!(
                "line {line}: the column `{}` is used for {domain}",
                header.cell(only)
            ));
        }
    }
    let headings: Vec<&str> = candidates
        .iter()
        .map(|&column| header.cell(column))
        .collect();
    match candidates[..] {
        [only] => Ok(only),
        _ => Err(format!(
            "line {line}: the values could be in any of {}; choose with --attribute",
            list(&headings)
        )),
    }
}
