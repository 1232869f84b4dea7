//! What the DOT pictures share.

use std::fmt::{self, Write};

use super::svg::{INK, LINE};
use super::text::Wrapped;

/// Opens a graph that runs in the direction `rankdir`.
pub(super) fn open(out: &mut impl Write, name: &str, rankdir: &str) -> fmt::Result {
    let font = format!(r#"fontname="Helvetica", fontsize=11, fontcolor="{INK}""#);
    writeln!(out, "digraph {name} {{")?;
    writeln!(out, "  graph [rankdir={rankdir}, {font}];")?;
    writeln!(out, "  node [{font}];")?;
    writeln!(out, r#"  edge [color="{LINE}", {font}];"#)
}

/// A quoted DOT string in which Graphviz finds no escape and no entity.
pub(super) struct Quoted<'a>(pub(super) &'a Wrapped);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for (index, line) in self.0.lines.iter().enumerate() {
            if index > 0 {
                f.write_str("\\n")?;
            }
            line.chars().try_for_each(|character| match character {
                '"' | '\\' => write!(f, "\\{character}"),
                '&' => f.write_str("&amp;"),
                _ => f.write_char(character),
            })?;
        }
        f.write_char('"')
    }
}
