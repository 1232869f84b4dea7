//! Counting work and memory against a budget.

use std::cell::Cell;
use std::cmp::Ordering;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::{self, AtomicU64};
use std::time::Instant;

use super::budget::{Interrupt, LimitExceeded, Limits};

/// Whatever the budget, no table may outgrow its 32-bit ids.
const MOST_BYTES: u64 = 30 << 30;
/// Steps between two looks at the clock.
const CLOCK_INTERVAL: u64 = 1 << 14;
/// The steps counted for one item in one round of sorting.
const SORT_STEPS: usize = 4;

/// Counts work and memory against [`Limits`], from the moment it is made.
///
/// A clone starts from the same counts, and then counts for itself.
#[derive(Debug)]
pub struct Meter {
    limits: Limits,
    deadline: Option<Instant>,
    max_bytes: u64,
    counts: Arc<Counts>,
    /// Two threads that counted at once would lose steps, so a meter is not `Sync`.
    one_thread: PhantomData<Cell<()>>,
}

#[derive(Clone, Debug, Default)]
struct Counts {
    work: Count,
    /// The work limit, or less while a stage runs on an allowance.
    work_ceiling: Count,
    next_clock_check: Count,
    bytes: Count,
}

/// A `Cell` that leaves an `Arc` around it free to move to another thread.
#[derive(Debug, Default)]
struct Count(AtomicU64);

impl Count {
    #[inline]
    fn get(&self) -> u64 {
        self.0.load(atomic::Ordering::Relaxed)
    }

    #[inline]
    fn set(&self, value: u64) {
        self.0.store(value, atomic::Ordering::Relaxed);
    }
}

impl Clone for Count {
    fn clone(&self) -> Self {
        Self(self.get().into())
    }
}

impl Clone for Meter {
    fn clone(&self) -> Self {
        let counts = Arc::new(Counts::clone(&self.counts));
        Self { counts, ..*self }
    }
}

impl Meter {
    /// Starts the clock.
    pub fn new(limits: Limits) -> Self {
        let max_bytes = limits.max_nodes.saturating_mul(Limits::NODE_BYTES);
        let counts = Counts::default();
        counts.work_ceiling.set(limits.max_work);
        Self {
            limits,
            deadline: limits.timeout.and_then(|t| Instant::now().checked_add(t)),
            max_bytes: max_bytes.min(MOST_BYTES),
            counts: Arc::new(counts),
            one_thread: PhantomData,
        }
    }

    /// A second handle on the same counts. egg gives a rewrite nothing but the
    /// e-graph, which therefore has to own its meter.
    pub(crate) fn share(&self) -> Self {
        let counts = Arc::clone(&self.counts);
        Self { counts, ..*self }
    }

    /// The limits that this meter enforces.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// The steps counted so far.
    pub fn work(&self) -> u64 {
        self.counts.work.get()
    }

