//! Rules in a standard form, so that two spellings of one rule can be compared.

use crate::engine::egraph::Gates;
use crate::rules::{Item, Pattern, Scheme, VariableId};

/// A rule in one direction, in a standard form: two that differ only in the names of
/// their variables, or in the order within commutative gates, usually come out equal.
/// Equal ones always mean the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    pub(super) from: Pattern,
    pub(super) to: Pattern,
    /// Variables are numbered as they occur, and `from` has those below this.
    pub(super) variables: usize,
}

impl Equation {
    /// `scheme` from left to right, and from right to left.
    pub(super) fn both_ways(scheme: &Scheme, commutative: Gates) -> [Self; 2] {
        let redundant = redundant_sequences(scheme, commutative);
        let (left, right) = (&scheme.left, &scheme.right);
        [(left, right), (right, left)].map(|(from, to)| {
            let mut form = StandardForm {
                commutative,
                redundant: &redundant,
                met: Vec::new(),
            };
            let from = form.of(from);
            let (variables, to) = (form.met.len(), form.of(to));
            Self {
                from,
                to,
                variables,
            }
        })
    }
}

struct StandardForm<'a> {
    commutative: Gates,
    redundant: &'a [VariableId],
    /// The scheme's variables, in the order of their new numbers.
    met: Vec<VariableId>,
}

impl StandardForm<'_> {
    fn of(&mut self, pattern: &Pattern) -> Pattern {
        let (gate, items) = match pattern {
            Pattern::Variable(id) => return Pattern::Variable(self.renumber(*id)),
            Pattern::Element => return Pattern::Element,
            Pattern::Gate(gate, items) => (*gate, items),
        };
        let is_needed = |item: &&Item| {
            item.variable()
                .is_none_or(|id| !self.redundant.contains(&id))
        };
        let mut items = Vec::from_iter(items.iter().filter(is_needed));
        let is_commutative = self.commutative.contains(gate);
        if is_commutative {
            items.sort_by_cached_key(|item| self.rank(item));
        }
        let items = items.into_iter().map(|item| match item {
            Item::One(pattern) => Item::One(self.of(pattern)),
            Item::Permutation(id) if !is_commutative => Item::Permutation(self.renumber(*id)),
            Item::Sequence(id) | Item::Permutation(id) => Item::Sequence(self.renumber(*id)),
            Item::ForEach(id, body) => Item::ForEach(self.renumber(*id), self.of(body)),
        });
        Pattern::Gate(gate, items.collect())
    }

    /// Items that bind the most come first, which is also the order to match them in.
    fn rank(&self, item: &Item) -> (u8, usize) {
        let number = |id| {
            self.met
                .iter()
                .position(|met| met == id)
                .unwrap_or(usize::MAX)
        };
        match item {
            Item::One(Pattern::Gate(gate, _)) => (0, *gate as usize),
            Item::One(Pattern::Variable(id)) => (1, number(id)),
            Item::One(Pattern::Element) => (2, 0),
            Item::ForEach(id, _) => (3, number(id)),
            Item::Sequence(id) | Item::Permutation(id) => (4, number(id)),
        }
    }

    fn renumber(&mut self, id: VariableId) -> VariableId {
        let known = self.met.iter().position(|&met| met == id);
        VariableId(known.unwrap_or_else(|| {
            self.met.push(id);
            self.met.len() - 1
        }))
    }
}

/// The sequences that stand only in commutative gates, and always beside an earlier
/// one, which can hold their elements: `Z..` in `OR(X.., A, A, Z..) => OR(X.., A, Z..)`.
fn redundant_sequences(scheme: &Scheme, commutative: Gates) -> Vec<VariableId> {
    let sides = [&scheme.left, &scheme.right];
    let nested = sides.into_iter().flat_map(Pattern::items);
    let patterns = Vec::from_iter(
        sides
            .into_iter()
            .chain(nested.filter_map(|it| it.1.pattern())),
    );
    // The gates that a sequence stands in, if it is plain and they are all commutative.
    let places = |id: VariableId| {
        let mut places = Vec::new();
        for (place, pattern) in patterns.iter().enumerate() {
            let Pattern::Gate(gate, items) = pattern else {
                continue;
            };
            for item in items.iter().filter(|item| item.variable() == Some(id)) {
                let is_plain = commutative.contains(*gate) && item.pattern().is_none();
                places.push(is_plain.then_some(place)?);
            }
        }
        Some(places)
    };
    let variables = (0..scheme.variables.len()).map(VariableId);
    let sequences = variables.filter(|id| scheme.variables[id.0].is_sequence);
    let (mut kept, mut redundant) = (Vec::new(), Vec::new());
    for (id, places) in sequences.filter_map(|id| Some((id, places(id)?))) {
        match kept.contains(&places) {
            true => redundant.push(id),
            false => kept.push(places),
        }
    }
    redundant
}
