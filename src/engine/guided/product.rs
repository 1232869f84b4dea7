//! Products and their choices.
//!
//! A *product* is a term that is not an OR. Its *choices* are the ORs that are
//! reached from it through AND and SAND alone. With no choice, it is one attack.

use egg::{Id, Language};

use crate::engine::egraph::{EGraph, Node, Terms};
use crate::engine::rewrites::modulo::{Form, Site};
use crate::engine::runner::Runner;
use crate::limits::LimitExceeded;
use crate::tree::Gate;

/// One use of E10 or E10' at each gate from a product down to one of its choices.
#[derive(Clone, Debug)]
pub(in crate::engine) struct Split {
    pub(in crate::engine) product: Id,
    /// The place of the next child at each of those gates.
    pub(in crate::engine) path: Vec<usize>,
}

impl Split {
    /// The splits of `product` on the first few occurrences of `choice`, one of its
    /// [`choices`]. Equal children of an AND count as one.
    pub(super) fn occurrences(
        egraph: &EGraph,
        product: Id,
        choice: Id,
        most: usize,
    ) -> Result<Vec<Self>, LimitExceeded> {
        // Each gate entered, with the place of its next child.
        let (mut entered, mut splits) = (vec![(product, 0)], Vec::new());
        while let Some((gate, next)) = entered.last_mut().filter(|_| splits.len() < most) {
            egraph.meter().spend(1)?;
            let (node, place) = (egraph.node(*gate), *next);
            let Some(&child) = node.children().get(place) else {
                entered.pop();
                continue;
            };
            *next += 1;
            if matches!(node, Node::Gate(Gate::And, parts) if parts[..place].last() == Some(&child))
            {
                continue;
            }
            if child == choice {
                let path = entered.iter().map(|(_, next)| next - 1).collect();
                splits.push(Self { product, path });
            } else if !egraph.is_or(child) {
                entered.push((child, 0));
            }
        }
        debug_assert!(!splits.is_empty(), "the product has the choice");
        Ok(splits)
    }

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.path[..])
    }

    /// The terms from the product down to the choice.
    pub(in crate::engine) fn terms(&self, egraph: &EGraph) -> Vec<Id> {
        let mut terms = vec![self.product];
        for &place in &self.path {
            terms.push(egraph.children(terms[terms.len() - 1])[place]);
        }
        terms
    }

    /// Has the runner distribute at each gate, from the choice up to the product. Gives the
    /// products that result, or `None` if a rule is missing or held back.
    pub(super) fn apply(&self, runner: &mut Runner<'_>) -> Result<Option<Vec<Id>>, LimitExceeded> {
        let terms = self.terms(&runner.egraph);
        let mut choice = terms[self.path.len()];
        for (&term, &place) in terms.iter().zip(&self.path).rev() {
            let Node::Gate(gate, _) = *runner.egraph.node(term) else {
                continue;
            };
            match runner.apply(
                Form::Distribution(gate),
                term,
                Site::Operand { place, choice },
            )? {
                Some(sum) => choice = sum,
                None => return Ok(None),
            }
        }
        Ok(Some(runner.egraph.alternatives(&choice).to_vec()))
    }
}

/// The choices of `product`, sorted, each as often as it occurs.
pub(super) fn choices(egraph: &EGraph, product: Id) -> Result<Vec<Id>, LimitExceeded> {
    let (mut choices, mut pending) = (Vec::new(), vec![product]);
    while let Some(gate) = pending.pop() {
        for &child in egraph.visit(gate)? {
            match egraph.node(child) {
                Node::Gate(Gate::Or, _) => choices.push(child),
                Node::Gate(..) => pending.push(child),
                Node::Action(_) => {}
            }
        }
    }
    choices.sort_unstable();
    Ok(choices)
}
