//! The text of one line: a label, with a gate beside it and fields after it.

use super::mark::{
    Mark, split_bare_gate, split_gate_cell, split_leading_mark, split_trailing_mark, unknown_mark,
};
use super::{COMMENT_KEY, COUNTER_FIELD, OPPONENT_FIELD};
use crate::format::document::{Content, Role, Value};
use crate::format::position::abridged;
use crate::format::quote::unquote;
use crate::tree::{Gate, normalise_label};

#[derive(Debug, Default)]
pub(super) struct Entry {
    /// Without a gate, which depends on the lines that follow.
    pub(super) content: Content,
    pub(super) role: Role,
    pub(super) mark: Option<Mark>,
    pub(super) is_quoted: bool,
    pub(super) has_fields: bool,
}

impl Entry {
    pub(super) fn parse(text: &str, line: usize) -> Result<Self, String> {
        let mut entry = Self::default();
        let text = match split_leading_mark(text) {
            Some((gate, rest)) => {
                entry.mark = Some(Mark::Gate(gate));
                rest
            }
            None => text,
        };
        let quoted = text.starts_with('"').then(|| unquote(text).ok()).flatten();
        let quoted = quoted.filter(|(_, rest)| {
            let beside = rest.split(';').next().unwrap_or_default();
            split_trailing_mark(beside)
                .map_or(beside, |split| split.0)
                .trim()
                .is_empty()
        });
        let rest = quoted.as_ref().map_or(text, |quoted| quoted.1);
        let has_leading_mark = entry.mark.is_some();
        let head = entry.fields(rest, line)?;
        let head = match split_trailing_mark(head).or_else(|| split_gate_cell(head)) {
            // With fields, the gate is among them, and the label is taken as it is.
            Some((label, mark)) if quoted.is_some() || has_leading_mark || entry.mark.is_none() => {
                entry.set_mark(mark)?;
                if let Some((_, other)) = split_trailing_mark(label) {
                    entry.set_mark(other)?;
                }
                label
            }
            _ => head,
        };
        if quoted.is_some() && !entry.has_fields && !head.trim().is_empty() {
            return Err("expected a gate or `key=value` after the quoted label".into());
        }
        if head.trim().contains('\t') {
            return Err("this line has columns besides a label and a gate; write a value as `label;cost=10`".into());
        }
        if entry.mark.is_none() && quoted.is_none() {
            entry.mark = unknown_mark(head).map(|word| Mark::Unknown(abridged(word)));
        }
        entry.is_quoted = quoted.is_some();
        let label = quoted
            .as_ref()
            .map_or(without_emphasis(head), |quoted| &quoted.0);
        entry.content.label = normalise_label(label).into();
        entry.content = entry.content.on_line(line);
        Ok(entry)
    }

    /// On a line with children, takes a bare `OR`, `AND` or `SAND` for the gate.
    pub(super) fn take_bare_gate(&mut self) {
        if self.mark.is_none()
            && !self.is_quoted
            && let Some((label, mark)) = split_bare_gate(&self.content.label)
        {
            (self.content.label, self.mark) = (label.into(), Some(mark));
        }
    }

    /// Reads the fields after the first `;`, and gives what is before it. If
    /// none of them is a field, the semicolon is part of the label.
    fn fields<'a>(&mut self, text: &'a str, line: usize) -> Result<&'a str, String> {
        let Some((head, mut rest)) = text.split_once(';') else {
            return Ok(text);
        };
        let mut stranger = None;
        while !rest.is_empty() {
            if let Some(after) = self.values(rest, line) {
                (self.has_fields, rest) = (true, after);
                continue;
            }
            let (field, after) = rest.split_once(';').unwrap_or((rest, ""));
            if self.flag(field.trim())? {
                self.has_fields = true;
            } else if !field.trim().is_empty() {
                stranger.get_or_insert(field.trim());
            }
            rest = after;
        }
        match stranger {
            None => Ok(head),
            Some(_) if !self.has_fields => Ok(text),
            Some(field) => Err(format!(
                "`{}` is neither a gate nor `key=value`",
                abridged(field)
            )),
        }
    }

    fn flag(&mut self, field: &str) -> Result<bool, String> {
        match (field, Gate::from_name(field)) {
            (_, Some(gate)) => self.set_mark(Mark::Gate(gate))?,
            ("|", _) => self.set_mark(Mark::Gate(Gate::Or))?,
            ("&", _) => self.set_mark(Mark::Gate(Gate::And))?,
            _ if field.eq_ignore_ascii_case(COUNTER_FIELD) => self.role = Role::Countermeasure,
            _ if field.eq_ignore_ascii_case(OPPONENT_FIELD) => self.content.is_opponents = true,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reads one `key=value` from the start of `text`, and gives what follows it.
    fn values<'a>(&mut self, text: &'a str, line: usize) -> Option<&'a str> {
        let (key, rest) = split_key(text)?;
        let (value, rest) = match rest.starts_with('"').then(|| unquote(rest)) {
            Some(Ok(quoted)) => quoted,
            _ => {
                // A comma ends the value only before another key: `l=0,5` is one value.
                let ends_value = |&(at, found): &(usize, &str)| {
                    found == ";" || split_key(&rest[at + 1..]).is_some()
                };
                let end = rest.match_indices([';', ',']).find(ends_value);
                let (value, rest) = rest.split_at(end.map_or(rest.len(), |end| end.0));
                (value.into(), rest)
            }
        };
        if key == COMMENT_KEY {
            self.content.add_comment(&value);
        } else {
            self.content.add_value(Value::named(key, &value, line));
        }
        let rest = rest.trim_start();
        Some(rest.strip_prefix([';', ',']).unwrap_or(rest))
    }

    fn set_mark(&mut self, mark: Mark) -> Result<(), String> {
        match self.mark.replace(mark.clone()) {
            Some(earlier) if earlier != mark => Err("this line has two different gates".into()),
            _ => Ok(()),
        }
    }
}

pub(super) fn is_key_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '.')
}

/// The key of a `key=` at the start of `text`, and what follows the sign.
fn split_key(text: &str) -> Option<(&str, &str)> {
    let rest = text.trim_start_matches(|c: char| is_key_character(c) || c.is_whitespace());
    let key = text[..text.len() - rest.len()].trim();
    let rest = rest.strip_prefix('=').filter(|_| !key.is_empty())?;
    Some((key, rest.trim_start()))
}

/// `text` without Markdown's emphasis or code marks around it.
fn without_emphasis(text: &str) -> &str {
    let text = text.trim();
    let inside = |mark| {
        text.strip_prefix(mark)?
            .strip_suffix(mark)
            .filter(|inside: &&str| !inside.contains(mark))
    };
    ["**", "*", "`"]
        .into_iter()
        .find_map(inside)
        .unwrap_or(text)
}
