//! The e-class analysis, which holds all that the engine keeps beside egg's own tables.

use egg::{Analysis, DidMerge, Id, Justification, Language, Subst, Symbol};

use super::account::Account;
use super::actions::Actions;
use super::classes::{self, Unions};
use super::matchable::{Hidden, Matchable};
use super::{EGraph, Node};
use crate::limits::Meter;
use crate::tree::{Action, ActionId, Gate, Op};

/// The analysis of an [`EGraph`].
///
/// egg hands a searcher or an applier nothing but the e-graph, so the labels, the budget
/// and the bound on term size live here. The default has no limits, and suits an e-graph
/// that you fill yourself.
#[derive(Debug, Default)]
pub struct Bounds {
    pub(in crate::engine) account: Account,
    pub(in crate::engine) actions: Actions,
    pub(in crate::engine) max_leaves: Option<u32>,
    /// Present while an agenda chooses what the rewrites search.
    pub(in crate::engine) offers: Option<Offers>,
    pub(in crate::engine) unions: Unions,
    pub(in crate::engine) matchable: Matchable,
    /// By id. egg finds a class by hashing, which in a large e-graph is a cache miss.
    pub(super) terms: Vec<TermData>,
    /// Room for the operands of the gate being built.
    pub(super) operands: Vec<Id>,
}

/// The matches that a schedule has chosen for this iteration.
#[derive(Debug, Default)]
pub(in crate::engine) struct Offers {
    pub(in crate::engine) matches: Vec<Offer>,
    /// Whether a rewritten node is hidden from matching.
    pub(in crate::engine) subsumes: bool,
}

#[derive(Debug)]
pub(in crate::engine) struct Offer {
    pub(in crate::engine) rewrite: Symbol,
    pub(in crate::engine) class: Id,
    pub(in crate::engine) subst: Subst,
}

/// The size of a term, counted as a tree. Both counts saturate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    pub(crate) leaves: u32,
    pub(crate) nodes: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TermData {
    pub(super) size: Size,
    /// The latest node to have this term as its newest child, or else the term itself.
    pub(super) latest_parent: Id,
    has_or: bool,
}

impl Bounds {
    /// What the analysis keeps in its lists for each id.
    pub(super) const BYTES_BY_ID: usize = size_of::<TermData>() + Matchable::BYTES_BY_ID;

    pub(in crate::engine) fn new(meter: &Meter) -> Self {
        Self {
            account: Account::new(meter),
            actions: Actions::default(),
            max_leaves: None,
            offers: None,
            unions: Unions::default(),
            matchable: Matchable::default(),
            terms: Vec::new(),
            operands: Vec::new(),
        }
    }

    /// The action behind a [`Node::Action`] of this e-graph.
    pub fn action(&self, id: ActionId) -> Action<'_> {
        self.actions.table.get(self.actions.in_table(id))
    }

    /// Whether `term` has no OR in it, and so is a single attack.
    pub(in crate::engine) fn is_attack(&self, term: Id) -> bool {
        !self.terms[usize::from(term)].has_or
    }

    /// Enters the ids that egg has made without telling the analysis. With explanations
    /// on, it makes one for each new spelling of a node that it already has.
    #[inline]
    pub(super) fn catch_up(egraph: &mut EGraph) {
        if egraph.are_explanations_enabled() {
            Self::enter_spellings(egraph);
        }
    }

    #[cold]
    fn enter_spellings(egraph: &mut EGraph) {
        while let Some(spelling) = egraph.nodes().get(egraph.analysis.terms.len()).cloned() {
            egraph.analysis.enter(&spelling, Some(Hidden::Superseded));
        }
    }

    /// Enters `node` under the next id.
    #[inline]
    fn enter(&mut self, node: &Node, hidden: Option<Hidden>) {
        let mut data = TermData {
            size: Size {
                leaves: node.is_leaf().into(),
                nodes: 1,
            },
            latest_parent: self.terms.len().into(),
            has_or: node.op() == Op::Gate(Gate::Or),
        };
        for &child in node.children() {
            let child = self.terms[usize::from(child)];
            data.size.leaves = data.size.leaves.saturating_add(child.size.leaves);
            data.size.nodes = data.size.nodes.saturating_add(child.size.nodes);
            data.has_or |= child.has_or;
        }
        self.terms.push(data);
        self.matchable.push(node, hidden);
        self.account.owe_for_node(node.len());
        if let Node::Action(action) = node {
            self.actions.enter(*action);
        }
    }
}

/// A copy belongs to no run, and has no limits.
impl Clone for Bounds {
    fn clone(&self) -> Self {
        Self {
            actions: self.actions.clone(),
            matchable: self.matchable.clone(),
            terms: self.terms.clone(),
            ..Self::default()
        }
    }
}

impl Analysis<Node> for Bounds {
    /// The leaves of the class's smallest term, or zero if terms are not bounded.
    type Data = u32;

    #[inline]
    fn make(egraph: &mut EGraph, node: &Node, id: Id) -> u32 {
        // In a rebuild, egg also asks about nodes that are not new.
        if usize::from(id) == egraph.nodes().len() {
            Self::catch_up(egraph);
            egraph.analysis.enter(node, None);
        }
        let Some(bound) = egraph.analysis.max_leaves else {
            return 0;
        };
        let own = u32::from(node.is_leaf());
        let leaves = node.fold(own, |sum, child| sum.saturating_add(egraph[child].data));
        // The cap keeps a change low in a deep term from travelling all the way up.
        leaves.min(bound.saturating_add(1))
    }

    fn pre_union(egraph: &EGraph, a: Id, b: Id, _: &Option<Justification>) {
        classes::before_union(egraph, a, b);
    }

    fn merge(&mut self, kept: &mut u32, other: u32) -> DidMerge {
        egg::merge_min(kept, other)
    }

    #[inline]
    fn modify(egraph: &mut EGraph, id: Id) {
        classes::after_union(egraph, id);
    }
}
