//! The proof checker. With the axioms and the readers, this is all that an
//! "equivalent" asks you to trust.
//!
//! Terms count as the same only if they have the same number, which is never
//! wrong. The checker searches for nothing: a step says all that it needs.

use super::{Proof, Reason, Step, StepId};
use crate::rules::{Item, Pattern, RuleSet, Scheme};
use crate::tree::{Dag, Op, TermId, Tree};

/// Why a proof does not show that two trees are equivalent.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("step {step} {fault}")]
pub struct Rejection {
    step: StepId,
    fault: Fault,
}

impl Rejection {
    /// The first step at fault.
    pub fn step(&self) -> StepId {
        self.step
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Fault {
    #[error("is not an instance of {0}")]
    NoInstance(String),
    #[error("rests on {0}, which does not come before it")]
    LatePremise(StepId),
    #[error("does not follow from its premises by {0}")]
    DoesNotFollow(&'static str),
    #[error("concludes the proof, but is not about these two trees")]
    OtherTrees,
}

impl Proof {
    /// Checks every step, and that the last equates these trees, in either order.
    ///
    /// # Errors
    ///
    /// With the first step at fault.
    pub fn verify(&self, left: &Tree, right: &Tree) -> Result<(), Rejection> {
        let axioms = RuleSet::axioms();
        let reject = |place: usize, fault| Rejection {
            step: StepId(place as u32),
            fault,
        };
        for (place, step) in self.steps.iter().enumerate() {
            check(step, &self.steps[..place], &self.terms, &axioms)
                .map_err(|fault| reject(place, fault))?;
        }
        let concludes = |a, b| {
            let last = self.steps.last();
            last.is_some_and(|last| self.spells(last.left, a) && self.spells(last.right, b))
        };
        if concludes(left, right) || concludes(right, left) {
            return Ok(());
        }
        Err(reject(self.steps.len() - 1, Fault::OtherTrees))
    }

    /// Whether `term`, unfolded, is `tree` exactly as written.
    fn spells(&self, term: TermId, tree: &Tree) -> bool {
        let mut pending = vec![(term, tree.root())];
        while let Some((term, node)) = pending.pop() {
            let (terms, nodes) = (self.terms.children(term), tree.children(node));
            let is_same = match (self.terms.op(term), tree.op(node)) {
                (Op::Action(a), Op::Action(b)) => self.actions.get(a) == tree.action(b),
                (Op::Gate(a), Op::Gate(b)) => a == b && terms.len() == nodes.len(),
                _ => false,
            };
            if !is_same {
                return false;
            }
            pending.extend(terms.iter().copied().zip(nodes.iter().copied()));
        }
        true
    }
}

fn check(step: &Step, earlier: &[Step], terms: &Dag, axioms: &RuleSet) -> Result<(), Fault> {
    let premise = |id: &StepId| match earlier.get(id.index()) {
        Some(premise) => Ok((premise.left, premise.right)),
        None => Err(Fault::LatePremise(*id)),
    };
    let require = |holds: bool, rule| holds.then_some(()).ok_or(Fault::DoesNotFollow(rule));
    match &step.reason {
        Reason::Axiom(axiom, lengths) => {
            let scheme = &axioms.schemes()[usize::from(axiom.0)];
            let fault = || Fault::NoInstance(scheme.name().to_owned());
            is_instance(scheme, lengths, step, terms)
                .then_some(())
                .ok_or_else(fault)
        }
        Reason::Symmetry(id) => require(premise(id)? == (step.right, step.left), "symmetry"),
        Reason::Transitivity(ids) => {
            let mut reached = step.left;
            for id in ids {
                let (from, to) = premise(id)?;
                require(from == reached, "transitivity")?;
                reached = to;
            }
            require(reached == step.right, "transitivity")
        }
        Reason::Congruence(ids) => {
            let (left, right) = (terms.children(step.left), terms.children(step.right));
            let is_same_shape =
                terms.op(step.left) == terms.op(step.right) && left.len() == right.len();
            require(is_same_shape, "congruence")?;
            let pairs = left.iter().copied().zip(right.iter().copied());
            let mut changes = pairs.filter(|(before, after)| before != after);
            for id in ids {
                require(changes.next() == Some(premise(id)?), "congruence")?;
            }
            require(changes.next().is_none(), "congruence")
        }
    }
}

/// Whether one substitution, with sequences of these lengths, turns the sides
/// of `scheme` into the sides of `step`.
fn is_instance(scheme: &Scheme, lengths: &[u32], step: &Step, terms: &Dag) -> bool {
    let mut lengths = lengths.iter();
    let unbound = scheme.variables.iter().map(|variable| {
        let length = if variable.is_sequence {
            *lengths.next()?
        } else {
            1
        };
        Some(Binding {
            length: length as usize,
            value: None,
        })
    });
    let (Some(bindings), None) = (unbound.collect(), lengths.next()) else {
        return false;
    };
    let mut substitution = Substitution { terms, bindings };
    substitution.matches(&scheme.left, &step.left, None)
        && substitution.matches(&scheme.right, &step.right, None)
}

struct Binding<'p> {
    length: usize,
    value: Option<&'p [TermId]>,
}

/// Binds each variable where it first occurs, and compares it after that. It
/// recurses on the axiom, never on the proof's terms.
struct Substitution<'p> {
    terms: &'p Dag,
    /// By variable.
    bindings: Vec<Binding<'p>>,
}

impl<'p> Substitution<'p> {
    fn matches(&mut self, pattern: &Pattern, term: &'p TermId, element: Option<TermId>) -> bool {
        match pattern {
            Pattern::Variable(id) => self.bind(id.0, std::slice::from_ref(term)),
            Pattern::Element => element == Some(*term),
            Pattern::Gate(gate, items) => {
                let mut rest = self.terms.children(*term);
                self.terms.op(*term) == Op::Gate(*gate)
                    && items
                        .iter()
                        .all(|item| self.takes(item, &mut rest, element))
                    && rest.is_empty()
            }
        }
    }

    /// Matches `item` against the front of `rest`, and takes that off.
    fn takes(&mut self, item: &Item, rest: &mut &'p [TermId], element: Option<TermId>) -> bool {
        let length = match item {
            Item::One(_) => 1,
            Item::Sequence(id) | Item::Permutation(id) | Item::ForEach(id, _) => {
                self.bindings[id.0].length
            }
        };
        let Some(run) = rest.split_off(..length) else {
            return false;
        };
        match item {
            Item::One(pattern) => self.matches(pattern, &run[0], element),
            Item::Sequence(id) => self.bind(id.0, run),
            Item::Permutation(id) => self.bindings[id.0]
                .value
                .is_some_and(|value| sorted(value) == sorted(run)),
            Item::ForEach(id, body) => self.bindings[id.0].value.is_some_and(|elements| {
                run.iter()
                    .zip(elements)
                    .all(|(term, &element)| self.matches(body, term, Some(element)))
            }),
        }
    }

    fn bind(&mut self, variable: usize, value: &'p [TermId]) -> bool {
        *self.bindings[variable].value.get_or_insert(value) == value
    }
}

fn sorted(terms: &[TermId]) -> Vec<TermId> {
    let mut sorted = terms.to_vec();
    sorted.sort_unstable();
    sorted
}
