//! A map from small keys to slices, in one allocation.

/// Values under each key from 0 up.
#[derive(Debug)]
pub(crate) struct Multimap<T> {
    bounds: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Multimap<T> {
    /// The values under each key are sorted and distinct.
    pub(crate) fn new(key_count: usize, pairs: impl IntoIterator<Item = (u32, T)>) -> Self
    where
        T: Ord,
    {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        pairs.dedup();
        let mut bounds = vec![0; key_count + 1];
        pairs.iter().for_each(|&(key, _)| bounds[key as usize + 1] += 1);
        (0..key_count).for_each(|key| bounds[key + 1] += bounds[key]);
        Self { bounds, values: pairs.iter().map(|&(_, value)| value).collect() }
    }

    /// The values under each key stay in the order given.
    pub(crate) fn in_order(key_count: usize, pairs: Vec<(u32, T)>) -> Self {
        // Sorting indices needs no sort function for each `T`.
        let places = Multimap::new(key_count, pairs.iter().map(|pair| pair.0).zip(0u32..));
        let values = places.values.iter().map(|&place| pairs[place as usize].1).collect();
        Self { bounds: places.bounds, values }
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
