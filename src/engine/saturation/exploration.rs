//! The e-graph that a run leaves behind, and how trees are read from it.

use std::mem;

use egg::{CostFunction, Id};
use rustc_hash::FxHashSet;

use super::{EGraph, Node, Saturation};
use crate::engine::egraph::{Account, extract, snapshot};
use crate::engine::runner::Runner;
use crate::engine::{Trace, cost};
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{Action, ActionId, Tree};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// There are several trees, and all are in one class.
    EqualRoots,
    /// No rewrite can add anything.
    Saturated,
    /// Rewrites could add more, but the scheduler or the bound on term size holds them back.
    Stalled,
    /// This many iterations were allowed, and have run.
    Iterations(usize),
    /// The budget ran out. Only [`Saturation::explore_until_limit`] ends so.
    Limit(LimitExceeded),
}

/// The result of [`Saturation::explore`](super::Saturation::explore).
#[derive(Debug)]
pub struct Exploration {
    egraph: EGraph,
    roots: Vec<Id>,
    stop: Stop,
    /// The nodes that could still be matched, unless that is all of them.
    matchable: Option<FxHashSet<Node>>,
    /// What the e-graph takes, which counts against the budget of an extraction.
    bytes: usize,
}

impl Exploration {
    /// Saturates `trees`. A limit is an error, unless the e-graph `outlasts_limit`.
    pub(super) fn of(
        settings: &Saturation,
        trees: &[&Tree],
        outlasts_limit: bool,
        meter: &Meter,
        trace: &mut Trace,
    ) -> Result<Self, LimitExceeded> {
        let mut runner = Runner::new(settings, meter);
        runner.egraph.analysis.actions.are_named = true;
        if outlasts_limit {
            runner.keep_egraph();
        }
        let mut roots = runner.insert_all(trees)?;
        let stop = runner.saturate(&roots);
        trace.append(&mut runner.trace);
        let unlimited = Account::default();
        let (stop, meter) = match stop {
            Ok(stop) if !outlasts_limit => (stop, meter),
            Err(limit) if !outlasts_limit => return Err(limit),
            stop => (stop.unwrap_or_else(Stop::Limit), unlimited.meter()),
        };

        let (mut egraph, matchable) = match settings.rewrites.system() {
            Some(system) => {
                let (copy, matchable) = snapshot(&runner.egraph, &mut roots, system.theory, meter)?;
                (copy, Some(matchable))
            }
            None => (mem::take(&mut runner.egraph), None),
        };
        if !egraph.clean {
            meter.spend(cost::HASH_NODE * egraph.total_number_of_nodes())?;
            egraph.rebuild();
        }
        egraph.analysis.max_leaves = None;
        Ok(Self {
            roots: roots.iter().map(|&root| egraph.find(root)).collect(),
            bytes: mem::take(&mut egraph.analysis.account).bytes(),
            egraph,
            stop,
            matchable,
        })
    }

    /// Why the run ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The e-graph, rebuilt. It has the subsumed nodes too.
    pub fn egraph(&self) -> &EGraph {
        &self.egraph
    }

    /// The e-graph, with its labels and free of limits, to go on with in egg's own `Runner`.
    pub fn into_egraph(self) -> EGraph {
        self.egraph
    }

    /// The class of each tree.
    pub fn roots(&self) -> &[Id] {
        &self.roots
    }

    /// Whether a node of this e-graph was [hidden from matching](super::Saturation::with_subsumption).
    pub fn is_subsumed(&self, node: &Node) -> bool {
        self.matchable.as_ref().is_some_and(|it| !it.contains(node))
    }

    /// The action behind a [`Node::Action`] of this e-graph.
    pub fn action(&self, id: ActionId) -> Action<'_> {
        self.egraph.analysis.action(id)
    }

    /// The cheapest tree in `class`. A node must cost no less than its children.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    ///
    /// # Example
    ///
    /// ```
    /// use sandeq::saturation::Saturation;
    /// use sandeq::{Limits, Meter, Trace};
    ///
    /// let (tree, meter) = ("OR(SAND(a, b), SAND(a, c))".parse()?, Meter::new(Limits::default()));
    /// let explored = Saturation::default().explore(&[&tree], &meter, &mut Trace::new())?;
    /// let smallest = explored.extract(explored.roots()[0], sandeq::egg::AstSize, &meter)?;
    /// assert_eq!(smallest.to_string(), "SAND(a, OR(b, c))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn extract(
        &self,
        class: Id,
        cost: impl CostFunction<Node>,
        meter: &Meter,
    ) -> Result<Tree, LimitExceeded> {
        let mut lease = meter.lease();
        lease.grow(self.bytes)?;
        let cheapest = extract(&self.egraph, class, cost, meter)?;
        let top = cheapest.last();
        cheapest.into_tree(top, &self.egraph.analysis.actions.table, meter)
    }
}
