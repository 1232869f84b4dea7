//! Repeating steps of factoring until none is left.

use egg::Id;
use rustc_hash::FxHashMap;

use crate::engine::{Policy, Runner, Terms};
use crate::limits::{Lease, LimitExceeded, Meter};

/// Factors the terms of one e-graph, and remembers the results.
pub(super) struct Factorer<'m> {
    /// By term: whether no policy is to look into it again.
    is_finished: Vec<bool>,
    results: FxHashMap<(Id, Policy), Id>,
    lease: Lease<'m>,
}

enum Task {
    /// Factor the children.
    Open(Id),
    /// They are done: take a step at the top.
    Step(Id),
    /// The first term has the result that the second has by now.
    Adopt(Id, Id),
}

impl<'m> Factorer<'m> {
    pub(super) fn new(meter: &'m Meter) -> Self {
        Self {
            is_finished: Vec::new(),
            results: FxHashMap::default(),
            lease: meter.lease(),
        }
    }

    /// Leaves `term` as it is from here on, wherever it occurs.
    pub(super) fn finish(&mut self, term: Id) {
        let place = usize::from(term);
        if place >= self.is_finished.len() {
            self.is_finished.resize(place + 1, false);
        }
        self.is_finished[place] = true;
    }

    /// Takes steps in `top` until none is left. Each removes leaves, so this ends.
    pub(super) fn factor(
        &mut self,
        runner: &mut Runner<'_>,
        top: Id,
        policy: Policy,
    ) -> Result<Id, LimitExceeded> {
        let mut tasks = vec![Task::Open(top)];
        while let Some(task) = tasks.pop() {
            let result = |term| self.known(term, policy).expect("its tasks came first");
            let (term, factored) = match task {
                Task::Open(term) => {
                    if self.known(term, policy).is_none() {
                        tasks.push(Task::Step(term));
                        tasks.extend(runner.egraph.visit(term)?.iter().copied().map(Task::Open));
                    }
                    continue;
                }
                Task::Step(term) => {
                    let updated = runner.with_equal_children(term, result)?;
                    if let Some(stepped) = runner.factor(updated, policy)? {
                        tasks.extend([Task::Adopt(term, stepped), Task::Open(stepped)]);
                        continue;
                    }
                    self.finish(updated);
                    (term, updated)
                }
                Task::Adopt(term, stepped) => (term, result(stepped)),
            };
            if factored != term {
                self.lease.reserve(&mut self.results, 1)?;
                self.results.insert((term, policy), factored);
            }
        }
        Ok(self.known(top, policy).expect("its tasks are done"))
    }

    fn known(&self, term: Id, policy: Policy) -> Option<Id> {
        let is_finished = self.is_finished.get(usize::from(term)) == Some(&true);
        let result = self.results.get(&(term, policy)).copied();
        result.or(is_finished.then_some(term))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use crate::tree::Tree;

    #[test]
    fn the_policy_chooses_between_starts_and_ends() {
        let [input, by_starts, by_ends] = [
            "OR(SAND(a, x, z), SAND(a, y, w), SAND(a, y, z), b)",
            "OR(SAND(a, OR(SAND(x, z), SAND(y, OR(w, z)))), b)",
            "OR(SAND(a, OR(SAND(OR(x, y), z), SAND(y, w))), b)",
        ]
        .map(|term| term.parse::<Tree>().unwrap());
        let meter = Meter::new(Limits::default());
        let (mut runner, mut factorer) = (crate::simplify::runner(&meter), Factorer::new(&meter));
        let top = runner.insert(&input, |_, _| {}).unwrap();
        let factored = factorer.factor(&mut runner, top, Policy::StartsFirst);
        assert_eq!(factored, runner.insert(&by_starts, |_, _| {}));
        let factored = factorer.factor(&mut runner, top, Policy::EndsFirst);
        assert_eq!(factored, runner.insert(&by_ends, |_, _| {}));
    }
}
