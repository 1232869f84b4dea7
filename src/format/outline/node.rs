//! What a line means once its children are known: an action, a gate or a fault.

use super::entry::Entry;
use super::line::Line;
use super::mark::{Mark, hints_at_gate, is_joined, names_defence, split_bare_gate};
use crate::format::document::Role;
use crate::format::error::Warnings;
use crate::format::term;
use crate::tree::Gate;

const COMMENT_SIGNS: [&str; 3] = ["// ", "/*", "<!--"];

/// A line beneath which more may follow.
pub(super) struct OpenLine<'a> {
    pub(super) line: Line<'a>,
    pub(super) entry: Entry,
    /// Not counting countermeasures.
    pub(super) children: usize,
    /// Some child says `and` or `then` of itself and a sibling.
    has_joined_children: bool,
    is_in_countermeasure: bool,
}

impl<'a> OpenLine<'a> {
    pub(super) fn new(line: Line<'a>, entry: Entry, parent: Option<&mut Self>) -> Self {
        let mut is_in_countermeasure = entry.role == Role::Countermeasure;
        if let Some(parent) = parent {
            parent.children += usize::from(entry.role == Role::Child);
            is_in_countermeasure |= parent.is_in_countermeasure;
        }
        Self {
            line,
            entry,
            children: 0,
            has_joined_children: false,
            is_in_countermeasure,
        }
    }

    /// Its gate, or none for a basic action.
    pub(super) fn gate(
        &self,
        parent: Option<&mut Self>,
        warnings: &mut Warnings,
    ) -> Result<Option<Gate>, String> {
        let text = self.line.text;
        if COMMENT_SIGNS.iter().any(|sign| text.starts_with(sign)) {
            return Err("an outline has no comment lines; write `label;comment=…`".into());
        }
        if parent.is_some() && !self.is_in_countermeasure && names_defence(self.typed_label()) {
            let message = "a line that calls itself a defence is read as a step of the attack; \
                           for a countermeasure, end it in `;COUNTER`";
            warnings.add(self.entry.content.line(), message);
        }
        if self.children > 0 {
            return self.refinement(parent.is_none(), warnings).map(Some);
        }
        if let Some(parent) = parent {
            let has_conjunction =
                matches!(self.entry.mark, Some(Mark::Gate(Gate::And | Gate::Sand)));
            parent.has_joined_children |= has_conjunction || is_joined(self.typed_label());
        }
        self.check_action(warnings).map(|()| None)
    }

    /// The label, unless quotes put it beyond suspicion.
    fn typed_label(&self) -> &str {
        match self.entry.is_quoted {
            true => "",
            false => &self.entry.content.label,
        }
    }

    fn check_action(&self, warnings: &mut Warnings) -> Result<(), String> {
        let (entry, typed) = (&self.entry, self.typed_label());
        let is_blank = entry.content.label.is_empty();
        if Gate::from_name(typed).is_some() || (is_blank && entry.mark.is_some()) {
            return Err("this gate has no children; indent them beneath it".into());
        }
        if is_blank {
            return Err("a basic action needs a label".into());
        }
        let is_call = typed
            .split_once('(')
            .is_some_and(|(name, _)| Gate::from_name(name).is_some());
        if is_call || (term::starts_with_gate(typed) && typed.contains(',')) {
            let advice = "if this is a label, put it in double quotes";
            return Err(format!("a term cannot stand in an outline; {advice}"));
        }
        if matches!(entry.mark, Some(Mark::Gate(_))) {
            let message = "a line with a gate but no children is read as a basic action";
            warnings.add(entry.content.line(), message);
        } else if split_bare_gate(typed).is_some() {
            let message = "a gate's name on a line without children is read as part of the label";
            warnings.add(entry.content.line(), message);
        } else if matches!(entry.mark, Some(Mark::Unknown(_))) && typed.contains(';') {
            let message = "a word after `;` that is not `key=value` is read as part of the label";
            warnings.add(entry.content.line(), message);
        }
        Ok(())
    }

    fn refinement(&self, is_top: bool, warnings: &mut Warnings) -> Result<Gate, String> {
        let (line, typed) = (self.entry.content.line(), self.typed_label());
        let advice = "end it in [OR], [AND] or [SAND]";
        match &self.entry.mark {
            _ if self.entry.content.is_opponents => {
                Err("only a basic action can be marked `OPP`".into())
            }
            Some(Mark::Gate(gate)) => Ok(*gate),
            Some(Mark::Join) => {
                Err("`JOIN` refers to a tree kept elsewhere, so it has no children".into())
            }
            Some(Mark::Unknown(word)) => Err(format!("unknown gate `{word}`; use OR, AND or SAND")),
            None if typed.ends_with(['(', ',']) => Err(term::NOT_ALONE.into()),
            // On top, it is a title. Further down, it may be an action with a note beneath it.
            None if self.children == 1 => {
                if !is_top {
                    let message = "a line with one child and no gate is no action itself, \
                                   but only a name for that child";
                    warnings.add(line, message);
                }
                Ok(Gate::Or)
            }
            None if hints_at_gate(&self.entry.content.label) => {
                Err(format!("the gate of this line is unclear; {advice}"))
            }
            None if self.has_joined_children => Err(format!(
                "this line has no gate, but its children say `and` or `then`; {advice}"
            )),
            None => {
                warnings.add(
                    line,
                    "a node with several children and no gate is read as OR",
                );
                Ok(Gate::Or)
            }
        }
    }
}
