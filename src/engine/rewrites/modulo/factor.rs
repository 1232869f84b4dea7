//! Greedy factoring: the applier of distribution run backwards, and a hint for guided sweeps.
//!
//! One [`step`] groups the alternatives of an OR by a factor that they share, and
//! joins each group into one conjunction over a new OR. The caller factors that in turn:
//!
//! ```text
//!   OR(SAND(a, x, z), SAND(a, y, w), SAND(a, y, z), b)
//! = OR(SAND(a, OR(SAND(x, z), SAND(y, w), SAND(y, z))), b)      three start with a
//! = OR(SAND(a, OR(SAND(x, z), SAND(y, OR(w, z)))), b)           two start with y
//! ```
//!
//! The second step could have pulled out the last `z`, and cannot do both. A
//! [`Policy`] settles such conflicts, so the result is small but not always the smallest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use egg::Id;

use crate::engine::egraph::{EGraph, Node, Terms, Theory};
use crate::limits::LimitExceeded;
use crate::tree::Gate;

/// What choosing groups takes for each factor of each alternative.
const OCCURRENCE_BYTES: usize = 48;
const OCCURRENCE_WORK: usize = 16;

/// Where a factor can be pulled out of a conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// The start of a SAND.
    First,
    /// The end of a SAND.
    Last,
    /// Anywhere in an AND.
    Any,
}

/// Which factor goes first, where an alternative shares several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Policy {
    /// The one that saves the most leaves.
    Greedy,
    /// As `Greedy`, but the ends of SANDs wait until no start is shared.
    StartsFirst,
    /// The other way round.
    EndsFirst,
}

impl Policy {
    pub(crate) const ALL: [Self; 3] = [Self::Greedy, Self::StartsFirst, Self::EndsFirst];

    fn prefers(self, place: Place) -> bool {
        !matches!(
            (self, place),
            (Self::StartsFirst, Place::Last) | (Self::EndsFirst, Place::First)
        )
    }
}

/// Alternatives of one OR that have the same factor in the same place.
struct Group {
    place: Place,
    members: Vec<Id>,
}

/// An OR after one step of factoring.
pub(in crate::engine) struct Step {
    /// It has fewer leaves.
    pub(in crate::engine) factored: Id,
    /// Conjunctions, old and new, each with the place of an OR among its children.
    /// Distributing over those gives both forms the same alternatives.
    pub(in crate::engine) choices: Vec<(Id, usize)>,
}

/// Pulls shared factors out of those alternatives of `term` that have one of these `gates`,
/// one level deep. Gives `None` if it is not an OR, or they share nothing. `theory` must
/// tidy OR and those gates.
pub(in crate::engine) fn step(
    egraph: &mut EGraph,
    theory: Theory,
    term: Id,
    gates: &[Gate],
    policy: Policy,
) -> Result<Option<Step>, LimitExceeded> {
    let Node::Gate(Gate::Or, alternatives) = egraph.node(term) else {
        return Ok(None);
    };
    let (groups, mut alternatives) = choose_groups(egraph, alternatives, gates, policy)?;
    if groups.is_empty() {
        return Ok(None);
    }
    let mut choices = Vec::new();
    for group in groups {
        let (joined, parts) = pull_out(egraph, theory, &group)?;
        alternatives.push(joined);
        let conjunctions = group.members.iter().chain([&joined]);
        for (&conjunction, part) in conjunctions.zip(parts).filter(|it| egraph.is_or(it.1)) {
            let mut children = egraph.children(conjunction).iter();
            let place = match group.place {
                Place::First => children.rposition(|&child| child == part),
                Place::Last | Place::Any => children.position(|&child| child == part),
            };
            choices.push((
                conjunction,
                place.expect("an OR is not flattened into a conjunction"),
            ));
        }
    }
    let factored = theory.gate(egraph, Gate::Or, &alternatives)?;
    Ok(Some(Step { factored, choices }))
}

