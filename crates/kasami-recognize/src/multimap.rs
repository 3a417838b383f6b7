//! A map from small keys to slices, in one allocation.

/// Sorted, distinct values under each key from 0 up.
#[derive(Debug)]
pub(crate) struct Multimap<T> {
    bounds: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Ord> Multimap<T> {
    pub(crate) fn new(key_count: usize, pairs: impl IntoIterator<Item = (u32, T)>) -> Self {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        pairs.dedup();
        let mut bounds = vec![0; key_count + 1];
        pairs.iter().for_each(|&(key, _)| bounds[key as usize + 1] += 1);
        (0..key_count).for_each(|key| bounds[key + 1] += bounds[key]);
        Self { bounds, values: pairs.iter().map(|&(_, value)| value).collect() }
    }

    pub(crate) fn key_count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The values under `key`, which are none if it is out of range.
    #[inline(always)]
    pub(crate) fn of(&self, key: u32) -> &[T] {
        match self.bounds.get(key as usize..) {
            Some(&[start, end, ..]) => &self.values[start as usize..end as usize],
            _ => &[],
        }
    }
}
