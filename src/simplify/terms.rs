//! The e-graph that factoring works in, and extraction from it.

use egg::{Analysis, DidMerge, EGraph, Id, Language};

use crate::engine::flatten;
use crate::engine::saturation::Node;
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{Gate, Op, Tree};

/// What an e-node takes with its class and its notes, and what each child adds.
const NODE_BYTES: usize = 480;
const CHILD_BYTES: usize = 16;
/// Adding a node costs about as much as visiting this many children.
const NODE_WORK: usize = 24;

/// A term and its size. Of two, the one with fewer leaves is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Measured {
    pub(super) leaves: u32,
    pub(super) nodes: u32,
    pub(super) term: Id,
}

/// Extraction as an e-class analysis: each class knows its smallest term.
#[derive(Debug)]
struct Smallest;

impl Analysis<Node> for Smallest {
    type Data = Measured;

    fn make(egraph: &mut EGraph<Node, Self>, node: &Node, term: Id) -> Measured {
        let (mut leaves, mut nodes) = (u32::from(node.is_leaf()), 1_u32);
        for &child in node.children() {
            leaves = leaves.saturating_add(egraph[child].data.leaves);
            nodes = nodes.saturating_add(egraph[child].data.nodes);
        }
        Measured {
            leaves,
            nodes,
            term,
        }
    }

    fn merge(&mut self, kept: &mut Measured, other: Measured) -> DidMerge {
        egg::merge_min(kept, other)
    }
}

/// Flat, sorted terms, without unary gates or duplicates under OR.
///
/// Merges wait for [`merge_queued`](Self::merge_queued), so until then each
/// [`Id`] names one term. There is no rebuild, which is quadratic in egg beneath a
/// wide node. None is needed: a term is rewritten over its smallest children.
pub(super) struct Terms<'m> {
    egraph: EGraph<Node, Smallest>,
    queued: Vec<(Id, Id)>,
    meter: &'m Meter,
    lease: Lease<'m>,
}

impl<'m> Terms<'m> {
    pub(super) fn new(meter: &'m Meter) -> Self {
        Self {
            egraph: EGraph::new(Smallest),
            queued: Vec::new(),
            meter,
            lease: meter.lease(),
        }
    }

    /// Gives the term of each node of `tree`, but for the gates that flattening removes.
    pub(super) fn insert(&mut self, tree: &Tree) -> Result<Vec<Option<Id>>, LimitExceeded> {
        let mut terms = vec![None; tree.node_count()];
        tree.fold_flattened(|node, operands| {
            let term = match tree.op(node) {
                Op::Action(action) => self.add(Node::Action(action))?,
                Op::Gate(gate) => self.gate(gate, operands)?,
            };
            Ok(*terms[node.index()].insert(term))
        })?;
        Ok(terms)
    }

    /// The term `gate(operands)`, rewritten by E1 to E6' and E11.
    pub(super) fn gate(
        &mut self,
        gate: Gate,
        operands: impl AsRef<[Id]>,
    ) -> Result<Id, LimitExceeded> {
        if let [only] = *operands.as_ref() {
            return Ok(only);
        }
        let mut children = Vec::with_capacity(operands.as_ref().len());
        flatten(self.egraph.nodes(), gate, operands.as_ref(), &mut children);
        // Duplicates that were dropped cost work too.
        self.meter
            .spend(3 * children.len().max(operands.as_ref().len()))?;
        match *children {
            [only] => Ok(only),
            _ => self.add(Node::gate(gate, &children)),
        }
    }

    fn add(&mut self, node: Node) -> Result<Id, LimitExceeded> {
        let (width, before) = (node.len(), self.len());
        self.meter.spend(NODE_WORK)?;
        let term = self.egraph.add(node);
        if self.len() > before {
            self.lease.grow(NODE_BYTES + width * CHILD_BYTES)?;
        }
        Ok(term)
    }

    /// Notes that a rewrite has shown these terms equal.
    pub(super) fn queue_merge(&mut self, term: Id, rewritten: Id) {
        if term != rewritten {
            self.queued.push((term, rewritten));
        }
    }

    /// Applies the queued merges. No term is added afterwards.
    pub(super) fn merge_queued(&mut self) {
        for (term, rewritten) in self.queued.drain(..) {
            self.egraph.union(rewritten, term);
        }
    }

    /// The smallest term in the class of `term`: before the merges, itself.
    pub(super) fn smallest(&self, term: Id) -> Measured {
        self.egraph[term].data
    }

    pub(super) fn node(&self, term: Id) -> &Node {
        self.egraph.id_to_node(term)
    }

    pub(super) fn len(&self) -> usize {
        self.egraph.nodes().len()
    }

    pub(super) fn meter(&self) -> &'m Meter {
        self.meter
    }
}
