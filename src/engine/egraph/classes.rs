//! Unions, each with the rule that it is an instance of.
//!
//! A union is normally made at once. But egg then chooses which id the class goes by, and
//! hash-conses later nodes by class, so two equal terms can no longer be told apart. A
//! schedule that must tell them apart *defers* its unions: they wait in a queue, as egg's
//! congruences wait for a rebuild, and meanwhile each term is a class of its own.

use std::cell::{Cell, RefCell};
use std::fmt;

use egg::{Id, Language};
use rustc_hash::FxHashSet;

use super::{EGraph, Hidden, Terms};
use crate::engine::cost;
use crate::limits::LimitExceeded;

/// What a union is an instance of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::engine) enum Cause {
    #[default]
    Congruence,
    Rule(&'static str),
}

impl Cause {
    pub(in crate::engine) fn name(self) -> &'static str {
        match self {
            Self::Congruence => "congruence",
            Self::Rule(name) => name,
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[derive(Debug, Default)]
pub(in crate::engine) struct Unions {
    /// The cause of the unions that are made from now on, by whoever makes them.
    pub(in crate::engine) cause: Cause,
    /// The unions that joined two classes since the tally was last taken, by cause.
    pub(in crate::engine) tally: Vec<(Cause, u64)>,
    /// Whether a union pays for the rehashing that it causes, as it does while a run goes on.
    pub(in crate::engine) are_metered: bool,
    /// Present while unions are deferred.
    pub(in crate::engine) queue: Option<Vec<QueuedUnion>>,
    /// Present while an agenda needs to know what unions have touched.
    pub(in crate::engine) changes: Option<RefCell<Changes>>,
    /// While unions are deferred, the term that stands in for each one that was subsumed.
    /// A term beyond the end has none.
    successors: Vec<Option<Id>>,
    /// The two classes of the union that egg is making. Its hooks see them only beforehand.
    joining: Cell<Option<[Id; 2]>>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct QueuedUnion {
    pub(in crate::engine) term: Id,
    pub(in crate::engine) result: Id,
    pub(in crate::engine) cause: Cause,
}

/// The effects of unions that the agenda has yet to see.
#[derive(Debug, Default)]
pub(in crate::engine) struct Changes {
    /// Classes that gained matchable nodes.
    pub(in crate::engine) grown: Vec<Id>,
    /// Ids that are no longer canonical.
    pub(in crate::engine) retired: Vec<Id>,
    /// Nodes that have such an id as an operand.
    pub(in crate::engine) stale: Vec<Id>,
    /// The hidden nodes that were ever made matchable again in place of another.
    pub(in crate::engine) revived: FxHashSet<Id>,
    /// The operands that egg's next rebuild will hash: all of a node's, for each that was retired.
    pub(in crate::engine) operands_to_rehash: u64,
}

/// Reads the ids of an e-graph as classes, and merges them.
pub(in crate::engine) trait Classes {
    /// The id that the class of `id` goes by.
    fn class_of(&self, id: Id) -> Id;

    /// Whether `node` has one of these canonical `classes` as an operand.
    fn leads_to(&self, node: Id, classes: &[Id]) -> bool;

    /// Merges the classes of `term` and `result`, for the current [cause](Unions::cause).
    /// Tells whether they were two.
    fn merge(&mut self, term: Id, result: Id) -> Result<bool, LimitExceeded>;

    /// Hides `node`, which is about to be merged with `result`. It stays if every other
    /// node of the two classes leads straight back to them. Tells whether it went.
    fn subsume(&mut self, node: Id, result: Id, why: Hidden) -> Result<bool, LimitExceeded>;
}

impl Classes for EGraph {
    #[inline]
    fn class_of(&self, id: Id) -> Id {
        let mut class = self.find(id);
        while let Some(&Some(successor)) = self.analysis.unions.successors.get(usize::from(class)) {
            class = successor;
        }
        class
    }

    fn leads_to(&self, node: Id, classes: &[Id]) -> bool {
        (self.node(node)).any(|operand| classes.contains(&self.class_of(operand)))
    }

    fn merge(&mut self, term: Id, result: Id) -> Result<bool, LimitExceeded> {
        let (unions, account) = (&mut self.analysis.unions, &mut self.analysis.account);
        let cause = unions.cause;
        if let Some(queue) = &mut unions.queue {
            // A growing list may be half empty.
            account.hold(2 * size_of::<QueuedUnion>())?;
            queue.push(QueuedUnion {
                term,
                result,
                cause,
            });
            return Ok(term != result);
        }
        // On a tie egg keeps the first id, and the result's parents may be finished with.
        Ok(match self.are_explanations_enabled() {
            true => self.union_trusted(result, term, cause.name()),
            false => self.union(result, term),
        })
    }

    fn subsume(&mut self, node: Id, result: Id, why: Hidden) -> Result<bool, LimitExceeded> {
        let both @ [result, class] = [result, node].map(|it| self.class_of(it));
        let unions = &mut self.analysis.unions;
        if unions.queue.is_some() {
            if result != class {
                let place = usize::from(class);
                if unions.successors.len() <= place {
                    unions.successors.resize(2 * place + 1, None);
                }
                unions.successors[place] = Some(result);
                if let Some(changes) = &mut unions.changes {
                    changes.get_mut().retired.push(class);
                }
            }
            return Ok(result != class);
        }
        let rings = &self.analysis.matchable;
        let others = || both.iter().flat_map(|&it| rings.nodes(it));
        let successor = others().find(|&it| it != node && !self.leads_to(it, &both));
        let read = successor.map_or(0, |it| self.children(it).len());
        self.meter().spend(rings.nodes(class).count() + read)?;
        if successor.is_some() {
            self.analysis.matchable.hide(class, node, why);
        }
        Ok(successor.is_some())
    }
}

/// Notes what the union of `a` and `b` is about to touch.
pub(super) fn before_union(egraph: &EGraph, a: Id, b: Id) {
    let both @ [a, b] = [a, b].map(|it| egraph.find(it));
    if a == b {
        return;
    }
    let unions = &egraph.analysis.unions;
    unions.joining.set(Some(both));
    if !unions.are_metered {
        return;
    }
    // egg keeps the id of the class with more parents, or else the first.
    let (kept, retired) = match (&egraph[a], &egraph[b]) {
        (a, b) if a.parents().len() < b.parents().len() => (b, a),
        in_order => in_order,
    };
    // The parents of the retired class are hashed again. A limit that is passed here is
    // noticed at the next step of work.
    let _ = (egraph.meter()).spend(cost::HASH_NODE * (1 + retired.parents().len()));
    if let Some(changes) = &unions.changes {
        let mut changes = changes.borrow_mut();
        let gains_nodes = egraph.analysis.matchable.nodes(retired.id).next().is_some();
        changes.grown.extend(gains_nodes.then_some(kept.id));
        changes.retired.push(retired.id);
        for parent in retired.parents() {
            changes.stale.push(parent);
            changes.operands_to_rehash += egraph.children(parent).len() as u64;
        }
    }
}

/// Completes the union that has just made the class `kept`, if one has.
#[inline]
pub(super) fn after_union(egraph: &mut EGraph, kept: Id) {
    // egg also calls this for each new class.
    if let Some(classes) = egraph.analysis.unions.joining.get() {
        join(egraph, kept, classes);
    }
}

fn join(egraph: &mut EGraph, kept: Id, [a, b]: [Id; 2]) {
    let unions = &mut egraph.analysis.unions;
    unions.joining.set(None);
    let (retired, cause) = (if a == kept { b } else { a }, unions.cause);
    log::debug!("  union of classes {kept} and {retired} by {cause}");
    match unions.tally.iter_mut().rfind(|entry| entry.0 == cause) {
        Some((_, count)) => *count += 1,
        None => unions.tally.push((cause, 1)),
    }
    egraph.analysis.matchable.join(kept, retired);
}
