//! The schedule of `oriented` and `ac`: which classes an iteration rewrites.
//!
//! A class is *pending* from when it is made, gains a node or has an operand merged,
//! until a search finds nothing new in it. Under [`Order::Innermost`] it waits for its
//! pending operands, and under [`Order::Outermost`] for its pending parents. When its turn
//! comes, its nodes are [repaired](crate::engine::egraph::Theory::repair). If a rule then
//! matches, the class joins the *focus*, whose matches are offered to the next iteration. So
//! an iteration costs as much as its focus, however large the e-graph.
//!
//! Innermost, on `SAND(k, OR(a, AND(l, OR(b, c))))`:
//!
//! | iteration | repaired first | the focus | waiting |
//! |---|---|---|---|
//! | 1 | | the AND, for E10 | the outer OR, and the SAND for that |
//! | 2 | the outer OR, which E3 flattens | the SAND, for E10' | |

use std::mem;

use egg::{Id, Subst, Symbol};

use super::waiting::Waiting;
use crate::engine::cost;
use crate::engine::egraph::{Changes, Classes, EGraph, Gates, Ids, Offer, Terms};
use crate::engine::rewrites::modulo::System;
use crate::engine::saturation::{Saturation, Stop};
use crate::limits::LimitExceeded;

/// Which redexes are rewritten first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Order {
    /// Those with none below them.
    #[default]
    Innermost,
    /// Those with none above them.
    Outermost,
    /// All at once, as in egg's own runner.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    /// Nobody has asked for it to be rewritten.
    Skipped,
    /// It is in the queue, or waiting.
    Pending,
    /// Its matches are on offer, and nothing has touched it since they were found.
    InFocus,
    Settled,
}

pub(in crate::engine) struct Agenda {
    /// Whether R_SP alone changes the e-graph. Every node is then tidy when it is added, and
    /// a term without OR, as most are that distribution makes, is in normal form.
    is_plain_rsp: bool,
    /// By id. Only that of a canonical id counts.
    statuses: Vec<Status>,
    queue: Vec<Id>,
    /// The part of the queue that is being worked through. It is kept for its room.
    turn: Vec<Id>,
    waiting: Waiting,
    /// Each match, as its class and its rewrite.
    focus: Vec<(Id, Symbol)>,
    /// The nodes and classes when saturation was last found wanting.
    size_when_unsaturated: Option<(usize, usize)>,
}

/// What the operands of a class's matchable nodes are like.
#[derive(Default)]
struct Survey {
    /// The gates in their classes.
    below: Gates,
    /// Whether one goes by another id now.
    has_retired: bool,
    /// Of those that are not settled, the newest, which is likely to take longest.
    unsettled: Option<Id>,
}

impl Agenda {
    pub(in crate::engine) fn new(settings: &Saturation) -> Self {
        Self {
            is_plain_rsp: settings.runs_rsp_unhindered(),
            statuses: Vec::new(),
            queue: Vec::new(),
            turn: Vec::new(),
            waiting: Waiting::default(),
            focus: Vec::new(),
            size_when_unsaturated: None,
        }
    }

    /// Leaves out all that has been added to `egraph` since the last run, but for these `terms`.
    pub(in crate::engine) fn restrict_to(&mut self, egraph: &EGraph, terms: &[Id]) {
        self.extend_to(egraph);
        for &term in terms {
            self.require(term);
        }
    }

    /// Chooses the next focus, and offers its matches. Tells whether there are any.
    pub(super) fn offer(
        &mut self,
        egraph: &mut EGraph,
        settings: &Saturation,
    ) -> Result<bool, LimitExceeded> {
        let Some(system) = settings.rewrites.system() else {
            return Ok(false);
        };
        // A focus that was not settled has matches that the scheduler held back.
        while let Some((class, _)) = self.focus.pop() {
            self.make_pending(class);
        }
        loop {
            self.read_changes(egraph)?;
            let is_idle = self.queue.is_empty();
            if is_idle {
                self.focus.retain(|&(class, _)| {
                    self.statuses[usize::from(class)] == Status::InFocus
                        && egraph.class_of(class) == class
                });
            }
            if is_idle && (!self.focus.is_empty() || self.waiting.is_empty()) {
                break;
            } else if is_idle {
                // What is left waits, in the end, for a cycle of classes.
                self.waiting.release_all(&mut self.queue);
            }
            let mut turn = mem::replace(&mut self.queue, mem::take(&mut self.turn));
            self.keep_pending(egraph, &mut turn, settings.order);
            for class in turn.drain(..) {
                let order = if is_idle { Order::All } else { settings.order };
                self.consider(egraph, system, class, order)?;
            }
            self.turn = turn;
        }

        let offer = |&(class, rewrite)| Offer {
            rewrite,
            class,
            subst: Subst::default(),
        };
        let offers = egraph.analysis.offers.get_or_insert_default();
        offers.matches.clear();
        offers.matches.extend(self.focus.iter().map(offer));
        Ok(!self.focus.is_empty())
    }

