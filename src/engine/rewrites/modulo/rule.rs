//! Compiling one direction of a rule into a pattern that the matcher can run.

use super::equation::Equation;
use crate::engine::egraph::Gates;
use crate::rules::{Item, Pattern, VariableId};
use crate::tree::Gate;

/// The laws that a rule is matched modulo.
#[derive(Clone, Copy)]
struct Modulo {
    commutative: Gates,
    associative: Gates,
}

/// A rule in one direction, compiled.
#[derive(Debug)]
pub(super) struct Rule {
    /// What to look for. A second query finds the instances that the first leaves out.
    pub(super) queries: Vec<Query>,
    pub(super) scope: Scope,
    /// The gates that must be among the operands of a node that it matches.
    pub(super) below: Gates,
    /// The operands that take the place of those matched. Unless the scope is
    /// [`Scope::Operands`] there is one: the other side of the rule.
    pub(super) replacement: Vec<Item>,
    /// The rule's variables. One more slot holds the element of a repeated gate.
    pub(super) variables: usize,
    /// Whether it only tidies a gate, so that nothing is lost by doing that everywhere at once.
    pub(super) is_structural: bool,
    /// Whether its result may stand in for the node that it rewrites.
    pub(super) may_subsume: bool,
}

/// How much of a node a rule matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// All of it.
    Node,
    /// Some operands. The rule itself carries the others over, as `X..` in
    /// `OR(X.., A, A) => OR(X.., A)`, and that sequence is compiled away.
    Operands,
    /// All of it, or two or more operands that associativity lets stand as a gate of their own.
    Subgate,
}

/// Matches one class.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Query {
    Variable(VariableId),
    Gate(GateQuery),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct GateQuery {
    pub(super) gate: Gate,
    pub(super) is_unordered: bool,
    /// If the gate is unordered, the last part takes all that the others leave.
    pub(super) parts: Vec<Part>,
}

/// Matches some of a gate's operands.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Part {
    One(Query),
    /// A variable that may stand for several operands, as a gate of their own.
    Subgate(VariableId),
    Sequence(Sequence),
    ForEach(ForEach),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Sequence {
    pub(super) id: VariableId,
    /// Whether it takes at most one operand, and leaves the rest to a [`Part::Subgate`].
    pub(super) is_short: bool,
    pub(super) is_permuted: bool,
}

/// `AND(X.., Y)..`
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ForEach {
    /// `Y..`
    pub(super) id: VariableId,
    pub(super) body: Query,
    /// The variables that every repetition must agree on: `X..`
    pub(super) shared: Vec<VariableId>,
}

impl Rule {
    pub(super) fn new(equation: &Equation, commutative: Gates, associative: Gates) -> Self {
        let modulo = Modulo {
            commutative,
            associative,
        };
        let whole = |scope| {
            (
                scope,
                equation.from.clone(),
                vec![Item::One(equation.to.clone())],
            )
        };
        let (scope, matched, replacement) = match without_context(equation, modulo) {
            Some((matched, replacement)) => (Scope::Operands, matched, replacement),
            None if may_match_subgate(&equation.from, modulo) => whole(Scope::Subgate),
            None => whole(Scope::Node),
        };
        let compiler = |has_subgates| Compiler {
            modulo,
            has_subgates,
            mentions: matched.variables(),
            element: VariableId(equation.variables),
        };
        let compile =
            |has_subgates| compiler(has_subgates).query(&matched, scope == Scope::Node, false);
        let mut queries = vec![compile(true)];
        // Where a gate is repeated, one shared operand at a time reaches the same results.
        if !matched
            .items()
            .iter()
            .any(|it| matches!(it.1, Item::ForEach(..)))
        {
            let is_short = |part: &Part| matches!(part, Part::Sequence(it) if it.is_short);
            queries.extend(queries[0].has(&is_short).then(|| compile(false)));
        }
        Self {
            below: queries[0].gates_below(),
            queries,
            scope,
            replacement,
            variables: equation.variables,
            is_structural: false,
            may_subsume: false,
        }
    }

    /// The gate at the top of what it matches, unless that is any tree.
    pub(super) fn top(&self) -> Option<Gate> {
        match &self.queries[0] {
            Query::Variable(_) => None,
            Query::Gate(query) => Some(query.gate),
        }
    }
}

impl Query {
    fn gates_below(&self) -> Gates {
        let gate = |part: &Part| match part {
            Part::One(Self::Gate(inner))
            | Part::ForEach(ForEach {
                body: Self::Gate(inner),
                ..
            }) => Some(inner.gate),
            _ => None,
        };
        match self {
            Self::Variable(_) => Gates::default(),
            Self::Gate(query) => query.parts.iter().filter_map(gate).collect(),
        }
    }

    fn has(&self, is_wanted: &dyn Fn(&Part) -> bool) -> bool {
        let holds =
            |part: &Part| is_wanted(part) || matches!(part, Part::One(it) if it.has(is_wanted));
        matches!(self, Self::Gate(query) if query.parts.iter().any(holds))
    }
}

