//! One bottom-up pass that gives each term a representative.

use egg::Id;
use rustc_hash::FxHashSet;

use super::bounds::BoundsTable;
use super::candidates::{Candidates, Fingerprints};
use super::checks::{Checks, Signature};
use super::record::{Merge, Reason};
use crate::engine::egraph::{Terms, subterms};
use crate::engine::runner::Runner;
use crate::limits::{Lease, LimitExceeded};

/// How a sweep looks for merges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Hints {
    /// Checks terms whose fingerprints agree.
    Fingerprints,
    /// Factors each OR first, and also checks terms whose bounds agree.
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unvisited,
    /// It has been factored, and waits for the factored form's representative.
    Waiting,
    /// Its own representative.
    Kept,
    MergedInto(Id),
}

enum Task {
    /// Visit the children, then the term.
    Descend(Id),
    /// The children have their representatives.
    Visit(Id),
    /// The factored form has its representative. The merge is from the term as rebuilt.
    Resume(Id, Merge),
}

pub(super) struct Sweep<'a, 'm> {
    runner: &'a mut Runner<'m>,
    fingerprints: &'a mut Fingerprints<'m>,
    bounds: &'a mut BoundsTable<'m>,
    hints: Hints,
    checks: Checks,
    candidates: Candidates<'m>,
    /// By term. Those beyond the end are unvisited.
    states: Vec<State>,
    merges: Vec<Merge>,
    /// The terms whose merge rests on diagrams. No rule equates such a term with its
    /// representative, so the e-graph is not told.
    merged_by_diagrams: FxHashSet<Id>,
    /// Pays for the merges, which outlast the sweep.
    record_lease: &'a mut Lease<'m>,
}

impl<'a, 'm> Sweep<'a, 'm> {
    pub(super) fn new(
        runner: &'a mut Runner<'m>,
        (fingerprints, bounds): (&'a mut Fingerprints<'m>, &'a mut BoundsTable<'m>),
        record_lease: &'a mut Lease<'m>,
        hints: Hints,
        checks: Checks,
    ) -> Self {
        Self {
            candidates: Candidates::new(runner.meter()),
            states: vec![State::Unvisited; runner.egraph.term_count()],
            merges: Vec::new(),
            merged_by_diagrams: FxHashSet::default(),
            runner,
            fingerprints,
            bounds,
            hints,
            checks,
            record_lease,
        }
    }

    /// Gives the representatives of `roots`, and the merges in the order they were made.
    pub(super) fn run(mut self, roots: [Id; 2]) -> Result<([Id; 2], Vec<Merge>), LimitExceeded> {
        let mut tasks = Vec::new();
        for term in subterms(&self.runner.egraph, &roots)? {
            self.visit(term, &mut tasks)?;
            // Only factoring makes terms whose children have not been visited.
            while let Some(task) = tasks.pop() {
                match task {
                    Task::Descend(term) if self.state(term) == State::Unvisited => {
                        tasks.push(Task::Visit(term));
                        let children = self.runner.egraph.visit(term)?;
                        tasks.extend(children.iter().copied().map(Task::Descend));
                    }
                    Task::Descend(_) => {}
                    Task::Visit(term) => self.visit(term, &mut tasks)?,
                    Task::Resume(term, factoring) => {
                        let rebuilt = factoring.term;
                        self.merge(factoring)?;
                        self.merge_by_congruence(term, rebuilt)?;
                    }
                }
            }
        }
        log::info!("  {} merges; {}", self.merges.len(), self.checks.tally());
        let roots = roots.map(|root| representative(&self.states, root));
        Ok((roots, self.merges))
    }

    /// Rebuilds `term` over its children's representatives, and finds it one of its own.
    fn visit(&mut self, term: Id, tasks: &mut Vec<Task>) -> Result<(), LimitExceeded> {
        if self.runner.egraph.children(term).is_empty() || self.state(term) != State::Unvisited {
            return Ok(());
        }
        let (rests_on_diagrams, states) = (self.has_child_merged_by_diagrams(term), &self.states);
        let replace = |child| representative(states, child);
        let rebuilt = match rests_on_diagrams {
            true => self.runner.with_children(term, replace)?.0,
            false => self.runner.with_equal_children(term, replace)?,
        };
        match self.state(rebuilt) {
            // Factoring has come full circle, so it stops here.
            State::Waiting => {
                self.set_state(term, State::Kept);
                return Ok(());
            }
            State::Unvisited => match self.factor(rebuilt)? {
                Some(factoring) => {
                    self.set_state(term, State::Waiting);
                    self.set_state(rebuilt, State::Waiting);
                    let factored = factoring.into;
                    tasks.extend([Task::Resume(term, factoring), Task::Descend(factored)]);
                    return Ok(());
                }
                None => self.merge_or_keep(rebuilt)?,
            },
            State::Kept | State::MergedInto(_) => {}
        }
        self.merge_by_congruence(term, rebuilt)
    }

