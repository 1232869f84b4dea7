//! Comparing two terms by their tops alone.
//!
//! After a sweep has merged the subterms of two large terms, they differ only
//! near the top. A *window* is that top, with a variable for each subterm where
//! it is cut off. `AND(OR(a, T), OR(a, U))` and `OR(a, AND(T, U))` are compared as
//! functions of `a`, `T` and `U`, however large `T` and `U` are.
//!
//! Equal windows show equal terms. Unequal ones show nothing, since the subterms
//! may depend on each other; a deeper window can then be tried.

use std::collections::BinaryHeap;

use egg::Id;
use rustc_hash::FxHashMap;

use crate::boolean::{self, Diagrams};
use crate::engine::egraph::{EGraph, Terms};
use crate::limits::{LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::tree::{ActionId, Dag, Gate, Op, TermId};

/// A window is cut off at this many edges, beyond those of its two top nodes.
const MOST_EDGES: usize = 4_000;
/// The steps that it takes to follow one edge.
const EDGE_WORK: usize = 8;

pub(super) struct Window {
    dag: Dag,
    roots: [TermId; 2],
    /// The variables that stand for gates.
    cuts: Vec<TermId>,
}

/// How a term is reached from the two tops.
#[derive(Clone, Copy)]
struct Reach {
    from: [bool; 2],
    /// The fewest common terms on the way.
    depth: u8,
}

impl Window {
    /// The window on `tops` that opens common subterms to this `depth`.
    pub(super) fn new(egraph: &EGraph, tops: [Id; 2], depth: u8) -> Result<Self, LimitExceeded> {
        let mut reaches = FxHashMap::default();
        // Largest first, so that a term is met after all its parents.
        let mut frontier = BinaryHeap::new();
        for (top, from) in tops.into_iter().zip([[true, false], [false, true]]) {
            reaches.insert(top, Reach { from, depth: 0 });
            frontier.push((egraph.size(top).leaves, top));
        }
        let mut edges_left = MOST_EDGES;
        let mut met = Vec::new();
        while let Some((_, term)) = frontier.pop() {
            let (reach, children) = (reaches[&term], egraph.children(term));
            let is_common = reach.from == [true; 2];
            let width = if tops.contains(&term) {
                0
            } else {
                children.len()
            };
            let is_open = (!is_common || reach.depth < depth) && width <= edges_left;
            met.push((term, is_open && !children.is_empty()));
            if !is_open {
                continue;
            }
            egraph.meter().spend(EDGE_WORK * children.len())?;
            edges_left -= width;
            let depth = reach.depth + u8::from(is_common);
            for &child in children {
                let known = reaches.entry(child).or_insert_with(|| {
                    frontier.push((egraph.size(child).leaves, child));
                    Reach { depth, ..reach }
                });
                known.from = [0, 1].map(|top| known.from[top] || reach.from[top]);
                known.depth = known.depth.min(depth);
            }
        }
        Ok(Self::of_terms(egraph, tops, met))
    }

    /// Whether it has all of both terms.
    pub(super) fn is_whole(&self) -> bool {
        self.cuts.is_empty()
    }

    /// Whether the window shows the terms to be equivalent.
    pub(super) fn agrees(
        &self,
        semantics: Semantics,
        meter: &Meter,
    ) -> Result<bool, LimitExceeded> {
        let [a, b] = self.roots;
        if boolean::simulate(&self.dag, &[(a, b), (b, a)], meter)?.is_some() {
            return Ok(false);
        }
        Ok(match semantics {
            Semantics::Boolean => boolean::solve(&self.dag, &[(a, b), (b, a)], meter)?.is_none(),
            _ => {
                !self.may_square_a_cut()
                    && Diagrams::new(&self.dag, &self.roots, semantics, meter)?.agree(a, b)
            }
        })
    }

    fn of_terms(egraph: &EGraph, tops: [Id; 2], mut met: Vec<(Id, bool)>) -> Self {
        met.sort_unstable();
        let (mut dag, mut cuts) = (Dag::default(), Vec::new());
        let copy = |term| {
            let place = met.binary_search_by_key(&term, |entry| entry.0);
            TermId::nth(place.expect("the children of an open term were met") as u32)
        };
        for (&(term, is_open), place) in met.iter().zip(0..) {
            let children = egraph.children(term);
            if is_open {
                dag.push(egraph.node(term).op(), children.iter().copied().map(copy));
            } else {
                let variable = dag.push(Op::Action(ActionId::nth(place)), []);
                cuts.extend((!children.is_empty()).then_some(variable));
            }
        }
        let roots = tops.map(copy);
        Self { dag, roots, cuts }
    }

    /// Under `set`, `AND(T, T)` is `T` only if `T` is an action. So a variable can
    /// stand for a gate only if no AND has it beneath two children. Where there
    /// are more cuts than bits, some share one, which errs on the safe side.
    fn may_square_a_cut(&self) -> bool {
        let mut beneath = vec![0_u128; self.dag.len()];
        for (cut, bit) in self.cuts.iter().zip((0..u128::BITS).cycle()) {
            beneath[cut.index()] = 1 << bit;
        }
        for term in self.dag.terms() {
            for child in self.dag.children(term) {
                let is_repeated = beneath[term.index()] & beneath[child.index()] != 0;
                if is_repeated && self.dag.op(term) != Op::Gate(Gate::Or) {
                    return true;
                }
                beneath[term.index()] |= beneath[child.index()];
            }
        }
        false
    }
}
