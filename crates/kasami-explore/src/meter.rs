//! Counts work, and looks at the limits now and then.

use std::time::Duration;

use kasami_limits::{Budget, Limit, LimitError, Limits};

/// Steps between two looks at the clock.
const STRIDE: u64 = 1 << 14;

/// The limits of one call, and a time after which it settles for what it has.
pub(crate) struct Meter<'a> {
    budget: Budget<'a>,
    patience: Option<Limits>,
    work: u64,
    next_check: u64,
    /// The last report. It is repeated at each look, so that a display stays alive in a long step.
    progress: Option<(u64, u64)>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Result<Self, LimitError> {
        let budget = Budget::new(limits);
        budget.check()?;
        Ok(Self { budget, patience: None, work: 0, next_check: STRIDE, progress: None })
    }

    /// Makes [`spend`](Self::spend) fail once `time` has passed, or with `None` only at a limit.
    pub(crate) fn set_patience(&mut self, time: Option<Duration>) {
        self.patience = time.map(|time| Limits::new().with_deadline_in(time));
    }

    /// The caller's limit behind an error, or `None` if it was only patience that ran out.
    pub(crate) fn blame(&self, error: LimitError) -> Option<LimitError> {
        if error.limit() == Some(Limit::Time) { self.budget.check().err() } else { Some(error) }
    }

    /// The steps spent so far. Unlike time, they are the same on every run.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.work += steps as u64;
        if self.work < self.next_check { Ok(()) } else { self.check() }
    }

    pub(crate) fn check(&mut self) -> Result<(), LimitError> {
        self.next_check = self.work + STRIDE;
        self.progress.inspect(|&(done, total)| self.budget.report(done, total));
        self.budget.check()?;
        self.patience.as_ref().map_or(Ok(()), |patience| Budget::new(patience).check())
    }

    /// Fails unless `count` things of `size` bytes fit in memory.
    pub(crate) fn hold(&self, count: usize, size: usize) -> Result<(), LimitError> {
        self.budget.ensure(Limit::Memory, (count as u64).saturating_mul(size as u64))
    }

    pub(crate) fn report(&mut self, done: usize, total: Option<usize>) {
        let &mut (done, total) = self.progress.insert((done as u64, total.unwrap_or(0) as u64));
        self.budget.report(done, total);
    }
}