    fn factor(&mut self, term: Id) -> Result<Option<Merge>, LimitExceeded> {
        if self.hints == Hints::Fingerprints || !self.runner.egraph.is_or(term) {
            return Ok(None);
        }
        let factoring = self.checks.factor(self.runner, self.bounds, term)?;
        Ok(factoring.filter(|merge| self.state(merge.into) != State::Waiting))
    }

    /// Merges `term` into a candidate that proves equivalent, or else makes it a candidate.
    fn merge_or_keep(&mut self, term: Id) -> Result<(), LimitExceeded> {
        let fingerprint = self.fingerprints.get(&self.runner.egraph, term)?;
        let bounds = match self.hints {
            Hints::Fingerprints => None,
            Hints::All => Some(self.bounds.get(&self.runner.egraph, term)?.bounds),
        };
        let first = self.candidates.with_fingerprint(fingerprint);
        let by_bounds = bounds.as_ref().map(|it| self.candidates.with_bounds(it));
        let others = by_bounds
            .into_iter()
            .flatten()
            .filter(|&it| Some(it) != first);
        let candidates = (first.map(|it| (it, Signature::Fingerprint)).into_iter())
            .chain(others.map(|it| (it, Signature::Bounds)));

        for (into, signature) in candidates {
            if let Some(reason) =
                self.checks
                    .check(self.runner, self.bounds, [into, term], signature)?
            {
                self.candidates.add_fingerprint(fingerprint, into)?;
                return self.merge(Merge { term, into, reason });
            }
        }
        self.set_state(term, State::Kept);
        self.candidates.add_fingerprint(fingerprint, term)?;
        bounds.map_or(Ok(()), |bounds| self.candidates.add_bounds(&bounds, term))
    }

    fn merge_by_congruence(&mut self, term: Id, into: Id) -> Result<(), LimitExceeded> {
        if term == into {
            return Ok(());
        }
        let reason = Reason::Congruence;
        self.merge(Merge { term, into, reason })
    }

    fn merge(&mut self, merge: Merge) -> Result<(), LimitExceeded> {
        debug_assert!(
            matches!(self.state(merge.term), State::Unvisited | State::Waiting),
            "a sweep merges a term once, and never a representative"
        );
        debug_assert!(
            self.state(merge.into) != State::Waiting,
            "merges form no cycle"
        );
        self.record_lease.reserve(&mut self.merges, 1)?;
        if let Reason::Distribution(splits) = &merge.reason {
            self.record_lease
                .grow(splits.iter().map(|split| split.bytes()).sum())?;
        }
        let rests_on_diagrams = match merge.reason {
            Reason::Symbolic => true,
            Reason::Congruence => self.has_child_merged_by_diagrams(merge.term),
            Reason::Distribution(_) => false,
        };
        if rests_on_diagrams || self.merged_by_diagrams.contains(&merge.into) {
            self.record_lease.reserve(&mut self.merged_by_diagrams, 1)?;
            self.merged_by_diagrams.insert(merge.term);
        }
        let into = representative(&self.states, merge.into);
        self.set_state(merge.term, State::MergedInto(into));
        self.merges.push(merge);
        Ok(())
    }

    fn has_child_merged_by_diagrams(&self, term: Id) -> bool {
        let mut children = self.runner.egraph.children(term).iter();
        !self.merged_by_diagrams.is_empty()
            && children.any(|it| self.merged_by_diagrams.contains(it))
    }

    fn state(&self, term: Id) -> State {
        let state = self.states.get(usize::from(term));
        state.copied().unwrap_or(State::Unvisited)
    }

    fn set_state(&mut self, term: Id, state: State) {
        self.states
            .resize(self.runner.egraph.term_count(), State::Unvisited);
        self.states[usize::from(term)] = state;
    }
}

fn representative(states: &[State], term: Id) -> Id {
    match states.get(usize::from(term)) {
        Some(&State::MergedInto(into)) => into,
        _ => term,
    }
}
