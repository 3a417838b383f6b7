//! Sets of characters.

use rustc_hash::FxHashMap;

/// A set of Unicode scalar values, held as sorted inclusive ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet {
    ranges: Vec<(char, char)>,
}

impl CharSet {
    /// The set of one character.
    pub fn single(only: char) -> Self {
        Self { ranges: vec![(only, only)] }
    }

    /// The union of inclusive ranges. A backward range is empty.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self { ranges }
    }

    /// The inclusive ranges, in order.
    pub fn ranges(&self) -> &[(char, char)] {
        &self.ranges
    }

    /// The characters among inclusive ranges of code points.
    #[doc(hidden)]
    pub fn from_codes(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let chars = |(low, high): (u32, u32)| {
            let high = high.min(char::MAX.into());
            let first = char::from_u32(low).unwrap_or('\u{e000}');
            (low <= high).then(|| (first, char::from_u32(high).unwrap_or('\u{d7ff}')))
        };
        Self::from_ranges(ranges.into_iter().filter_map(chars))
    }

    /// The ranges as code points.
    #[doc(hidden)]
    pub fn codes(&self) -> impl Iterator<Item = (u32, u32)> {
        self.ranges.iter().map(|&(low, high)| (low.into(), high.into()))
    }

    /// Whether the set has no character.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The characters, in order.
    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.ranges.iter().flat_map(|&(low, high)| low..=high)
    }

    /// Whether the set has this character.
    pub fn contains(&self, wanted: char) -> bool {
        let index = self.ranges.partition_point(|&(_, high)| high < wanted);
        self.ranges.get(index).is_some_and(|&(low, _)| low <= wanted)
    }

    /// The characters in either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// The characters in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        self.complement().union(&other.complement()).complement()
    }

    /// The characters that are not in the set.
    pub fn complement(&self) -> Self {
        let mut ranges = Vec::new();
        let mut gap = Some('\0');
        for &(low, high) in &self.ranges {
            ranges.extend(gap.zip(before(low)));
            gap = after(high);
        }
        ranges.extend(gap.map(|low| (low, char::MAX)));
        Self { ranges }
    }

    /// The fewest disjoint sets of which each given set is a union, ordered by first character.
    ///
    /// The work, and the size of the sets as lists of parts, can be quadratic. So `afford` is first
    /// told how often a range is cut by the end of another, and may refuse.
    #[doc(hidden)]
    pub fn partition<E>(
        sets: &[Self],
        afford: impl FnOnce(usize) -> Result<(), E>,
    ) -> Result<Vec<Self>, E> {
        let all_ranges = || sets.iter().flat_map(|set| &set.ranges);
        let mut cuts: Vec<char> =
            all_ranges().flat_map(|&(low, high)| [Some(low), after(high)]).flatten().collect();
        cuts.sort_unstable();
        cuts.dedup();
        let pieces = |&(low, high): &(char, char)| {
            cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high)
        };
        afford(all_ranges().map(|range| pieces(range).len() - 1).fold(0, usize::saturating_add))?;

        // Each set splits the blocks that it meets. Block 0 is what no set covers.
        let mut block_of_piece = vec![0; cuts.len()];
        let mut blocks = 0usize;
        for set in sets {
            let mut split = FxHashMap::default();
            for range in &set.ranges {
                for block in &mut block_of_piece[pieces(range)] {
                    *block = *split.entry(*block).or_insert_with(|| {
                        blocks += 1;
                        blocks
                    });
                }
            }
        }

        let mut parts: Vec<Self> = Vec::new();
        let mut part_of_block = FxHashMap::default();
        for (piece, &block) in block_of_piece.iter().enumerate().filter(|&(_, &block)| block != 0) {
            let part = *part_of_block.entry(block).or_insert_with(|| {
                parts.push(Self::default());
                parts.len() - 1
            });
            let high = cuts.get(piece + 1).and_then(|&next| before(next)).unwrap_or(char::MAX);
            parts[part].ranges.push((cuts[piece], high));
        }
        Ok(parts)
    }
}

fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

fn before(c: char) -> Option<char> {
    ('\0'..c).next_back()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(ranges: &[(char, char)]) -> CharSet {
        CharSet::from_ranges(ranges.iter().copied())
    }

    #[test]
    fn ranges_join_across_the_surrogates() {
        let all = set(&[('\u{e000}', char::MAX), ('\0', '\u{d7ff}')]);
        assert_eq!(all.ranges(), [('\0', char::MAX)]);
        assert!(all.complement().is_empty());
        assert_eq!(CharSet::default().complement(), all);
    }

    #[test]
    fn intersection_keeps_the_overlap() {
        assert_eq!(set(&[('a', 'm')]).intersection(&set(&[('k', 'z')])), set(&[('k', 'm')]));
    }

    #[test]
    fn a_partition_is_as_coarse_as_it_can_be() {
        let sets = [set(&[('a', 'z')]), set(&[('k', 'm'), ('0', '9')])];
        let parts = [set(&[('0', '9')]), set(&[('a', 'j'), ('n', 'z')]), set(&[('k', 'm')])];
        assert_eq!(CharSet::partition(&sets, |_| Ok::<_, ()>(())), Ok(parts.to_vec()));
        assert_eq!(CharSet::partition(&sets, Err), Err(2));
    }
}
