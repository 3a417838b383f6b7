//! Finds rows of a tile that contain others, so that who picks them can skip those.
//!
//! This serves tables that are dense and never full, where the grammar shows no cover.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};

use super::ids::{EMPTY_ROW, RowId};
use crate::cyk::buffer::Buffer;
use crate::vector::{Row, Vector};

/// How many rows a row of a diagonal tile is compared with.
const CANDIDATES: usize = 16;
/// The size of the table in which a row of another tile looks for its equal.
const BUCKETS: usize = 256;

/// The rows to compare the next with: the latest on the diagonal, and else one for each bucket.
struct Candidates {
    starts: [u16; BUCKETS],
    count: usize,
}

/// A tile whose rows are compared.
pub(super) struct Compared<'a, R> {
    pub(super) number: usize,
    pub(super) ids: &'a [RowId],
    pub(super) rows: &'a [R],
    /// The starts whose rows are known to contain others.
    pub(super) containing: &'a mut R,
}

#[derive(Default)]
pub(super) struct Containment<R> {
    candidates: Buffer<Candidates>,
    /// By tile and start, for a row that contains others: the index of their starts in `sets`.
    set_ids: Buffer<u32>,
    sets: Buffer<R>,
}

impl<R: Row> Containment<R> {
    pub(super) fn reset(&mut self) {
        self.candidates.reset();
        self.set_ids.reset();
        self.sets.reset();
    }

    pub(super) fn clear(&mut self) {
        self.candidates.clear();
        self.set_ids.clear();
        self.sets.clear();
    }

    /// Makes room for a tile, and returns its number.
    pub(super) fn add(&mut self, meter: &Meter<'_>) -> Result<usize, LimitError> {
        self.set_ids.extend(R::BITS, 0, meter)?;
        let candidates = Candidates { starts: [u16::MAX; BUCKETS], count: 0 };
        Ok(self.candidates.push(candidates, meter)? as usize)
    }

    /// The starts whose rows lie inside that of `start`, which must be `containing`.
    #[inline(always)]
    pub(super) fn inside(&self, number: usize, start: usize) -> &R {
        &self.sets[self.set_ids[number * R::BITS + start] as usize]
    }

    /// Compares the rows at `starts` with later ones.
    #[inline(never)]
    pub(super) fn compare<V: Vector>(
        &mut self,
        v: V,
        mut tile: Compared<'_, R>,
        starts: Range<usize>,
        is_diagonal: bool,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        meter.spend(starts.len() * if is_diagonal { CANDIDATES } else { 1 })?;
        v.enter(
            #[inline(always)]
            || {
                for start in starts.rev() {
                    match tile.ids[start] {
                        EMPTY_ROW => {}
                        _ if is_diagonal => self.find_parts(v, &mut tile, start, meter)?,
                        _ => self.find_equal(v, &mut tile, start, meter)?,
                    }
                }
                Ok(())
            },
        )
    }

    /// Off the diagonal, equal rows have one id. They share one set, of them all.
    #[inline(always)]
    fn find_equal<V: Vector>(
        &mut self,
        v: V,
        Compared { number, ids, containing, .. }: &mut Compared<'_, R>,
        start: usize,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let set_ids = &mut self.set_ids[*number * R::BITS..];
        let bucket = &mut self.candidates[*number].starts[ids[start] as usize % BUCKETS];
        let other = usize::from(std::mem::replace(bucket, start as u16));
        if ids.get(other) == Some(&ids[start]) {
            if !containing.has(other) {
                containing.set(other);
                set_ids[other] = self.sets.push(v.single(other), meter)?;
            }
            containing.set(start);
            set_ids[start] = set_ids[other];
            self.sets[set_ids[start] as usize].set(start);
        }
        Ok(())
    }

    /// On the diagonal, a row is typically a later one with some earlier ends added.
    #[inline(always)]
    fn find_parts<V: Vector>(
        &mut self,
        v: V,
        Compared { number, ids, rows, containing }: &mut Compared<'_, R>,
        start: usize,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let set_ids = &mut self.set_ids[*number * R::BITS..];
        let Candidates { starts, count } = &mut self.candidates[*number];
        let (row, mut inside, mut kept) = (&rows[ids[start] as usize], R::EMPTY, 0);
        for at in usize::from(*count == CANDIDATES)..*count {
            let other = usize::from(starts[at]);
            let other_row = &rows[ids[other] as usize];
            if v.contains(row, other_row) {
                inside = v.or(&inside, &v.single(other));
                // Containment is transitive.
                if containing.has(other) {
                    inside = v.or(&inside, &self.sets[set_ids[other] as usize]);
                }
                // A row that adds only earlier ends takes the other's place.
                if v.last(&v.minus(row, other_row)) < v.first(other_row) {
                    continue;
                }
            }
            starts[kept] = other as u16;
            kept += 1;
        }
        (starts[kept], *count) = (start as u16, kept + 1);
        if !v.is_empty(&inside) {
            containing.set(start);
            set_ids[start] = self.sets.push(inside, meter)?;
        }
        Ok(())
    }
}
