//! Keeps the engines' warm caches between calls, without making threads wait for each other.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

const SHELVES: usize = 64;
/// Each open stream holds a value, and a burst of them should not be kept for ever.
const MOST_ON_A_SHELF: usize = 4;

/// Values that threads borrow. Up to [`SHELVES`] threads have a shelf each.
pub(crate) struct Pool<T>(Box<[Shelf<T>]>);

// A cache line pair to itself, so that neighbours do not slow each other.
#[repr(align(128))]
struct Shelf<T>(Mutex<Vec<T>>);

impl<T: Default> Pool<T> {
    pub(crate) fn new() -> Self {
        Self((0..SHELVES).map(|_| Shelf(Mutex::default())).collect())
    }

    pub(crate) fn take(&self) -> T {
        let kept = self.shelf().pop();
        kept.unwrap_or_default()
    }

    pub(crate) fn put(&self, value: T) {
        let mut shelf = self.shelf();
        if shelf.len() < MOST_ON_A_SHELF {
            shelf.push(value);
        }
    }

    fn shelf(&self) -> MutexGuard<'_, Vec<T>> {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local! {
            static SHELF: usize = THREADS.fetch_add(1, Ordering::Relaxed) % SHELVES;
        }
        self.0[SHELF.with(|&shelf| shelf)].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
