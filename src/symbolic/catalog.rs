//! The finished diagrams, turned around into an unambiguous grammar.
//!
//! A *state* is a set of beginnings of attacks, and each edge into it is one
//! way to get there from an earlier state. No attack has two derivations and no
//! edge is a dead end, so counting is a sum and listing never backtracks.

use super::table::{Diagram, Rank, Table};
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{ActionId, Dag, Gate, Op, TermId};

/// An edge and its share of a state, with the slack of growing arrays.
const EDGE_BYTES: usize = 40;

/// Numbered above every state that its edges mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StateId(u32);

impl StateId {
    /// Holds just the empty beginning, and has no edges.
    pub(super) const START: Self = Self(0);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Numbered from one, so that an absent edge takes no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct EdgeId(std::num::NonZeroU32);

/// A set of attacks that are interchangeable in the level above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Letter {
    Action(ActionId),
    /// This gate over whatever leads to this state.
    Block(Gate, StateId),
}

/// A multiset of `copies` attacks from one letter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) letter: Letter,
    pub(super) copies: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) from: StateId,
    pub(super) run: Option<Run>,
    /// Another edge into the same state.
    pub(super) next: Option<EdgeId>,
}

impl Edge {
    /// The states that this edge draws on.
    pub(super) fn sources(self) -> impl Iterator<Item = StateId> {
        let block = match self.run.map(|run| run.letter) {
            Some(Letter::Block(_, end)) => Some(end),
            _ => None,
        };
        block.into_iter().chain([self.from])
    }
}

#[derive(Debug)]
pub(super) struct Catalog {
    /// For each state, one edge into it.
    first_edges: Vec<Option<EdgeId>>,
    edges: Vec<Edge>,
}

impl Catalog {
    pub(super) fn new() -> Self {
        Self {
            first_edges: vec![None],
            edges: Vec::new(),
        }
    }

    pub(super) fn first_edge(&self, state: StateId) -> Option<EdgeId> {
        self.first_edges[state.index()]
    }

    pub(super) fn edge(&self, id: EdgeId) -> Edge {
        self.edges[id.0.get() as usize - 1]
    }

    pub(super) fn edges(&self, state: StateId) -> impl Iterator<Item = (EdgeId, Edge)> {
        let ids = std::iter::successors(self.first_edge(state), |&id| self.edge(id).next);
        ids.map(|id| (id, self.edge(id)))
    }

    /// The states that `goal` draws on, ascending and ending in `goal`.
    pub(super) fn support(
        &self,
        goal: StateId,
        meter: &Meter,
    ) -> Result<Vec<StateId>, LimitExceeded> {
        let mut needed = vec![false; goal.index() + 1];
        needed[goal.index()] = true;
        let mut support = Vec::new();
        for state in (1..=goal.0).rev().map(StateId) {
            if needed[state.index()] {
                support.push(state);
                for source in self.edges(state).flat_map(|(_, edge)| edge.sources()) {
                    meter.spend(1)?;
                    needed[source.index()] = true;
                }
            }
        }
        support.reverse();
        Ok(support)
    }

    /// A state for any one attack of these disjoint letters, if there are any.
    pub(super) fn any_of(&mut self, letters: impl Iterator<Item = Letter>) -> Option<StateId> {
        let mut first = None;
        for letter in letters {
            self.link(&mut first, StateId::START, Some(Run { letter, copies: 1 }));
        }
        first.map(|first| self.state(first))
    }

    /// Adds the diagram at `root`. Ranks past `letters` are markers: for each
    /// chain of those, gives the state of the attacks that it follows.
    pub(super) fn record(
        &mut self,
        table: &Table<'_>,
        root: Diagram,
        gate: Gate,
        letters: &[Letter],
        meter: &Meter,
        lease: &mut Lease<'_>,
    ) -> Result<Vec<(Diagram, StateId)>, LimitExceeded> {
        let mut ends = Vec::new();
        let mut first_edges = vec![None; root.0 as usize + 1];
        self.link(&mut first_edges[root.0 as usize], StateId::START, None);
        for diagram in (Diagram::UNIT.0 + 1..=root.0).rev().map(Diagram) {
            let Some(first) = first_edges[diagram.0 as usize] else {
                continue;
            };
            let state = self.state(first);
            let Rank(rank) = table.branch(diagram).rank;
            let Some(&letter) = letters.get(rank as usize) else {
                ends.push((diagram, state));
                continue;
            };
            // A multiset takes all copies of a letter in one edge.
            let mut rest = diagram;
            for copies in 0.. {
                let branch = table.branch(rest);
                let goes_on = copies == 0 || (gate == Gate::And && branch.rank == Rank(rank));
                let target = if goes_on { branch.without } else { rest };
                meter.spend(2)?;
                if target != Diagram::NOTHING {
                    lease.grow(EDGE_BYTES)?;
                    let run = (copies > 0).then_some(Run { letter, copies });
                    self.link(&mut first_edges[target.0 as usize], state, run);
                }
                if !goes_on {
                    break;
                }
                rest = branch.with;
            }
        }
        Ok(ends)
    }

    fn link(&mut self, first: &mut Option<EdgeId>, from: StateId, run: Option<Run>) {
        self.edges.push(Edge {
            from,
            run,
            next: *first,
        });
        *first = std::num::NonZeroU32::new(self.edges.len() as u32).map(EdgeId);
    }

    fn state(&mut self, first: EdgeId) -> StateId {
        match self.edge(first) {
            // Skipping this keeps a walk as short as its attack.
            Edge {
                from,
                run: None,
                next: None,
            } => from,
            _ => {
                self.first_edges.push(Some(first));
                StateId(self.first_edges.len() as u32 - 1)
            }
        }
    }
}

/// Assembles an attack in postfix order.
#[derive(Default)]
pub(super) struct Assembly {
    dag: Dag,
    operands: Vec<TermId>,
}

impl Assembly {
    pub(super) fn push(&mut self, op: Op, arity: usize) {
        let first = self.operands.len() - arity;
        let term = self.dag.push(op, self.operands.drain(first..));
        self.operands.push(term);
    }

    pub(super) fn finish(self) -> Dag {
        self.dag
    }
}
