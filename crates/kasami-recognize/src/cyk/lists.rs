//! Many short lists in one allocation.

/// A list for each key from 0 up.
#[derive(Debug)]
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Ord> Lists<T> {
    /// Sorted lists without repeats, for the keys below `key_count`.
    pub(super) fn new(key_count: usize, pairs: impl IntoIterator<Item = (u32, T)>) -> Self {
        let mut pairs: Vec<_> = pairs.into_iter().collect();
        pairs.sort_unstable();
        pairs.dedup();
        let mut starts = vec![0; key_count + 1];
        pairs.iter().for_each(|&(key, _)| starts[key as usize + 1] += 1);
        (0..key_count).for_each(|key| starts[key + 1] += starts[key]);
        Self { starts, items: pairs.into_iter().map(|(_, item)| item).collect() }
    }

    pub(super) fn key_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(super) fn of(&self, key: u32) -> &[T] {
        &self.items[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}
