//! The actions of an e-graph: their labels, their leaves, and their names in egg's syntax.

use std::fmt::Write;
use std::sync::Arc;

use egg::{Id, Symbol};

use crate::tree::{Action, ActionId, ActionTable, Player, normalise_label};

const OPPONENT: &str = "OPP(";

#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Actions {
    /// The first tree's own table, until another tree adds to it.
    pub(in crate::engine) table: Arc<ActionTable>,
    /// By index.
    pub(super) leaves: Vec<Option<Id>>,
    /// Whether leaves carry their names. egg never frees a name, so they do only in an
    /// e-graph that the caller's code gets to see.
    pub(in crate::engine) are_named: bool,
}

impl Actions {
    /// The ids here of a tree's actions. The first tree keeps its own.
    pub(super) fn adopt(&mut self, table: &Arc<ActionTable>) -> Vec<ActionId> {
        if self.table.len() == 0 {
            self.table = Arc::clone(table);
            return table.ids().collect();
        }
        let known = self.table.find_all(table).into_iter().zip(table.ids());
        let adopt = |(known, own): (Option<_>, _)| {
            known.unwrap_or_else(|| Arc::make_mut(&mut self.table).intern(table.get(own)))
        };
        known.map(adopt).collect()
    }

    /// The id that a leaf of this e-graph has for the table's `id`.
    pub(super) fn for_leaf(&self, id: ActionId) -> ActionId {
        match self.are_named {
            true => id.with_name(name_of(self.table.get(id))),
            false => id,
        }
    }

    /// Enters the action of a leaf that came from egg's parser, and so has only a name.
    pub(super) fn enter(&mut self, leaf: ActionId) {
        if let Some((player, label)) = parsed(leaf) {
            let label = &label;
            Arc::make_mut(&mut self.table).intern(Action { player, label });
        }
    }

    /// The table's id for the action of a `leaf` of this e-graph.
    #[inline]
    pub(super) fn in_table(&self, leaf: ActionId) -> ActionId {
        let entered = parsed(leaf).and_then(|(player, label)| {
            let label = &label;
            self.table.find(Action { player, label })
        });
        entered.unwrap_or(leaf.without_name())
    }
}

/// The id of the action that egg's parser has met as `name`.
pub(super) fn parse(name: &str) -> ActionId {
    let (player, label) = decode(name);
    let label = &normalise_label(&label);
    ActionId::UNNUMBERED.with_name(name_of(Action { player, label }))
}

/// The label, in `OPP(…)` for the opponent. egg quotes nothing in DOT and reads `?` as a
/// variable, so such characters are percent-encoded.
fn name_of(action: Action<'_>) -> Symbol {
    let is_ambiguous = action.label.starts_with('?') || action.label.starts_with(OPPONENT);
    let mut name = String::new();
    for (place, character) in action.label.char_indices() {
        match matches!(character, '"' | '\\' | '%') || (place == 0 && is_ambiguous) {
            true => _ = write!(name, "%{:02X}", u32::from(character)),
            false => name.push(character),
        }
    }
    match action.player {
        Player::Proponent => name.into(),
        Player::Opponent => format!("{OPPONENT}{name})").into(),
    }
}

/// The player and label that the name of a leaf stands for, if the leaf has no index.
#[inline]
fn parsed(leaf: ActionId) -> Option<(Player, String)> {
    let name = leaf
        .name()
        .filter(|_| leaf.without_name() == ActionId::UNNUMBERED)?;
    Some(decode(name.as_str()))
}

fn decode(name: &str) -> (Player, String) {
    let (player, mut rest) = match name
        .strip_prefix(OPPONENT)
        .and_then(|it| it.strip_suffix(')'))
    {
        Some(label) => (Player::Opponent, label),
        None => (Player::Proponent, name),
    };
    let mut label = String::new();
    while let Some((plain, escaped)) = rest.split_once('%') {
        let code = escaped
            .get(..2)
            .and_then(|it| u8::from_str_radix(it, 16).ok());
        label.extend(plain.chars().chain([code.map_or('%', char::from)]));
        rest = &escaped[if code.is_some() { 2 } else { 0 }..];
    }
    (player, label + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_safe_in_dot_and_reads_back() {
        for label in [
            "pick lock",
            r#"say "\n""#,
            "100%",
            "%41",
            "?x",
            "OPP(x)",
            "é",
        ] {
            for player in [Player::Proponent, Player::Opponent] {
                let name = name_of(Action { player, label });
                assert!(!name.as_str().contains(['"', '\\']), "{name}");
                assert!(!name.as_str().starts_with('?'), "{name}");
                let leaf = parse(name.as_str());
                assert_eq!(parsed(leaf), Some((player, label.to_owned())));
            }
        }
    }
}