    /// Counts `steps` of work.
    ///
    /// # Errors
    ///
    /// If the work limit or the timeout has passed.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), LimitExceeded> {
        let work = self.counts.work.get().saturating_add(steps as u64);
        self.counts.work.set(work);
        if work > self.counts.work_ceiling.get() {
            return Err(LimitExceeded::Work(self.limits.max_work));
        }
        if work >= self.counts.next_clock_check.get() {
            self.check_clock()?;
        }
        Ok(())
    }

    /// Counts `bytes` of memory as held.
    ///
    /// # Errors
    ///
    /// If that would pass the memory limit.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<(), LimitExceeded> {
        let held = self.counts.bytes.get().saturating_add(bytes as u64);
        if held > self.max_bytes {
            return Err(LimitExceeded::Nodes(self.limits.max_nodes));
        }
        self.counts.bytes.set(held);
        Ok(())
    }

    /// Counts `bytes` that were held as free again.
    pub(crate) fn release(&self, bytes: u64) {
        let held = &self.counts.bytes;
        held.set(held.get().saturating_sub(bytes));
    }

    /// For steps that were counted in advance: only the timeout applies.
    pub(crate) fn heed_clock(&self, steps: usize) -> Result<(), LimitExceeded> {
        let next = &self.counts.next_clock_check;
        next.set(next.get().saturating_sub(steps as u64));
        self.spend(0)
    }

    /// Starts counting work afresh. The clock and the memory held go on.
    pub(crate) fn renew_work(&self) {
        let next = &self.counts.next_clock_check;
        next.set(next.get().saturating_sub(self.work()));
        self.counts.work.set(0);
    }

    pub(crate) fn work_left(&self) -> u64 {
        self.counts
            .work_ceiling
            .get()
            .saturating_sub(self.counts.work.get())
    }

    /// Runs `stage` on at most `allowance` steps. Gives `None` if it ran out of
    /// those or of memory, and an error only if no other stage could go on.
    pub(crate) fn attempt<T>(
        &self,
        allowance: u64,
        stage: impl FnOnce() -> Result<T, LimitExceeded>,
    ) -> Result<Option<T>, LimitExceeded> {
        let outer = self.counts.work_ceiling.get();
        let inner = self.counts.work.get().saturating_add(allowance);
        self.counts.work_ceiling.set(inner.min(outer));
        let result = stage();
        self.counts.work_ceiling.set(outer);
        match result {
            Ok(value) => Ok(Some(value)),
            Err(_) => self.spend(0).map(|()| None),
        }
    }

    /// Sorts in runs and then merges them, to heed the clock in between.
    pub(crate) fn sort<T>(
        &self,
        items: &mut [T],
        compare: impl Fn(&T, &T) -> Ordering,
    ) -> Result<(), LimitExceeded> {
        let mut run_length = CLOCK_INTERVAL as usize;
        loop {
            for run in items.chunks_mut(run_length) {
                self.spend(SORT_STEPS * run.len())?;
                run.sort_by(&compare);
            }
            if run_length >= items.len() {
                return Ok(());
            }
            run_length *= 4;
        }
    }

    #[cold]
    pub(crate) fn check_clock(&self) -> Result<(), LimitExceeded> {
        if let Some(Interrupt(flag)) = self.limits.interrupt
            && flag.load(atomic::Ordering::Relaxed)
        {
            return Err(LimitExceeded::Interrupted);
        }
        if let (Some(deadline), Some(timeout)) = (self.deadline, self.limits.timeout)
            && Instant::now() >= deadline
        {
            return Err(LimitExceeded::Time(timeout));
        }
        let next = self.counts.work.get().saturating_add(CLOCK_INTERVAL);
        self.counts.next_clock_check.set(next);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;
    use std::time::Duration;

    use super::*;

    #[test]
    fn an_allowance_ends_the_stage_but_not_the_question() {
        let meter = Meter::new(Limits::default().with_max_work(100));
        assert_eq!(meter.attempt(10, || meter.spend(10)), Ok(Some(())));
        assert_eq!(meter.attempt(10, || meter.spend(11)), Ok(None));
        assert_eq!(
            meter.attempt(500, || meter.spend(90)),
            Err(LimitExceeded::Work(100))
        );
    }

    #[test]
    fn a_shared_meter_counts_with_its_original_and_a_clone_does_not() {
        let meter = Meter::new(Limits::default());
        meter.share().spend(3).unwrap();
        let clone = meter.clone();
        clone.spend(4).unwrap();
        assert_eq!((meter.work(), clone.work()), (3, 7));
    }

    #[test]
    fn a_timeout_ends_every_stage() {
        let meter = Meter::new(Limits::default().with_timeout(Duration::ZERO));
        assert_eq!(
            meter.attempt(10, || meter.spend(1)),
            Err(LimitExceeded::Time(Duration::ZERO))
        );
    }

    #[test]
    fn an_interrupt_ends_every_stage() {
        static FLAG: AtomicBool = AtomicBool::new(false);
        let meter = Meter::new(Limits::default().with_interrupt(&FLAG));
        let interval = CLOCK_INTERVAL as usize;
        assert_eq!(meter.spend(interval), Ok(()));
        FLAG.store(true, atomic::Ordering::Relaxed);
        assert_eq!(
            meter.attempt(u64::MAX, || meter.spend(interval)),
            Err(LimitExceeded::Interrupted)
        );
    }
}
