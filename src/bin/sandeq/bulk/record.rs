//! From one record of a list to its trees. This runs on the jobs, in parallel.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;

use sandeq::Tree;
use sandeq::format::{self, Format, ReadError, ReadOptions};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::list::Origin;

/// A tree of an item: a term under one name, or a path under another.
#[derive(Clone, Copy, Debug)]
pub enum Side {
    Left,
    Right,
    Tree,
}

impl Side {
    pub fn term(self) -> &'static str {
        ["left", "right", "tree"][self as usize]
    }

    pub fn file(self) -> &'static str {
        ["left_file", "right_file", "tree_file"][self as usize]
    }

    pub fn is_given_in(self, line: &str) -> bool {
        let fields = Object::parse(line).map(|object| object.fields(self));
        fields.is_ok_and(|fields| fields.iter().flatten().any(|it| it.get().starts_with('"')))
    }
}

/// Any JSON value, exactly as it was written.
#[derive(Clone, Debug, Serialize)]
pub struct Id(Box<RawValue>);

impl Id {
    pub fn text(text: &str) -> Self {
        Self(to_raw_value(text).expect("a string is valid JSON"))
    }
}

/// For a person: a string loses its quotes, and control characters are escaped.
impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = string(&self.0).unwrap_or(self.0.get().into());
        text.chars()
            .try_for_each(|character| match character.is_control() {
                true => character.escape_default().fmt(f),
                false => character.fmt(f),
            })
    }
}

/// What goes along with an item, from reading to printing.
#[derive(Debug, Serialize)]
pub struct Tag {
    pub id: Id,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

/// The result of an item that could not be read.
#[derive(Debug, Serialize)]
pub struct Failure {
    #[serde(flatten)]
    pub tag: Tag,
    pub error: String,
}

#[derive(Debug)]
pub enum Body {
    Object(String),
    Row(Vec<String>),
    Fault(String),
}

#[derive(Debug)]
pub struct Record {
    pub origin: Arc<Origin>,
    pub line: usize,
    pub body: Body,
    pub warnings: Vec<String>,
}

/// Fields are kept raw, so that one of the wrong type does not cost the id.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(borrow, default, deserialize_with = "even_null")]
    id: Option<&'a RawValue>,
    left: Option<&'a RawValue>,
    left_file: Option<&'a RawValue>,
    right: Option<&'a RawValue>,
    right_file: Option<&'a RawValue>,
    tree: Option<&'a RawValue>,
    tree_file: Option<&'a RawValue>,
}

impl<'a> Object<'a> {
    fn parse(line: &'a str) -> Result<Self, String> {
        let object = line.trim();
        // Serde would take an array as well, by position.
        if !object.starts_with('{') {
            return Err("expected a JSON object".into());
        }
        serde_json::from_str(object).map_err(|error| {
            // Each line is parsed alone, so serde's own line number would mislead.
            format!("invalid JSON: {error}").replace(" at line 1 column ", " at column ")
        })
    }

    fn fields(&self, side: Side) -> [Option<&'a RawValue>; 2] {
        match side {
            Side::Left => [self.left, self.left_file],
            Side::Right => [self.right, self.right_file],
            Side::Tree => [self.tree, self.tree_file],
        }
    }
}

fn even_null<'de, D: Deserializer<'de>>(field: D) -> Result<Option<&'de RawValue>, D::Error> {
    Deserialize::deserialize(field).map(Some)
}

fn string(value: &RawValue) -> Option<Cow<'_, str>> {
    let inner = value.get().strip_prefix('"')?.strip_suffix('"')?;
    if inner.contains('\\') {
        return serde_json::from_str(value.get()).ok().map(Cow::Owned);
    }
    Some(inner.into())
}

/// Reads the trees that records and paths stand for.
#[derive(Debug)]
pub struct Loader {
    files: ReadOptions,
    terms: ReadOptions,
}

/// One record while it is loaded.
struct Loading<'a> {
    loader: &'a Loader,
    origin: &'a Origin,
    line: usize,
    id: Option<Id>,
    warnings: Vec<String>,
}

impl Loader {
    pub fn new(files: ReadOptions) -> Self {
        let terms = files
            .with_format(Format::Term)
            .with_encoding("utf-8".parse().ok());
        Self { files, terms }
    }

