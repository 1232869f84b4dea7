//! Work on whole corpora: pairs in bulk, and equivalence classes.
//!
//! Each method of [`Batch`] takes an iterator of items of any type, a function that loads an item's
//! trees, and a function that receives the results. Loading and deciding run
//! in parallel; results arrive in input order, each as soon as it is due, and
//! do not depend on the number of jobs. An item that fails to load, or uses up
//! its budget, affects no other.

mod key;
mod ledger;
mod member;
mod ordered;
mod packed;
mod placement;

use std::num::NonZeroUsize;

use crate::{Checker, Tree, Verdict};
pub use key::Key;
use ledger::Ledger;
use member::Firsts;
pub use placement::{Doubt, Membership, Placement};

/// Runs a [`Checker`] over many items, each with the checker's full budget.
#[derive(Clone, Debug)]
pub struct Batch {
    checker: Checker,
    jobs: NonZeroUsize,
}

impl Batch {
    /// A batch that runs on the calling thread alone.
    pub fn new(checker: Checker) -> Self {
        let jobs = NonZeroUsize::MIN;
        Self { checker, jobs }
    }

    /// Works on up to `jobs` items at once. The calling thread is one job; the
    /// others are threads that end before the call returns.
    #[must_use]
    pub fn with_jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs, ..self }
    }

    /// Checks pairs of trees, in memory that does not grow with their number.
    ///
    /// `load` turns an item into a tag of your choice and two trees. `report`
    /// gets the tag with the verdict, or the error of `load`.
    ///
    /// # Errors
    ///
    /// The first error of `report`, which ends the run.
    ///
    /// # Example
    ///
    /// ```
    /// use std::io::Write;
    /// use sandeq::{Checker, Verdict, batch::Batch};
    ///
    /// let pairs = [("p1", "AND(a, b)", "AND(b, a)"), ("p2", "AND(a", "a")];
    /// let mut out = Vec::new();
    /// Batch::new(Checker::new()).pairs(
    ///     pairs,
    ///     |(id, left, right)| match (left.parse(), right.parse()) {
    ///         (Ok(left), Ok(right)) => Ok((id, left, right)),
    ///         _ => Err(id),
    ///     },
    ///     |result| match result {
    ///         Ok((id, Verdict::Equivalent { .. })) => writeln!(out, "{id} equivalent"),
    ///         Ok((id, _)) => writeln!(out, "{id} different or undecided"),
    ///         Err(id) => writeln!(out, "{id} unreadable"),
    ///     },
    /// )?;
    /// assert_eq!(out, b"p1 equivalent\np2 unreadable\n");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn pairs<Item, Tag: Send, Unread: Send, Stop: Send>(
        &self,
        items: impl IntoIterator<Item = Item, IntoIter: Send>,
        load: impl Fn(Item) -> Result<(Tag, Tree, Tree), Unread> + Sync,
        report: impl FnMut(Result<(Tag, Verdict), Unread>) -> Result<(), Stop> + Send,
    ) -> Result<(), Stop> {
        let check = |(tag, left, right)| (tag, self.checker.check(&left, &right));
        let work = |_, item| load(item).map(check);
        ordered::map(self.jobs, items.into_iter(), work, report)
    }

    /// Computes the [`Key`] of each tree, in memory that does not grow with
    /// their number. `load` and `report` are as for [`classes`](Self::classes).
    ///
    /// # Errors
    ///
    /// The first error of `report`, which ends the run.
    pub fn keys<Item, Tag: Send, Unread: Send, Stop: Send>(
        &self,
        items: impl IntoIterator<Item = Item, IntoIter: Send>,
        load: impl Fn(Item) -> Result<(Tag, Tree), Unread> + Sync,
        report: impl FnMut(Result<(Tag, Key), Unread>) -> Result<(), Stop> + Send,
    ) -> Result<(), Stop> {
        let work = |_, item| load(item).map(|(tag, tree)| (tag, Key::of(&tree)));
        ordered::map(self.jobs, items.into_iter(), work, report)
    }

    /// Sorts trees into equivalence classes, keeping one packed tree a class.
    ///
    /// A tree is compared only with earlier ones of the same [`Key`], and
    /// joins a class only when the checker finds them equivalent. `load` turns
    /// an item into a tag of your choice and a tree. `report` gets the tag
    /// with the tree's place, or the error of `load`.
    ///
    /// # Errors
    ///
    /// The first error of `report`, which ends the run.
    ///
    /// # Example
    ///
    /// ```
    /// use sandeq::Checker;
    /// use sandeq::batch::{Batch, Membership::Class};
    ///
    /// let mut classes = Vec::new();
    /// Batch::new(Checker::new()).classes(
    ///     ["OR(a, b)", "AND(a, b)", "OR(b, a, b)"],
    ///     |term| term.parse().map(|tree| (term, tree)),
    ///     |result| result.map(|(_, placement)| classes.push(placement.membership)),
    /// )?;
    /// assert!(matches!(classes[..], [Class(1), Class(2), Class(1)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn classes<Item, Tag: Send, Unread: Send, Stop: Send>(
        &self,
        items: impl IntoIterator<Item = Item, IntoIter: Send>,
        load: impl Fn(Item) -> Result<(Tag, Tree), Unread> + Sync,
        mut report: impl FnMut(Result<(Tag, Placement), Unread>) -> Result<(), Stop> + Send,
    ) -> Result<(), Stop> {
        let firsts = Firsts::new(&self.checker);
        let mut ledger = Ledger::new(&self.checker);
        ordered::map(
            self.jobs,
            items.into_iter(),
            |position, item| load(item).map(|(tag, tree)| (tag, firsts.admit(position, &tree))),
            |result| report(result.map(|(tag, arrival)| (tag, ledger.place(arrival)))),
        )
    }
}
