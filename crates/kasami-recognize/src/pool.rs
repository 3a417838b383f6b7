//! Keeps the engines' warm caches between calls, without making threads wait for each other.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

const SHARDS: usize = 64;
/// Each open stream holds a value, and a burst of them should not be kept for ever.
const MOST_IN_A_SHARD: usize = 4;

/// Values that threads borrow. Up to [`SHARDS`] threads have a shard each.
pub(crate) struct Pool<T>(Box<[Shard<T>]>);

// A cache line pair to itself, so that neighbours do not slow each other.
#[repr(align(128))]
struct Shard<T>(Mutex<Vec<T>>);

impl<T: Default> Pool<T> {
    pub(crate) fn new() -> Self {
        Self((0..SHARDS).map(|_| Shard(Mutex::default())).collect())
    }

    pub(crate) fn take(&self) -> T {
        let kept = self.shard().pop();
        kept.unwrap_or_default()
    }

    pub(crate) fn put(&self, value: T) {
        let mut shard = self.shard();
        if shard.len() < MOST_IN_A_SHARD {
            shard.push(value);
        }
    }

    fn shard(&self) -> MutexGuard<'_, Vec<T>> {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local! {
            static SHARD: usize = THREADS.fetch_add(1, Ordering::Relaxed) % SHARDS;
        }
        self.0[SHARD.with(|&shard| shard)].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
