//! The attacks under `set` and `boolean`, as trees: all of them, or the smallest.

use std::sync::Arc;

use num_bigint::BigUint;

use super::pair::TermPair;
use crate::boolean::{self, Diagrams, Family, Members};
use crate::engine::trace::Trace;
use crate::engine::verdict::Side;
use crate::limits::{LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::tree::{ActionId, ActionTable, Dag, Gate, Op, Tree, TreeBuilder};

/// What a tree takes, and more for each leaf beside its label.
const TREE_BYTES: usize = 400;
const LEAF_BYTES: usize = 64;
/// What an attack of a canonical form takes while that is sorted, and each action of it.
const ATTACK_BYTES: usize = 48;
const ACTION_BYTES: usize = 12;

/// The AND of a set of actions, in canonical order.
pub(super) fn attack_tree(
    mut set: Vec<ActionId>,
    actions: &ActionTable,
    meter: &Meter,
) -> Result<Tree, LimitExceeded> {
    const WELL_FORMED: &str = "an attack has an action, and no more than its tree";
    meter.sort(&mut set, |&a, &b| actions.get(a).cmp(&actions.get(b)))?;
    let mut builder = TreeBuilder::with_capacity(set.len() + 1, set.len());
    for &id in &set {
        builder.clean_action(actions.get(id)).expect(WELL_FORMED);
    }
    if set.len() > 1 {
        builder.gate(Gate::And, set.len()).expect(WELL_FORMED);
    }
    Ok(builder.finish().expect(WELL_FORMED))
}

/// The OR of all attacks, in canonical order.
pub(in crate::engine) fn canonical(
    tree: &Tree,
    semantics: Semantics,
    meter: &Meter,
) -> Result<Tree, LimitExceeded> {
    let family = boolean::attacks(tree, semantics, meter)?;
    let at_least = u64::try_from(family.count(meter)?).unwrap_or(u64::MAX);
    let max_nodes = meter.limits().max_nodes;
    if at_least > max_nodes {
        return Err(LimitExceeded::NormalForm {
            at_least,
            max_nodes,
        });
    }
    let (mut dag, mut lease) = (Dag::default(), meter.lease());
    let ids = tree.action_table().ids();
    let leaves = Vec::from_iter(ids.map(|id| dag.push(Op::Action(id), [])));
    let mut attacks = Vec::new();
    for set in family.into_members() {
        meter.spend(set.len())?;
        lease.grow(ATTACK_BYTES + ACTION_BYTES * set.len())?;
        attacks.push(match set[..] {
            [only] => leaves[only.index()],
            _ => dag.push(Op::Gate(Gate::And), set.iter().map(|id| leaves[id.index()])),
        });
    }
    let top = match attacks[..] {
        [only] => only,
        _ => dag.push(Op::Gate(Gate::Or), attacks),
    };
    dag.into_tree(top, tree.action_table(), meter)
}

/// The attacks of a tree, one by one.
#[derive(Debug)]
pub(in crate::engine) struct SetStream {
    members: Members,
    actions: Arc<ActionTable>,
    meter: Meter,
}

impl SetStream {
    pub(in crate::engine) fn new(
        tree: &Tree,
        semantics: Semantics,
        meter: Meter,
    ) -> Result<Self, LimitExceeded> {
        Ok(Self {
            members: boolean::attacks(tree, semantics, &meter)?.into_members(),
            actions: tree.action_table().clone(),
            meter,
        })
    }

    pub(in crate::engine) fn next(&mut self) -> Result<Option<Tree>, LimitExceeded> {
        self.meter.renew_work();
        let tree = |set| attack_tree(set, &self.actions, &self.meter);
        self.members.next().map(tree).transpose()
    }
}

/// The attacks that only one side has.
pub(in crate::engine) struct Surplus {
    pub(in crate::engine) count: BigUint,
    pub(in crate::engine) smallest: Vec<Tree>,
    /// Whether the other side includes this one. Under `boolean` it can without
    /// having these attacks, if it has a part of each.
    pub(in crate::engine) is_covered: bool,
}

/// The number of attacks that both trees have, and the surplus of each.
pub(in crate::engine) fn overlap(
    trees: [&Tree; 2],
    semantics: Semantics,
    examples: usize,
    meter: &Meter,
) -> Result<(BigUint, [Surplus; 2]), LimitExceeded> {
    let trace = &mut Trace::new();
    let pair = TermPair::swept(trees, meter, trace)?.without_order(meter, trace)?;
    let mut diagrams = Diagrams::new(&pair.dag, &pair.roots, semantics, meter)?;
    let mut surplus = |side| -> Result<Surplus, LimitExceeded> {
        let (own, other) = pair.facing(side);
        let only = diagrams.only_in(own, other)?;
        Ok(Surplus {
            count: only.count(meter)?,
            smallest: smallest(&only, examples, &pair.actions, meter)?,
            is_covered: diagrams.includes(other, own)?,
        })
    };
    let [left, right] = [surplus(Side::Left)?, surplus(Side::Right)?];
    let both = diagrams.attacks(pair.roots[0])?.count(meter)? - &left.count;
    Ok((both, [left, right]))
}

fn smallest(
    family: &Family,
    wanted: usize,
    actions: &ActionTable,
    meter: &Meter,
) -> Result<Vec<Tree>, LimitExceeded> {
    let mut trees = Vec::new();
    for set in family.smallest_first(meter).take(wanted) {
        let set = set?;
        // The caller keeps these, so their memory is not given back.
        let leaves = set
            .iter()
            .map(|&id| LEAF_BYTES + actions.get(id).label.len());
        meter.hold(TREE_BYTES + leaves.sum::<usize>())?;
        trees.push(attack_tree(set, actions, meter)?);
    }
    Ok(trees)
}
