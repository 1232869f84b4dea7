//! Factoring every OR of a tree, innermost first.

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::factor::{Policy, step};
use super::terms::Terms;
use crate::engine::saturation::Node;
use crate::limits::LimitExceeded;

/// Queues merges of each term so far with smaller ones. Those queued before a limit
/// was reached stay good.
pub(super) fn factor_all(terms: &mut Terms<'_>) -> Result<(), LimitExceeded> {
    let inserted = terms.len();
    let mut search = Search {
        terms,
        finished: FxHashSet::default(),
        results: FxHashMap::default(),
    };
    let mut best: Vec<Id> = Vec::with_capacity(inserted);
    // Children have lower ids than their parents.
    for term in (0..inserted).map(Id::from) {
        let allowed_nodes = search.terms.smallest(term).nodes;
        let start = with_children(search.terms, term, |child| best[usize::from(child)])?;
        search.terms.queue_merge(term, start);
        let mut winner = search.terms.smallest(start);
        for policy in Policy::ALL {
            let factored = search.exhaust(start, policy)?;
            if factored == start {
                break;
            }
            // Saving one leaf can cost two gates, and the tree must not grow by either count.
            let factored = search.terms.smallest(factored);
            if factored.nodes <= allowed_nodes {
                search.terms.queue_merge(term, factored.term);
                winner = winner.min(factored);
            }
        }
        search.finished.insert(winner.term);
        best.push(winner.term);
    }
    Ok(())
}

struct Search<'a, 'm> {
    terms: &'a mut Terms<'m>,
    /// The terms that no policy is to look into again.
    finished: FxHashSet<Id>,
    results: FxHashMap<(Id, Policy), Id>,
}

enum Task {
    /// Factor the children.
    Open(Id),
    /// They are done: take a step at the top.
    Step(Id),
    /// The first term has the result that the second has by now.
    Adopt(Id, Id),
}

impl Search<'_, '_> {
    /// Takes steps in `top` until none is left. Each removes leaves, so this ends.
    fn exhaust(&mut self, top: Id, policy: Policy) -> Result<Id, LimitExceeded> {
        let Self {
            terms,
            finished,
            results,
        } = self;
        let mut tasks = vec![Task::Open(top)];
        while let Some(task) = tasks.pop() {
            let known = |term| {
                results
                    .get(&(term, policy))
                    .or(finished.get(&term))
                    .copied()
            };
            let result = |term| known(term).expect("its tasks came first");
            match task {
                Task::Open(term) if known(term).is_some() => {}
                Task::Open(term) => {
                    tasks.push(Task::Step(term));
                    if let Node::Gate(_, children) = terms.node(term) {
                        tasks.extend(children.iter().copied().map(Task::Open));
                    }
                }
                Task::Step(term) => {
                    let updated = with_children(terms, term, result)?;
                    let stepped = step(terms, updated, policy)?;
                    if stepped == updated {
                        results.insert((term, policy), updated);
                        finished.insert(updated);
                    } else {
                        tasks.extend([Task::Adopt(term, stepped), Task::Open(stepped)]);
                    }
                }
                Task::Adopt(term, stepped) => {
                    let adopted = result(stepped);
                    results.insert((term, policy), adopted);
                }
            }
        }
        Ok(results.get(&(top, policy)).copied().unwrap_or(top))
    }
}

fn with_children(
    terms: &mut Terms<'_>,
    term: Id,
    replace: impl Fn(Id) -> Id,
) -> Result<Id, LimitExceeded> {
    let Node::Gate(gate, children) = terms.node(term) else {
        return Ok(term);
    };
    terms.meter().spend(4 * children.len())?;
    let replaced: Vec<Id> = children.iter().copied().map(replace).collect();
    if *replaced == **children {
        return Ok(term);
    }
    terms.gate(*gate, replaced)
}
