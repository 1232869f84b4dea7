//! What `classes` says of each tree.

use super::Key;
use crate::Undecided;

/// Where a tree belongs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placement {
    /// The tree's invariant.
    pub key: Key,
    /// Its class, if that could be decided.
    pub membership: Membership,
}

/// A tree's class, or why it has none.
#[derive(Clone, Debug)]
pub enum Membership {
    /// Classes are numbered from 1, in order of appearance. Trees of one class
    /// are equivalent, and trees of two classes are different.
    Class(usize),
    /// The tree may or may not belong to an earlier class of its key.
    Undecided(Doubt),
}

/// What is known of a tree without a class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Doubt {
    /// The first class with which the comparison was undecided.
    pub class: usize,
    /// Why it was.
    pub reason: Undecided,
    /// An earlier tree without a class that this one is equivalent to, by its
    /// position among the items, from 0.
    pub same_as: Option<usize>,
}
