//! The page that shows how two trees differ.
//!
//! Choosing an example is a radio button and a style rule, so there is no script.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use num_bigint::BigUint;

use super::diagram::Diagram;
use super::graph::Graph;
use super::text::Markup;
use super::{Direction, DrawError, attacks, derive, render, tree};
use crate::Diff;
use crate::format::{Defences, Document, Node};
use crate::limits::{Limits, Meter};
use crate::tree::Tree;

/// Browsers slow down long before this, and nobody reads so large a picture.
const MAX_NODES: usize = 10_000;
/// The budget for finding one example's leaves.
const SEARCH_WORK: u64 = 200_000_000;
const SEARCH_NODES: u64 = 2_000_000;

const STYLE: &str = include_str!("page.css");
const LEGEND: &str = "An arc joins the children of an AND, and an arrow runs through those of a \
    SAND in their order; other nodes are OR. The opponent's nodes are square and green, and \
    countermeasures hang on dashed lines. An attack needs those marked OPP to be absent.";

/// One self-contained HTML page with both trees and the counts of `diff`. Each
/// example can be chosen, and is then marked on leaves that produce it.
///
/// Each tree comes with the name to show. `diff` must be that of the two
/// documents' trees under `defences`.
///
/// # Errors
///
/// If a tree has more than 10,000 nodes, or `diff` is about other trees.
///
/// # Example
///
/// ```
/// use sandeq::format::{Defences, Document};
///
/// let (old, new) = ("SAND(card, pin)".parse()?, "SAND(card, OR(pin, guess))".parse()?);
/// let diff = sandeq::Checker::new().diff(&old, &new, 3)?;
/// let (old, new) = (Document::from(&old), Document::from(&new));
/// let page = sandeq::draw::diff_page(("old", &old), ("new", &new), Defences::Keep, &diff)?;
/// assert!(page.contains("SAND(card, guess)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diff_page(
    left: (&str, &Document),
    right: (&str, &Document),
    defences: Defences,
    diff: &Diff,
) -> Result<String, DrawError> {
    let panels = [
        Panel::new("left", left, defences, &diff.only_left, &diff.left_examples)?,
        Panel::new(
            "right",
            right,
            defences,
            &diff.only_right,
            &diff.right_examples,
        )?,
    ];
    Ok(render(|out| write_page(out, &panels, defences, diff)))
}

/// One tree, with the attacks that only it has.
struct Panel<'a> {
    side: &'static str,
    name: &'a str,
    own_attacks: &'a BigUint,
    diagram: Diagram<'a>,
    examples: Vec<Example<'a>>,
    /// For each node, the class `mN` of each example `N` that runs through it.
    classes: Vec<String>,
}

struct Example<'a> {
    attack: &'a Tree,
    graph: Graph,
    is_marked: bool,
}

impl<'a> Panel<'a> {
    fn new(
        side: &'static str,
        (name, document): (&'a str, &'a Document),
        defences: Defences,
        own_attacks: &'a BigUint,
        attacks: &'a [Tree],
    ) -> Result<Self, DrawError> {
        let (nodes, limit) = (document.nodes().len(), MAX_NODES);
        if nodes > limit {
            return Err(DrawError::TooLarge { nodes, limit });
        }
        let (tree, origins) = document.to_tree_with_origins(defences);
        let limits = Limits::default()
            .with_max_work(SEARCH_WORK)
            .with_max_nodes(SEARCH_NODES);
        let (mut examples, mut classes) = (Vec::new(), vec![String::new(); nodes]);
        for (number, attack) in attacks.iter().enumerate() {
            let graph = Graph::new(attack)?;
            let leaves = match derive::leaves_of(&tree, attack, &Meter::new(limits)) {
                Ok(leaves) => leaves.ok_or(DrawError::ForeignAttack)?,
                Err(_) => Vec::new(),
            };
            mark(
                &mut classes,
                number,
                leaves.iter().map(|leaf| origins[leaf.index()]),
            );
            examples.push(Example {
                attack,
                graph,
                is_marked: !leaves.is_empty(),
            });
        }
        let diagram = Diagram::new(document, Direction::Auto);
        Ok(Self {
            side,
            name,
            own_attacks,
            diagram,
            examples,
            classes,
        })
    }

