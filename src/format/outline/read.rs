//! From indented lines to a tree.

use std::cmp::Ordering;
use std::fmt::Display;

use super::doubt::Evidence;
use super::entry::Entry;
use super::line::{self, Indent, Line};
use super::mark::Mark;
use super::node::OpenLine;
use super::title;
use crate::format::document::{Document, DocumentBuilder, Role};
use crate::format::error::{ReadError, Warnings};
use crate::format::position::{LineCounter, offset_in};

const HEADING_AS_NODE: &str =
    "headings may stand only above the outline; write the nodes as one nested list";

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
    let lines = line::split(text);
    let titles = reader.titles(lines.clone());
    let mut top = None;
    for line in lines.skip(titles) {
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
    /// Counts the lines above the top node.
    fn titles(&mut self, lines: impl Iterator<Item = Line<'a>> + Clone) -> usize {
        let (mut count, mut heading) = (0, None);
        for (line, next) in lines.clone().zip(lines.skip(1)) {
            if heading.is_some_and(|heading| title::are_sections(heading, line)) {
                self.fail(line, HEADING_AS_NODE);
            }
            if !title::is_title(line, next) {
                break;
            }
            count += 1;
            heading = line.is_heading.then_some(line).or(heading);
            self.evidence.title(line.text, count);
            if !title::is_plainly_no_node(line) {
                let message = "a line above the top node is read as a title and left out";
                let number = self.number(line);
                self.warnings.add(number, message);
            }
        }
        count
    }

    /// Closes lines until the parent of `line` is the innermost open one.
    fn find_parent(&mut self, line: Line<'a>, is_top: bool) {
        if line.is_heading && !is_top {
            self.fail(line, HEADING_AS_NODE);
        }
        let mut has_closed = false;
        while let Some(outer) = self.open.last_mut() {
            let order = line.depth_against(outer.line);
            // A list may stand flush with a line that gives its gate.
            if order == Some(Ordering::Equal) && line.is_bulleted() && !outer.line.is_bulleted() {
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
                    if !line.continues(outer) {
                        let message = "this line is level with a list but not its next item, so the \
                                       depth is unclear; indent each level, and mark its items alike";
                        self.fail(line, message);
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
            self.evidence.second_top(line.is_bulleted());
            let advice = "indent it beneath the first, or give the heading a gate, such as [OR]";
            self.fail(
                line,
                format_args!("a second top node, but a tree has one; {advice}"),
            );
        }
    }

    /// A stray space or a wrapped line would turn an action into an inner label.
    fn check_step(&mut self, parent: Line<'a>, child: Line<'a>) {
        if let Some((outer, inner)) = parent.marker.zip(child.marker)
            && outer.style == inner.style
            && (2..=outer.rank).contains(&inner.rank)
        {
            return self.fail(
                child,
                "the numbering and the indentation disagree, so the depth is unclear",
            );
        }
        if child.indent == parent.indent {
            return;
        }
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
        } else if parent.is_bulleted() && !child.is_bulleted() {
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
        if self.open.is_empty() {
            entry.role = Role::Child;
        }
        self.builder.open(entry.role, Default::default());
        let open = OpenLine::new(line, entry, self.open.last_mut());
        self.open.push(open);
    }

    fn close(&mut self) {
        let Some(mut open) = self.open.pop() else {
            return;
        };
        if open.children > 0 {
            open.entry.take_bare_gate();
        }
        self.evidence
            .node(open.line.text, &open.entry, open.children);
        match open.gate(self.open.last_mut(), self.warnings) {
            Ok(gate) => open.entry.content.gate = gate,
            Err(message) => self.fail(open.line, message),
        }
        *self.builder.current() = open.entry.content;
        self.builder.close();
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