    /// Takes the focus to be finished with, but for the classes that the iteration has touched.
    pub(super) fn settle_focus(&mut self, egraph: &EGraph) -> Result<(), LimitExceeded> {
        self.read_changes(egraph)?;
        while let Some((class, _)) = self.focus.pop() {
            if self.statuses[usize::from(class)] == Status::InFocus {
                self.settle(class);
            }
        }
        Ok(())
    }

    /// Looks at every class, with no scheduler and no bound on term size in the way.
    /// Those with something left become pending, unless that did not help last time.
    pub(super) fn confirm_saturation(
        &mut self,
        egraph: &EGraph,
        settings: &Saturation,
    ) -> Result<Option<Stop>, LimitExceeded> {
        // A rule of R_SP looks no deeper than a class's operands, so the agenda misses none
        // of its matches, and each match that is applied hides its node.
        let system = settings.rewrites.system();
        let Some(system) = system.filter(|_| !settings.runs_rsp_unhindered()) else {
            return Ok(Some(Stop::Saturated));
        };
        for id in (0..egraph.term_count()).map(Id::from) {
            if egraph.find(id) == id && !self.is_saturated(egraph, system, id)? {
                self.make_pending(id);
            }
        }
        let size = Some((egraph.term_count(), egraph.number_of_classes()));
        let is_stalled = mem::replace(&mut self.size_when_unsaturated, size) == size;
        Ok(match self.queue.is_empty() {
            true => Some(Stop::Saturated),
            false => is_stalled.then_some(Stop::Stalled),
        })
    }

