//! A map from small keys to slices.

/// Sorted, distinct values under each of some small keys.
#[derive(Debug)]
pub(super) struct Index<T> {
    bounds: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Ord> Index<T> {
    pub(super) fn new(key_count: usize, mut pairs: Vec<(u32, T)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let mut bounds = vec![0; key_count + 1];
        pairs.iter().for_each(|&(key, _)| bounds[key as usize + 1] += 1);
        (0..key_count).for_each(|key| bounds[key + 1] += bounds[key]);
        Self { bounds, values: pairs.iter().map(|&(_, value)| value).collect() }
    }

    /// The values under `key`, which are none if it is out of range.
    pub(super) fn of(&self, key: u32) -> &[T] {
        match self.bounds.get(key as usize..) {
            Some(&[start, end, ..]) => &self.values[start as usize..end as usize],
            _ => &[],
        }
    }
}
