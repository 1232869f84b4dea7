//! A compiled rule as an egg searcher and applier.
//!
//! A substitution cannot hold a sequence. So a match is just a class in which the rule
//! matches, and the applier rewrites that class's nodes. Its one substitution is empty,
//! unless a schedule has narrowed the match down to a [`Site`].

use std::sync::Arc;

use egg::{Applier, Id, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var};

use super::results::Wanted;
use super::rule::Rule;
use super::term::Term;
use super::{Site, distribute, factor};
use crate::engine::cost;
use crate::engine::egraph::{
    Bounds, Cause, Classes, EGraph, Gates, Hidden, Ids, Law, Node, Terms, Theory,
};
use crate::limits::LimitExceeded;
use crate::tree::{Gate, Op};

/// A growing list of matches may be half empty.
const MATCH_BYTES: usize = 2 * size_of::<SearchMatches<'_, Node>>() + size_of::<Subst>();

/// What the compiler has recognised a rule as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// It distributes this gate over OR.
    Distribution(Gate),
    /// It does the reverse.
    Factoring(Gate),
    Other,
}

#[derive(Clone)]
pub(in crate::engine) struct RuleRewrite {
    pub(in crate::engine) name: Symbol,
    pub(super) rule: Arc<Rule>,
    pub(super) form: Form,
    pub(super) theory: Theory,
}

impl RuleRewrite {
    /// Is false only if the rule cannot match a class with these `gates`, over operands with those.
    #[inline]
    pub(in crate::engine) fn may_match(&self, gates: Gates, below: Gates) -> bool {
        self.rule.top().is_none_or(|gate| gates.contains(gate)) && below.includes(self.rule.below)
    }

