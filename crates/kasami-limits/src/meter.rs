//! Charges work and memory to a budget.

use std::time::Duration;

use crate::{Budget, Limit, LimitError, Limits, Work};

/// The most elements in one table, so that 32-bit indices leave a bit free.
pub const MAX_LEN: usize = i32::MAX as usize;

/// One thread's means of spending a [`Budget`]. It grows tables only within the memory limit, and
/// looks at the clock now and then.
pub struct Meter<'a> {
    budget: Source<'a>,
    /// A unit is a few nanoseconds, so checks are well under a millisecond apart.
    work: Work<{ 1 << 14 }>,
    promised: u64,
    /// The time on the clock at which the call settles for what it has.
    patience: Option<Duration>,
    /// The work at which a [`trial`](Self::trial) ends.
    end_of_trial: u64,
    /// It is reported at each check, so that a display stays alive in a long step.
    progress: Option<(u64, u64)>,
}

enum Source<'a> {
    Own(Budget<'a>),
    Shared(&'a Budget<'a>),
}

impl<'a> Meter<'a> {
    /// Starts a call for which `held` bytes are in use already.
    pub fn new(limits: &'a Limits, held: u64) -> Self {
        Self::of(Source::Own(Budget::holding(limits, held)))
    }

    /// Starts a call, unless it is cancelled or past its deadline already.
    pub fn checked(limits: &'a Limits) -> Result<Self, LimitError> {
        let meter = Self::new(limits, 0);
        meter.check()?;
        Ok(meter)
    }

    /// A meter for one pass or one thread of a call. All of them share its time and memory.
    pub fn within(budget: &'a Budget<'a>) -> Self {
        Self::of(Source::Shared(budget))
    }

    fn of(budget: Source<'a>) -> Self {
        Self {
            budget,
            work: Work::default(),
            promised: 0,
            patience: None,
            end_of_trial: u64::MAX,
            progress: None,
        }
    }

    /// The budget that this meter spends.
    #[inline]
    pub fn budget(&self) -> &Budget<'a> {
        match &self.budget {
            Source::Own(budget) => budget,
            Source::Shared(budget) => budget,
        }
    }
}

