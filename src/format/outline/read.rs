//! From indented lines to a tree.

use std::cmp::Ordering;
use std::fmt::Display;

use super::doubt::Evidence;
use super::entry::{Entry, Mark};
use super::line::{self, Indent, Line};
use crate::format::document::{Document, DocumentBuilder, Role};
use crate::format::error::{ReadError, Warnings};
use crate::format::position::{LineCounter, offset_in};
use crate::format::term;
use crate::tree::Gate;

/// A line beneath which more may follow.
struct OpenLine<'a> {
    line: Line<'a>,
    entry: Entry,
    children: usize,
}

struct Reader<'a> {
    text: &'a str,
    numbers: LineCounter<'a>,
    builder: DocumentBuilder,
    open: Vec<OpenLine<'a>>,
    /// Whether the first step inwards was a single space.
    steps_by_one: Option<bool>,
    evidence: Evidence<'a>,
    /// The first fault. Reading goes on, since it may be no outline at all.
    fault: Option<ReadError>,
    warnings: &'a mut Warnings,
}

/// With `is_guess`, text that looks more like something else is refused.
pub(in crate::format) fn read(
    text: &str,
    is_guess: bool,
    max_nodes: usize,
    warnings: &mut Warnings,
) -> Result<Document, ReadError> {
    let mut reader = Reader {
        text,
        numbers: LineCounter::new(text),
        builder: DocumentBuilder::default(),
        open: Vec::new(),
        steps_by_one: None,
        evidence: Evidence::default(),
        fault: None,
        warnings,
    };
    let titles = reader.titles();
    let mut top = None;
    for line in line::split(text).skip(titles) {
        if reader.builder.len() >= max_nodes {
            return Err(ReadError::too_many_nodes(max_nodes));
        }
        reader.find_parent(line, top.is_none());
        reader.open(line);
        top.get_or_insert(line.text);
    }
    while !reader.open.is_empty() {
        reader.close();
    }
    let top = top.ok_or_else(|| ReadError::malformed(text, 0, "the outline has no nodes"))?;
    if is_guess {
        reader.evidence.judge(text, top)?;
    }
    match reader.fault {
        Some(fault) => Err(fault),
        None => Ok(reader.builder.finish(Vec::new())),
    }
}

impl<'a> Reader<'a> {
    /// Counts the lines above the top node: a heading, a title, a line of weights.
    fn titles(&mut self) -> usize {
        let mut count = 0;
        for (line, next) in line::split(self.text).zip(line::split(self.text).skip(1)) {
            let mut entry = Entry::parse(line.text, 0).unwrap_or_default();
            let has_children = next.indent > line.indent || next.is_bulleted;
            if has_children {
                entry.take_bare_gate();
            }
            let has_gate = matches!(entry.mark, Some(Mark::Gate(_)));
            let is_title = match line.is_heading {
                true => !(has_gate && has_children),
                false => !line.is_bulleted && !has_gate && next.indent <= line.indent,
            };
            if !is_title {
                break;
            }
            count += 1;
            self.evidence.title(line.text, count);
            let has_words = line
                .text
                .split(';')
                .any(|field| !field.contains(|c: char| c.is_ascii_digit()))
                || !line.text.contains(';');
            if !line.is_heading && has_words && line.text.contains(char::is_alphabetic) {
                let number = self.number(line);
                self.warnings.add(
                    number,
                    "a line above the top node is read as a title and left out",
                );
            }
        }
        count
    }

    /// Closes lines until the parent of `line` is the innermost open one.
    fn find_parent(&mut self, line: Line<'a>, is_top: bool) {
        let mut has_closed = false;
        while let Some(outer) = self.open.last_mut() {
            let order = line.indent.partial_cmp(&outer.line.indent);
            // A list may stand flush with a line that gives its gate.
            if order == Some(Ordering::Equal) && line.is_bulleted && !outer.line.is_bulleted {
                outer.entry.take_bare_gate();
                if matches!(outer.entry.mark, Some(Mark::Gate(_))) {
                    return;
                }
            }
            let outer = outer.line;
            match order {
                Some(Ordering::Greater) if has_closed => {
                    return self.fail(line, "this line is indented unlike any above it");
                }
                Some(Ordering::Greater) => return self.check_step(outer, line),
                Some(Ordering::Equal) => {
                    self.close();
                    if self.open.is_empty() {
                        break;
                    }
                    return;
                }
                Some(Ordering::Less) => self.close(),
                None => {
                    return self.fail(line, "tabs and spaces are mixed, so the depth is unclear");
                }
            }
            has_closed = true;
        }
        if !is_top {
            let advice = "indent it beneath the first, or give the heading a gate, such as [OR]";
            self.fail(
                line,
                format_args!("a second top node, but a tree has one; {advice}"),
            );
        }
    }

