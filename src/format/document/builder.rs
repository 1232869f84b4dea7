//! Building a document from the top down, as files are written.

use super::{DeclaredDomain, Document, Node, NodeData, Role};
use crate::tree::Player;

/// Each node is opened, filled in, given its children and closed.
#[derive(Debug, Default)]
pub(in crate::format) struct DocumentBuilder {
    nodes: Vec<NodeData>,
    /// The innermost open node.
    current: u32,
    last_closed: u32,
}

impl DocumentBuilder {
    pub(in crate::format) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Adds a node beneath the current one. The top node counters nothing.
    pub(in crate::format) fn open(&mut self, role: Role, line: Option<usize>) -> &mut NodeData {
        let (role, player) = match (self.nodes.get(self.current as usize), role) {
            (None, _) => (Role::Child, Player::Proponent),
            (Some(parent), Role::Child) => (role, parent.place_owner),
            (Some(parent), Role::Countermeasure) => (role, parent.place_owner.other()),
        };
        let parent = std::mem::replace(&mut self.current, self.nodes.len() as u32);
        self.nodes.push(NodeData {
            label: Box::default(),
            gate: None,
            player,
            notes: None,
            place_owner: player,
            role,
            line: line.and_then(|line| line.try_into().ok()).unwrap_or(0),
            parent,
            end: 0,
        });
        self.current()
    }

    /// Opens a node with the label, comment and values of `original`.
    pub(super) fn open_like(&mut self, role: Role, original: Node<'_>) -> &mut NodeData {
        let node = self.open(role, original.line());
        node.label = original.label().into();
        node.notes.clone_from(&original.data().notes);
        node
    }

    pub(in crate::format) fn current(&mut self) -> &mut NodeData {
        &mut self.nodes[self.current as usize]
    }

    pub(in crate::format) fn close(&mut self) {
        self.current().end = self.nodes.len() as u32;
        self.last_closed = self.current;
        self.current = self.current().parent;
    }

    /// Undoes the latest `close`, for a countermeasure that follows its node.
    pub(in crate::format) fn reopen(&mut self) {
        self.current = self.last_closed;
    }

    /// There must be a top node, and it must be closed.
    pub(in crate::format) fn finish(self, domains: Vec<DeclaredDomain>) -> Document {
        debug_assert_eq!(self.nodes[0].end as usize, self.nodes.len());
        let nodes = self.nodes;
        Document { nodes, domains }
    }
}
