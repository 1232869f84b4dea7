//! Two terms, as far as the e-graph has brought them together.

use std::sync::Arc;

use egg::Id;

use crate::engine::egraph::export;
use crate::engine::runner::Runner;
use crate::engine::staged::Staged;
use crate::engine::trace::Trace;
use crate::engine::verdict::{Side, Stage};
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{ActionTable, Dag, Op, TermId, Tree};

/// What a term or an edge takes here, and in the trees that are made of it.
const ENTRY_BYTES: usize = 48;
/// The allowance of one pass through the e-graph. Insertion fits well inside it,
/// unless flattening copies the children of shared ANDs exponentially often.
const PASS_WORK: u64 = 1_000_000;
const PASS_WORK_PER_NODE: u64 = 1_000;

/// Equal subterms are one term, and so is each action.
pub(super) struct TermPair<'m> {
    pub(super) dag: Dag,
    pub(super) roots: [TermId; 2],
    pub(super) actions: Arc<ActionTable>,
    /// The latest stage to work on it.
    stage: Stage,
    _lease: Lease<'m>,
}

impl<'m> TermPair<'m> {
    /// The trees after the merges that are cheap under `sp`.
    pub(super) fn swept(
        trees: [&Tree; 2],
        meter: &'m Meter,
        trace: &mut Trace,
    ) -> Result<Self, LimitExceeded> {
        let nodes = (trees[0].node_count() + trees[1].node_count()) as u64;
        let swept = meter.attempt(PASS_WORK + PASS_WORK_PER_NODE * nodes, || {
            let (runner, roots) = Staged::swept(trees, meter, trace)?;
            let stage = match trace.last().map(|it| it.stage) == Some(Stage::Insertion.name()) {
                true => Stage::Insertion,
                false => Stage::Guided,
            };
            Self::of_terms(runner, roots, stage, meter)
        })?;
        swept.map_or_else(|| Self::as_written(trees, meter), Ok)
    }

    /// The same terms after the merges that are cheap under `multiset`.
    pub(super) fn without_order(
        self,
        meter: &'m Meter,
        trace: &mut Trace,
    ) -> Result<Self, LimitExceeded> {
        if self.merged_by().is_some() {
            return Ok(self);
        }
        let trees = self.trees(meter)?;
        if !trees.iter().any(Tree::has_order) {
            return Ok(self);
        }
        let unordered = trees.map(|tree| tree.without_order());
        Self::swept(unordered.each_ref(), meter, trace)
    }

    pub(super) fn of_terms(
        runner: Runner<'_>,
        roots: [Id; 2],
        stage: Stage,
        meter: &'m Meter,
    ) -> Result<Self, LimitExceeded> {
        let (dag, roots) = export(&runner.egraph, roots)?;
        let actions = runner.actions().clone();
        drop(runner);
        Self::new(dag, roots, actions, stage, meter)
    }

    /// The stage that made the roots one term, if they are.
    pub(super) fn merged_by(&self) -> Option<Stage> {
        (self.roots[0] == self.roots[1]).then_some(self.stage)
    }

    /// The root on `side`, and the other.
    pub(super) fn facing(&self, side: Side) -> (TermId, TermId) {
        (self.roots[side as usize], self.roots[side.other() as usize])
    }

    /// The terms as trees with shared nodes, to go into another e-graph.
    pub(super) fn trees(&self, meter: &Meter) -> Result<[Tree; 2], LimitExceeded> {
        meter.spend(4 * self.dag.size())?;
        let tree = |root| Tree::of_dag(&self.dag, root, &self.actions);
        Ok(self.roots.map(tree))
    }

    /// The trees with their actions in common, and no gate.
    fn as_written(trees: [&Tree; 2], meter: &'m Meter) -> Result<Self, LimitExceeded> {
        let (mut dag, mut actions) = (Dag::default(), ActionTable::default());
        let mut leaves = Vec::new();
        let roots = trees.map(|tree| {
            let own = Vec::from_iter(tree.actions().map(|action| {
                let id = actions.intern(action);
                if id.index() == leaves.len() {
                    leaves.push(dag.push(Op::Action(id), []));
                }
                leaves[id.index()]
            }));
            tree.add_gates_to(&mut dag, &own)[tree.root().index()]
        });
        meter.spend(dag.size())?;
        Self::new(dag, roots, actions.into(), Stage::Insertion, meter)
    }

    fn new(
        dag: Dag,
        roots: [TermId; 2],
        actions: Arc<ActionTable>,
        stage: Stage,
        meter: &'m Meter,
    ) -> Result<Self, LimitExceeded> {
        let mut lease = meter.lease();
        lease.grow(ENTRY_BYTES * dag.size())?;
        Ok(Self {
            dag,
            roots,
            actions,
            stage,
            _lease: lease,
        })
    }
}
