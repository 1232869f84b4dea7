//! What one job of a batch works with.

use super::grade::Grade;
use crate::changes::{Counting, Reviewer};
use crate::engine::{BlockChecker, TermStream};
use crate::format::Document;
use crate::format::term::{self, Part};
use crate::labels::Labels;
use crate::{Checker, Tree, Verdict};

/// Parsing stops here, since the engine takes no larger term as a stream.
const MOST_STREAMED_NODES: usize = 256;

/// Checks pair after pair on one thread, for [`Batch::map`](super::Batch::map).
///
/// Small pairs share an e-graph, which saves time and changes no verdict or witness.
pub struct Job<'a> {
    block: BlockChecker<'a>,
    checker: &'a Checker,
    labels: &'a Labels,
}

impl<'a> Job<'a> {
    pub(super) fn new(checker: &'a Checker, labels: &'a Labels) -> Self {
        let block = BlockChecker::new(checker);
        Self {
            block,
            checker,
            labels,
        }
    }

    /// What the batch's checker says of the trees, under the batch's labels.
    pub fn check(&mut self, left: &Tree, right: &Tree) -> Verdict {
        if self.labels.is_identity() {
            return self.block.check(left, right);
        }
        let [left, right] = self.labels.unified([left, right]);
        self.block.check(&left, &right)
    }

    /// A short cut for [`check`](Self::check) that parses two terms straight into the e-graph.
    ///
    /// It serves most small pairs. On `None`, read the terms as usual and call `check`:
    /// they may be large, malformed, worth a warning, or have countermeasures.
    pub fn try_check_terms(&mut self, left: &str, right: &str) -> Option<Verdict> {
        if !self.labels.is_identity() {
            return None;
        }
        self.block
            .check_streamed(|side, into| stream([left, right][side as usize], into))
    }

    /// The verdict, and how much the documents differ, on one budget.
    pub fn grade(&self, left: &Document, right: &Document) -> Grade {
        let reviewer = Reviewer::new(self.checker.clone()).with_labels(self.labels.clone());
        let reviewer = reviewer.with_counting(Counting::Always).with_examples(0);
        reviewer.review(left, right).into()
    }
}

impl std::fmt::Debug for Job<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Job").finish_non_exhaustive()
    }
}

fn stream(text: &str, into: &mut TermStream<'_>) -> bool {
    term::stream_plain(text, MOST_STREAMED_NODES, |part| match part {
        Part::Action(action) => into.action(action),
        Part::Open(gate) => into.open(gate),
        Part::Close => into.close(),
    })
}