    /// Whether the rule matches in the canonical `class`.
    pub(in crate::engine) fn matches_in(
        &self,
        egraph: &EGraph,
        class: Id,
    ) -> Result<bool, LimitExceeded> {
        for node in self.candidates(egraph, class) {
            egraph.meter().spend(cost::LOOKUP)?;
            let is_match = match self.form {
                Form::Distribution(_) if self.multiplies_out(egraph) => {
                    distribute::matches(egraph, node)?
                }
                _ => self.rule.matches(egraph, class, egraph.node(node))?,
            };
            if is_match {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether every result for `node` is in its canonical `class` already.
    pub(in crate::engine) fn is_satisfied(
        &self,
        egraph: &EGraph,
        class: Id,
        node: Id,
    ) -> Result<bool, LimitExceeded> {
        let wanted = match self.rule.is_structural {
            true => Wanted::One,
            false => Wanted::All,
        };
        for result in self
            .rule
            .results(egraph, class, egraph.node(node), wanted)?
        {
            egraph.meter().spend(cost::add_node(result.len()))?;
            if result.lookup(egraph, self.theory) != Some(class) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The matchable nodes of the canonical `class` that have the rule's gate.
    fn candidates(&self, egraph: &EGraph, class: Id) -> impl Iterator<Item = Id> {
        let top = self.rule.top().map(Op::Gate);
        let nodes = egraph.analysis.matchable.nodes(class);
        nodes.filter(move |&node| top.is_none_or(|top| egraph.node(node).op() == top))
    }

    /// Whether a node that the rule rewrites is then hidden. In egg's own runner none is.
    fn subsumes(&self, egraph: &EGraph) -> bool {
        self.rule.may_subsume
            && egraph
                .analysis
                .offers
                .as_ref()
                .is_some_and(|it| it.subsumes)
    }

    /// Whether the rule may distribute over all the ORs of a gate at once. That skips the
    /// forms in between, and takes the laws that would have flattened them.
    fn multiplies_out(&self, egraph: &EGraph) -> bool {
        matches!(self.form, Form::Distribution(gate) if self.theory.has(Law::Flatten(gate)))
            && self.theory.tidies(Gate::Or)
            && self.subsumes(egraph)
            && egraph.analysis.max_leaves.is_none()
    }

    /// Applies the instances at `site`, and notes each change to the e-graph.
    fn rewrite(
        &self,
        egraph: &mut EGraph,
        class: Id,
        site: Site,
        changed: &mut Vec<Id>,
    ) -> Result<(), LimitExceeded> {
        let result =
            match (site, self.form) {
                (Site::Operand { place, choice }, Form::Distribution(_)) => Some(
                    distribute::over_one(egraph, self.theory, class, place, choice)?,
                ),
                (Site::Groups(policy), Form::Factoring(gate)) => {
                    let step = factor::step(egraph, self.theory, class, &[gate], policy)?;
                    step.map(|it| it.factored)
                }
                _ => return self.rewrite_class(egraph, class, changed),
            };
        if let Some(result) = result {
            changed.extend(egraph.merge(class, result)?.then_some(class));
        }
        Ok(())
    }

    fn rewrite_class(
        &self,
        egraph: &mut EGraph,
        class: Id,
        changed: &mut Vec<Id>,
    ) -> Result<(), LimitExceeded> {
        let subsumes = self.subsumes(egraph);
        for node in Ids::from_iter(self.candidates(egraph, egraph.class_of(class))) {
            // One result is enough to stand in for the node. If it stays, it needs them all.
            let mut is_done = false;
            if subsumes || self.rule.is_structural {
                is_done = match self.one_result(egraph, node)? {
                    Some(result) => unite(egraph, node, result, subsumes, changed)?,
                    None => true,
                };
            }
            if !is_done && !self.rule.is_structural {
                for term in self.results(egraph, node, Wanted::All)? {
                    let result = term.add(egraph, self.theory)?;
                    unite(egraph, node, result, false, changed)?;
                }
            }
        }
        Ok(())
    }

    /// Adds what `node` becomes when as much of it as possible is rewritten at once.
    fn one_result(&self, egraph: &mut EGraph, node: Id) -> Result<Option<Id>, LimitExceeded> {
        if self.multiplies_out(egraph) {
            return distribute::over_all(egraph, self.theory, node);
        }
        let term = self.results(egraph, node, Wanted::One)?.pop();
        term.map(|it| it.add(egraph, self.theory)).transpose()
    }

    /// The results that the general matcher finds, within the bound on term size.
    fn results(
        &self,
        egraph: &EGraph,
        node: Id,
        wanted: Wanted,
    ) -> Result<Vec<Term>, LimitExceeded> {
        let mut terms =
            (self.rule).results(egraph, egraph.find(node), egraph.node(node), wanted)?;
        if let Some(bound) = egraph.analysis.max_leaves {
            terms.retain(|term| term.fewest_leaves(egraph) <= u64::from(bound));
        }
        Ok(terms)
    }
}

/// Merges `node` with what it was rewritten to, and hides it if the rule `subsumes`. Tells
/// whether it is hidden.
fn unite(
    egraph: &mut EGraph,
    node: Id,
    result: Id,
    subsumes: bool,
    changed: &mut Vec<Id>,
) -> Result<bool, LimitExceeded> {
    let is_hidden = subsumes
        && result != node
        && (egraph.subsume(node, result, Hidden::Subsumed)? || revive(egraph, node, result));
    changed.extend((egraph.merge(node, result)? || is_hidden).then_some(node));
    Ok(is_hidden)
}

/// Makes the hidden `result` matchable again in place of `node`, which was rewritten to it.
/// Tells whether it did: each node gets one such chance, so rules that undo each other end.
///
/// Say `OR(p, OR(q, r))` was flattened, and the class of `OR(q, r)` then factored. Factoring
/// `OR(p, q, r)` leads back to the subsumed node, which is by now the better form.
fn revive(egraph: &mut EGraph, node: Id, result: Id) -> bool {
    let class = egraph.find(node);
    let may_return = egraph.find(result) == class
        && egraph.analysis.matchable.hidden(result).is_some()
        && !egraph.leads_to(result, &[class]);
    let Some(changes) = egraph
        .analysis
        .unions
        .changes
        .as_mut()
        .map(|it| it.get_mut())
    else {
        return false;
    };
    if !may_return || !changes.revived.insert(result) {
        return false;
    }
    changes.grown.push(class);
    egraph.analysis.matchable.show(class, result);
    egraph
        .analysis
        .matchable
        .hide(class, node, Hidden::Subsumed);
    true
}

pub(super) fn one_match<'r>(eclass: Id, subst: Subst) -> SearchMatches<'r, Node> {
    SearchMatches {
        eclass,
        substs: vec![subst],
        ast: None,
    }
}

impl Searcher<Node, Bounds> for RuleRewrite {
    /// Gives the matches that the schedule offers or, in egg's own runner, all.
    fn search_with_limit(&self, egraph: &EGraph, limit: usize) -> Vec<SearchMatches<'_, Node>> {
        let Some(offers) = &egraph.analysis.offers else {
            let matches = egraph
                .classes()
                .filter_map(|it| self.search_eclass(egraph, it.id));
            return matches.take(limit).collect();
        };
        let account = &egraph.analysis.account;
        let own = offers.matches.iter().filter(|it| it.rewrite == self.name);
        let paid = own
            .take(limit)
            .take_while(|_| account.note(account.hold_match(MATCH_BYTES)).is_some());
        paid.map(|it| one_match(egraph.find(it.class), it.subst.clone()))
            .collect()
    }

    fn search_eclass_with_limit(
        &self,
        egraph: &EGraph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        let class = egraph.find(eclass);
        let is_match = limit > 0
            && egraph
                .analysis
                .account
                .note(self.matches_in(egraph, class))?;
        is_match.then(|| one_match(class, Subst::default()))
    }

    fn vars(&self) -> Vec<Var> {
        Vec::new()
    }
}

impl Applier<Node, Bounds> for RuleRewrite {
    fn apply_one(
        &self,
        egraph: &mut EGraph,
        class: Id,
        subst: &Subst,
        _: Option<&PatternAst<Node>>,
        name: Symbol,
    ) -> Vec<Id> {
        // Our runner has named the cause already, and looking a symbol up takes a lock.
        if egraph.analysis.offers.is_none() {
            egraph.analysis.unions.cause = Cause::Rule(name.as_str());
        }
        let mut changed = Vec::new();
        let outcome = (egraph.analysis.account.check())
            .and_then(|()| self.rewrite(egraph, class, Site::of(subst), &mut changed));
        egraph.analysis.account.note(outcome);
        changed
    }
}