    pub fn record<const N: usize>(
        &self,
        record: Record,
        sides: [Side; N],
    ) -> Result<(Tag, [Tree; N]), Failure> {
        let Record {
            origin,
            line,
            body,
            warnings,
        } = record;
        let mut loading = Loading {
            loader: self,
            origin: &origin,
            line,
            id: None,
            warnings,
        };
        let trees = loading.trees(&body, &sides);
        let place = || format!("{}:{line}", origin.name);
        let tag = Tag {
            id: loading.id.unwrap_or_else(|| Id::text(&place())),
            warnings: loading.warnings,
        };
        match trees {
            Ok(trees) => Ok((tag, trees.try_into().expect("there is a tree a side"))),
            Err(cause) => Err(Failure {
                tag,
                error: format!("{}: {cause}", place()),
            }),
        }
    }

    pub fn file(&self, path: &Path) -> Result<(Tag, Tree), Failure> {
        let mut warnings = Vec::new();
        let tree = self.read_file(path, &mut warnings);
        let id = Id::text(&path.to_string_lossy());
        let tag = Tag { id, warnings };
        match tree {
            Ok(tree) => Ok((tag, tree)),
            Err(error) => Err(Failure { tag, error }),
        }
    }

    fn read_file(&self, path: &Path, warnings: &mut Vec<String>) -> Result<Tree, String> {
        let parsed = format::read_tree_file(path, &self.files).map_err(|error| error.summary())?;
        let named = |warning| format!("{}: {warning}", path.display());
        warnings.extend(parsed.warnings.iter().map(named));
        Ok(parsed.value)
    }
}

impl Loading<'_> {
    fn trees(&mut self, body: &Body, sides: &[Side]) -> Result<Vec<Tree>, String> {
        match (body, &self.origin.header) {
            (Body::Object(line), _) => {
                let object = Object::parse(line)?;
                self.id = object.id.map(|id| Id(id.to_owned()));
                let tree = |&side: &Side| {
                    let text = |field: Option<_>, name| {
                        let wrong = || format!("`{name}` is not a string of text");
                        field.map(|it| string(it).ok_or_else(wrong)).transpose()
                    };
                    let [term, file] = object.fields(side);
                    let (term, file) = (text(term, side.term())?, text(file, side.file())?);
                    self.tree(side, term.as_deref(), file.as_deref())
                };
                sides.iter().map(tree).collect()
            }
            (Body::Row(row), Some(header)) => {
                let cell = |name| header.cell(row, name);
                self.id = cell("id").map(Id::text);
                header.check_width(row)?;
                let tree = |&side: &Side| self.tree(side, cell(side.term()), cell(side.file()));
                sides.iter().map(tree).collect()
            }
            (Body::Row(_), None) => unreachable!("only a header reads rows"),
            (Body::Fault(fault), _) => Err(fault.clone()),
        }
    }

    fn tree(&mut self, side: Side, term: Option<&str>, file: Option<&str>) -> Result<Tree, String> {
        let (term_name, file_name) = (side.term(), side.file());
        match (term, file) {
            (Some(term), None) => self.term(side, term),
            (None, Some(file)) => {
                let path = self.origin.folder.join(file);
                let tree = self.loader.read_file(&path, &mut self.warnings);
                tree.map_err(|cause| format!("`{file_name}`: {cause}"))
            }
            (None, None) => Err(format!("neither `{term_name}` nor `{file_name}` is given")),
            (Some(_), Some(_)) => Err(format!("both `{term_name}` and `{file_name}` are given")),
        }
    }

    fn term(&mut self, side: Side, term: &str) -> Result<Tree, String> {
        let name = side.term();
        let parsed = format::read_tree(term.as_bytes(), &self.loader.terms);
        let parsed = parsed.map_err(|error| explain(name, &error))?;
        // A path is a valid term, so one in the wrong field would get a verdict.
        let path = Path::new(term);
        if parsed.value.node_count() == 1
            && path.extension().is_some()
            && (path.is_file() || self.origin.folder.join(path).is_file())
        {
            return Err(format!(
                "`{name}` takes a term, but {term} is a file; use `{}`, or write OR({term}) for \
                 an action of that name",
                side.file()
            ));
        }
        let (list, line) = (&self.origin.name, self.line);
        let placed = |it: &format::Warning| format!("{list}:{line}: `{name}`: {}", it.message);
        self.warnings.extend(parsed.warnings.iter().map(placed));
        Ok(parsed.value)
    }
}

fn explain(field: &str, error: &ReadError) -> String {
    let message = error.message();
    match error.line().zip(error.column()) {
        None => format!("`{field}`: {message}"),
        Some((1, column)) => format!("`{field}`, column {column}: {message}"),
        Some((line, column)) => format!("`{field}`, line {line}, column {column}: {message}"),
    }
}
