//! Well-formed XML as a stream of elements, with faults placed in the text.

use std::borrow::Cow;
use std::fmt::Display;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::format::error::ReadError;
use crate::format::position::{abridged, one_line};

/// A start tag.
pub(super) struct Element<'a> {
    tag: BytesStart<'a>,
    pub(super) offset: usize,
}

impl Element<'_> {
    /// Without any namespace prefix.
    pub(super) fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    pub(super) fn is(&self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }
}

enum Item<'a> {
    Start(Element<'a>),
    Text(Cow<'a, str>, usize),
    /// The end of the innermost element or, outside them all, of the file.
    End,
}

pub(super) struct Xml<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    /// Where each open element starts.
    open: Vec<usize>,
}

impl<'a> Xml<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let open = Vec::new();
        Self { text, reader, open }
    }

    /// The next child of the current element, which becomes the current one.
    /// None when the current element ends instead.
    pub(super) fn child(&mut self) -> Result<Option<Element<'a>>, ReadError> {
        loop {
            match self.item()? {
                Item::Start(element) => return Ok(Some(element)),
                Item::End => return Ok(None),
                Item::Text(text, offset) if self.open.is_empty() && !text.trim().is_empty() => {
                    let offset = self.text.len() - self.text[offset..].trim_start().len();
                    return Err(self.ill_formed(offset, "text outside the root element"));
                }
                Item::Text(..) => {}
            }
        }
    }

    /// Reads the current element to its end, and gives all the text in it.
    pub(super) fn content(&mut self) -> Result<String, ReadError> {
        let depth = self.open.len();
        let mut content = String::new();
        while self.open.len() >= depth {
            match self.item()? {
                Item::Text(text, _) => content.push_str(&text),
                Item::Start(element) if element.is("node") => {
                    return Err(self.misplaced_node(&element));
                }
                Item::Start(element) if element.is("br") => content.push('\n'),
                Item::Start(_) | Item::End => {}
            }
        }
        Ok(content)
    }

    /// The trimmed values of the attributes with these names, however spelt.
    pub(super) fn attributes<const N: usize>(
        &self,
        element: &Element<'_>,
        names: [&str; N],
    ) -> Result<[Option<String>; N], ReadError> {
        let mut values = [const { None }; N];
        let offset = element.offset;
        // Only the repeats that matter are looked for, below.
        for attribute in element.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| self.ill_formed(offset, "a broken attribute"))?;
            let key = attribute.key.local_name().into_inner();
            let is_namespace = attribute.key.as_namespace_binding().is_some();
            let at = names.iter().position(|name| is_spelling_of(name, key));
            let Some(at) = at.filter(|_| !is_namespace) else {
                continue;
            };
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|cause| self.ill_formed(offset, cause))?;
            if values[at].replace(value.trim().to_owned()).is_some() {
                return Err(self.ill_formed(offset, format_args!("`{key}` is given twice")));
            }
        }
        Ok(values)
    }

    pub(super) fn error(&self, offset: usize, message: impl Display) -> ReadError {
        ReadError::malformed(self.text, offset, message)
    }

    /// Passing over it would drop part of the tree without a word.
    pub(super) fn misplaced_node(&self, node: &Element<'_>) -> ReadError {
        let message = "a `node` must lie directly in the root or in another `node`";
        self.error(node.offset, message)
    }

    pub(super) fn ill_formed(&self, offset: usize, cause: impl Display) -> ReadError {
        let cause = cause.to_string();
        let cause = one_line(cause.trim_start_matches("ill-formed document: "));
        self.error(offset, format_args!("ill-formed XML: {cause}"))
    }

    fn item(&mut self) -> Result<Item<'a>, ReadError> {
        loop {
            let offset = self.reader.buffer_position() as usize;
            let event = self.reader.read_event();
            let failed = |cause| self.ill_formed(self.reader.error_position() as usize, cause);
            return Ok(match event.map_err(failed)? {
                Event::Start(tag) => {
                    self.open.push(offset);
                    Item::Start(Element { tag, offset })
                }
                Event::End(_) => {
                    self.open.pop();
                    Item::End
                }
                Event::Text(text) => Item::Text(text.xml10_content(), offset),
                Event::CData(text) => Item::Text(text.xml10_content(), offset),
                Event::GeneralRef(name) => Item::Text(self.resolve(&name, offset)?, offset),
                Event::Eof => match self.open.last() {
                    Some(&start) => {
                        let cause = "the file ends before this element is closed";
                        return Err(self.ill_formed(start, cause));
                    }
                    None => Item::End,
                },
                _ => continue,
            });
        }
    }

    /// Entities that a file declares are never expanded, so nothing is ever
    /// fetched, and the text cannot grow.
    fn resolve(&self, name: &BytesRef<'_>, offset: usize) -> Result<Cow<'a, str>, ReadError> {
        let character = name.resolve_char_ref();
        if let Some(character) = character.map_err(|cause| self.ill_formed(offset, cause))? {
            return Ok(character.to_string().into());
        }
        resolve_xml_entity(name).map(Cow::from).ok_or_else(|| {
            let name = abridged(name);
            let advice = "only XML's own five are; write the text itself";
            self.error(
                offset,
                format_args!("the entity `&{name};` is not expanded: {advice}"),
            )
        })
    }
}

/// Whether `key` is `name` but for case and joiners, as `switch_role` is `switchRole`.
fn is_spelling_of(name: &str, key: &str) -> bool {
    let letters = key.bytes().filter(|byte| !matches!(byte, b'_' | b'-'));
    let name = name.bytes().map(|byte| byte.to_ascii_lowercase());
    letters.map(|byte| byte.to_ascii_lowercase()).eq(name)
}
