//! Values files: telling CSV from JSON, and matching their names to actions.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::number::{DecimalMark, Notation};
use super::quantity::{Quantity, rate_in};
use super::{Entries, Entry, Origin, sheet};
use crate::attribute::Analysis;
use crate::attribute::error::list;
use crate::format::{Encoding, ReadOptions};
use crate::tree::{Action, ActionId, Player, Tree};

/// Misspellings are looked up only while that takes this many comparisons or fewer.
const MOST_COMPARISONS: usize = 100_000;

/// The content of a CSV or JSON file of values.
#[derive(Clone, Debug)]
pub struct ValuesFile {
    name: String,
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
}

impl ValuesFile {
    /// A file with this content, and a name for messages.
    pub fn new(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            bytes: content.into(),
            encoding: None,
        }
    }

    /// This file, in a known encoding unless it has a byte-order mark.
    #[must_use]
    pub fn with_encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self {
            encoding: encoding.into(),
            ..self
        }
    }
}

/// A name and its value. An empty value is a gap.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) name: String,
    pub(super) text: String,
    /// Whether the file's syntax makes it a number, as JSON's does.
    pub(super) is_literal: bool,
}

/// The part of a values file that one analysis needs.
#[derive(Clone, Debug)]
pub(super) struct Column {
    pub(super) rows: Vec<Row>,
    pub(super) heading: String,
    /// How to read numbers if they show no decimal mark themselves.
    pub(super) notation: Notation,
}

/// The action that a file calls `name`: by its label, or as a term spells it.
/// A bare label is the opponent's only if the proponent has no such action.
pub(super) fn action_named(tree: &Tree, name: &str) -> Option<ActionId> {
    let of = |player| {
        tree.action_id(Action {
            player,
            label: name,
        })
    };
    let as_term = || {
        let is_spelt = name.ends_with([')', '"']);
        let term: Tree = is_spelt.then(|| name.parse().ok())??;
        let action = term.actions().next().filter(|_| term.node_count() == 1)?;
        tree.action_id(action)
    };
    of(Player::Proponent)
        .or_else(|| of(Player::Opponent))
        .or_else(as_term)
}

pub(super) fn read<'a>(
    file: &'a ValuesFile,
    tree: &Tree,
    analysis: &Analysis,
    warnings: &mut Vec<String>,
) -> Result<Entries<'a>, String> {
    let name = &*file.name;
    let mut notes = Vec::new();
    let options = ReadOptions::default().with_encoding(file.encoding);
    let (text, guesses) = options
        .decode(&file.bytes)
        .map_err(|error| error.in_file(name).summary())?;
    notes.extend(guesses.iter().map(ToString::to_string));
    // With one kind of line end, every reader counts lines alike.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let column = match text.trim_start().chars().next() {
        None => Err("the file is empty".to_owned()),
        Some('{') => json(&text),
        Some('[') if serde_json::from_str::<&RawValue>(&text).is_ok() => {
            Err(r#"expected one JSON object, such as {"ftp": 3}, not an array"#.to_owned())
        }
        _ => sheet::read(&text, tree, analysis, &mut notes),
    };
    let entries = column.map(|column| entries(column, name, tree, analysis, &mut notes));
    warnings.extend(notes.iter().map(|note| format!("{name}: {note}")));
    entries.map_err(|cause| format!("{name}: {cause}"))
}

fn entries<'a>(
    column: Column,
    file: &'a str,
    tree: &Tree,
    analysis: &Analysis,
    notes: &mut Vec<String>,
) -> Entries<'a> {
    let quantity = Quantity::under(&column.heading, analysis.domain);
    let typed = column.rows.iter().filter(|row| !row.is_literal);
    let texts = typed.map(|row| rate_in(&row.text).unwrap_or(&row.text));
    let shown = analysis.notation(|| Notation::shown_by(texts, column.notation));
    let mut entries: Entries<'a> = vec![Vec::new(); tree.actions().len()];
    let mut strangers = Vec::new();
    for row in column.rows.into_iter().filter(|row| !row.text.is_empty()) {
        let Some(id) = action_named(tree, &row.name) else {
            strangers.push(row);
            continue;
        };
        let notation = if row.is_literal {
            Notation::Stated(DecimalMark::Point)
        } else {
            shown
        };
        let origin = Origin::File(file, row.line);
        entries[id.index()].push(Entry {
            text: row.text.into(),
            quantity,
            notation,
            origin,
        });
    }
    report_strangers(&strangers, &entries, tree, notes);
    entries
}

/// Warns of rows that name no action, and of the actions that they may mean.
fn report_strangers(rows: &[Row], entries: &Entries<'_>, tree: &Tree, notes: &mut Vec<String>) {
    let gaps = tree
        .actions()
        .zip(entries)
        .filter(|(_, given)| given.is_empty());
    let mut gaps: Vec<Action<'_>> = gaps.map(|(action, _)| action).collect();
    if gaps.len().saturating_mul(rows.len()) > MOST_COMPARISONS {
        gaps.clear();
    }
    let mut others = Vec::new();
    for Row { line, name, .. } in rows {
        let is_alike = |action: &&Action<'_>| {
            let (ours, theirs) = (action.label.to_lowercase(), name.to_lowercase());
            ours.len().max(theirs.len()) <= 200
                && strsim::osa_distance(&ours, &theirs) <= (ours.chars().count() / 3).min(2)
        };
        match gaps.iter().find(is_alike) {
            Some(action) => notes.push(format!(
                "line {line}: the tree has no action `{name}`; is it `{action}`?"
            )),
            None => others.push(name),
        }
    }
    if !others.is_empty() {
        notes.push(format!("the tree has no action called {}", list(&others)));
    }
}

fn json(text: &str) -> Result<Column, String> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let members = parser
        .deserialize_map(Members)
        .and_then(|members| parser.end().map(|()| members));
    let (mut line, mut counted) = (1, 0);
    let row = |(name, raw): (String, &RawValue)| {
        let raw = raw.get();
        let offset = raw.as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..offset].matches('\n').count();
        counted = offset;
        let (text, is_literal) = match serde_json::from_str::<Option<String>>(raw) {
            Ok(string) => (string.unwrap_or_default().trim().to_owned(), false),
            Err(_) => (raw.split_whitespace().collect::<Vec<_>>().join(" "), true),
        };
        Row {
            line,
            name,
            text,
            is_literal,
        }
    };
    let members = members.map_err(|error| format!("not valid JSON: {error}"))?;
    let rows = members.into_iter().map(row).collect();
    Ok(Column {
        rows,
        heading: String::new(),
        notation: Notation::USUAL,
    })
}

/// Collects an object's members in order. A map would lose repeated names.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
