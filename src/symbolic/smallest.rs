//! The attacks of a state that have the fewest actions.

use std::collections::BTreeSet;

use super::catalog::{Assembly, Catalog, EdgeId, Letter, Run, StateId};
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{Dag, Gate, Op};

/// A candidate's place among its state's smallest, from zero.
type Place = u32;

/// One way into a state.
#[derive(Clone, Debug)]
struct Derivation {
    actions: u64,
    edge: Option<EdgeId>,
    /// The place of the beginning, in the edge's earlier state.
    beginning: Place,
    /// The places of the run's attacks, descending, less those that are zero.
    members: Vec<Place>,
}

pub(super) fn smallest(
    catalog: &Catalog,
    goal: StateId,
    wanted: usize,
    meter: &Meter,
) -> Result<Vec<Dag>, LimitExceeded> {
    let mut lease = meter.lease();
    lease.grow(goal.index() * size_of::<Vec<Derivation>>())?;
    let mut best: Vec<Vec<Derivation>> = vec![Vec::new(); goal.index() + 1];
    let start = Derivation {
        actions: 0,
        edge: None,
        beginning: 0,
        members: Vec::new(),
    };
    best[StateId::START.index()].push(start);

    for state in catalog.support(goal, meter)? {
        let mut found = Vec::new();
        for (id, edge) in catalog.edges(state) {
            let runs = smallest_runs(edge.run, &best, wanted, meter)?;
            for (place, beginning) in best[edge.from.index()].iter().enumerate() {
                // Any later pair is no smaller than `wanted` pairs before it.
                for (actions, members) in runs.iter().take(wanted / (place + 1)) {
                    meter.spend(4 + members.len())?;
                    found.push(Derivation {
                        actions: beginning.actions.saturating_add(*actions),
                        edge: Some(id),
                        beginning: place as Place,
                        members: members.clone(),
                    });
                }
            }
            if found.len() / 2 > wanted {
                keep_smallest(&mut found, wanted);
            }
        }
        keep_smallest(&mut found, wanted);
        found.shrink_to_fit();
        lease.grow(2 * size_of_val(&found[..]))?;
        best[state.index()] = found;
    }

    let mut attacks = Vec::new();
    for (place, derivation) in best[goal.index()].iter().enumerate() {
        let actions = usize::try_from(derivation.actions).unwrap_or(usize::MAX);
        meter.spend(actions)?;
        lease.grow(actions.saturating_mul(64))?;
        attacks.push(unfold(catalog, &best, goal, place as Place));
    }
    Ok(attacks)
}

fn keep_smallest(found: &mut Vec<Derivation>, wanted: usize) {
    found.sort_by_key(|derivation| derivation.actions);
    found.truncate(wanted);
}

/// The smallest ways to fill `run`, each as its size and its members.
fn smallest_runs(
    run: Option<Run>,
    best: &[Vec<Derivation>],
    wanted: usize,
    meter: &Meter,
) -> Result<Vec<(u64, Vec<Place>)>, LimitExceeded> {
    let Some(Run {
        letter: Letter::Block(_, end),
        copies,
    }) = run
    else {
        return Ok(vec![(run.map_or(0, |run| run.copies.into()), Vec::new())]);
    };
    let attacks = &best[end.index()];
    let Some(least) = attacks.first() else {
        return Ok(Vec::new());
    };
    // Best first: a successor moves one member to the next place. It is greater
    // in size or in its members, so nothing that was taken comes back.
    let mut runs = Vec::new();
    let mut frontier = BTreeSet::from([(least.actions.saturating_mul(copies.into()), Vec::new())]);
    while let Some((actions, members)) = frontier.pop_first() {
        runs.push((actions, members.clone()));
        if runs.len() >= wanted {
            break;
        }
        for moved in 0..(members.len() + 1).min(copies as usize) {
            let place: Place = members.get(moved).copied().unwrap_or(0);
            let stays_descending = moved == 0 || members[moved - 1] > place;
            if let Some(next) = attacks.get(place as usize + 1).filter(|_| stays_descending) {
                meter.spend(8 + members.len())?;
                let mut members = members.clone();
                members.resize(members.len().max(moved + 1), 0);
                members[moved] += 1;
                let growth = next.actions - attacks[place as usize].actions;
                frontier.insert((actions.saturating_add(growth), members));
            }
        }
    }
    Ok(runs)
}

fn unfold(catalog: &Catalog, best: &[Vec<Derivation>], goal: StateId, place: Place) -> Dag {
    enum Task {
        Expand(Letter, Place),
        Close(Gate, usize),
    }
    // The walk runs backwards, so the first letter is on top when it ends.
    let push_letters = |state: StateId, place: Place, tasks: &mut Vec<Task>| {
        let mut derivation = &best[state.index()][place as usize];
        while let Some(edge) = derivation.edge.map(|id| catalog.edge(id)) {
            if let Some(Run { letter, copies }) = edge.run {
                let places = derivation
                    .members
                    .iter()
                    .copied()
                    .chain(std::iter::repeat(0));
                tasks.extend(
                    places
                        .take(copies as usize)
                        .map(|place| Task::Expand(letter, place)),
                );
            }
            derivation = &best[edge.from.index()][derivation.beginning as usize];
        }
    };
    let (mut attack, mut tasks) = (Assembly::default(), Vec::new());
    push_letters(goal, place, &mut tasks);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Close(gate, arity) => attack.push(Op::Gate(gate), arity),
            Task::Expand(Letter::Action(action), _) => attack.push(Op::Action(action), 0),
            Task::Expand(Letter::Block(gate, end), place) => {
                let below = tasks.len();
                push_letters(end, place, &mut tasks);
                tasks.insert(below, Task::Close(gate, tasks.len() - below));
            }
        }
    }
    attack.finish()
}
