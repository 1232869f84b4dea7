//! Edits that keep a draft's meaning, and edits that change it.

use rustc_hash::FxHashMap;

use super::TOP;
use crate::families::draft::{Draft, Node, Place};
use crate::families::rng::Rng;
use crate::tree::Gate;

/// The nodes that one distribution may copy, so that growth stays bounded.
const MOST_COPIED: usize = 4000;
/// About one random node in six can be distributed.
const DRAWS_PER_PLACE: usize = 40;

/// Applies E10 or E10' at up to `places` random gates. Later ones may lie
/// inside, or above, the copies that earlier ones made.
pub(super) fn distribute(draft: &mut Draft, places: usize, rng: &mut Rng) {
    let most_copied = MOST_COPIED.min(2 * draft.nodes.len());
    let mut done = 0;
    for _ in 0..places * DRAWS_PER_PLACE {
        let place = rng.below(draft.nodes.len());
        done += usize::from(distribute_at(draft, place, most_copied, rng));
        if done == places {
            return;
        }
    }
}

fn distribute_at(draft: &mut Draft, place: Place, most_copied: usize, rng: &mut Rng) -> bool {
    let Node::Gate(gate @ (Gate::And | Gate::Sand), factors) = draft.nodes[place].clone() else {
        return false;
    };
    let is_choice = |factor: &Place| draft.gate_at(*factor) == Some(Gate::Or);
    let choices = Vec::from_iter(factors.iter().copied().filter(is_choice));
    if choices.is_empty() {
        return false;
    }
    let choice = rng.pick(&choices);
    let alternatives = draft.children(choice).to_vec();
    let others = factors.iter().filter(|&&factor| factor != choice);
    let mut repeated = others.flat_map(|&factor| draft.descend(factor));
    if repeated
        .nth(most_copied / (alternatives.len() - 1))
        .is_some()
    {
        return false;
    }
    drop(repeated);

    let mut products = Vec::new();
    for alternative in alternatives {
        let children = factors.iter().map(|&factor| match factor {
            _ if factor == choice => alternative,
            _ if products.is_empty() => factor,
            _ => draft.copy(factor),
        });
        let product = Node::Gate(gate, children.collect());
        products.push(draft.add(product));
    }
    draft.nodes[place] = Node::Gate(Gate::Or, products);
    true
}

/// Reorders, flattens, regroups, repeats and wraps children everywhere: every
/// axiom but distribution.
pub(super) fn shuffle(draft: &mut Draft, rng: &mut Rng) {
    let mut pending = vec![TOP];
    while let Some(place) = pending.pop() {
        let Some(gate) = draft.gate_at(place) else {
            continue;
        };
        let mut children = Vec::new();
        for &child in draft.children(place) {
            if draft.gate_at(child) == Some(gate) && rng.one_in(2) {
                children.extend(draft.children(child));
            } else {
                children.push(child);
            }
        }
        pending.extend(&children);

        let repeated = rng.pick(&children);
        if gate == Gate::Or && draft.gate_at(repeated).is_none() && rng.one_in(6) {
            children.push(draft.copy(repeated));
        }
        if gate.is_commutative() {
            rng.shuffle(&mut children);
        }
        if children.len() > 2 && rng.one_in(2) {
            let start = rng.below(children.len() - 1);
            let group = draft.gate(gate, children.drain(start..start + 2));
            children.insert(start, group);
        }
        if rng.one_in(20) {
            let at = rng.below(children.len());
            children[at] = draft.add(Node::Gate(rng.pick(&Gate::ALL), vec![children[at]]));
        }
        draft.nodes[place] = Node::Gate(gate, children);
    }
}

/// Changes one gate or swaps two children of a SAND, so that the attacks are
/// sure to change. Gives `false` if there is no such place.
///
/// Take two actions that occur once each, under different children of a gate.
/// Under OR no attack has both; under AND some attack has them in parallel;
/// under SAND, in the order of those children. Either edit alters which holds.
pub(super) fn change_the_meaning(draft: &mut Draft, rng: &mut Rng) -> bool {
    let places = Vec::from_iter(draft.descend(TOP));
    let mut occurrences = FxHashMap::<_, usize>::default();
    for &place in &places {
        if let Node::Leaf(letter, number) = draft.nodes[place] {
            *occurrences.entry((letter, number)).or_default() += 1;
        }
    }
    let mut holds_unique = vec![false; draft.nodes.len()];
    let mut candidates = Vec::new();
    for &place in places.iter().rev() {
        holds_unique[place] = match &draft.nodes[place] {
            &Node::Leaf(letter, number) => occurrences[&(letter, number)] == 1,
            Node::Gate(_, children) => {
                let mut marked = (0..children.len()).filter(|&at| holds_unique[children[at]]);
                let first = marked.next();
                candidates.extend(first.zip(marked.next()).map(|two| (place, two)));
                first.is_some()
            }
        };
    }
    if candidates.is_empty() {
        return false;
    }
    let (place, two) = rng.pick(&candidates);
    change(&mut draft.nodes[place], two, rng);
    true
}

/// The same edit at any gate of two children or more, whatever its effect.
pub(super) fn change_any_gate(draft: &mut Draft, rng: &mut Rng) {
    let is_proper = |place: &Place| draft.children(*place).len() > 1;
    let candidates = Vec::from_iter(draft.descend(TOP).filter(is_proper));
    if !candidates.is_empty() {
        change(&mut draft.nodes[rng.pick(&candidates)], (0, 1), rng);
    }
}

fn change(node: &mut Node, (first, second): (usize, usize), rng: &mut Rng) {
    let Node::Gate(gate, children) = node else {
        return;
    };
    match gate {
        Gate::Sand if rng.one_in(2) => children.swap(first, second),
        Gate::Sand => *gate = rng.pick(&[Gate::Or, Gate::And]),
        Gate::And => *gate = rng.pick(&[Gate::Or, Gate::Sand]),
        Gate::Or => *gate = rng.pick(&[Gate::And, Gate::Sand]),
    }
}
