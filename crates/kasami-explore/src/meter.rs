//! Counts work, and looks at the limits now and then.

use std::time::Duration;

use kasami_limits::{Budget, Limit, LimitError, Limits, Work};

/// The limits of one call, and a time after which it settles for what it has.
pub(crate) struct Meter<'a> {
    budget: Budget<'a>,
    patience: Option<Limits>,
    work: Work<{ 1 << 14 }>,
    /// The last report. It is repeated at each look, so that a display stays alive in a long step.
    progress: Option<(u64, u64)>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Result<Self, LimitError> {
        let budget = Budget::new(limits);
        budget.check()?;
        Ok(Self { budget, patience: None, work: Work::default(), progress: None })
    }

    /// Makes [`spend`](Self::spend) fail once `time` has passed, or with `None` only at a limit.
    pub(crate) fn set_patience(&mut self, time: Option<Duration>) {
        self.patience = time.map(|time| Limits::new().with_deadline_in(time));
    }

    /// The caller's limit behind an error, or `None` if it was only patience that ran out.
    pub(crate) fn blame(&self, error: LimitError) -> Option<LimitError> {
        if error.limit() == Some(Limit::Time) { self.budget.check().err() } else { Some(error) }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work.done()
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<(), LimitError> {
        self.work.add(work);
        if self.work.take_check() { self.check() } else { Ok(()) }
    }

    pub(crate) fn check(&self) -> Result<(), LimitError> {
        self.progress.inspect(|&(done, total)| self.budget.report(done, total));
        self.budget.check()?;
        self.patience.as_ref().map_or(Ok(()), |patience| Budget::new(patience).check())
    }

    pub(crate) fn budget(&self) -> &Budget<'a> {
        &self.budget
    }

    /// Fails unless `count` things of `size` bytes fit in memory.
    pub(crate) fn ensure_room(&self, count: usize, size: usize) -> Result<(), LimitError> {
        self.budget.ensure_room(count, size)
    }

    pub(crate) fn report(&mut self, done: usize, total: Option<usize>) {
        let &mut (done, total) = self.progress.insert((done as u64, total.unwrap_or(0) as u64));
        self.budget.report(done, total);
    }
}
