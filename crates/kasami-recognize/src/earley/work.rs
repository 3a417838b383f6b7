//! What the engine spends off the cached path, and what its limits allow.

use kasami_limits::{Budget, Limit, LimitError};

/// Rough costs in nanoseconds: of handling an item, of interning a list, and of a miss as such.
pub(super) const ITEM: usize = 10;
pub(super) const LIST: usize = 60;
pub(super) const MISS: usize = 150;

/// The work done off the cached path. The limits are checked after about each millisecond of it.
pub(super) type Work = kasami_limits::Work<{ 1 << 20 }>;

/// With no more memory than this, all ids fit in 30 bits.
const MOST_MEMORY: u64 = 16 << 30;
const MOST_CACHE: u64 = 1 << 30;

/// Looks at the limits if enough was done since the last look. `held` counts the cache too.
#[inline]
pub(super) fn check_if_due(
    work: &mut Work,
    budget: &Budget<'_>,
    held: impl FnOnce() -> usize,
) -> Result<(), LimitError> {
    if !work.take_check() {
        return Ok(());
    }
    ensure_memory(budget, (held() as u64).saturating_sub(cache_limit(budget)))?;
    budget.check()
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
    Err(LimitError::reached(Limit::Memory, MOST_MEMORY))
}
