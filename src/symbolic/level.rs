//! One depth of the attacks: which terms meet there, and their diagrams.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, Letter, StateId};
use super::table::{Diagram, Rank, Table};
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{Dag, Gate, Op, TermId};

/// What a level keeps for one operand or group.
const TERM_BYTES: usize = 48;

/// Attacks that exactly the same groups of a level produce.
pub(super) struct Block {
    pub(super) letter: Letter,
    pub(super) groups: Vec<TermId>,
}

/// The parallel, or the sequential, attacks at one depth.
pub(super) struct Level {
    gate: Gate,
    /// The terms whose attacks of this kind are used whole, smallest first.
    groups: Vec<TermId>,
    /// The children of this level's gates, in the order that ranks their letters.
    operands: Vec<TermId>,
}

impl Level {
    /// The level of those `terms` that have an alternative headed by `gate`.
    pub(super) fn survey(
        dag: &Dag,
        gate: Gate,
        terms: &[TermId],
        meter: &Meter,
        lease: &mut Lease<'_>,
    ) -> Result<Self, LimitExceeded> {
        let has_gate = |term: &TermId| gates(dag, term, gate).next().is_some();
        let mut groups: Vec<TermId> = terms.iter().copied().filter(has_gate).collect();
        groups.sort_unstable_by_key(|&group| (dag.leaves(group), group));
        groups.dedup();

        // Depth first keeps a subterm's letters together. Smaller children first
        // puts a deep child's letters last, where joining leaves them untouched.
        let push_operands = |term: &TermId, pending: &mut Vec<TermId>| {
            for inner in gates(dag, term, gate).rev() {
                let first = pending.len();
                pending.extend(dag.children(inner).iter().rev());
                pending[first..].sort_by_key(|&child| std::cmp::Reverse(dag.leaves(child)));
            }
        };
        let (mut operands, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), Vec::new());
        groups
            .iter()
            .rev()
            .for_each(|group| push_operands(group, &mut pending));
        while let Some(operand) = pending.pop() {
            meter.spend(1)?;
            if seen.insert(operand) {
                meter.spend(dag.alternatives(&operand).len())?;
                operands.push(operand);
                push_operands(&operand, &mut pending);
            }
        }
        lease.grow((groups.len() + operands.len()) * TERM_BYTES)?;
        Ok(Self {
            gate,
            groups,
            operands,
        })
    }

    pub(super) fn groups(&self) -> &[TermId] {
        &self.groups
    }

    pub(super) fn operands(&self) -> &[TermId] {
        &self.operands
    }

    /// Splits this level's attacks into blocks, given the blocks of the next.
    pub(super) fn partition(
        &self,
        dag: &Dag,
        below: &[Block],
        catalog: &mut Catalog,
        meter: &Meter,
        lease: &mut Lease<'_>,
    ) -> Result<Vec<Block>, LimitExceeded> {
        let alphabet = self.alphabet(dag, below);
        let mut builder = Builder {
            dag,
            gate: self.gate,
            alphabet: &alphabet,
            table: Table::new(meter),
            built: FxHashMap::default(),
            meter,
            lease: meter.lease(),
        };
        // Each group's attacks end in a marker of its own, ranked after all letters.
        // In the union, what follows an attack then spells the groups that have it.
        let first_marker = alphabet.letters.len() as u32;
        let mut marked = Vec::with_capacity(self.groups.len());
        for (group, marker) in self.groups.iter().zip(first_marker..) {
            let marker = builder
                .table
                .node(Rank(marker), Diagram::UNIT, Diagram::NOTHING)?;
            marked.push(builder.group(*group, marker)?);
        }
        let overlay = builder.table.union(marked)?;
        let table = &builder.table;

        let ends = catalog.record(table, overlay, self.gate, &alphabet.letters, meter, lease)?;
        let block = |(mut markers, end): (Diagram, StateId)| {
            let mut groups = Vec::new();
            while markers != Diagram::NOTHING {
                let branch = table.branch(markers);
                groups.push(self.groups[(branch.rank.0 - first_marker) as usize]);
                markers = branch.without;
            }
            meter.spend(groups.len())?;
            lease.grow(TERM_BYTES + 16 * groups.len())?;
            let letter = Letter::Block(self.gate, end);
            Ok(Block { letter, groups })
        };
        ends.into_iter().map(block).collect()
    }

    fn alphabet(&self, dag: &Dag, below: &[Block]) -> Alphabet {
        let mut blocks_of: FxHashMap<TermId, Vec<Letter>> = FxHashMap::default();
        for block in below {
            for &group in &block.groups {
                blocks_of.entry(group).or_default().push(block.letter);
            }
        }
        let mut alphabet = Alphabet::default();
        let mut ranks = FxHashMap::default();
        for operand in &self.operands {
            let letters =
                actions(dag, operand).chain(blocks_of.remove(operand).unwrap_or_default());
            let rank_of = |letter| {
                *ranks.entry(letter).or_insert_with(|| {
                    alphabet.letters.push(letter);
                    Rank(alphabet.letters.len() as u32 - 1)
                })
            };
            let mut own: Vec<Rank> = letters.map(rank_of).collect();
            own.sort_unstable();
            own.dedup();
            alphabet.of_operand.insert(*operand, own);
        }
        alphabet
    }
}

