//! The union of many rows of a tile, without reading most of them.

use super::strip::{EMPTY_ROW, Strip, Tile};
use crate::cyk::meter::{Buffer, Halt, Meter};
use crate::vector::{Row, Vector, ones};

/// How many rows a row of a diagonal tile is compared with.
const CANDIDATES: usize = 16;
/// The size of the table in which a row of another tile looks for its equal.
const BUCKETS: usize = 256;

/// What is known of the rows of a tile from `lowest` on.
#[derive(Clone)]
struct Summary<R> {
    lowest: usize,
    /// The rows that are not empty.
    live: R,
    union: R,
    /// The rows that are known to contain others.
    containing: R,
    /// Where the tile's part of [`Summaries::contained_ids`] begins.
    base: usize,
    /// Rows to compare the next with: the latest on the diagonal, and else one for each bucket.
    recent: [u16; BUCKETS],
    recent_count: usize,
}

/// Summaries are made on demand, as tiles that only serve single picks need none.
#[derive(Default)]
pub(super) struct Summaries<R> {
    /// For each tile, the index of its summary plus one.
    numbers: Buffer<u32>,
    summaries: Buffer<Summary<R>>,
    /// For a row that is `containing`, the index in `contained` of the rows that it contains.
    contained_ids: Buffer<u32>,
    contained: Buffer<R>,
}

impl<R: Row> Summaries<R> {
    pub(super) fn reset(&mut self) {
        self.numbers.reset();
        self.summaries.reset();
        self.contained_ids.reset();
        self.contained.reset();
    }

    pub(super) fn clear(&mut self) {
        self.numbers.clear();
        self.summaries.clear();
        self.contained_ids.clear();
        self.contained.clear();
    }

    #[cold]
    fn add(&mut self, tile: Tile, meter: &Meter<'_>) -> Result<usize, Halt> {
        self.numbers.extend((tile + 1).saturating_sub(self.numbers.len()), 0, meter)?;
        let summary = Summary {
            lowest: R::BITS,
            live: R::EMPTY,
            union: R::EMPTY,
            containing: R::EMPTY,
            base: self.contained_ids.len(),
            recent: [u16::MAX; BUCKETS],
            recent_count: 0,
        };
        self.contained_ids.extend(R::BITS, 0, meter)?;
        let index = self.summaries.push(summary, meter)?;
        self.numbers[tile] = index + 1;
        Ok(index as usize)
    }
}

/// A tile with a summary.
#[derive(Clone, Copy)]
pub(super) struct Summarized {
    tile: Tile,
    index: usize,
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
    ) -> Result<Summarized, Halt> {
        let index = match self.summaries.numbers.get(tile) {
            Some(&number) if number > 0 => number as usize - 1,
            _ => self.summaries.add(tile, meter)?,
        };
        let (summarized, is_diagonal) = (Summarized { tile, index }, block == self.number);
        if self.summaries.summaries[index].lowest > lowest {
            v.enter(
                #[inline(always)]
                || self.extend_summary(v, summarized, is_diagonal, lowest, meter),
            )?;
        }
        Ok(summarized)
    }

    #[inline(always)]
    fn extend_summary<V: Vector>(
        &mut self,
        v: V,
        Summarized { tile, index }: Summarized,
        is_diagonal: bool,
        lowest: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let Summaries { summaries, contained_ids, contained, .. } = &mut self.summaries;
        let summary = &mut summaries[index];
        let ids = &self.ids[tile * R::BITS..][..R::BITS];
        let contained_ids = &mut contained_ids[summary.base..][..R::BITS];
        meter.spend(summary.lowest - lowest)?;
        for start in (lowest..std::mem::replace(&mut summary.lowest, lowest)).rev() {
            let id = ids[start];
            if id == EMPTY_ROW {
                continue;
            }
            let row = &self.rows[id as usize];
            summary.live.set(start);
            if !is_diagonal {
                // Equal rows share one set, of them all.
                let bucket = &mut summary.recent[id as usize % BUCKETS];
                let other = usize::from(std::mem::replace(bucket, start as u16));
                if ids.get(other) != Some(&id) {
                    summary.union = v.or(&summary.union, row);
                    continue;
                }
                if !summary.containing.has(other) {
                    summary.containing.set(other);
                    contained_ids[other] = contained.push(v.single(other), meter)?;
                }
                summary.containing.set(start);
                contained_ids[start] = contained_ids[other];
                contained[contained_ids[start] as usize].set(start);
                continue;
            }

            summary.union = v.or(&summary.union, row);
            let (mut inside, mut kept) = (R::EMPTY, 0);
            for at in usize::from(summary.recent_count == CANDIDATES)..summary.recent_count {
                let other = usize::from(summary.recent[at]);
                let other_row = &self.rows[ids[other] as usize];
                if v.contains(row, other_row) {
                    inside = v.or(&inside, &v.single(other));
                    if summary.containing.has(other) {
                        inside = v.or(&inside, &contained[contained_ids[other] as usize]);
                    }
                    // A row that only adds earlier ends takes the other's place.
                    if v.last(&v.minus(row, other_row)) < v.first(other_row) {
                        continue;
                    }
                }
                summary.recent[kept] = other as u16;
                kept += 1;
            }
            summary.recent[kept] = start as u16;
            summary.recent_count = kept + 1;
            if !v.is_empty(&inside) {
                summary.containing.set(start);
                contained_ids[start] = contained.push(inside, meter)?;
            }
        }
        Ok(())
    }

    /// The union of the rows that are summarized.
    #[inline(always)]
    pub(super) fn union(&self, tile: Summarized) -> &R {
        &self.summaries.summaries[tile.index].union
    }

    /// Adds the rows at `picks` to `sum`.
    #[inline(always)]
    pub(super) fn gather<V: Vector>(
        &self,
        v: V,
        Summarized { tile, index }: Summarized,
        picks: &R,
        mut sum: R,
        meter: &mut Meter<'_>,
    ) -> Result<R, Halt> {
        let summary = &self.summaries.summaries[index];
        let (ids, rows) = (&self.ids[tile * R::BITS..][..R::BITS], &self.rows[..]);
        let contained_ids = &self.summaries.contained_ids[summary.base..][..R::BITS];
        let mut open = v.and(picks, &summary.live);
        let (mut words, mut steps) = (v.occupied(&open), 1);
        while words != 0 && !v.contains(&sum, &summary.union) {
            let word = words.trailing_zeros() as usize % R::WORDS;
            let (mut bits, containing) = (open.words()[word], summary.containing.words()[word]);
            words &= words - 1;
            if bits & containing != 0 {
                while bits & containing != 0 {
                    let bit = (bits & containing).trailing_zeros() as usize;
                    let contained =
                        &self.summaries.contained[contained_ids[word * 64 + bit] as usize];
                    sum = v.or(&sum, &rows[ids[word * 64 + bit] as usize]);
                    open = v.minus(&open, contained);
                    bits &= !(contained.words()[word] | 1 << bit);
                    steps += 1;
                }
                words &= v.occupied(&open);
            }
            steps += bits.count_ones() as usize;
            for bit in ones(bits) {
                sum = v.or(&sum, &rows[ids[word * 64 + bit] as usize]);
            }
        }
        meter.spend(steps)?;
        Ok(sum)
    }
}
