//! When egg's rebuild runs, and how it is kept within the budget.
//!
//! A rebuild walks every class, and hashes a node again for each operand that was merged.
//! The [agenda](super::Agenda) repairs just the matchable nodes that a union has touched,
//! and needs none. So there is a rebuild:
//!
//! - before each search that an egg pattern or the caller's own code takes part in, since
//!   egg promises those a clean e-graph;
//! - for rules other than R_SP, as often as it is cheap, since a congruence between hidden
//!   nodes may join what those rules cannot.
//!
//! Rebuilding or freeing a large e-graph takes seconds, and cannot be interrupted. Under a
//! timeout, and only then, each runs on a thread of its own, which ends by itself if left behind.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{mem, thread};

use egg::Id;

use super::Runner;
use crate::engine::cost;
use crate::engine::egraph::{Account, Cause, EGraph, Terms};
use crate::limits::{LimitExceeded, Limits};

/// A rebuild that can cost no more than this follows every iteration.
const CHEAP_WORK: u64 = 1 << 14;
/// A costlier one waits until rewriting has done this many times its work.
const INTERVAL: u64 = 8;
/// It may also take no more than this part of the memory budget.
const MEMORY_PARTS: u64 = 16;
/// Below this many nodes, rebuilding or freeing takes a few hundredths of a second.
const LARGE: usize = 100_000;
const CLOCK_INTERVAL: Duration = Duration::from_millis(20);

#[derive(Default)]
pub(super) struct Rebuilds {
    /// The meter's work after the latest.
    work_at_last: u64,
    /// The work of those that a scheduler needed while unions were deferred. It is counted
    /// after the stage, so that it does not use up the allowance of one check.
    unpaid: u64,
    /// Whether the e-graph must be there afterwards, even if time runs out.
    must_finish: bool,
}

impl Runner<'_> {
    /// Has the e-graph outlast a timeout, at the price of overrunning it by one rebuild.
    pub(in crate::engine) fn keep_egraph(&mut self) {
        self.rebuilds.must_finish = true;
    }

    /// Counts the work of the rebuilds that were made while unions were deferred.
    pub(in crate::engine) fn pay_for_rebuilds(&mut self) -> Result<(), LimitExceeded> {
        let unpaid = mem::take(&mut self.rebuilds.unpaid);
        self.meter.spend(unpaid.try_into().unwrap_or(usize::MAX))
    }

    /// Rebuilds if the e-graph is dirty, and is about to be searched by more than the agenda.
    pub(super) fn rebuild_if_searched(&mut self) -> Result<(), LimitExceeded> {
        let is_searched = self.settings.shows_egraph() || self.settings.rewrites.system().is_none();
        match is_searched && !self.egraph.clean {
            true => self.rebuild(),
            false => Ok(()),
        }
    }

    /// Rebuilds after an iteration, if that is needed or worth its price.
    pub(super) fn rebuild_if_due(&mut self) -> Result<(), LimitExceeded> {
        let rewrites = &self.settings.rewrites;
        let (work, operands) = self.price();
        let room =
            (self.meter.limits().max_nodes).saturating_mul(Limits::NODE_BYTES) / MEMORY_PARTS;
        let work_since_last = self.meter.work() - self.rebuilds.work_at_last;
        let is_affordable = work <= CHEAP_WORK.max(work_since_last / INTERVAL)
            && operands <= room / size_of::<Id>() as u64;
        // The smallest term of a class is known to its parents only after a rebuild.
        let is_useful = !rewrites.is_rsp() || self.settings.max_term_size.is_some();
        match !self.egraph.clean && (rewrites.system().is_none() || is_useful && is_affordable) {
            true => self.rebuild(),
            false => Ok(()),
        }
    }

    /// The work of a rebuild, and the operands that it may copy.
    fn price(&self) -> (u64, u64) {
        let changes = self.egraph.analysis.unions.changes.as_ref();
        let operands = changes.map_or(0, |it| it.borrow().operands_to_rehash);
        let nodes = match self.settings.rewrites.system() {
            Some(_) => self.egraph.term_count(),
            None => self.egraph.total_number_of_nodes(),
        };
        ((cost::HASH_NODE * nodes) as u64 + operands, operands)
    }

    fn rebuild(&mut self) -> Result<(), LimitExceeded> {
        // It is paid for in advance, since it cannot be stopped.
        let (work, limit) = (self.price().0, self.meter.limits().max_work);
        self.rebuilds.unpaid += work;
        if self.egraph.analysis.unions.queue.is_none() {
            self.pay_for_rebuilds()?;
        } else if self.meter.work().saturating_add(self.rebuilds.unpaid) > limit {
            return Err(LimitExceeded::Work(limit));
        }
        self.meter.check_clock()?;
        self.egraph.analysis.unions.cause = Cause::Congruence;
        match self.could_overrun() && !self.rebuilds.must_finish {
            true => self.rebuild_in_background()?,
            false => _ = self.egraph.rebuild(),
        }
        if let Some(changes) = &mut self.egraph.analysis.unions.changes {
            changes.get_mut().operands_to_rehash = 0;
        }
        self.rebuilds.work_at_last = self.meter.work();
        Account::make_room(&mut self.egraph)
    }

    /// If time runs out first, an empty e-graph is left in place of the runner's.
    fn rebuild_in_background(&mut self) -> Result<(), LimitExceeded> {
        let (hand_over, take_over) = mpsc::channel::<EGraph>();
        let (hand_back, take_back) = mpsc::channel();
        let work = move || {
            for mut egraph in take_over {
                egraph.rebuild();
                // Nobody is waiting if time has run out.
                let _ = hand_back.send(egraph);
            }
        };
        if thread::Builder::new().spawn(work).is_err() {
            self.egraph.rebuild();
            return Ok(());
        }
        // The account stays, since its meter belongs to this thread.
        let account = mem::take(&mut self.egraph.analysis.account);
        let sent = hand_over.send(mem::take(&mut self.egraph));
        sent.expect("the thread waits for the e-graph");
        loop {
            match take_back.recv_timeout(CLOCK_INTERVAL) {
                Ok(rebuilt) => {
                    self.egraph = rebuilt;
                    self.egraph.analysis.account = account;
                    return Ok(());
                }
                Err(RecvTimeoutError::Timeout) => self.meter.heed_clock(usize::MAX)?,
                Err(RecvTimeoutError::Disconnected) => unreachable!("rebuilding does not panic"),
            }
        }
    }

    fn could_overrun(&self) -> bool {
        self.meter.limits().timeout.is_some() && self.egraph.term_count() >= LARGE
    }
}

impl Drop for Runner<'_> {
    fn drop(&mut self) {
        if self.could_overrun() {
            drop(mem::take(&mut self.egraph.analysis.account));
            let egraph = mem::take(&mut self.egraph);
            // If no thread can be had, the closure is dropped here, e-graph and all.
            let _ = thread::Builder::new().spawn(move || drop(egraph));
        }
    }
}
