//! An e-graph for other tools: Graphviz, and the readers of egraph-serialize.

use std::io::{self, Write};

use egg::{EClass, Id, Language};

use crate::engine::saturation::{Exploration, Node};

/// Writes the e-graph as DOT: a box for each class, with those of the trees filled.
/// A subsumed node is grey.
///
/// egg's own `dot()` works too, but marks neither.
///
/// # Errors
///
/// If writing fails.
pub fn write_dot(explored: &Exploration, mut out: impl Write) -> io::Result<()> {
    writeln!(
        out,
        "digraph egraph {{\n  compound=true\n  node [shape=box, style=rounded]"
    )?;
    let classes = classes(explored);
    for class in &classes {
        let id = class.id;
        let fill = if explored.roots().contains(&id) {
            "lightyellow"
        } else {
            "white"
        };
        writeln!(
            out,
            "  subgraph cluster_{id} {{\n    style=\"dashed,filled\"\n    fillcolor={fill}"
        )?;
        for (index, node) in class.iter().enumerate() {
            let label = label(explored, node)
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;");
            let grey = match explored.is_subsumed(node) {
                true => ", color=gray, fontcolor=gray",
                false => "",
            };
            writeln!(
                out,
                "    \"{}\" [label=\"{label}\"{grey}]",
                node_id(id, index)
            )?;
        }
        writeln!(out, "  }}")?;
    }
    for class in classes {
        for (index, node) in class.iter().enumerate() {
            let from = node_id(class.id, index);
            for (&child, place) in node.children().iter().zip(1..) {
                // Graphviz cannot point at a class from within it, so that is a loop.
                let (to, head) = match child == class.id {
                    true => (from.clone(), String::new()),
                    false => (node_id(child, 0), format!(", lhead=cluster_{child}")),
                };
                writeln!(out, "  \"{from}\" -> \"{to}\" [label={place}{head}]")?;
            }
        }
    }
    writeln!(out, "}}")
}

/// Writes the e-graph in the JSON of the crate egraph-serialize. Each node costs 1.
///
/// # Errors
///
/// If writing fails.
pub fn write_json(explored: &Exploration, mut out: impl Write) -> io::Result<()> {
    let mut serialized = egraph_serialize::EGraph::default();
    for class in classes(explored) {
        for (index, node) in class.iter().enumerate() {
            let children = node
                .children()
                .iter()
                .map(|&child| node_id(child, 0).into());
            let node = egraph_serialize::Node {
                op: label(explored, node),
                children: children.collect(),
                eclass: class.id.to_string().into(),
                cost: 1.into(),
                subsumed: explored.is_subsumed(node),
            };
            serialized.add_node(node_id(class.id, index), node);
        }
    }
    serialized.root_eclasses = explored
        .roots()
        .iter()
        .map(|root| root.to_string().into())
        .collect();
    serialized.root_eclasses.dedup();
    serde_json::to_writer_pretty(&mut out, &serialized)?;
    writeln!(out)
}

fn classes(explored: &Exploration) -> Vec<&EClass<Node, u32>> {
    let mut classes: Vec<_> = explored.egraph().classes().collect();
    classes.sort_by_key(|class| class.id);
    classes
}

fn node_id(class: Id, index: usize) -> String {
    format!("{class}.{index}")
}

/// An action is spelt as in a term, so that none can pass for a gate.
fn label(explored: &Exploration, node: &Node) -> String {
    match node {
        Node::Action(id) => explored.action(*id).to_string(),
        Node::Gate(gate, _) => gate.to_string(),
    }
}
