//! Extraction by an egg cost function, in near-linear time at any depth.
//!
//! egg's `Extractor` sweeps all classes until nothing changes, which is
//! quadratic on deep terms. This is Knuth's generalisation of Dijkstra's
//! algorithm: the cheapest node whose children are all settled settles its class.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use egg::{CostFunction, Id, Language};

use super::export::op_of;
use super::{EGraph, Node, Terms};
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{Dag, Gate, Op, TermId};

/// What extraction keeps for a node, beside its cost and its children.
const NODE_BYTES: usize = 56;
/// Putting a node in the priority queue, or taking it out.
const QUEUE_WORK: usize = 16;

/// Ranks terms in grammar N before all others, and then the smaller first.
#[derive(Clone, Copy, Debug, Default)]
pub struct NormalFormCost;

/// How far a term is from grammar N.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    /// Unary gates, gates inside their own kind, and ORs inside any gate.
    defects: u64,
    /// Rises strictly, which keeps cycles out, and counts against duplicates.
    nodes: u64,
    top: Op,
}

impl CostFunction<Node> for NormalFormCost {
    type Cost = Distance;

    fn cost<C: FnMut(Id) -> Distance>(&mut self, node: &Node, mut costs: C) -> Distance {
        let top = node.op();
        let own = Distance {
            defects: u64::from(node.len() == 1),
            nodes: 1,
            top,
        };
        node.fold(own, |sum, child| {
            let child = costs(child);
            let is_redex = child.top == top || child.top == Op::Gate(Gate::Or);
            Distance {
                defects: sum
                    .defects
                    .saturating_add(child.defects)
                    .saturating_add(is_redex.into()),
                nodes: sum.nodes.saturating_add(child.nodes),
                top,
            }
        })
    }
}

/// A cheapest term of the class of `root`, if no node costs less than its children. It is the
/// last of the terms given. The e-graph need not be rebuilt.
pub(in crate::engine) fn extract<F: CostFunction<Node>>(
    egraph: &EGraph,
    root: Id,
    mut cost_function: F,
    meter: &Meter,
) -> Result<Dag, LimitExceeded> {
    let slot = |class: Id| usize::from(egraph.find(class));
    let mut lease = meter.lease();
    lease.grow(egraph.term_count() * (NODE_BYTES + 2 * size_of::<F::Cost>()))?;

    // By node, how many of its children are yet to be settled.
    let mut unsettled = Vec::from_iter(egraph.nodes().iter().map(|node| node.len() as u32));
    let ids = (0..egraph.term_count()).map(Id::from);
    let mut ready = Vec::from_iter(ids.filter(|&it| unsettled[usize::from(it)] == 0));
    // By class, the cost of its cheapest term, and that term.
    let mut settled: Vec<Option<(F::Cost, TermId)>> = vec![None; unsettled.len()];
    let (mut dag, mut queue) = (Dag::default(), BinaryHeap::new());
    while settled[slot(root)].is_none() {
        let best = |child: Id| {
            let best = settled[slot(child)].as_ref();
            best.expect("a ready node's children are settled")
        };
        for id in ready.drain(..).filter(|&it| settled[slot(it)].is_none()) {
            let node = egraph.node(id).clone().map_children(|it| egraph.find(it));
            meter.spend(QUEUE_WORK + node.len())?;
            let cost = cost_function.cost(&node, |child| best(child).0.clone());
            queue.push(Candidate { cost, node: id });
        }
        let cheapest = queue.pop();
        let Candidate { cost, node } =
            cheapest.expect("a class holds the term that it was made for");
        let children = egraph.children(node);
        meter.spend(QUEUE_WORK + children.len())?;
        if settled[slot(node)].is_none() {
            lease.grow(2 * size_of_val(children))?;
            let term = dag.push(op_of(egraph, node), children.iter().map(|&it| best(it).1));
            settled[slot(node)] = Some((cost, term));
            // egg lists a parent once for each of its children that is in the class.
            for parent in egraph[node].parents() {
                let unsettled = &mut unsettled[usize::from(parent)];
                *unsettled -= 1;
                ready.extend((*unsettled == 0).then_some(parent));
            }
        }
    }
    Ok(dag)
}

/// Ordered so that the heap's greatest is the cheapest, and then the first found.
struct Candidate<C> {
    cost: C,
    node: Id,
}

impl<C: PartialOrd> Ord for Candidate<C> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_cost = other.cost.partial_cmp(&self.cost);
        by_cost
            .unwrap_or(Ordering::Equal)
            .then(other.node.cmp(&self.node))
    }
}

impl<C: PartialOrd> PartialOrd for Candidate<C> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<C: PartialOrd> PartialEq for Candidate<C> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<C: PartialOrd> Eq for Candidate<C> {}
