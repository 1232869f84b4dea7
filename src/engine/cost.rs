//! The price of the engine's operations, in the steps that a [`Meter`](crate::Meter) counts.
//!
//! One step is about the time to read one child of a node. The prices need only be
//! roughly right: they make a budget run out at the same place on every machine,
//! and keep the allowances of different stages comparable.

/// Looking a key up in a hash table, or entering it.
pub(super) const LOOKUP: usize = 4;
/// Restriction reads a usable term to weigh it, to filter it, to copy it and to look it up.
pub(super) const PRUNING_PASSES: usize = 4;
const ALLOCATION: usize = 8;
/// Hashing a node, and finding or making its class.
pub(super) const HASH_NODE: usize = 24;

/// Reading a node and its children.
pub(super) fn visit(children: usize) -> usize {
    1 + children
}

/// Copying a list of operands into an allocation of its own.
pub(super) fn copy(operands: usize) -> usize {
    ALLOCATION + operands
}

/// Sorting a node's children, and adding it to the e-graph.
pub(super) fn add_node(children: usize) -> usize {
    HASH_NODE + 2 * children
}
