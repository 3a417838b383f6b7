//! The stored rows of one strip.

use kasami_limits::{LimitError, Meter};

use super::ids::{EMPTY_ROW, FIRST_END, RowId, Tile};
use super::summary::Summaries;
use crate::cyk::buffer::{Buffer, Index};
use crate::cyk::plan::Slot;
use crate::vector::{Row, Vector};

/// A tile is a list of row ids. Off the diagonal few rows differ, and each is stored once.
#[derive(Default)]
pub(super) struct Strip<R> {
    pub(super) number: usize,
    pub(super) rows: Buffer<R>,
    interned: Index<RowId>,
    slot_count: usize,
    /// By block and slot.
    tiles: Buffer<u32>,
    /// By tile and start within the block.
    pub(super) ids: Buffer<RowId>,
    pub(super) summaries: Summaries<R>,
}

impl<R: Row> Strip<R> {
    pub(super) fn prepare(&mut self, slot_count: usize) {
        self.slot_count = slot_count;
        self.rows.reset();
        self.interned.reset();
        self.tiles.reset();
        self.ids.reset();
        self.summaries.reset();
    }

    /// Drops all rows, and becomes the strip with this number.
    pub(super) fn begin(&mut self, number: usize, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        self.number = number;
        self.interned.clear();
        self.summaries.clear();
        self.rows.clear();
        self.rows.extend(2, R::EMPTY, meter)?;
        self.rows[FIRST_END as usize].set(0);
        self.tiles.clear();
        self.tiles.extend((number + 1).saturating_mul(self.slot_count), 0, meter)?;
        self.ids.clear();
        self.ids.extend(R::BITS, EMPTY_ROW, meter)?;
        meter.spend(self.tiles.len() / 16)
    }

    #[inline(always)]
    pub(super) fn tile(&self, block: usize, slot: Slot) -> Tile {
        self.tiles[block * self.slot_count + slot as usize] as Tile
    }

    #[inline(always)]
    pub(super) fn id(&self, block: usize, slot: Slot, start: usize) -> RowId {
        self.ids[self.tile(block, slot) * R::BITS + start]
    }

    #[inline(always)]
    pub(super) fn row(&self, id: RowId) -> &R {
        &self.rows[id as usize]
    }

    /// Stores the rows of a start.
    #[inline(always)]
    pub(super) fn store(
        &mut self,
        (block, start): (usize, usize),
        rows: &[(Slot, RowId)],
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        for &(slot, id) in rows {
            let tile = match self.tile(block, slot) {
                0 => self.add_tile(block, slot, meter)?,
                tile => tile,
            };
            self.ids[tile * R::BITS + start] = id;
        }
        Ok(())
    }

    #[cold]
    fn add_tile(
        &mut self,
        block: usize,
        slot: Slot,
        meter: &Meter<'_>,
    ) -> Result<Tile, LimitError> {
        let tile = self.ids.len() / R::BITS;
        self.ids.extend(R::BITS, EMPTY_ROW, meter)?;
        self.tiles[block * self.slot_count + slot as usize] = tile as u32;
        Ok(tile)
    }

    /// The id of a row, which equal rows share.
    #[inline(always)]
    pub(super) fn intern<V: Vector>(
        &mut self,
        v: V,
        row: &R,
        meter: &Meter<'_>,
    ) -> Result<RowId, LimitError> {
        let hash = row.hash();
        if let Some(id) = self.interned.find(hash, |_| true) {
            // Of two rows with one hash, the second goes unshared.
            return if v.equal(self.row(id), row) { Ok(id) } else { self.rows.push(*row, meter) };
        }
        let id = self.rows.push(*row, meter)?;
        self.interned.insert(hash, id, meter)?;
        Ok(id)
    }
}