    /// Whether the result of every match in the canonical `class` is in it already.
    fn is_saturated(
        &self,
        egraph: &EGraph,
        system: &System,
        class: Id,
    ) -> Result<bool, LimitExceeded> {
        let (rings, below) = (
            &egraph.analysis.matchable,
            self.survey(egraph, class)?.below,
        );
        egraph.meter().spend(system.searchable.len())?;
        let rewrites = system.searchable.iter().map(|it| &it.1);
        for rewrite in rewrites.filter(|it| it.may_match(rings.gates(class), below)) {
            for node in rings.nodes(class) {
                if !rewrite.is_satisfied(egraph, class, node)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Has a pending class wait, or repairs it, or adds it to the focus, or settles it.
    fn consider(
        &mut self,
        egraph: &mut EGraph,
        system: &System,
        class: Id,
        order: Order,
    ) -> Result<(), LimitExceeded> {
        if egraph.class_of(class) != class {
            self.queue.push(class);
            return Ok(());
        }
        let survey = self.survey(egraph, class)?;
        let blocker = match order {
            Order::Innermost => survey.unsettled,
            Order::Outermost => self.unsettled_parent(egraph, class)?,
            Order::All => None,
        };
        if let Some(other) = blocker {
            self.require(other);
            self.waiting.push(class, other);
            return Ok(());
        }
        let gates = egraph.analysis.matchable.gates(class);
        let may_be_untidy = survey.has_retired || gates.meets(survey.below) || !self.is_plain_rsp;
        if may_be_untidy && repair(egraph, system, class)? {
            self.queue.push(class);
            return Ok(());
        }
        let known = self.focus.len();
        for (_, rewrite) in &system.searchable {
            if rewrite.may_match(gates, survey.below) && rewrite.matches_in(egraph, class)? {
                self.focus.push((class, rewrite.name));
            }
        }
        egraph.meter().spend(system.searchable.len())?;
        match self.focus.len() > known {
            true => self.statuses[usize::from(class)] = Status::InFocus,
            false => self.settle(class),
        }
        Ok(())
    }

    /// Reads the operands of the matchable nodes of `class`.
    fn survey(&self, egraph: &EGraph, class: Id) -> Result<Survey, LimitExceeded> {
        let (rings, mut survey) = (&egraph.analysis.matchable, Survey::default());
        for node in rings.nodes(class) {
            for &operand in egraph.visit(node)? {
                let other = egraph.class_of(operand);
                survey.has_retired |= other != operand;
                survey.below = survey.below.union(rings.gates(other));
                if other != class && !self.is_settled(other) {
                    survey.unsettled = survey.unsettled.max(Some(other));
                }
            }
        }
        Ok(survey)
    }

    /// The oldest class above `class` that is not settled.
    fn unsettled_parent(&self, egraph: &EGraph, class: Id) -> Result<Option<Id>, LimitExceeded> {
        // A leaf has nothing below it to wait for it, and may have very many parents.
        if egraph.analysis.matchable.gates(class) == Gates::default() {
            return Ok(None);
        }
        let parents = egraph[class].parents();
        egraph.meter().spend(cost::LOOKUP + parents.len())?;
        let parents = parents.map(|it| egraph.class_of(it));
        Ok(parents
            .filter(|&it| it != class && !self.is_settled(it))
            .min())
    }

    /// Makes pending what is new, and what unions have touched.
    fn read_changes(&mut self, egraph: &EGraph) -> Result<(), LimitExceeded> {
        let known = self.statuses.len();
        self.extend_to(egraph);
        for id in (known..egraph.term_count()).map(Id::from) {
            self.require(id);
        }
        let Some(changes) = &egraph.analysis.unions.changes else {
            return Ok(());
        };
        let mut changes = changes.borrow_mut();
        let Changes {
            grown,
            retired,
            stale,
            ..
        } = &mut *changes;
        grown.iter_mut().for_each(|it| *it = egraph.find(*it));
        grown.sort_unstable();
        grown.dedup();
        for class in grown.drain(..) {
            self.make_pending(class);
            let parents = egraph[class].parents();
            egraph.meter().spend(parents.len())?;
            stale.extend(parents);
        }
        let rings = &egraph.analysis.matchable;
        for node in stale.drain(..).filter(|&it| rings.hidden(it).is_none()) {
            self.make_pending(egraph.find(node));
        }
        for id in retired.drain(..) {
            self.require(egraph.class_of(id));
            self.waiting.release(id, &mut self.queue);
        }
        Ok(())
    }

    /// Reduces `ids` to their distinct pending classes, those likely to be ready first.
    fn keep_pending(&self, egraph: &EGraph, ids: &mut Vec<Id>, order: Order) {
        ids.retain_mut(|id| {
            *id = egraph.class_of(*id);
            self.statuses[usize::from(*id)] == Status::Pending
        });
        ids.sort_unstable();
        ids.dedup();
        if order == Order::Outermost {
            ids.reverse();
        }
    }

    /// Gives a status to the ids that are new in `egraph`.
    fn extend_to(&mut self, egraph: &EGraph) {
        let status = |id: usize| match self.is_plain_rsp && egraph.analysis.is_attack(id.into()) {
            true => Status::Settled,
            false => Status::Skipped,
        };
        self.statuses
            .extend((self.statuses.len()..egraph.term_count()).map(status));
    }

    fn is_settled(&self, class: Id) -> bool {
        self.statuses.get(usize::from(class)) == Some(&Status::Settled)
    }

    fn settle(&mut self, class: Id) {
        self.statuses[usize::from(class)] = Status::Settled;
        self.waiting.release(class, &mut self.queue);
    }

    /// Makes `class` pending, unless it has been so before.
    fn require(&mut self, class: Id) {
        if self.statuses.get(usize::from(class)) == Some(&Status::Skipped) {
            self.make_pending(class);
        }
    }

    fn make_pending(&mut self, class: Id) {
        let status = &mut self.statuses[usize::from(class)];
        if mem::replace(status, Status::Pending) != Status::Pending {
            self.queue.push(class);
        }
    }
}

/// Repairs the matchable nodes of `class`, and tells whether that changed it.
fn repair(egraph: &mut EGraph, system: &System, class: Id) -> Result<bool, LimitExceeded> {
    let (theory, nodes) = (system.theory, egraph.analysis.matchable.nodes(class));
    let untidy = Ids::from_iter(nodes.filter(|&it| !theory.is_tidy(egraph, it)));
    let mut has_changed = false;
    for node in untidy {
        if egraph.analysis.matchable.hidden(node).is_none() {
            has_changed |= theory.repair(egraph, node, |used| system.cause_of_tidying(used))?;
        }
    }
    Ok(has_changed)
}
