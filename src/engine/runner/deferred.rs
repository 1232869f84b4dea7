//! Rewriting one instance at a time, for the schedules that work on terms.
//!
//! A sweep compares a term with an equal one in order to decide what to distribute, and a proof
//! must later name both. `simplify` likewise weighs equal terms against each other. So these
//! schedules [defer](crate::engine::egraph::Classes) their unions until they have done.

use egg::Id;

use super::{Runner, count_unions};
use crate::engine::egraph::{Cause, Classes, Law, Node, Offer, Offers, QueuedUnion, Terms};
use crate::engine::rewrites::modulo::factor::Policy;
use crate::engine::rewrites::modulo::{Form, Site};
use crate::engine::saturation::Saturation;
use crate::engine::strategy::Strategy;
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{Gate, Tree};

impl<'r> Runner<'r> {
    /// A runner of the default rules with its unions deferred, and the terms of two trees in it.
    pub(in crate::engine) fn of_terms(
        trees: [&Tree; 2],
        meter: &'r Meter,
    ) -> Result<(Self, [Id; 2]), LimitExceeded> {
        let mut runner = Self::new(Saturation::built_in(Strategy::Guided), meter);
        runner.defer_unions();
        let [left, right] = trees.map(|tree| runner.insert(tree, |_, _| {}));
        Ok((runner, [left?, right?]))
    }

    /// Queues all unions from now on. None may have been made yet.
    pub(crate) fn defer_unions(&mut self) {
        debug_assert_eq!(self.egraph.number_of_classes(), self.egraph.term_count());
        let analysis = &mut self.egraph.analysis;
        analysis.offers.get_or_insert_with(Offers::default);
        analysis.unions.queue.get_or_insert_default();
        self.queue_lengths.resize(self.trace.len(), 0);
    }

    /// Makes the queued unions, and counts each in the line of the trace in which it was found.
    pub(crate) fn make_deferred_unions(&mut self) {
        let Some(queue) = self.egraph.analysis.unions.queue.take() else {
            return;
        };
        let (mut lines, mut made) = (self.trace.iter_mut(), 0);
        for end in self.queue_lengths.drain(..).chain([queue.len()]) {
            for &QueuedUnion {
                term,
                result,
                cause,
            } in &queue[made..end]
            {
                self.egraph.analysis.unions.cause = cause;
                self.egraph.union(result, term);
            }
            if let Some(line) = lines.next().filter(|_| end > 0) {
                line.classes =
                    line.nodes - (self.egraph.term_count() - self.egraph.number_of_classes());
                count_unions(line, &mut self.egraph.analysis.unions.tally);
            }
            made = end;
        }
    }

    /// Whether the rule file has a rule of this form.
    pub(in crate::engine) fn has_rule(&self, form: Form) -> bool {
        self.settings
            .rewrites
            .system()
            .is_some_and(|it| it.place_of(form).is_some())
    }

    /// Offers one match of the rule of this `form`, and gives what `term` is rewritten to. Gives
    /// `None` if there is no such rule or instance, or if the scheduler holds it back.
    pub(in crate::engine) fn apply(
        &mut self,
        form: Form,
        term: Id,
        site: Site,
    ) -> Result<Option<Id>, LimitExceeded> {
        let settings = self.settings;
        let Some(place) = settings.rewrites.system().and_then(|it| it.place_of(form)) else {
            return Ok(None);
        };
        while settings.max_iterations != Some(self.iterations) {
            let queued = self.queued().len();
            if let Some(offers) = &mut self.egraph.analysis.offers {
                offers.matches.push(Offer {
                    rewrite: settings.rewrites.all[place].name,
                    class: term,
                    subst: site.to_subst(),
                });
            }
            self.iterate(place..place + 1, &[])?;
            if let Some(union) = self.queued()[queued..].iter().find(|it| it.term == term) {
                return Ok(Some(union.result));
            }
            if self.scheduler.can_stop(self.iterations - 1) {
                break;
            }
        }
        Ok(None)
    }

    /// Applies each factoring rule once to the OR `term`, where `policy` picks. Gives `None`
    /// if its alternatives share nothing.
    pub(crate) fn factor(&mut self, term: Id, policy: Policy) -> Result<Option<Id>, LimitExceeded> {
        let mut factored = term;
        for gate in [Gate::And, Gate::Sand] {
            if self.egraph.is_or(factored) {
                let result = self.apply(Form::Factoring(gate), factored, Site::Groups(policy))?;
                factored = result.unwrap_or(factored);
            }
        }
        Ok((factored != term).then_some(factored))
    }

    /// `term` with each child replaced by an equal term, which makes the two equal.
    pub(crate) fn with_equal_children(
        &mut self,
        term: Id,
        replace: impl Fn(Id) -> Id,
    ) -> Result<Id, LimitExceeded> {
        let (rebuilt, cause) = self.with_children(term, replace)?;
        self.equate(term, rebuilt, cause)?;
        Ok(rebuilt)
    }

    /// `term` with each child replaced, and what would make the two equal if the children were.
    pub(in crate::engine) fn with_children(
        &mut self,
        term: Id,
        replace: impl Fn(Id) -> Id,
    ) -> Result<(Id, Cause), LimitExceeded> {
        self.meter.spend(self.egraph.children(term).len())?;
        match (self.egraph.node(term), self.settings.rewrites.system()) {
            (Node::Gate(gate, children), Some(system))
                if children.iter().any(|&it| replace(it) != it) =>
            {
                let (gate, children) =
                    (*gate, Vec::from_iter(children.iter().copied().map(replace)));
                let built = system.theory.build(&mut self.egraph, gate, &children)?;
                Ok((built.id, system.cause_of_tidying(built.laws)))
            }
            _ => Ok((term, Cause::Congruence)),
        }
    }

    /// Merges the OR `term` with its `flattened` form, in which each alternative that has been
    /// rewritten to an OR has given way to that OR's own alternatives.
    pub(in crate::engine) fn flatten_alternatives(
        &mut self,
        term: Id,
        flattened: Id,
    ) -> Result<(), LimitExceeded> {
        let system = self.settings.rewrites.system();
        let cause = system.map_or_else(Cause::default, |it| it.cause(Law::Flatten(Gate::Or)));
        self.equate(term, flattened, cause)
    }

    fn equate(&mut self, term: Id, result: Id, cause: Cause) -> Result<(), LimitExceeded> {
        if term != result {
            self.egraph.analysis.unions.cause = cause;
            self.egraph.merge(term, result)?;
        }
        Ok(())
    }

    fn queued(&self) -> &[QueuedUnion] {
        self.egraph
            .analysis
            .unions
            .queue
            .as_deref()
            .unwrap_or_default()
    }
}
