//! Numbers for lists.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Gives equal lists the same number, counting from 0.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    items: Vec<T>,
    /// List n is `items[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    ids: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0], ids: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// The number of `list`, which is added if it is new.
    pub fn intern(&mut self, list: &[T]) -> u32 {
        if let Some(id) = self.find(list) {
            return id;
        }
        let id = self.count() as u32;
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        let Self { items, bounds, ids } = self;
        let hash = |&id: &u32| {
            FxBuildHasher.hash_one(&items[bounds[id as usize]..bounds[id as usize + 1]])
        };
        ids.insert_unique(hash(&id), id, hash);
        id
    }

    /// The number of `list`, if it has one.
    pub fn find(&self, list: &[T]) -> Option<u32> {
        self.ids.find(FxBuildHasher.hash_one(list), |&id| self.get(id) == list).copied()
    }

    /// The list with this number.
    pub fn get(&self, id: u32) -> &[T] {
        &self.items[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    /// The number of lists.
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        self.items.capacity() * size_of::<T>() + self.bounds.capacity() * 16
    }
}
