//! The canonical form: saturation, and then extraction by [`NormalFormCost`].
//!
//! Terms of grammar N stand one to one for sets of attacks, up to the order under OR and AND.
//! So a term that is extracted from the tree's class, and is seen to be in that grammar, is
//! the canonical form if the rules are sound, however the e-graph came about.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::conclusion::{confirm, reason, without_subsumption};
use super::{NormalFormCost, Saturation, Stop};
use crate::engine::egraph::extract;
use crate::engine::rewrites::Matching;
use crate::engine::runner::Runner;
use crate::engine::shortfall::Shortfall;
use crate::engine::{Undecided, cost, normal_size};
use crate::limits::{LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::tree::{Dag, Gate, Op, TermId, Tree};

/// What checking takes for each term.
const TERM_BYTES: usize = 16;

/// The normal form of `tree`, extracted from among all the forms that rewriting made.
pub(super) fn canonical(
    settings: &Saturation,
    tree: &Tree,
    meter: &Meter,
) -> Result<Tree, Undecided> {
    let mut runner = Runner::new(settings, meter);
    let root = runner.insert_all(&[tree])?[0];
    if settings.rewrites.is_rsp() {
        normal_size::refuse_if_hopeless(&runner.egraph, root)?;
    }
    let stop = runner.saturate(&[root])?;
    let mut cheapest = extract(&runner.egraph, root, NormalFormCost, meter)?;
    let actions = runner.actions().clone();
    drop(runner);
    if is_in_grammar_n(&mut cheapest, meter)? {
        let top = cheapest.last();
        let normal = cheapest.into_tree(top, &actions, meter)?;
        return confirm(settings, Semantics::Sp, [tree, &normal], meter).map(|()| normal);
    }
    if stop == Stop::Saturated
        && settings.is_complete()
        && let Some(thorough) = without_subsumption(settings)
    {
        return canonical(&thorough, tree, meter);
    }
    Err(match (&settings.rewrites.matching, stop) {
        (Matching::Unrolled(arity), Stop::Saturated) => {
            Undecided::Inconclusive(Shortfall::Arity.message(format_args!("{arity} children")))
        }
        _ => reason(settings, stop, "reaching the normal form"),
    })
}

/// Whether the last term of `dag` is in grammar N, with no two of its subterms the same up to order.
fn is_in_grammar_n(dag: &mut Dag, meter: &Meter) -> Result<bool, LimitExceeded> {
    let mut lease = meter.lease();
    lease.grow(TERM_BYTES * dag.len())?;
    dag.sort_commutative_children();
    let spelling = |term: TermId| (dag.op(term), dag.children(term));
    let hash = |term: &TermId| FxBuildHasher.hash_one(spelling(*term));
    let mut distinct = HashTable::with_capacity(dag.len());
    for term in dag.subterms(&[dag.last()]) {
        let (op, children) = spelling(term);
        meter.spend(cost::add_node(children.len()))?;
        let is_redex = children.len() == 1
            || (children.iter()).any(|&it| [op, Op::Gate(Gate::Or)].contains(&dag.op(it)))
            || (op == Op::Gate(Gate::Or) && children.windows(2).any(|it| it[0] == it[1]));
        if is_redex
            || distinct
                .find(hash(&term), |&it| spelling(it) == (op, children))
                .is_some()
        {
            return Ok(false);
        }
        distinct.insert_unique(hash(&term), term, hash);
    }
    Ok(true)
}
