//! Saturation and its knobs, experiments, e-graph export and `simplify`.

#[path = "../common/mod.rs"]
mod common;

mod ac;
#[cfg(feature = "cli")]
mod experiment;
#[cfg(feature = "cli")]
mod export;
mod in_egg;
#[cfg(feature = "lab")]
mod plan;
#[cfg(feature = "cli")]
mod rule_files;
mod saturation;
mod semantics;
mod simplify;
#[cfg(feature = "cli")]
mod simplify_command;

use sandeq::egg::{FromOp, RecExpr};
use sandeq::saturation::Node;
use sandeq::semantics::AttackSet;
use sandeq::{Op, Tree};

fn tree(term: &str) -> Tree {
    term.parse().unwrap()
}

/// The tree just as it is written, for egg.
fn expression(tree: &Tree) -> RecExpr<Node> {
    let node = |node| {
        let children = tree.children(node).iter().map(|it| it.index().into());
        match tree.op(node) {
            Op::Action(id) => Node::from_op(tree.action(id).label, Vec::new()).unwrap(),
            Op::Gate(gate) => Node::gate(gate, &Vec::from_iter(children)),
        }
    };
    tree.nodes().map(node).collect()
}

/// What the oracle says.
fn are_equivalent(left: &Tree, right: &Tree) -> bool {
    AttackSet::of(left).unwrap() == AttackSet::of(right).unwrap()
}

/// A temporary folder for the files of one test.
#[cfg(feature = "lab")]
struct Folder(tempfile::TempDir);

#[cfg(feature = "lab")]
impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Gives the path of the file.
    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
