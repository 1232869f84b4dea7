//! Checking many small pairs in one e-graph.
//!
//! For a pair of a dozen leaves, building and freeing an e-graph costs more than the
//! rewriting. Each pair numbers its actions from zero, so pairs that have no label in
//! common still share most of their small terms. A block keeps those terms, and their
//! normal forms, from one pair to the next. A parser can [stream](TermStream) a term
//! straight into it.
//!
//! The default rules run on it as they would for `oriented`, but with their unions deferred
//! for good. A later pair's terms thus go in as written, which tells whether insertion alone
//! would have joined them.
//!
//! A verdict must not depend on the pairs before it. Those affect the order of ids, and
//! how much work and memory a pair needs, so the block answers only where neither matters:
//!
//! - The budget is ample, and a check of its own would not have run out.
//! - That check would have ended in `insertion` or `oriented`, which compare sets.
//! - If the trees differ, the witness does not hang on ids that only that check would give.
//!
//! Any other pair gets a check of its own.

mod stream;

use std::mem;
use std::sync::Mutex;
use std::time::Duration;

use egg::Id;

pub(crate) use self::stream::TermStream;
use self::stream::{MOST_NODES, Pair};
use super::checker::Checker;
use super::egraph::{Bounds, EGraph, Terms, export};
use super::normal_size::NormalSizes;
use super::runner::{Agenda, Runner};
use super::saturation::conclusion::smallest_unshared;
use super::saturation::{Saturation, Stop};
use super::strategy::Strategy;
use super::verdict::{Side, Stage, Verdict};
use crate::limits::{LimitExceeded, Limits, Meter};
use crate::tree::{Op, Tree};

/// The e-graph is renewed at this size, while it still fits the processor's caches.
const MOST_TERMS: usize = 1700;
/// The work of one pair in the block.
const MOST_WORK: u64 = 100_000;
/// Limits that no such pair could reach alone, and of which the block is a small part.
const AMPLE_WORK: u64 = 10 * MOST_WORK;
const AMPLE_NODES: u64 = 100_000;
const AMPLE_TIME: Duration = Duration::from_millis(1);

/// Gives the verdicts of a [`Checker`], faster if there are many small pairs.
pub(crate) struct BlockChecker<'c> {
    checker: &'c Checker,
    is_enabled: bool,
    /// The lock is never taken. It lets a job be `Sync`, which an e-graph is not.
    block: Mutex<Block>,
    pair: Pair,
}

/// The terms of the pairs so far, and what has been worked out for them.
struct Block {
    /// Its work is renewed for each pair.
    meter: Meter,
    egraph: EGraph,
    agenda: Agenda,
    sizes: NormalSizes,
}

impl<'c> BlockChecker<'c> {
    pub(crate) fn new(checker: &'c Checker) -> Self {
        let limits = checker.limits();
        let is_ample = limits.max_work >= AMPLE_WORK
            && limits.max_nodes >= AMPLE_NODES
            && limits.timeout.is_none_or(|it| it >= AMPLE_TIME);
        // A block has no stages to show.
        let is_logged = log::log_enabled!(log::Level::Info);
        Self {
            checker,
            is_enabled: checker.is_plain_auto() && is_ample && !is_logged,
            block: Block::new(limits).into(),
            pair: Pair::default(),
        }
    }

    /// What [`Checker::check`] gives.
    pub(crate) fn check(&mut self, left: &Tree, right: &Tree) -> Verdict {
        let verdict =
            self.check_streamed(|side, stream| stream_tree([left, right][side as usize], stream));
        verdict.unwrap_or_else(|| self.checker.check(left, right))
    }

