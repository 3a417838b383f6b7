//! Counts the work done off the cached path, and says when to look at the limits.

use kasami_limits::{Budget, Limit, LimitError, Limits};

/// Rough costs in nanoseconds: of handling an item, of interning a list, and of a miss as such.
pub(super) const ITEM: usize = 10;
pub(super) const LIST: usize = 60;
pub(super) const MISS: usize = 150;

const BETWEEN_CHECKS: u64 = 1 << 20;
/// With no more memory than this, all ids fit in 30 bits.
const MOST_MEMORY: u64 = 16 << 30;
const MOST_CACHE: u64 = 1 << 30;

#[derive(Debug, Default)]
pub(super) struct Work {
    done: u64,
    checked: u64,
}

impl Work {
    pub(super) fn done(&self) -> u64 {
        self.done
    }

    pub(super) fn add(&mut self, cost: usize) {
        self.done += cost as u64;
    }

    /// Looks at the limits if enough was done since the last look. `held` counts the cache too.
    #[inline]
    pub(super) fn check(
        &mut self,
        budget: &Budget<'_>,
        held: impl FnOnce() -> usize,
    ) -> Result<(), LimitError> {
        if self.done - self.checked < BETWEEN_CHECKS {
            return Ok(());
        }
        self.checked = self.done;
        ensure_memory(budget, (held() as u64).saturating_sub(cache_limit(budget)))?;
        budget.check()
    }
}

/// The bytes that the cache may take.
pub(super) fn cache_limit(budget: &Budget<'_>) -> u64 {
    let limits = budget.limits();
    limits.get(Limit::Cache).min(limits.get(Limit::Memory)).min(MOST_CACHE)
}

pub(super) fn ensure_memory(budget: &Budget<'_>, bytes: u64) -> Result<(), LimitError> {
    budget.ensure(Limit::Memory, bytes)?;
    if bytes <= MOST_MEMORY {
        return Ok(());
    }
    Budget::new(&Limits::new().with(Limit::Memory, MOST_MEMORY)).ensure(Limit::Memory, bytes)
}
