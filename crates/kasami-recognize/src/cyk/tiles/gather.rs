//! The union of many rows of a tile, without reading most of them.

use kasami_limits::{LimitError, Meter};

use super::containment::Compared;
use super::ids::{EMPTY_ROW, Tile};
use super::strip::Strip;
use super::summary::Summaries;
use crate::vector::{Row, Vector, ones};

/// Rows are compared once gathering has read this many for each that is not compared yet.
const READS_PER_COMPARED_ROW: usize = 24;

/// A tile with a summary.
#[derive(Clone, Copy)]
pub(super) struct Summarized {
    tile: Tile,
    index: usize,
    is_diagonal: bool,
}

impl<R: Row> Strip<R> {
    /// Makes ready to gather from `tile`, in `block`, whose rows from `lowest` on are finished.
    #[inline(always)]
    pub(super) fn summarize<V: Vector>(
        &mut self,
        v: V,
        (block, tile): (usize, Tile),
        lowest: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Summarized, LimitError> {
        let index = match self.summaries.numbers.get(tile) {
            Some(&number) if number > 0 => number as usize - 1,
            _ => self.summaries.add(tile, meter)?,
        };
        let summary = &mut self.summaries.summaries[index];
        if summary.lowest > lowest {
            meter.spend(summary.lowest - lowest)?;
            for start in lowest..std::mem::replace(&mut summary.lowest, lowest) {
                let id = self.ids[tile * R::BITS + start];
                summary.live.words_mut()[start / 64] |= u64::from(id != EMPTY_ROW) << (start % 64);
                summary.union = v.or(&summary.union, &self.rows[id as usize]);
            }
        }
        Ok(Summarized { tile, index, is_diagonal: block == self.number })
    }

    /// The union of the rows that are summarized.
    #[inline(always)]
    pub(super) fn union(&self, tile: Summarized) -> &R {
        &self.summaries.summaries[tile.index].union
    }

    /// Adds the rows at `picks` to `sum`.
    #[inline(always)]
    pub(super) fn gather<V: Vector>(
        &mut self,
        v: V,
        Summarized { tile, index, is_diagonal }: Summarized,
        picks: &R,
        mut sum: R,
        meter: &mut Meter<'_>,
    ) -> Result<R, LimitError> {
        let Summaries { summaries, containment, .. } = &mut self.summaries;
        let summary = &mut summaries[index];
        let (ids, rows) = (&self.ids[tile * R::BITS..][..R::BITS], &self.rows[..]);
        let mut open = v.and(picks, &summary.live);
        let (mut words, mut reads) = (v.occupied(&open), 0);
        'words: while words != 0 {
            let word = words.trailing_zeros() as usize % R::WORDS;
            let (mut bits, containing) = (open.words()[word], summary.containing.words()[word]);
            words &= words - 1;
            while bits != 0 {
                let pick = word * 64 + bits.trailing_zeros() as usize;
                let missing = v.minus(&summary.union, &sum);
                // No row can add to a sum that holds the union of all. On the diagonal a row has
                // only ends after its own start, so earlier ones may be missing.
                if if is_diagonal { v.last(&missing) <= Some(pick) } else { v.is_empty(&missing) } {
                    break 'words;
                }
                if let Some(comparison) = summary.comparison.filter(|_| bits & containing != 0) {
                    // The rows inside this one would add nothing after it.
                    let bit = (bits & containing).trailing_zeros() as usize;
                    let contained = containment.inside(comparison, word * 64 + bit);
                    sum = v.or(&sum, &rows[ids[word * 64 + bit] as usize]);
                    open = v.minus(&open, contained);
                    words &= v.occupied(&open);
                    bits &= !(contained.words()[word] | 1 << bit);
                    reads += 1;
                } else if reads < 4 {
                    // Two at a time without a branch: the second may be the first again.
                    let last = word * 64 + bits.ilog2() as usize;
                    let rest = bits & (bits - 1);
                    let second = last.min(word * 64 + rest.trailing_zeros() as usize);
                    sum = v.or(&sum, &v.or(&rows[ids[pick] as usize], &rows[ids[second] as usize]));
                    (bits, reads) = (rest & rest.wrapping_sub(1), reads + 2);
                } else {
                    reads += bits.count_ones() as usize;
                    for bit in ones(std::mem::take(&mut bits)) {
                        sum = v.or(&sum, &rows[ids[word * 64 + bit] as usize]);
                    }
                }
            }
        }
        meter.spend(1 + reads)?;

        // Comparing rows is paid for by the reads that it might have saved.
        summary.reads += reads.saturating_sub(4);
        let fresh = summary.lowest..summary.lowest_compared;
        if !fresh.is_empty() && summary.reads > fresh.len() * READS_PER_COMPARED_ROW {
            (summary.reads, summary.lowest_compared) = (0, summary.lowest);
            let number = summary.comparison.map_or_else(|| containment.add(meter), Ok)?;
            summary.comparison = Some(number);
            let tile = Compared { number, ids, rows, containing: &mut summary.containing };
            containment.compare(v, tile, fresh, is_diagonal, meter)?;
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use kasami_limits::Limits;

    use super::*;
    use crate::vector::{Portable, Row512};

    fn random_row(rng: &mut Rng, from: usize, rarity: u32) -> Row512 {
        let mut row = Row512::EMPTY;
        (from..512).filter(|_| rng.u32(..rarity) == 0).for_each(|bit| row.set(bit));
        row
    }

    /// Fills a tile with rows of a few kinds and some noise, gathering all the while.
    /// Tells whether rows were found to contain others.
    fn check_tile(rng: &mut Rng, block: usize, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        let (v, mut strip, mut rows) = (Portable, Strip::default(), [Row512::EMPTY; 512]);
        strip.prepare(1);
        strip.begin(1, meter)?;
        let kinds: Vec<_> = (0..rng.usize(2..40)).map(|_| random_row(rng, 0, 8)).collect();
        let noise = 1 << rng.u32(8..16);
        for start in (0..512).rev() {
            let possible = random_row(rng, if block == 1 { start + 1 } else { 0 }, 1);
            let row = v.or(&kinds[rng.usize(..kinds.len())], &random_row(rng, 0, noise));
            rows[start] = v.and(&row, &possible);
            let id = strip.intern(v, &rows[start], meter)?;
            strip.store((block, start), &[(0, id)], meter)?;

            let rarity = 1 << rng.u32(..8);
            let (picks, known) = (random_row(rng, start, rarity), random_row(rng, 0, rarity));
            let picked = (0..512).filter(|&pick| picks.has(pick));
            let expected = picked.fold(known, |sum, pick| v.or(&sum, &rows[pick]));
            let tile = strip.summarize(v, (block, strip.tile(block, 0)), start, meter)?;
            assert_eq!(strip.gather(v, tile, &picks, known, meter)?.words(), expected.words());
        }
        Ok(!v.is_empty(&strip.summaries.summaries[0].containing))
    }

    #[test]
    fn gathering_gives_the_plain_union() {
        let (mut rng, limits) = (Rng::with_seed(1), Limits::new());
        let meter = &mut Meter::new(&limits, 0);
        for block in [0, 1] {
            let compared = (0..20).filter(|_| check_tile(&mut rng, block, meter).unwrap());
            assert!(compared.count() > 0, "the tiles of block {block} are too tame");
        }
    }
}
