//! How large a normal form will be, before it is built.

use egg::Id;

use crate::engine::egraph::{EGraph, Terms, export, subterms};
use crate::limits::LimitExceeded;
use crate::symbolic::{Region, Venn};

/// Normal forms are small if writing them takes no more operands than this, and so many
/// more for each node of the trees.
const SMALL_OPERANDS: f64 = 1000.0;
const SMALL_OPERANDS_PER_NODE: f64 = 2.0;
/// The work of counting one subterm's attacks.
const COUNTING_ALLOWANCE: u64 = 10_000_000;

/// Upper bounds on a term's normal form. They count an attack once for each way to choose it.
#[derive(Clone, Copy)]
struct Size {
    attacks: f64,
    /// Of its largest attack.
    actions: f64,
}

impl Size {
    /// The size of a `term` without OR.
    fn attack(egraph: &EGraph, term: Id) -> Self {
        Self {
            attacks: 1.0,
            actions: egraph.size(term).leaves.into(),
        }
    }

    fn either(self, other: Self) -> Self {
        Self {
            attacks: self.attacks + other.attacks,
            actions: self.actions.max(other.actions),
        }
    }

    fn both(self, other: Self) -> Self {
        Self {
            attacks: self.attacks * other.attacks,
            actions: self.actions + other.actions,
        }
    }
}

/// The sizes of those terms of an e-graph that have an OR, by id.
#[derive(Default)]
pub(super) struct NormalSizes(Vec<Option<Size>>);

impl NormalSizes {
    /// Whether rewriting `terms`, which come children first, would write little more
    /// than trees of so many nodes hold.
    pub(super) fn are_small(
        &mut self,
        egraph: &EGraph,
        terms: impl IntoIterator<Item = Id>,
        tree_nodes: usize,
    ) -> bool {
        let mut operands_left = SMALL_OPERANDS + SMALL_OPERANDS_PER_NODE * tree_nodes as f64;
        terms.into_iter().all(|term| {
            let size = self.measure(egraph, term);
            let is_multiplied_out = !egraph.is_or(term) && size.attacks > 1.0;
            operands_left -= size.attacks * if is_multiplied_out { size.actions } else { 1.0 };
            operands_left > 0.0
        })
    }

    /// The children of `term` must have been measured.
    fn measure(&mut self, egraph: &EGraph, term: Id) -> Size {
        if egraph.analysis.is_attack(term) {
            return Size::attack(egraph, term);
        }
        let sizes = &mut self.0;
        if sizes.len() <= usize::from(term) {
            sizes.resize(egraph.term_count(), None);
        }
        if let Some(known) = sizes[usize::from(term)] {
            return known;
        }
        let size =
            |&child: &Id| sizes[usize::from(child)].unwrap_or_else(|| Size::attack(egraph, child));
        let children = egraph.children(term).iter().map(size);
        let size = match egraph.is_or(term) {
            true => children.reduce(Size::either),
            false => children.reduce(Size::both),
        };
        *sizes[usize::from(term)].insert(size.expect("a term with an OR has a child"))
    }
}

/// Whether rewriting all terms would write little more than the trees themselves hold.
pub(super) fn is_cheap(egraph: &EGraph, tree_nodes: usize) -> bool {
    NormalSizes::default().are_small(egraph, (0..egraph.term_count()).map(Id::from), tree_nodes)
}

/// Fails at once if the normal form of `root` provably cannot fit.
///
/// An upper bound cannot show that: an AND of 64 times `OR(a, b)` is bounded by 2^64
/// attacks, and has 65. But no term has fewer attacks than a subterm, so an exact count
/// of any subterm is a lower bound. Small subterms are the quickest to count, so this
/// counts the first whose upper bound is over the limit. If that one fits after all, it
/// goes on to one whose bound is the square of that, and so makes only a few counts.
pub(super) fn refuse_if_hopeless(egraph: &EGraph, root: Id) -> Result<(), LimitExceeded> {
    let meter = egraph.meter();
    let max_nodes = meter.limits().max_nodes;
    let (mut sizes, mut threshold) = (NormalSizes::default(), max_nodes as f64);
    for term in subterms(egraph, &[root])? {
        let at_most = sizes.measure(egraph, term).attacks;
        if at_most > threshold || (term == root && at_most > max_nodes as f64) {
            let count = meter.attempt(COUNTING_ALLOWANCE, || {
                let (dag, [top]) = export(egraph, [term])?;
                Venn::new(&dag, [top, top], meter)?.count(Region::Both)
            })?;
            match count.map(|count| u64::try_from(count).unwrap_or(u64::MAX)) {
                Some(at_least) if at_least > max_nodes => {
                    return Err(LimitExceeded::NormalForm {
                        at_least,
                        max_nodes,
                    });
                }
                Some(_) => threshold = at_most * at_most,
                None => break,
            }
        }
    }
    Ok(())
}
