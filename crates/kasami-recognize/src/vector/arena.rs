//! Room for finished tiles, in huge pages where the system has them.
//!
//! With a box for each tile, a sixth of the time goes into page faults, and threads queue for the
//! kernel's lock on the address space.

use std::alloc::{Layout, alloc, dealloc};
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::Arc;

use kasami_limits::{LimitError, Meter};

use super::pages::{HUGE_PAGE, ask_for_huge_pages};

/// Stores values side by side, in chunks. A chunk is freed with the last value in it.
pub(crate) struct Arena<T> {
    /// The last chunk, with the number of values in it.
    open: Option<(Arc<Chunk<T>>, usize)>,
    /// The bytes of all chunks so far.
    total: usize,
}

/// A value in an arena.
pub(crate) struct Stored<T> {
    _chunk: Arc<Chunk<T>>,
    value: NonNull<T>,
}

/// Memory that is written once, through the one arena that made it, and then only read.
struct Chunk<T> {
    start: NonNull<T>,
    layout: Layout,
}

// SAFETY: a chunk only frees its memory, and drops no value.
unsafe impl<T> Send for Chunk<T> {}
// SAFETY: the one arena that writes to it needs `&mut self`, and writes where nothing is read.
unsafe impl<T> Sync for Chunk<T> {}
// SAFETY: it gives out only shared references, as `&T` does.
unsafe impl<T: Sync> Send for Stored<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Stored<T> {}

impl<T: Copy> Arena<T> {
    pub(crate) fn new() -> Self {
        const { assert!(0 < size_of::<T>() && size_of::<T>() <= HUGE_PAGE) };
        Self { open: None, total: 0 }
    }

    pub(crate) fn store(
        &mut self,
        value: &T,
        meter: &mut Meter<'_>,
    ) -> Result<Stored<T>, LimitError> {
        let has_room = |(chunk, count): &(Arc<Chunk<T>>, usize)| {
            (count + 1) * size_of::<T>() <= chunk.layout.size()
        };
        let (chunk, count) = match self.open.take().filter(has_room) {
            Some(open) => open,
            None => (Arc::new(self.grow(meter)?), 0),
        };
        // SAFETY: the slot is within the chunk and aligned, and has not been handed out before.
        let slot = unsafe {
            let slot = chunk.start.add(count);
            slot.copy_from_nonoverlapping(NonNull::from(value), 1);
            slot
        };
        self.open = Some((chunk.clone(), count + 1));
        Ok(Stored { _chunk: chunk, value: slot })
    }

    /// A small table takes no more than it needs, and a large one at most a page more.
    fn grow(&mut self, meter: &mut Meter<'_>) -> Result<Chunk<T>, LimitError> {
        let is_huge = self.total >= HUGE_PAGE;
        let page = Layout::from_size_align(HUGE_PAGE, HUGE_PAGE).expect("it is a power of two");
        let layout = if is_huge { page } else { Layout::new::<T>() };
        meter.charge(layout.size() as u64)?;
        // SAFETY: neither layout is empty.
        let start = NonNull::new(unsafe { alloc(layout) }).ok_or_else(|| meter.exhausted())?;
        if is_huge {
            ask_for_huge_pages(start.as_ptr(), 1);
        }
        self.total += layout.size();
        Ok(Chunk { start: start.cast(), layout })
    }
}

impl<T> Deref for Stored<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the value was written when it was stored, and its chunk stays allocated.
        unsafe { self.value.as_ref() }
    }
}

impl<T> Drop for Chunk<T> {
    fn drop(&mut self) {
        // SAFETY: it was allocated with this layout, and no value in it can be reached any more.
        unsafe { dealloc(self.start.as_ptr().cast(), self.layout) }
    }
}

#[cfg(test)]
mod tests {
    use kasami_limits::{Limit, Limits};

    use super::*;

    #[test]
    fn values_outlive_their_arena_and_pages_are_charged_first() {
        let limits = Limits::new().with(Limit::Memory, 7 << 20);
        let (mut arena, mut meter) = (Arena::new(), Meter::new(&limits, 0));
        let store = |index| arena.store(&[index; 5000], &mut meter).ok();
        let stored = Vec::from_iter((0..1000u32).map_while(store));
        drop(arena);
        // One by one up to the size of a page, and then two pages.
        assert_eq!(stored.len(), 105 + 2 * 104);
        assert!((0..).zip(&stored).all(|(index, value)| **value == [index; 5000]));
    }
}
