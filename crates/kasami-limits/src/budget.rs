//! The limits as one running call sees them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use crate::{Limit, LimitError, Limits};

/// The limits of one running call. Threads may share it.
#[derive(Debug)]
pub struct Budget<'a> {
    limits: &'a Limits,
    // Set at the first check, so that a short call never reads the clock.
    started: OnceLock<Duration>,
    held: AtomicU64,
    stopped: OnceLock<LimitError>,
}

impl<'a> Budget<'a> {
    /// Starts a call.
    pub fn new(limits: &'a Limits) -> Self {
        Self::holding(limits, 0)
    }

    /// Starts a call for which `held` bytes are in use already.
    pub(crate) fn holding(limits: &'a Limits, held: u64) -> Self {
        Self { limits, started: OnceLock::new(), held: held.into(), stopped: OnceLock::new() }
    }

    /// Runs a part of the call that frees its memory when it ends. The part goes on with the
    /// call's time, and to [`stop`](Self::stop) it does not stop the call.
    pub fn part<T>(&self, run: impl FnOnce(&Self) -> T) -> T {
        let part =
            Self { started: self.started.clone(), ..Self::holding(self.limits, self.held()) };
        let result = run(&part);
        if let Some(&started) = part.started.get() {
            _ = self.started.set(started);
        }
        result
    }

    /// The limits that the call runs under.
    pub fn limits(&self) -> &'a Limits {
        self.limits
    }

    /// Fails if `needed` passes `limit`. Ask before spending.
    pub fn ensure(&self, limit: Limit, needed: u64) -> Result<(), LimitError> {
        let allowed = self.limits.get(limit);
        if needed > allowed { Err(LimitError::reached(limit, allowed)) } else { Ok(()) }
    }

    /// Fails unless `count` things of `size` bytes each fit in the memory limit.
    pub fn ensure_room(&self, count: usize, size: usize) -> Result<(), LimitError> {
        self.ensure(Limit::Memory, (count as u64).saturating_mul(size as u64))
    }

    /// The bytes charged, on all threads together.
    pub fn held(&self) -> u64 {
        self.held.load(Relaxed)
    }

    /// Pays for `bytes` that are about to be allocated.
    pub fn charge(&self, bytes: u64) -> Result<(), LimitError> {
        let allowed = self.limits.get(Limit::Memory);
        let add = |held: u64| held.checked_add(bytes).filter(|&needed| needed <= allowed);
        match self.held.try_update(Relaxed, Relaxed, add) {
            Ok(_) => Ok(()),
            Err(_) => Err(LimitError::reached(Limit::Memory, allowed)),
        }
    }

    /// Takes back a charge.
    pub fn refund(&self, bytes: u64) {
        self.held.fetch_sub(bytes, Relaxed);
    }

    /// Makes the next check of every thread fail. The first `error` given is the one that counts.
    pub fn stop(&self, error: LimitError) {
        _ = self.stopped.set(error);
    }

    /// The error that the call was stopped with.
    pub fn stopped(&self) -> Option<LimitError> {
        self.stopped.get().cloned()
    }

    /// The time on the clock of the limits.
    pub fn now(&self) -> Duration {
        self.limits.clock.now()
    }

    /// Fails if the call is out of time or cancelled. It reads the clock: keep it out of inner loops.
    pub fn check(&self) -> Result<(), LimitError> {
        if let Some(error) = self.stopped() {
            return Err(error);
        }
        if self.limits.cancel.as_ref().is_some_and(|cancel| cancel.is_cancelled()) {
            return Err(LimitError::cancelled());
        }
        let now = self.now();
        if self.limits.deadline.is_some_and(|deadline| now >= deadline) {
            return self.ensure(Limit::Time, u64::MAX);
        }
        self.ensure(Limit::Time, self.millis_until(now))
    }

    fn millis_until(&self, now: Duration) -> u64 {
        now.saturating_sub(*self.started.get_or_init(|| now)).as_millis() as u64
    }

    /// Makes room for `more` elements in `table`, if the memory limit and the system allow it.
    pub fn reserve<T>(&self, table: &mut Vec<T>, more: usize) -> Result<(), LimitError> {
        self.ensure_room(table.len().saturating_add(more), size_of::<T>())?;
        let grown = table.try_reserve(more).or_else(|_| table.try_reserve_exact(more));
        grown.map_err(|_| LimitError::reached(Limit::Memory, size_of_val(&table[..]) as u64))
    }

    /// Limits for a part of this call that gets `time` at most, and no more than the call has left.
    pub fn limits_within(&self, time: Duration) -> Limits {
        let spent = self.millis_until(self.now());
        let left = self.limits.get(Limit::Time).saturating_sub(spent);
        let wanted = u64::try_from(time.as_millis()).unwrap_or(u64::MAX);
        self.limits.clone().with(Limit::Time, wanted.min(left))
    }

    /// Tells the caller how far the call has come. A `total` of 0 means unknown.
    pub fn report(&self, done: u64, total: u64) {
        if let Some(report) = &self.limits.progress {
            report(done, total);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Cancel;

    #[test]
    fn a_limit_allows_its_own_value() {
        let limits = Limits::new().with(Limit::Memory, 3 << 20);
        let budget = Budget::new(&limits);
        assert_eq!(budget.ensure(Limit::Memory, 3 << 20), Ok(()));
        let error = budget.ensure(Limit::Memory, (3 << 20) + 1).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Memory));
        assert_eq!(error.to_string(), "the memory limit of 3 MiB was reached");
    }

    #[test]
    fn a_deadline_and_a_switch_stop_a_call() {
        let late = Limits::new().with_deadline_in(Duration::ZERO);
        assert_eq!(Budget::new(&late).check().unwrap_err().limit(), Some(Limit::Time));

        let cancel = Cancel::new();
        let limits = Limits::new().with_cancel(cancel.clone());
        assert_eq!(Budget::new(&limits).check(), Ok(()));
        cancel.cancel();
        assert!(Budget::new(&limits).check().unwrap_err().is_cancelled());
    }
}
