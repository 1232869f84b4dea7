//! The budget of an e-graph: its meter, and the memory that egg holds but does not report.
//!
//! A flat price for each node would miss the moment when a table doubles, and
//! both its old and its new allocation are held. So the account follows the tables'
//! growth, and pays for each step before it is taken.

use std::cell::Cell;

use egg::{EClass, Id};

use super::{Bounds, EGraph, Node};
use crate::limits::{LimitExceeded, Limits, Meter};

/// A slot, with its control byte, in egg's table of classes and in that of nodes.
const CLASS_SLOT_BYTES: usize = size_of::<(Id, EClass<Node, u32>)>() + 1;
const NODE_SLOT_BYTES: usize = size_of::<(Node, Id)>() + 1;
/// A place in each list by id: egg's nodes, union-find and pending work, and the analysis's.
const LIST_SLOT_BYTES: usize = size_of::<Node>() + 2 * size_of::<Id>() + Bounds::BYTES_BY_ID;
/// A class allocates a list of its one node, and one of its first few parents.
const CLASS_BYTES: usize = size_of::<Node>().next_multiple_of(16) + 4 * size_of::<Id>();
/// The lists by term that a schedule makes for one pass: marks, replacements, an exported copy.
const PASS_BYTES: usize = 40;
/// A child is held in its parent's node, in its list of parents, and in an exported copy.
const CHILD_BYTES: usize = 3 * size_of::<Id>();
const FEWEST_SLOTS: usize = 4;

/// What an e-graph counts against a meter. The default has no limits.
#[derive(Debug)]
pub(in crate::engine) struct Account {
    meter: Meter,
    is_limited: bool,
    /// The memory that is paid for until the account is dropped.
    held: usize,
    /// The memory of nodes that egg has added since the last payment.
    owed: usize,
    /// The memory that is paid for until the end of the iteration.
    held_for_matches: Cell<usize>,
    slots: Slots,
    /// egg's callbacks cannot fail, so they stop early and leave the cause here.
    exceeded: Cell<Option<LimitExceeded>>,
}

/// The room in egg's two hash tables, and in the lists by id.
#[derive(Clone, Copy, Debug, Default)]
struct Slots {
    nodes: usize,
    classes: usize,
    lists: usize,
    /// So many entries fit in all of them.
    room: usize,
}

impl Default for Account {
    fn default() -> Self {
        let unlimited = Limits::default()
            .with_max_work(u64::MAX)
            .with_max_nodes(u64::MAX);
        let mut account = Self::new(&Meter::new(unlimited));
        account.is_limited = false;
        account
    }
}

impl Account {
    pub(in crate::engine) fn new(meter: &Meter) -> Self {
        Self {
            meter: meter.share(),
            is_limited: true,
            held: 0,
            owed: 0,
            held_for_matches: Cell::new(0),
            slots: Slots::default(),
            exceeded: Cell::new(None),
        }
    }

    #[inline]
    pub(in crate::engine) fn meter(&self) -> &Meter {
        &self.meter
    }

    /// The memory that the e-graph has paid for.
    pub(in crate::engine) fn bytes(&self) -> usize {
        self.held
    }

    /// Pays for `bytes` for as long as the e-graph lives.
    pub(in crate::engine) fn hold(&mut self, bytes: usize) -> Result<(), LimitExceeded> {
        self.meter.hold(bytes)?;
        self.held += bytes;
        Ok(())
    }

    /// Pays for `bytes` until [`release_matches`](Self::release_matches). egg's own
    /// runner would never call that, so an account without limits counts nothing.
    pub(in crate::engine) fn hold_match(&self, bytes: usize) -> Result<(), LimitExceeded> {
        if self.is_limited {
            self.meter.hold(bytes)?;
            self.held_for_matches.update(|held| held + bytes);
        }
        Ok(())
    }

    pub(in crate::engine) fn release_matches(&self) {
        self.meter.release(self.held_for_matches.take() as u64);
    }

    /// Keeps the limit that ended a callback's work, for [`check`](Self::check) to report.
    pub(in crate::engine) fn note<T>(&self, result: Result<T, LimitExceeded>) -> Option<T> {
        let keep = |limit| self.exceeded.update(|first| first.or(Some(limit)));
        result.map_err(keep).ok()
    }

    /// Fails if a callback has run into a limit since the last check.
    pub(in crate::engine) fn check(&self) -> Result<(), LimitExceeded> {
        self.exceeded.take().map_or(Ok(()), Err)
    }

    /// Notes that egg has added a node with so many `children`.
    pub(super) fn owe_for_node(&mut self, children: usize) {
        self.owed += CLASS_BYTES + PASS_BYTES + children * CHILD_BYTES;
    }

    /// Pays for the nodes added so far, and for whatever must double before the next.
    #[inline]
    pub(in crate::engine) fn make_room(egraph: &mut EGraph) -> Result<(), LimitExceeded> {
        // A rebuild adds keys to the table of nodes, and never removes the stale ones.
        let (keys, terms) = (egraph.total_size(), egraph.nodes().len());
        let account = &mut egraph.analysis.account;
        account.hold(account.owed)?;
        account.owed = 0;
        match keys.max(terms) < account.slots.room {
            true => Ok(()),
            false => account.grow_tables(keys, terms),
        }
    }

    #[cold]
    fn grow_tables(&mut self, keys: usize, terms: usize) -> Result<(), LimitExceeded> {
        // A hash table is full at seven eighths.
        let capacity = |slots: usize| slots * 7 / 8;
        while keys >= capacity(self.slots.nodes) {
            self.slots.nodes = self.double(self.slots.nodes, NODE_SLOT_BYTES)?;
        }
        while terms >= capacity(self.slots.classes) {
            self.slots.classes = self.double(self.slots.classes, CLASS_SLOT_BYTES)?;
        }
        while terms >= self.slots.lists {
            self.slots.lists = self.double(self.slots.lists, LIST_SLOT_BYTES)?;
        }
        let Slots {
            nodes,
            classes,
            lists,
            ..
        } = self.slots;
        self.slots.room = capacity(nodes.min(classes)).min(lists);
        Ok(())
    }

    /// Pays for doubling tables of so many `slots`, and gives their new number. Tables
    /// move one at a time, so no more than the largest is ever held twice.
    fn double(&mut self, slots: usize, slot_bytes: usize) -> Result<usize, LimitExceeded> {
        let added = slots.max(FEWEST_SLOTS);
        let while_moving = slots * slot_bytes.min(CLASS_SLOT_BYTES);
        (self.meter.lease()).grow(added * slot_bytes + while_moving)?;
        self.hold(added * slot_bytes)?;
        Ok(slots + added)
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        self.release_matches();
        self.meter.release(self.held as u64);
    }
}
