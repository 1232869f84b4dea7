//! The one e-graph: egg's, over the language [`Node`] and with the analysis [`Bounds`].
//!
//! egg gives each e-node an id of its own, and keeps the node as it was added. So an
//! [`Id`] can be read in two ways, and the engine uses both:
//!
//! | read as | it is | through |
//! |---|---|---|
//! | a *term* | that node over the terms of its children, whose ids are lower; it never changes | [`Terms`] |
//! | a *class* | everything that unions have made equal to that term | [`Classes`] |
//!
//! | file | job |
//! |---|---|
//! | [`language`], [`children`] | the e-nodes |
//! | [`law`], [`theory`] | the structural laws of a rule file, as the way in which a node is built |
//! | [`classes`], [`matchable`] | unions, and which nodes of a class rules still match |
//! | [`analysis`], [`account`], [`actions`] | what the e-graph carries: sizes, budget and labels |
//! | [`insert`](mod@insert), [`export`](mod@export), [`extract`](mod@extract), [`snapshot`](mod@snapshot) | the ways in and out |

mod account;
mod actions;
mod analysis;
mod children;
mod classes;
mod export;
mod extract;
mod insert;
mod language;
mod law;
mod matchable;
mod snapshot;
mod theory;

use egg::{Id, Language};
use smallvec::SmallVec;

pub(super) use self::account::Account;
pub use self::analysis::Bounds;
pub(crate) use self::analysis::Size;
pub(super) use self::analysis::{Offer, Offers};
pub use self::children::Children;
pub(super) use self::classes::{Cause, Changes, Classes, QueuedUnion};
pub(super) use self::export::{export, subterms, tree, tree_of};
pub(super) use self::extract::extract;
pub use self::extract::{Distance, NormalFormCost};
pub(super) use self::insert::{insert, leaf};
pub use self::language::Node;
pub(super) use self::law::Law;
pub(super) use self::matchable::{Gates, Hidden};
pub(super) use self::snapshot::snapshot;
pub(super) use self::theory::Theory;
use super::cost;
use crate::limits::{LimitExceeded, Meter};
use crate::tree::Gate;

/// The e-graph that every strategy works on.
pub type EGraph = egg::EGraph<Node, Bounds>;

/// A short-lived list of ids, which for most gates needs no allocation.
pub(super) type Ids = SmallVec<[Id; 8]>;

/// Reads the ids of an e-graph as terms.
pub(crate) trait Terms {
    fn node(&self, term: Id) -> &Node;

    fn size(&self, term: Id) -> Size;

    /// The number of terms, whose ids run from zero.
    fn term_count(&self) -> usize;

    fn meter(&self) -> &Meter;

    #[inline]
    fn children(&self, term: Id) -> &[Id] {
        self.node(term).children()
    }

    /// The children of `term`, with the work of reading them counted.
    #[inline]
    fn visit(&self, term: Id) -> Result<&[Id], LimitExceeded> {
        let children = self.children(term);
        self.meter().spend(cost::visit(children.len()))?;
        Ok(children)
    }

    #[inline]
    fn is_or(&self, term: Id) -> bool {
        matches!(self.node(term), Node::Gate(Gate::Or, _))
    }

    /// The children of an OR; for any other term, that term.
    fn alternatives<'a>(&'a self, term: &'a Id) -> &'a [Id] {
        match self.is_or(*term) {
            true => self.children(*term),
            false => std::slice::from_ref(term),
        }
    }
}

impl Terms for EGraph {
    #[inline]
    fn node(&self, term: Id) -> &Node {
        self.id_to_node(term)
    }

    #[inline]
    fn size(&self, term: Id) -> Size {
        self.analysis.terms[usize::from(term)].size
    }

    #[inline]
    fn term_count(&self) -> usize {
        self.nodes().len()
    }

    #[inline]
    fn meter(&self) -> &Meter {
        self.analysis.account.meter()
    }
}

/// Hash-conses `node` as it is, within the budget. Gives the id of that e-node, which
/// need not be the one that its class goes by.
#[inline]
pub(super) fn add(egraph: &mut EGraph, node: Node) -> Result<Id, LimitExceeded> {
    egraph.meter().spend(cost::add_node(node.len()))?;
    Account::make_room(egraph)?;
    let id = egraph.add_uncanonical(node);
    Bounds::catch_up(egraph);
    Ok(id)
}