/// Work and time.
impl Meter<'_> {
    /// Counts one small step of work.
    #[inline(always)]
    pub fn tick(&mut self) -> Result<(), LimitError> {
        self.spend(1)
    }

    /// Counts so many small steps of work.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> Result<(), LimitError> {
        self.work.add(work);
        if self.work.take_check() { self.check() } else { Ok(()) }
    }

    /// The work so far. Unlike time, it is the same on every run.
    pub fn work(&self) -> u64 {
        self.work.done()
    }

    /// Looks at the clock now.
    #[cold]
    pub fn check(&self) -> Result<(), LimitError> {
        let budget = self.budget();
        self.progress.inspect(|&(done, total)| budget.report(done, total));
        budget.check()?;
        match self.patience {
            Some(end) if budget.now() >= end => Err(LimitError::reached(Limit::Time, 0)),
            _ if self.work() >= self.end_of_trial => Err(LimitError::reached(Limit::Time, 0)),
            _ => Ok(()),
        }
    }

    /// Runs a job, and gives `None` if that takes more than about so much `work`.
    pub fn trial<T>(
        &mut self,
        work: u64,
        job: impl FnOnce(&mut Self) -> Result<T, LimitError>,
    ) -> Result<Option<T>, LimitError> {
        let end = self.work().saturating_add(work);
        let outer = std::mem::replace(&mut self.end_of_trial, end);
        let outcome = job(self);
        self.end_of_trial = outer;
        match outcome {
            Err(_) if self.work() >= end => self.check().map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    /// Makes a check fail once `time` has passed, or with `None` only at a limit.
    pub fn set_patience(&mut self, time: Option<Duration>) {
        self.patience = time.map(|time| self.budget().now().saturating_add(time));
    }

    /// The caller's limit behind an error, or `None` if it was only patience that ran out.
    pub fn blame(&self, error: LimitError) -> Option<LimitError> {
        if error.limit() == Some(Limit::Time) { self.budget().check().err() } else { Some(error) }
    }

    /// Sets the progress that the following checks report. A `total` of 0 means unknown.
    pub fn set_progress(&mut self, done: u64, total: u64) {
        self.progress = Some((done, total));
    }

    /// Reports progress now, and at the following checks.
    pub fn report(&mut self, done: usize, total: Option<usize>) {
        let (done, total) = (done as u64, total.unwrap_or(0) as u64);
        self.set_progress(done, total);
        self.budget().report(done, total);
    }

    /// Counts symbols that are about to be made, all of which must fit in one normal form.
    pub fn promise(&mut self, symbols: usize) -> Result<(), LimitError> {
        self.promised = self.promised.saturating_add(symbols as u64);
        self.budget().ensure(Limit::NormalFormSize, self.promised)?;
        self.spend(symbols.min(u32::MAX as usize))
    }
}

/// Memory.
impl Meter<'_> {
    /// The bytes charged to the budget.
    pub fn held(&self) -> u64 {
        self.budget().held()
    }

    /// Fails unless there is room for `bytes` more.
    pub fn afford(&self, bytes: u64) -> Result<(), LimitError> {
        self.budget().ensure(Limit::Memory, self.held().saturating_add(bytes))
    }

    /// Fails unless there is room for `count` more things of `size` bytes.
    pub fn ensure_room(&self, count: usize, size: usize) -> Result<(), LimitError> {
        self.afford((count as u64).saturating_mul(size as u64))
    }

    /// Pays for `bytes` that are about to be allocated.
    pub fn charge(&mut self, bytes: u64) -> Result<(), LimitError> {
        self.budget().charge(bytes)
    }

    /// Takes back a charge.
    pub fn refund(&mut self, bytes: u64) {
        self.budget().refund(bytes);
    }

    /// Drops a table that this meter grew.
    pub fn release<T>(&mut self, table: Vec<T>) {
        self.refund(bytes_of(&table));
    }

    /// Appends to a table, and returns the new element's index.
    #[inline]
    pub fn push<T>(&mut self, table: &mut Vec<T>, value: T) -> Result<u32, LimitError> {
        let index = table.len();
        if index == table.capacity() {
            // Spare capacity counts against the limit, so a large table grows in smaller steps.
            self.reserve(table, index.clamp(16, 1 << 16).max(index / 4))?;
        }
        table.push(value);
        Ok(index as u32)
    }

    /// A table of `len` equal elements.
    pub fn filled<T: Clone>(&mut self, len: usize, value: T) -> Result<Vec<T>, LimitError> {
        let mut table = Vec::new();
        self.reserve(&mut table, len)?;
        table.resize(len, value);
        Ok(table)
    }

    /// Makes room for `more` elements in a table that is full.
    #[cold]
    pub fn reserve<T>(&mut self, table: &mut Vec<T>, more: usize) -> Result<(), LimitError> {
        self.charge((more as u64).saturating_mul(size_of::<T>() as u64))?;
        if table.len().saturating_add(more) > MAX_LEN || table.try_reserve_exact(more).is_err() {
            return Err(self.exhausted());
        }
        Ok(())
    }

    /// The error for what neither the system nor 32-bit indices can hold, whatever the limit is.
    pub fn exhausted(&self) -> LimitError {
        LimitError::reached(Limit::Memory, self.held())
    }
}

/// The memory that a table takes.
pub fn bytes_of<T>(table: &Vec<T>) -> u64 {
    (table.capacity() * size_of::<T>()) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn meters_within_one_budget_share_its_memory_and_its_end() {
        let limits = Limits::new().with(Limit::Memory, 1000);
        let budget = Budget::new(&limits);
        let (mut first, mut second) = (Meter::within(&budget), Meter::within(&budget));
        let table = first.filled(150, 0u32).unwrap();
        assert_eq!(second.charge(401).unwrap_err().limit(), Some(Limit::Memory));
        first.release(table);
        assert_eq!((second.charge(1000), budget.held()), (Ok(()), 1000));

        budget.stop(first.exhausted());
        assert_eq!(second.spend(1 << 20), Err(first.exhausted()));
    }

    #[test]
    fn a_trial_ends_its_job_and_not_the_call() {
        let limits = Limits::new();
        let mut meter = Meter::new(&limits, 0);
        assert_eq!(meter.trial(1 << 20, |meter| meter.spend(1 << 19)), Ok(Some(())));
        assert_eq!(meter.trial(1 << 20, |meter| meter.spend(1 << 21)), Ok(None));
        assert_eq!(meter.spend(1 << 22), Ok(()));
        let too_much = meter.trial(1 << 20, |meter| meter.charge(u64::MAX));
        assert_eq!(too_much.unwrap_err().limit(), Some(Limit::Memory));
    }

    #[test]
    fn lost_patience_is_not_the_fault_of_a_limit() {
        let limits = Limits::new();
        let mut meter = Meter::new(&limits, 0);
        meter.set_patience(Some(Duration::ZERO));
        assert_eq!(meter.blame(meter.check().unwrap_err()), None);
    }
}