    /// What [`Checker::check`] gives for the terms that `read` streams, or `None` if they
    /// need a check of their own. `read` says whether it has streamed that side's term.
    pub(crate) fn check_streamed(
        &mut self,
        mut read: impl FnMut(Side, &mut TermStream<'_>) -> bool,
    ) -> Option<Verdict> {
        if !self.is_enabled {
            return None;
        }
        let (block, pair) = (self.block.get_mut().ok()?, &mut self.pair);
        block.meter.renew_work();
        block.meter.check_clock().ok()?;
        pair.clear();
        let settings = Saturation::built_in(Strategy::Auto);
        let mut insert = |side| {
            let mut stream = TermStream::new(&mut block.egraph, settings.rewrites.theory(), pair);
            read(side, &mut stream).then(|| stream.finish()).flatten()
        };
        let roots = insert(Side::Left).and_then(|left| Some([left, insert(Side::Right)?]));
        let outcome = roots.map_or(Ok(None), |roots| block.decide(settings, pair, roots));
        // A run that was cut short leaves its agenda unfinished.
        if outcome.is_err() || block.egraph.term_count() >= MOST_TERMS {
            *block = Block::new(self.checker.limits());
        }
        outcome.ok()?
    }
}

fn stream_tree(tree: &Tree, stream: &mut TermStream<'_>) -> bool {
    if tree.node_count() > MOST_NODES || tree.has_shared_nodes() {
        return false;
    }
    // `None` stands for the end of a gate.
    let mut pending = Vec::with_capacity(tree.node_count());
    pending.push(Some(tree.root()));
    while let Some(next) = pending.pop() {
        match next.map(|node| (tree.op(node), tree.children(node))) {
            Some((Op::Action(action), _)) => stream.action(tree.action(action)),
            Some((Op::Gate(gate), children)) => {
                stream.open(gate);
                pending.push(None);
                pending.extend(children.iter().rev().copied().map(Some));
            }
            None => stream.close(),
        }
    }
    true
}

impl Block {
    fn new(limits: Limits) -> Self {
        // A timeout is for one pair, and the block outlasts many.
        let meter = Meter::new(limits.with_max_work(MOST_WORK).with_timeout(None));
        Self {
            egraph: EGraph::new(Bounds::new(&meter)),
            meter,
            agenda: Agenda::new(Saturation::built_in(Strategy::Auto)),
            sizes: NormalSizes::default(),
        }
    }

    fn decide(
        &mut self,
        settings: &Saturation,
        pair: &Pair,
        roots: [Id; 2],
    ) -> Result<Option<Verdict>, LimitExceeded> {
        if roots[0] == roots[1] {
            return Ok(Some(Verdict::equivalent(Stage::Insertion)));
        }
        // A check of its own counts each term once, and so finds them all the smaller.
        if !(self.sizes).are_small(&self.egraph, pair.terms.iter().copied(), pair.nodes) {
            return Ok(None);
        }

        self.agenda.restrict_to(&self.egraph, &pair.terms);
        let mut runner = Runner::resume(settings, mem::take(&mut self.egraph), &self.meter);
        runner.defer_unions();
        let stop = runner.saturate_by(Some(&mut self.agenda), &roots);
        mem::swap(&mut self.egraph, &mut runner.egraph);
        if stop? == Stop::EqualRoots {
            return Ok(Some(Verdict::equivalent(Stage::Oriented)));
        }

        // A check of its own takes the least id. There, inserted terms come first, in order.
        let Some((side, attacks)) = smallest_unshared(&self.egraph, roots)? else {
            return Ok(None);
        };
        let witness = match attacks[..] {
            [only] => Some(only),
            _ if pair.is_in_order => pair
                .terms
                .iter()
                .copied()
                .find(|term| attacks.contains(term)),
            _ => None,
        };
        let verdict = |attack| {
            let (dag, [top]) = export(&self.egraph, [attack])?;
            let attack = dag.into_tree(top, &pair.actions, &self.meter)?;
            Ok(Verdict::different(Stage::Oriented, attack, side))
        };
        witness.map(verdict).transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families::Family;

    #[test]
    fn each_verdict_is_that_of_a_check_of_its_own() {
        let (checker, family) = (Checker::new(), "small".parse::<Family>().unwrap());
        let (mut block, mut answered, mut renewals) = (BlockChecker::new(&checker), 0, 0);
        for seed in 0..2000 {
            let pair = family.pair(20, seed).unwrap();
            let trees = [&pair.left, &pair.right];
            if let Some(verdict) =
                block.check_streamed(|side, it| stream_tree(trees[side as usize], it))
            {
                assert_eq!(
                    verdict,
                    checker.check(&pair.left, &pair.right),
                    "seed {seed}"
                );
                answered += 1;
            }
            renewals += usize::from(block.block.get_mut().unwrap().egraph.is_empty());
        }
        assert!(answered > 1600 && renewals > 1, "{answered}, {renewals}");
    }

    #[test]
    fn a_pair_seen_before_still_runs_out_of_a_small_budget() {
        let [left, right] =
            ["AND(a, OR(b, c))", "OR(AND(a, b), AND(a, c))"].map(|it| it.parse().unwrap());
        let defaults = Limits::default();
        for limits in [
            defaults.with_max_work(150),
            defaults.with_max_nodes(3),
            defaults.with_timeout(Duration::ZERO),
        ] {
            let checker = Checker::new().with_limits(limits);
            let mut block = BlockChecker::new(&checker);
            for _ in 0..10 {
                assert_eq!(block.check(&left, &right).is_equivalent(), None);
            }
        }
    }
}
