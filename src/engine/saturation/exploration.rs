//! The e-graph that a run leaves behind, and how trees get in and out of it.

use egg::{CostFunction, Id};

use super::bounds::HASH_WORK;
use super::{Bounds, EGraph, Node};
use crate::engine::extract::extract;
use crate::limits::{LimitExceeded, Meter};
use crate::rules::Arity;
use crate::tree::{Action, ActionId, ActionTable, Gate, Op, Tree};

/// Why a run that kept within its budget ended.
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
}

/// The result of [`Saturation::explore`](super::Saturation::explore).
#[derive(Debug)]
pub struct Exploration {
    pub(super) egraph: EGraph,
    pub(super) actions: ActionTable,
    pub(super) roots: Vec<Id>,
    pub(super) stop: Stop,
}

impl Exploration {
    /// Why the run ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The e-graph, rebuilt.
    pub fn egraph(&self) -> &EGraph {
        &self.egraph
    }

    /// The e-graph, free of limits, to go on with in egg's own `Runner`.
    pub fn into_egraph(self) -> EGraph {
        self.egraph
    }

    /// The class of each tree.
    pub fn roots(&self) -> &[Id] {
        &self.roots
    }

    /// The action behind a [`Node::Action`] of this e-graph.
    pub fn action(&self, id: ActionId) -> Action<'_> {
        self.actions.get(id)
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
        let dag = extract(&self.egraph, class, cost, meter)?;
        let top = dag.last();
        dag.into_tree(top, &self.actions, meter)
    }
}

/// Adds `tree` as written, but that a gate wider than `arity` becomes a balanced nest.
pub(super) fn insert(
    egraph: &mut EGraph,
    actions: &mut ActionTable,
    tree: &Tree,
    arity: Arity,
) -> Result<Id, LimitExceeded> {
    let mut classes: Vec<Id> = Vec::with_capacity(tree.node_count());
    for node in tree.nodes() {
        let class = match tree.op(node) {
            Op::Action(id) => add(egraph, Node::Action(actions.intern(tree.action(id)))),
            Op::Gate(gate) => {
                let children = tree
                    .children(node)
                    .iter()
                    .map(|child| classes[child.index()]);
                add_regrouped(egraph, gate, children.collect(), arity)
            }
        };
        classes.push(class?);
    }
    Ok(classes[tree.root().index()])
}

fn add_regrouped(
    egraph: &mut EGraph,
    gate: Gate,
    mut children: Vec<Id>,
    arity: Arity,
) -> Result<Id, LimitExceeded> {
    while children.len() > arity.get() {
        let groups = children.chunks(arity.get()).map(|group| match group {
            [only] => Ok(*only),
            _ => add(egraph, Node::gate(gate, group)),
        });
        children = groups.collect::<Result<_, _>>()?;
    }
    add(egraph, Node::gate(gate, &children))
}

fn add(egraph: &mut EGraph, node: Node) -> Result<Id, LimitExceeded> {
    egraph.analysis.spend(HASH_WORK)?;
    Bounds::hold(egraph, 0)?;
    Ok(egraph.add(node))
}
