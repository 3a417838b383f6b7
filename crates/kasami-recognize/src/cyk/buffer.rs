//! Containers that are charged to the memory limit before they grow.

use std::ops::{Deref, DerefMut};

use hashbrown::HashTable;
use kasami_limits::{LimitError, MAX_LEN, Meter};

/// Up to this size, a buffer reserves several times the addresses that it needs.
const AMPLE_BYTES: usize = 32 << 20;

/// A vector that grows only within the memory limit.
///
/// A run pays for the room that it asks for, whether or not an earlier run has left that room
/// allocated. So what an input costs does not depend on the inputs before it.
pub(super) struct Buffer<T> {
    items: Vec<T>,
    paid: usize,
}

impl<T> Buffer<T> {
    /// Starts a run, empty.
    pub(super) fn reset(&mut self) {
        self.items.clear();
        self.paid = 0;
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.items.clear();
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    /// The elements in a range that [`append`](Self::append) gave.
    #[inline(always)]
    pub(super) fn part(&self, (from, to): (u32, u32)) -> &[T] {
        &self.items[from as usize..to as usize]
    }

    /// Appends an element, and returns its index.
    #[inline(always)]
    pub(super) fn push(&mut self, item: T, meter: &Meter<'_>) -> Result<u32, LimitError> {
        let index = self.items.len();
        if index == self.paid {
            self.grow(index + 1, meter)?;
        }
        self.items.push(item);
        Ok(index as u32)
    }

    #[cold]
    fn grow(&mut self, len: usize, meter: &Meter<'_>) -> Result<(), LimitError> {
        // Spare room counts against the limit, so a large buffer grows in smaller steps.
        let step = self.paid.min((1 << 20) / size_of::<T>()).max(self.paid / 4).max(16);
        let room = len.max(self.paid + step);
        let bytes = (room - self.paid).min(MAX_LEN) as u64 * size_of::<T>() as u64;
        meter.budget().charge(bytes)?;
        // Addresses cost nothing until they are written to, but each move touches new pages.
        let spare = room.saturating_mul(3).min((AMPLE_BYTES / size_of::<T>()).max(room / 2));
        let (more, is_allocated) = (room - self.items.len(), room <= self.items.capacity());
        let mut reserve = |more| self.items.try_reserve_exact(more).is_ok();
        if room > MAX_LEN || !(is_allocated || reserve(more + spare) || reserve(more)) {
            return Err(exhausted(bytes, meter));
        }
        self.paid = room;
        Ok(())
    }
}

impl<T: Clone> Buffer<T> {
    /// Appends `count` equal elements.
    pub(super) fn extend(
        &mut self,
        count: usize,
        item: T,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let len = self.items.len().saturating_add(count);
        if len > self.paid {
            self.grow(len, meter)?;
        }
        self.items.resize(len, item);
        Ok(())
    }

    /// Appends `items`, and returns where they begin and end.
    pub(super) fn append(
        &mut self,
        items: &[T],
        meter: &Meter<'_>,
    ) -> Result<(u32, u32), LimitError> {
        let (from, to) = (self.items.len(), self.items.len() + items.len());
        if to > self.paid {
            self.grow(to, meter)?;
        }
        self.items.extend_from_slice(items);
        Ok((from as u32, to as u32))
    }

    /// Starts a run with `len` equal elements.
    pub(super) fn renew(
        &mut self,
        len: usize,
        item: T,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        self.reset();
        self.extend(len, item, meter)
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self { items: Vec::new(), paid: 0 }
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

/// A hash table that is paid for as a [`Buffer`] is. The caller compares the keys.
#[derive(Default)]
pub(super) struct Index<T> {
    entries: HashTable<(u64, T)>,
    paid: usize,
}

impl<T: Copy> Index<T> {
    /// Starts a run, empty.
    pub(super) fn reset(&mut self) {
        self.clear();
        self.paid = 0;
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
    }

    #[inline(always)]
    pub(super) fn find(&self, hash: u64, mut is_wanted: impl FnMut(T) -> bool) -> Option<T> {
        let found = self.entries.find(hash, |&(known, value)| known == hash && is_wanted(value));
        found.map(|&(_, value)| value)
    }

    pub(super) fn insert(
        &mut self,
        hash: u64,
        value: T,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        if self.entries.len() == self.paid {
            let more = self.paid.max(14);
            let bytes = (more / 7 * 8 * (size_of::<(u64, T)>() + 1)) as u64;
            meter.budget().charge(bytes)?;
            let reserved = self.entries.try_reserve(more, |entry| entry.0);
            reserved.map_err(|_| exhausted(bytes, meter))?;
            self.paid += more;
        }
        self.entries.insert_unique(hash, (hash, value), |entry| entry.0);
        Ok(())
    }
}

/// The error for `bytes` that the limit allows, but not the system or 32-bit indices.
fn exhausted(bytes: u64, meter: &Meter<'_>) -> LimitError {
    meter.budget().refund(bytes);
    meter.exhausted()
}
