//! SAT sweeping on the e-graph, under `set` or `boolean`.
//!
//! Going bottom-up, each term that only the right root reaches is rebuilt over
//! its children's representatives. If simulation suggests that it equals a term
//! of the left, the two are compared through a [`Window`], and merged if they
//! agree. A wrong or missing suggestion costs time, never a verdict.

use std::array;

use egg::Id;
use rustc_hash::FxHashMap;

use super::pair::TermPair;
use super::window::Window;
use crate::boolean::Times;
use crate::engine::egraph::{EGraph, Node, Terms, subterms};
use crate::engine::runner::Runner;
use crate::engine::trace::Trace;
use crate::engine::verdict::Stage;
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::splitmix;

/// How many terms with the same hint are tried.
const CANDIDATES: usize = 3;
/// The depths of the windows that are tried on each.
const DEPTHS: [u8; 3] = [0, 1, 4];
/// The work for one window, and more for each child of its two tops.
const WINDOW_WORK: u64 = 1_000_000;
const WINDOW_WORK_PER_CHILD: u64 = 1_000;
/// What is kept for each term: its hint, and its entries in the indexes.
const TERM_BYTES: usize = 5 * size_of::<Hint>();

/// The pair after one sweep. Comparisons stop when half of the work is gone, so
/// that the merges made by then are kept.
pub(super) fn sweep<'m>(
    pair: &TermPair<'_>,
    semantics: Semantics,
    meter: &'m Meter,
    trace: &mut Trace,
) -> Result<TermPair<'m>, LimitExceeded> {
    let trees = pair.trees(meter)?;
    let (mut runner, [left, right]) = Runner::of_terms(trees.each_ref(), meter)?;
    let reserve = meter.work_left() / 2;
    let mut index = Index::new(&runner.egraph, left, semantics, meter)?;
    let mut representatives: Vec<Option<Id>> = vec![None; runner.egraph.term_count()];
    for &term in &index.terms {
        representatives[usize::from(term)] = Some(term);
    }
    for term in subterms(&runner.egraph, &[right])? {
        if representatives[usize::from(term)].is_some() {
            continue;
        }
        let representative = |child| representatives[usize::from(child)].unwrap_or(child);
        let (rebuilt, _) = runner.with_children(term, representative)?;
        representatives.resize(runner.egraph.term_count(), None);
        let found = match representatives[usize::from(rebuilt)] {
            Some(known) => known,
            None if meter.work_left() < reserve => rebuilt,
            None => index
                .equivalent_of(&runner.egraph, rebuilt)?
                .unwrap_or(rebuilt),
        };
        representatives[usize::from(term)] = Some(found);
        representatives[usize::from(rebuilt)] = Some(found);
    }
    let stage = match semantics {
        Semantics::Boolean => Stage::Sat,
        _ => Stage::Symbolic,
    };
    runner.record(stage);
    trace.append(&mut runner.trace);
    let right = representatives[usize::from(right)].unwrap_or(right);
    TermPair::of_terms(runner, [left, right], stage, meter)
}

/// What suggests that two terms are equivalent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Hint {
    times: Times,
    /// The least of a few hashes over the term's actions. A gate often has the
    /// times of one child, but seldom its actions too. Absorption can change it.
    actions: [u32; 4],
}

/// The terms of the left root by their hints. Each list has small terms first.
struct Index<'m> {
    semantics: Semantics,
    terms: Vec<Id>,
    /// By term, for all that the e-graph has had so far.
    hints: Vec<Hint>,
    by_hint: FxHashMap<Hint, Vec<Id>>,
    by_times: FxHashMap<Times, Vec<Id>>,
    lease: Lease<'m>,
}

impl<'m> Index<'m> {
    fn new(
        egraph: &EGraph,
        left: Id,
        semantics: Semantics,
        meter: &'m Meter,
    ) -> Result<Self, LimitExceeded> {
        let mut index = Self {
            semantics,
            terms: subterms(egraph, &[left])?,
            hints: Vec::new(),
            by_hint: FxHashMap::default(),
            by_times: FxHashMap::default(),
            lease: meter.lease(),
        };
        index.catch_up(egraph)?;
        let size = |term: &Id| egraph.size(*term).leaves;
        (egraph.meter()).sort(&mut index.terms, |a, b| size(a).cmp(&size(b)))?;
        for &term in &index.terms {
            egraph.meter().spend(16)?;
            let hint = index.hints[usize::from(term)];
            index.by_hint.entry(hint).or_default().push(term);
            if semantics == Semantics::Boolean {
                index.by_times.entry(hint.times).or_default().push(term);
            }
        }
        Ok(index)
    }

    /// A term of the left that is shown to be equivalent to `term`.
    fn equivalent_of(&mut self, egraph: &EGraph, term: Id) -> Result<Option<Id>, LimitExceeded> {
        self.catch_up(egraph)?;
        let hint = self.hints[usize::from(term)];
        let mut tried = Vec::new();
        let lists = [self.by_hint.get(&hint), self.by_times.get(&hint.times)];
        for list in lists.into_iter().flatten() {
            for candidate in nearest_in_size(egraph, list, term) {
                if !tried.contains(&candidate) && self.shows_equal(egraph, [candidate, term])? {
                    return Ok(Some(candidate));
                }
                tried.push(candidate);
            }
        }
        Ok(None)
    }

    fn shows_equal(&self, egraph: &EGraph, tops: [Id; 2]) -> Result<bool, LimitExceeded> {
        let meter = egraph.meter();
        let children = egraph.children(tops[0]).len() + egraph.children(tops[1]).len();
        let allowance = WINDOW_WORK + WINDOW_WORK_PER_CHILD * children as u64;
        for depth in DEPTHS {
            let window = Window::new(egraph, tops, depth)?;
            match meter.attempt(allowance, || window.agrees(self.semantics, meter))? {
                Some(false) if !window.is_whole() => {}
                answer => return Ok(answer == Some(true)),
            }
        }
        Ok(false)
    }

    /// Works out the hints of the terms that are new in the e-graph.
    fn catch_up(&mut self, egraph: &EGraph) -> Result<(), LimitExceeded> {
        for term in (self.hints.len()..egraph.term_count()).map(Id::from) {
            self.lease.grow(TERM_BYTES)?;
            let children = (egraph.visit(term)?.iter()).map(|&it| &self.hints[usize::from(it)]);
            let hint = match *egraph.node(term) {
                Node::Action(action) => Hint {
                    times: Times::of_action(action.index() as u64),
                    actions: array::from_fn(|i| {
                        splitmix::nth(action.index() as u64, i as u64) as u32
                    }),
                },
                Node::Gate(gate, _) => Hint {
                    times: Times::of_gate(gate, children.clone().map(|it| it.times)),
                    actions: children.fold([u32::MAX; 4], |least, child| {
                        array::from_fn(|i| least[i].min(child.actions[i]))
                    }),
                },
            };
            self.hints.push(hint);
        }
        Ok(())
    }
}

/// The few of `list`, which is sorted by size, that are nearest in size to `term`.
fn nearest_in_size(egraph: &EGraph, list: &[Id], term: Id) -> Vec<Id> {
    let size = |term: Id| egraph.size(term).leaves;
    let middle = list.partition_point(|&it| size(it) < size(term));
    let around = middle.saturating_sub(CANDIDATES)..list.len().min(middle + CANDIDATES);
    let mut nearest = list[around].to_vec();
    nearest.sort_by_key(|&it| size(it).abs_diff(size(term)));
    nearest.truncate(CANDIDATES);
    nearest
}