/// The alternatives of `term` that are actions.
pub(super) fn actions<'a>(dag: &'a Dag, term: &'a TermId) -> impl Iterator<Item = Letter> + 'a {
    dag.alternatives(term)
        .iter()
        .filter_map(|&it| match dag.op(it) {
            Op::Action(action) => Some(Letter::Action(action)),
            Op::Gate(_) => None,
        })
}

/// The alternatives of `term` that `gate` heads.
fn gates<'a>(
    dag: &'a Dag,
    term: &'a TermId,
    gate: Gate,
) -> impl DoubleEndedIterator<Item = TermId> + 'a {
    let alternatives = dag.alternatives(term).iter().copied();
    alternatives.filter(move |&it| dag.op(it) == Op::Gate(gate))
}

#[derive(Default)]
struct Alphabet {
    /// By rank.
    letters: Vec<Letter>,
    /// The letters that an operand yields on its own, ascending.
    of_operand: FxHashMap<TermId, Vec<Rank>>,
}

/// Every task but `Push` replaces the last results by one.
enum Task {
    Push(Diagram),
    /// Puts an operand's attacks in front of the last result.
    Prepend(TermId),
    /// Remembers the last result as that of prepending this operand to this tail.
    Remember(TermId, Diagram),
    Union(usize),
    Join(usize),
}

/// Builds words from right to left onto a given tail, so nothing is ever
/// appended. Multisets are built on the unit and joined.
struct Builder<'a> {
    dag: &'a Dag,
    gate: Gate,
    alphabet: &'a Alphabet,
    table: Table<'a>,
    built: FxHashMap<(TermId, Diagram), Diagram>,
    meter: &'a Meter,
    lease: Lease<'a>,
}

impl Builder<'_> {
    fn group(&mut self, group: TermId, marker: Diagram) -> Result<Diagram, LimitExceeded> {
        let (mut tasks, mut results) = (Vec::new(), Vec::new());
        self.schedule_gates(group, marker, 0, &mut tasks);
        while let Some(task) = tasks.pop() {
            self.meter.spend(1)?;
            let top = results.len();
            let result = match task {
                Task::Push(diagram) => diagram,
                Task::Union(count) => self.table.union(results.split_off(top - count))?,
                Task::Join(count) => self.table.join(results.split_off(top - count))?,
                Task::Remember(operand, tail) => {
                    self.lease.grow(TERM_BYTES)?;
                    self.built.insert((operand, tail), results[top - 1]);
                    continue;
                }
                Task::Prepend(operand) => {
                    let tail = results.swap_remove(top - 1);
                    self.prepend(operand, tail, &mut tasks)?
                }
            };
            results.push(result);
        }
        Ok(results[0])
    }

    /// Gives the operand's letters before `tail`, and schedules its gates to join them.
    fn prepend(
        &mut self,
        operand: TermId,
        tail: Diagram,
        tasks: &mut Vec<Task>,
    ) -> Result<Diagram, LimitExceeded> {
        if tail == Diagram::NOTHING {
            return Ok(tail);
        }
        if gates(self.dag, &operand, self.gate).next().is_some() {
            if let Some(&built) = self.built.get(&(operand, tail)) {
                return Ok(built);
            }
            tasks.push(Task::Remember(operand, tail));
            self.schedule_gates(operand, tail, 1, tasks);
        }
        self.meter.spend(self.dag.alternatives(&operand).len())?;
        let mut ranks = self.alphabet.of_operand[&operand].iter();
        ranks.try_rfold(Diagram::NOTHING, |rest, &rank| {
            self.table.node(rank, tail, rest)
        })
    }

    /// Schedules the union of `term`'s gates before `tail`, and of `earlier` results.
    fn schedule_gates(&self, term: TermId, tail: Diagram, earlier: usize, tasks: &mut Vec<Task>) {
        tasks.push(Task::Union(
            earlier + gates(self.dag, &term, self.gate).count(),
        ));
        for inner in gates(self.dag, &term, self.gate) {
            let children = self.dag.children(inner);
            if self.gate == Gate::Sand {
                tasks.extend(children.iter().map(|&child| Task::Prepend(child)));
            } else {
                tasks.push(Task::Join(children.len() + 1));
                for &child in children {
                    tasks.extend([Task::Prepend(child), Task::Push(Diagram::UNIT)]);
                }
            }
            tasks.push(Task::Push(tail));
        }
    }
}
