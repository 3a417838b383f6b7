//! Numbers for distinct values.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Numbers values from 0 up, in the order in which they are first seen.
pub(super) struct Interner<T> {
    values: Vec<T>,
    ids: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), ids: HashTable::new() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// The value's number, and whether it is new.
    pub(super) fn intern(&mut self, value: T) -> (u32, bool) {
        // The table takes its tags from the high bits, and growing it must not hash all again.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one(&value) as u32;
        let is_same = |&(_, id): &(u32, u32)| self.values[id as usize] == value;
        if let Some(&(_, id)) = self.ids.find(spread(hash), is_same) {
            return (id, false);
        }
        let id = self.values.len() as u32;
        self.ids.insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash));
        self.values.push(value);
        (id, true)
    }

    pub(super) fn all(&self) -> &[T] {
        &self.values
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> &T {
        &self.values[id as usize]
    }
}