/// Splits `alternatives` into groups, the best first, and those that are left over.
fn choose_groups(
    egraph: &EGraph,
    alternatives: &[Id],
    gates: &[Gate],
    policy: Policy,
) -> Result<(Vec<Group>, Vec<Id>), LimitExceeded> {
    let (meter, mut lease) = (egraph.meter(), egraph.meter().lease());
    let mut occurrences = Vec::new();
    for (index, &alternative) in alternatives.iter().enumerate() {
        let before = occurrences.len();
        match egraph.node(alternative) {
            Node::Gate(gate, _) if !gates.contains(gate) => {}
            Node::Gate(Gate::Sand, steps) => {
                occurrences.push((Place::First, steps[0], index));
                occurrences.push((Place::Last, steps[steps.len() - 1], index));
            }
            Node::Gate(Gate::And, parts) => {
                let distinct = parts.chunk_by(Id::eq).map(|equal| equal[0]);
                occurrences.extend(distinct.map(|part| (Place::Any, part, index)));
            }
            _ => {}
        }
        lease.grow((occurrences.len() - before) * OCCURRENCE_BYTES)?;
        meter.spend(1 + (occurrences.len() - before) * OCCURRENCE_WORK)?;
    }
    meter.sort(&mut occurrences, Ord::cmp)?;

    let sharers = occurrences.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    let mut sharers: Vec<Vec<_>> = sharers.filter(|it| it.len() > 1).map(Vec::from).collect();
    let merit = |sharers: &[(Place, Id, usize)]| {
        let (place, factor, _) = sharers[0];
        let saved = (sharers.len() as u64 - 1) * u64::from(egraph.size(factor).leaves);
        (policy.prefers(place), saved)
    };
    let ranked = sharers.iter().enumerate();
    let mut queue: BinaryHeap<_> = ranked
        .map(|(index, it)| (merit(it), Reverse(index)))
        .collect();

    // A merit only falls as alternatives are taken, so it is corrected on reaching the top.
    let (mut groups, mut is_taken) = (Vec::new(), vec![false; alternatives.len()]);
    while let Some((expected, Reverse(index))) = queue.pop() {
        let sharers = &mut sharers[index];
        meter.spend(OCCURRENCE_WORK + sharers.len())?;
        sharers.retain(|sharer| !is_taken[sharer.2]);
        if sharers.len() < 2 {
            continue;
        }
        if merit(sharers) < expected {
            queue.push((merit(sharers), Reverse(index)));
            continue;
        }
        sharers.iter().for_each(|sharer| is_taken[sharer.2] = true);
        let members = sharers
            .iter()
            .map(|sharer| alternatives[sharer.2])
            .collect();
        groups.push(Group {
            place: sharers[0].0,
            members,
        });
    }
    let rest = alternatives.iter().zip(is_taken).filter(|it| !it.1);
    Ok((groups, rest.map(|it| *it.0).collect()))
}

/// Joins a group into one conjunction, with all that its members share there pulled
/// out at once. Each keeps a child, since no tree is empty.
///
/// Also gives what is not shared: of each member, and last of the conjunction.
fn pull_out(
    egraph: &mut EGraph,
    theory: Theory,
    Group { place, members }: &Group,
) -> Result<(Id, Vec<Id>), LimitExceeded> {
    let mut lists = Vec::with_capacity(members.len());
    for &member in members {
        let mut children = egraph.visit(member)?.to_vec();
        if *place == Place::Last {
            children.reverse();
        }
        lists.push(children);
    }
    let mut shared = lists[0].clone();
    for list in &lists {
        match place {
            Place::Any => shared = sift(&shared, list, true),
            _ => shared.truncate(shared.iter().zip(list).take_while(|(a, b)| a == b).count()),
        }
    }
    if lists.iter().any(|list| list.len() == shared.len()) {
        // The smallest factor stays, where there is a choice.
        let leaves = |&index: &usize| egraph.size(shared[index]).leaves;
        let smallest = (0..shared.len())
            .rev()
            .min_by_key(leaves)
            .filter(|_| *place == Place::Any);
        shared.remove(smallest.unwrap_or(shared.len() - 1));
    }

    let gate = if *place == Place::Any {
        Gate::And
    } else {
        Gate::Sand
    };
    let mut join = |gate, mut operands: Vec<Id>| {
        if *place == Place::Last {
            operands.reverse();
        }
        theory.gate(egraph, gate, &operands)
    };
    let remainders = lists.iter().map(|list| match place {
        Place::Any => join(gate, sift(list, &shared, false)),
        _ => join(gate, list[shared.len()..].to_vec()),
    });
    let mut remainders: Vec<Id> = remainders.collect::<Result<_, _>>()?;
    let choice = join(Gate::Or, remainders.clone())?;
    shared.push(choice);
    remainders.push(choice);
    Ok((join(gate, shared)?, remainders))
}

/// Of two sorted multisets, the intersection if `keep_shared`, and else the difference.
pub(in crate::engine) fn sift(items: &[Id], others: &[Id], keep_shared: bool) -> Vec<Id> {
    let mut others = others.iter().peekable();
    let is_kept = |item: &Id| {
        while others.next_if(|&other| other < item).is_some() {}
        others.next_if_eq(&item).is_some() == keep_shared
    };
    items.iter().copied().filter(is_kept).collect()
}