    fn write_style(&self, out: &mut String) -> fmt::Result {
        for n in 0..self.examples.len() {
            let chosen = format!("section:has(#{}{n}:checked)", self.side);
            writeln!(out, "{chosen} .g{n} {{ display: block; }}")?;
            writeln!(
                out,
                "{chosen} .line.p{n} {{ stroke: #d98200; stroke-width: 3.5; }}"
            )?;
            writeln!(out, "{chosen} .p{n} > rect {{ stroke-width: 2.5; }}")?;
            writeln!(out, "{chosen} .m{n} > rect {{ fill: #ffd95c; }}")?;
        }
        Ok(())
    }

    fn write(&self, out: &mut String) -> fmt::Result {
        let (side, name, shown) = (self.side, Markup(self.name), self.examples.len());
        writeln!(out, "<section>\n<h2>{name} <small>({side})</small></h2>")?;
        match (shown, self.own_attacks) {
            (_, all) if *all == BigUint::ZERO => {
                writeln!(out, "<p>The other tree has all of its attacks.</p>")?
            }
            (0, _) => {}
            (1, all) if *all == BigUint::from(1u8) => {
                writeln!(out, "<p>The attack that only this tree has:</p>")?
            }
            (_, all) if *all == BigUint::from(shown) => {
                writeln!(
                    out,
                    "<p>The attacks that only this tree has. Choose one to mark it.</p>"
                )?;
            }
            (_, all) => writeln!(
                out,
                "<p>The smallest {shown} of the {} attacks that only this tree has. Choose one to mark it.</p>",
                grouped(all)
            )?,
        }
        for (n, example) in self.examples.iter().enumerate() {
            let checked = if n == 0 { " checked" } else { "" };
            let note = if example.is_marked {
                ""
            } else {
                " <i>(not marked: the search for its leaves ran out of budget)</i>"
            };
            writeln!(
                out,
                r#"<label class="example"><input type="radio" name="{side}" id="{side}{n}"{checked}>{}{note}</label>"#,
                Markup(&example.attack.to_string())
            )?;
        }
        for (n, example) in self.examples.iter().enumerate() {
            writeln!(out, r#"<div class="graph g{n}">"#)?;
            attacks::write_svg(out, std::slice::from_ref(&example.graph))?;
            writeln!(out, "</div>")?;
        }
        writeln!(out, r#"<div class="picture">"#)?;
        tree::write_svg(out, &self.diagram, &self.classes)?;
        writeln!(out, "</div>\n</section>")
    }
}

/// Gives an example's actions the class `mN`, and the paths down to them `pN`.
fn mark<'a>(
    classes: &mut [String],
    number: usize,
    actions: impl Iterator<Item = Node<'a>> + Clone,
) {
    let path = format!(" p{number}");
    for action in actions.clone() {
        for node in std::iter::successors(Some(action), |node| node.parent()) {
            if classes[node.index()].ends_with(&path) {
                break;
            }
            classes[node.index()] += &path;
        }
    }
    for action in actions {
        classes[action.index()] += &format!(" m{number}");
    }
}

fn write_page(
    out: &mut String,
    panels: &[Panel<'_>; 2],
    defences: Defences,
    diff: &Diff,
) -> fmt::Result {
    let [left, right] = panels.each_ref().map(|panel| Markup(panel.name));
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">"
    )?;
    writeln!(
        out,
        r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#
    )?;
    write!(
        out,
        "<title>{left} against {right}</title>\n<style>\n{STYLE}"
    )?;
    panels.iter().try_for_each(|panel| panel.write_style(out))?;
    let verdict = match diff.inclusion() {
        Some(Ordering::Equal) => "The trees are equivalent",
        Some(Ordering::Less) => "The right tree has every attack of the left, and more",
        Some(Ordering::Greater) => "The left tree has every attack of the right, and more",
        None => "Each tree has attacks that the other lacks",
    };
    writeln!(
        out,
        "</style>\n</head>\n<body>\n<h1>{verdict}</h1>\n<dl class=\"counts\">"
    )?;
    let counts = [
        ("only left", &diff.only_left),
        ("in both", &diff.both),
        ("only right", &diff.only_right),
    ];
    for (region, count) in counts {
        writeln!(
            out,
            "<div><dt>attacks {region}</dt><dd>{}</dd></div>",
            grouped(count)
        )?;
    }
    writeln!(out, "</dl>")?;
    if defences == Defences::Ignore {
        writeln!(
            out,
            "<p>Countermeasures are left out of the comparison.</p>"
        )?;
    }
    writeln!(out, "<main>")?;
    panels.iter().try_for_each(|panel| panel.write(out))?;
    writeln!(
        out,
        "</main>\n<p class=\"note\">{LEGEND}</p>\n</body>\n</html>"
    )
}

/// A count with commas between its thousands.
fn grouped(count: &BigUint) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    groups.join(",")
}