    /// A stray space or a wrapped line would turn an action into an inner label.
    fn check_step(&mut self, parent: Line<'a>, child: Line<'a>) {
        let Indent { tabs, spaces } = parent.indent;
        let is_one = child.indent
            == Indent {
                tabs,
                spaces: spaces + 1,
            };
        if *self.steps_by_one.get_or_insert(is_one) != is_one {
            self.fail(
                child,
                "the indentation steps by one space in some places, so the depth is unclear",
            );
        } else if parent.is_bulleted && !child.is_bulleted {
            self.fail(
                child,
                "this line has no bullet; give it one, or join it to the line above",
            );
        }
    }

    fn open(&mut self, line: Line<'a>) {
        let mut entry = Entry::parse(line.text, self.number(line)).unwrap_or_else(|message| {
            self.fail(line, message);
            Entry::default()
        });
        match self.open.last_mut() {
            Some(parent) => parent.children += usize::from(entry.role == Role::Child),
            None => entry.role = Role::Child,
        }
        if line.is_heading && self.builder.len() > 0 {
            self.fail(line, "a heading may stand only above the outline");
        }
        self.builder.open(entry.role, Default::default());
        let children = 0;
        self.open.push(OpenLine {
            line,
            entry,
            children,
        });
    }

    fn close(&mut self) {
        let Some(OpenLine {
            line,
            mut entry,
            children,
        }) = self.open.pop()
        else {
            return;
        };
        if children > 0 {
            entry.take_bare_gate();
        }
        self.evidence.node(line.text, &entry, children);
        let gate = match children {
            0 => self.leaf(&entry).map(|()| None),
            _ => self.gate(&entry, children).map(Some),
        };
        match gate {
            Ok(gate) => entry.content.gate = gate,
            Err(message) => self.fail(line, message),
        }
        *self.builder.current() = entry.content;
        self.builder.close();
    }

    fn leaf(&mut self, entry: &Entry) -> Result<(), String> {
        let label = &*entry.content.label;
        let is_gate_alone = !entry.is_quoted && Gate::from_name(label).is_some();
        match entry.mark {
            _ if is_gate_alone || (label.is_empty() && entry.mark.is_some()) => {
                return Err("this gate has no children; indent them beneath it".into());
            }
            _ if label.is_empty() => return Err("a basic action needs a label".into()),
            _ if !entry.is_quoted && term::starts_with_gate(label) && label.contains(',') => {
                return Err("a term cannot stand in an outline; if this is a label, put it in double quotes".into());
            }
            Some(Mark::Gate(_)) => {
                let message = "a line with a gate but no children is read as a basic action";
                self.warnings.add(entry.content.line(), message);
            }
            _ => {}
        }
        Ok(())
    }

    fn gate(&mut self, entry: &Entry, children: usize) -> Result<Gate, String> {
        let is_term = !entry.is_quoted && entry.content.label.ends_with(['(', ',']);
        match &entry.mark {
            _ if entry.content.is_opponents => {
                Err("only a basic action can be marked `OPP`".into())
            }
            Some(Mark::Gate(gate)) => Ok(*gate),
            Some(Mark::Join) => {
                Err("`JOIN` refers to a tree kept elsewhere, so it has no children".into())
            }
            Some(Mark::Unknown(word)) => Err(format!("unknown gate `{word}`; use OR, AND or SAND")),
            None if is_term => {
                Err("a term must be alone in its file, with no text above it".into())
            }
            None => {
                if children > 1 {
                    let message = "a node with several children and no gate is read as OR";
                    self.warnings.add(entry.content.line(), message);
                }
                Ok(Gate::Or)
            }
        }
    }

    fn number(&mut self, line: Line<'_>) -> usize {
        self.numbers.line_at(offset_in(self.text, line.text))
    }

    fn fail(&mut self, line: Line<'_>, message: impl Display) {
        let (text, offset) = (self.text, offset_in(self.text, line.text));
        self.fault
            .get_or_insert_with(|| ReadError::malformed(text, offset, message));
    }
}