impl GateQuery {
    /// Whether a node of this width could match in full.
    pub(super) fn fits(&self, width: usize) -> bool {
        self.parts.len() == width || self.parts.iter().any(|part| !matches!(part, Part::One(_)))
    }
}

/// Both sides without the sequences that only carry the other operands over, if there are such.
fn without_context(equation: &Equation, modulo: Modulo) -> Option<(Pattern, Vec<Item>)> {
    let (Pattern::Gate(gate, from), Pattern::Gate(same, to)) = (&equation.from, &equation.to)
    else {
        return None;
    };
    let mentions = [equation.from.variables(), equation.to.variables()].concat();
    let is_context = |item: &&Item| match item {
        Item::Sequence(id) => {
            to.contains(item) && mentions.iter().filter(|&it| it == id).count() == 2
        }
        _ => false,
    };
    let context = if modulo.commutative.contains(*gate) {
        vec![from.iter().find(is_context)?]
    } else {
        let ends = [from.first(), from.last()];
        let is_kept = ends == [to.first(), to.last()] && ends.iter().flatten().all(is_context);
        Vec::from_iter(is_kept.then_some(ends)?.into_iter().flatten())
    };
    let rest =
        |items: &[Item]| Vec::from_iter(items.iter().filter(|it| !context.contains(it)).cloned());
    (gate == same && from.len() > context.len())
        .then(|| (Pattern::Gate(*gate, rest(from)), rest(to)))
}

/// A sequence at the top already takes any other operands, and one operand is no subgate.
fn may_match_subgate(pattern: &Pattern, modulo: Modulo) -> bool {
    let Pattern::Gate(gate, items) = pattern else {
        return false;
    };
    modulo.associative.contains(*gate)
        && items.iter().all(|item| item.pattern().is_some())
        && !matches!(items[..], [Item::One(_)])
}

struct Compiler {
    modulo: Modulo,
    has_subgates: bool,
    /// Each mention of a variable on the matched side.
    mentions: Vec<VariableId>,
    element: VariableId,
}

impl Compiler {
    /// `is_whole`: the query must account for all of a node's operands.
    /// `is_element_free`: nothing else constrains the element of the repeated gate that this is in.
    fn query(&self, pattern: &Pattern, is_whole: bool, is_element_free: bool) -> Query {
        let (gate, items) = match pattern {
            Pattern::Variable(id) => return Query::Variable(*id),
            Pattern::Element => return Query::Variable(self.element),
            Pattern::Gate(gate, items) => (*gate, items),
        };
        let is_free_sequence = |item: &Item| match item {
            Item::Sequence(id) | Item::Permutation(id) => self.is_linear(*id),
            _ => false,
        };
        let is_free_variable = |item: &Item| match item {
            Item::One(Pattern::Variable(id)) => self.is_linear(*id),
            Item::One(Pattern::Element) => is_element_free,
            _ => false,
        };
        let may_nest = self.has_subgates && is_whole && self.modulo.associative.contains(gate);
        let subgate = (may_nest && items.len() > 1 && !items.iter().any(is_free_sequence))
            .then(|| items.iter().rposition(is_free_variable))
            .flatten();

        let part = |(place, item): (usize, &Item)| match item {
            Item::One(pattern) => match self.query(pattern, true, is_element_free) {
                Query::Variable(id) if subgate == Some(place) => Part::Subgate(id),
                query => Part::One(query),
            },
            Item::Sequence(id) | Item::Permutation(id) => Part::Sequence(Sequence {
                id: *id,
                is_short: subgate.is_some(),
                is_permuted: matches!(item, Item::Permutation(_)),
            }),
            Item::ForEach(id, body) => Part::ForEach(self.for_each(*id, body)),
        };
        let mut parts = Vec::from_iter(items.iter().enumerate().map(part));
        // A lone sequence takes the operands in whatever order they have.
        let is_lone = is_whole && items.len() == 1 && is_free_sequence(&items[0]);
        let is_unordered = self.modulo.commutative.contains(gate) && !is_lone;
        if is_unordered && let Some(last) = subgate.or(items.iter().rposition(is_free_sequence)) {
            parts[last..].rotate_left(1);
        }
        Query::Gate(GateQuery {
            gate,
            is_unordered,
            parts,
        })
    }

    fn for_each(&self, id: VariableId, body: &Pattern) -> ForEach {
        let items = body.items();
        let elements = items
            .iter()
            .filter(|it| *it.1 == Item::One(Pattern::Element));
        let is_element_free = self.is_linear(id) && elements.count() == 1;
        let mut shared = body.variables();
        shared.sort_by_key(|id| id.0);
        shared.dedup();
        // Each repetition mentions the shared variables again.
        let repeated = Self {
            mentions: [&self.mentions[..], &shared].concat(),
            ..*self
        };
        let body = repeated.query(body, true, is_element_free);
        ForEach { id, body, shared }
    }

    fn is_linear(&self, id: VariableId) -> bool {
        self.mentions.iter().filter(|&&it| it == id).count() == 1
    }
}
