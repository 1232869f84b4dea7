//! The applier of a rule that distributes a gate over OR, such as E10 and E10'.
//!
//! The general matcher would rewrite `AND(OR(a, b), OR(c, d))` one OR at a time, and add
//! `AND(a, OR(c, d))` and `AND(b, OR(c, d))` on the way. With k ORs those forms outnumber
//! the attacks, and each would be hidden at once. [`over_all`] makes the same steps on plain
//! lists of operands, and adds only the products that they end in.

use std::ops::Range;

use egg::Id;
use smallvec::SmallVec;

use crate::engine::cost;
use crate::engine::egraph::{Classes, EGraph, Ids, Law, Node, Terms, Theory};
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::Gate;

/// An operand of the gate being distributed.
#[derive(Clone, Copy)]
struct Factor {
    class: Id,
    /// An OR in its class.
    choice: Option<Id>,
}

/// Whether some operand of `node` is an OR to distribute over.
pub(super) fn matches(egraph: &EGraph, node: Id) -> Result<bool, LimitExceeded> {
    let mut operands = egraph.visit(node)?.iter();
    Ok(operands.any(|&it| factor(egraph, it).choice.is_some())
        && !egraph.leads_to(node, &[egraph.class_of(node)]))
}

/// Distributes `term` over its operand at `place`, which equals the OR `choice`.
pub(super) fn over_one(
    egraph: &mut EGraph,
    theory: Theory,
    term: Id,
    place: usize,
    choice: Id,
) -> Result<Id, LimitExceeded> {
    let Node::Gate(gate, operands) = egraph.node(term) else {
        return Ok(term);
    };
    let (gate, mut operands) = (*gate, Ids::from_slice(operands));
    let mut products = Ids::from_slice(egraph.alternatives(&choice));
    for product in &mut products {
        operands[place] = *product;
        *product = theory.gate(egraph, gate, &operands)?;
    }
    theory.gate(egraph, Gate::Or, &products)
}

/// Distributes `node` over all its ORs, if it has any. Duplicates are dropped after each:
/// where actions repeat, combinations can far outnumber attacks.
pub(super) fn over_all(
    egraph: &mut EGraph,
    theory: Theory,
    node: Id,
) -> Result<Option<Id>, LimitExceeded> {
    let Node::Gate(gate, _) = *egraph.node(node) else {
        return Ok(None);
    };
    let operands = egraph.visit(node)?.iter();
    let mut factors = SmallVec::<[_; 8]>::from_iter(operands.map(|&it| factor(egraph, it)));
    let class = egraph.class_of(node);
    if factors.iter().all(|it| it.choice.is_none()) || factors.iter().any(|it| it.class == class) {
        return Ok(None);
    }
    let meter = egraph.meter().share();
    if theory.has(Law::Commute(gate)) {
        // The widest choice goes last, where its products go straight into the e-graph.
        factors.sort_by_key(|it| it.choice.map_or(1, |or| egraph.children(or).len()));
    }
    let (mut products, mut longer) = (Products::of_nothing(&meter)?, Products::new(&meter));
    let mut finished = Vec::new();
    let (mut operands, mut tidy, mut lease) = (Vec::new(), Vec::new(), meter.lease());
    let mut rest = &factors[..];
    while let Some(place) = rest.iter().position(|it| it.choice.is_some()) {
        // One step takes an OR and the plain factors on either side of it.
        let plain_after = rest[place + 1..]
            .iter()
            .take_while(|it| it.choice.is_none());
        let step;
        (step, rest) = rest.split_at(place + 1 + plain_after.count());
        let alternatives = step[place].choice.map_or(&[][..], |or| egraph.children(or));
        let alternatives = Ids::from_iter(alternatives.iter().map(|&it| egraph.class_of(it)));
        if !rest.is_empty() {
            longer.prepare_for(&products, step.len(), alternatives.len())?;
        }
        for product in products.iter() {
            operands.clear();
            operands.reserve(product.len() + step.len());
            operands.extend_from_slice(product);
            operands.extend(step.iter().map(|it| it.class));
            for &alternative in &alternatives {
                operands[product.len() + place] = alternative;
                if rest.is_empty() {
                    lease.reserve(&mut finished, 1)?;
                    let product = theory.gate(egraph, gate, &operands)?;
                    finished.push(egraph.class_of(product));
                } else {
                    theory.tidy(egraph, gate, &operands, &mut tidy);
                    meter.spend(cost::copy(tidy.len()))?;
                    longer.push(&tidy)?;
                }
            }
        }
        if !rest.is_empty() {
            longer.drop_duplicates(&meter)?;
            std::mem::swap(&mut products, &mut longer);
        }
    }
    drop((products, longer));
    theory.gate(egraph, Gate::Or, &finished).map(Some)
}

/// The products of the factors so far. Their operands lie end to end in one list, since
/// there may be millions of short ones.
struct Products<'m> {
    operands: Vec<Id>,
    spans: Vec<Range<usize>>,
    lease: Lease<'m>,
}

impl<'m> Products<'m> {
    fn new(meter: &'m Meter) -> Self {
        Self {
            operands: Vec::new(),
            spans: Vec::new(),
            lease: meter.lease(),
        }
    }

    /// The one product of no factors.
    fn of_nothing(meter: &'m Meter) -> Result<Self, LimitExceeded> {
        let mut products = Self::new(meter);
        products.push(&[]).map(|()| products)
    }

    /// Empties the list, and makes room for each of `shorter` with so many more `factors`, once
    /// for each of so many `alternatives`. Growing step by step would leave as much again unused.
    fn prepare_for(
        &mut self,
        shorter: &Self,
        factors: usize,
        alternatives: usize,
    ) -> Result<(), LimitExceeded> {
        self.operands.clear();
        self.spans.clear();
        let operands: usize = shorter.iter().map(|it| it.len() + factors).sum();
        self.lease
            .reserve(&mut self.operands, operands.saturating_mul(alternatives))?;
        self.lease.reserve(
            &mut self.spans,
            shorter.spans.len().saturating_mul(alternatives),
        )
    }

    fn iter(&self) -> impl Iterator<Item = &[Id]> {
        self.spans.iter().map(|span| &self.operands[span.clone()])
    }

    fn push(&mut self, operands: &[Id]) -> Result<(), LimitExceeded> {
        self.lease.reserve(&mut self.operands, operands.len())?;
        self.lease.reserve(&mut self.spans, 1)?;
        let start = self.operands.len();
        self.operands.extend_from_slice(operands);
        self.spans.push(start..self.operands.len());
        Ok(())
    }

    fn drop_duplicates(&mut self, meter: &Meter) -> Result<(), LimitExceeded> {
        let operands = |span: &Range<usize>| &self.operands[span.clone()];
        meter.sort(&mut self.spans, |a, b| operands(a).cmp(operands(b)))?;
        self.spans.dedup_by(|a, b| operands(a) == operands(b));
        Ok(())
    }
}

/// `operand` as a factor, with an OR of its class to distribute over if there is one.
fn factor(egraph: &EGraph, operand: Id) -> Factor {
    let (class, rings) = (egraph.class_of(operand), &egraph.analysis.matchable);
    // `OR(c, c)` in the class c could be distributed over for ever. A class's only node is no such loop.
    let is_choice = |&node: &Id| {
        egraph.is_or(node) && (rings.only_node(class).is_some() || !egraph.leads_to(node, &[class]))
    };
    let choice = match rings.gates(class).contains(Gate::Or) {
        true => rings.nodes(class).find(is_choice),
        false => None,
    };
    Factor { class, choice }
}
