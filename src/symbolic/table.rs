//! One node table for two kinds of decision diagram.
//!
//! A node stands for `letter · with ∪ without`, and letters ascend along
//! `without`. Read as *words*, `with` is any diagram (a sequence BDD). Read as
//! *multisets*, no letter of `with` is below the node's own (a ZDD whose high
//! edge may repeat its letter). Union is the same for both.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::limits::{Lease, LimitExceeded, Meter};

/// A node or a remembered result, with the slack of a growing table.
const ENTRY_BYTES: usize = 32;
/// One step is a few scattered reads, which cost far more once the tables
/// have outgrown the processor's caches.
const STEP_WORK: (usize, usize) = (4, 24);
const CACHED_ENTRIES: usize = 1 << 19;
/// Remembered results are dropped between operations once there are this many.
const MAX_IDLE_RESULTS: usize = 1 << 20;

/// A letter's place in the order of one table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rank(pub(super) u32);

/// A set of words or multisets. A node is numbered above its successors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Diagram(pub(super) u32);

impl Diagram {
    pub(super) const NOTHING: Self = Self(0);
    /// Holds just the empty word or multiset.
    pub(super) const UNIT: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub(super) rank: Rank,
    pub(super) with: Diagram,
    pub(super) without: Diagram,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Union,
    /// Every sum of one multiset from each operand.
    Join,
}

/// Commutative, so the lesser operand comes first.
type Call = (Operation, Diagram, Diagram);

enum Task {
    Apply(Call),
    /// Replaces the last two results by their union.
    Unite,
    /// Replaces the last two results by a node, which answers the call.
    Finish(Call, Rank),
}

pub(super) struct Table<'m> {
    branches: Vec<Branch>,
    unique: HashTable<Diagram>,
    remembered: FxHashMap<Call, Diagram>,
    tasks: Vec<Task>,
    results: Vec<Diagram>,
    meter: &'m Meter,
    branch_lease: Lease<'m>,
    remembered_lease: Lease<'m>,
}

impl<'m> Table<'m> {
    pub(super) fn new(meter: &'m Meter) -> Self {
        let terminal = Branch {
            rank: Rank(u32::MAX),
            with: Diagram::NOTHING,
            without: Diagram::NOTHING,
        };
        Self {
            branches: vec![terminal; 2],
            unique: HashTable::new(),
            remembered: FxHashMap::default(),
            tasks: Vec::new(),
            results: Vec::new(),
            meter,
            branch_lease: meter.lease(),
            remembered_lease: meter.lease(),
        }
    }

    pub(super) fn branch(&self, diagram: Diagram) -> Branch {
        self.branches[diagram.0 as usize]
    }

    pub(super) fn node(
        &mut self,
        rank: Rank,
        with: Diagram,
        without: Diagram,
    ) -> Result<Diagram, LimitExceeded> {
        if with == Diagram::NOTHING {
            return Ok(without);
        }
        self.spend_step()?;
        let branch = Branch {
            rank,
            with,
            without,
        };
        let hash = FxBuildHasher.hash_one(branch);
        if let Some(&known) = self.unique.find(hash, |&it| self.branch(it) == branch) {
            return Ok(known);
        }
        self.branch_lease.grow(ENTRY_BYTES)?;
        let diagram = Diagram(self.branches.len() as u32);
        self.branches.push(branch);
        let rehash = |it: &Diagram| FxBuildHasher.hash_one(self.branches[it.0 as usize]);
        self.unique.insert_unique(hash, diagram, rehash);
        Ok(diagram)
    }

    /// Unites in pairs, round by round, so that no operand grows alone.
    pub(super) fn union(&mut self, mut sets: Vec<Diagram>) -> Result<Diagram, LimitExceeded> {
        while sets.len() > 1 {
            for pair in 0..sets.len().div_ceil(2) {
                let second = sets.get(2 * pair + 1).copied().unwrap_or(Diagram::NOTHING);
                sets[pair] = self.apply(call(Operation::Union, sets[2 * pair], second))?;
            }
            sets.truncate(sets.len().div_ceil(2));
        }
        Ok(sets.pop().unwrap_or(Diagram::NOTHING))
    }

    /// Joins sets of multisets, last letters first: putting earlier letters in
    /// front of a diagram does not copy it.
    pub(super) fn join(&mut self, mut sets: Vec<Diagram>) -> Result<Diagram, LimitExceeded> {
        sets.sort_by_key(|&set| self.branch(set).rank);
        sets.into_iter().try_rfold(Diagram::UNIT, |joined, set| {
            self.apply(call(Operation::Join, set, joined))
        })
    }

    fn apply(&mut self, first: Call) -> Result<Diagram, LimitExceeded> {
        if self.remembered.len() > MAX_IDLE_RESULTS {
            self.remembered = FxHashMap::default();
            self.remembered_lease = self.meter.lease();
        }
        self.tasks.push(Task::Apply(first));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Apply(call) => match self.known(call) {
                    Some(result) => self.results.push(result),
                    None => self.split(call)?,
                },
                Task::Unite => {
                    let (a, b) = (self.take_result(), self.take_result());
                    self.tasks.push(Task::Apply(call(Operation::Union, a, b)));
                }
                Task::Finish(call, rank) => {
                    let (without, with) = (self.take_result(), self.take_result());
                    let result = self.node(rank, with, without)?;
                    self.remembered.insert(call, result);
                    self.results.push(result);
                }
            }
        }
        Ok(self.take_result())
    }

    fn known(&self, call: Call) -> Option<Diagram> {
        match call {
            (Operation::Union, a, b) if a == Diagram::NOTHING || a == b => Some(b),
            (Operation::Join, Diagram::NOTHING, _) => Some(Diagram::NOTHING),
            (Operation::Join, Diagram::UNIT, b) => Some(b),
            _ => self.remembered.get(&call).copied(),
        }
    }

    /// Schedules `whole` by cases on the first letter of its operands.
    fn split(&mut self, whole: Call) -> Result<(), LimitExceeded> {
        self.spend_step()?;
        self.remembered_lease.grow(ENTRY_BYTES)?;
        let (operation, a, b) = whole;
        let rank = self.branch(a).rank.min(self.branch(b).rank);
        let cases = |diagram| match self.branch(diagram) {
            branch if branch.rank == rank => (branch.with, branch.without),
            _ => (Diagram::NOTHING, diagram),
        };
        let ((a_with, a_without), (b_with, b_without)) = (cases(a), cases(b));
        let apply = |a, b| Task::Apply(call(operation, a, b));
        self.tasks
            .extend([Task::Finish(whole, rank), apply(a_without, b_without)]);
        match operation {
            Operation::Union => self.tasks.push(apply(a_with, b_with)),
            // The first copy of the letter comes from `a`, or else from `b`.
            Operation::Join => {
                self.tasks
                    .extend([Task::Unite, apply(a_with, b), apply(a_without, b_with)]);
            }
        }
        Ok(())
    }

    fn spend_step(&self) -> Result<(), LimitExceeded> {
        let is_cached = self.branches.len() + self.remembered.len() < CACHED_ENTRIES;
        self.meter
            .spend(if is_cached { STEP_WORK.0 } else { STEP_WORK.1 })
    }

    fn take_result(&mut self) -> Diagram {
        self.results.pop().expect("each task leaves one result")
    }
}

fn call(operation: Operation, a: Diagram, b: Diagram) -> Call {
    (operation, a.min(b), a.max(b))
}
