//! Numbers for slices.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Slices stored end to end, and numbered from 0 in order of arrival.
pub(super) struct Interner<T> {
    items: Vec<T>,
    bounds: Vec<usize>,
    /// The hash is kept beside the number, so that the table grows without reading the slices.
    table: HashTable<(u32, u32)>,
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub(super) fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }

    pub(super) fn get(&self, id: u32) -> &[T] {
        &self.items[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    pub(super) fn find(&self, slice: &[T]) -> Option<u32> {
        self.find_hashed(slice, hash(slice))
    }

    pub(super) fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = hash(slice);
        self.find_hashed(slice, hash).unwrap_or_else(|| {
            let id = self.table.len() as u32;
            self.items.extend_from_slice(slice);
            self.bounds.push(self.items.len());
            self.table.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
            id
        })
    }

    /// The memory that it takes once it next grows, or the most there is if it is out of numbers.
    pub(super) fn bytes(&self) -> usize {
        if self.table.len() >= u32::MAX as usize {
            return usize::MAX;
        }
        2 * (size_of_val(&self.items[..]) + size_of_val(&self.bounds[..]))
            + 3 * self.table.allocation_size()
    }

    fn find_hashed(&self, slice: &[T], hash: u32) -> Option<u32> {
        let same = |&(known, id): &(u32, u32)| known == hash && self.get(id) == slice;
        self.table.find(widen(hash), same).map(|&(_, id)| id)
    }
}

fn hash<T: Hash>(slice: &[T]) -> u32 {
    FxBuildHasher.hash_one(slice) as u32
}

/// The table reads both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
