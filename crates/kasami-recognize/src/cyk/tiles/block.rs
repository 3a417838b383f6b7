//! What the tiles of a block leave for the strips to come: its picks.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};

use super::firsts::Firsts;
use super::ids::RowId;
use super::memo::Effect;
use super::strip::Strip;
use crate::cyk::binary::Node;
use crate::cyk::buffer::Buffer;
use crate::cyk::plan::{Plan, Product, Slot};
use crate::vector::Row;

/// A product of a single pick within the block.
#[derive(Clone, Copy)]
pub(super) struct NearPick {
    pub(super) head: Node,
    pub(super) slot: Slot,
    pub(super) pick: u16,
    start: u16,
    /// The index, plus one, of another with the same pick.
    next: u32,
}

/// Where the near picks of a start end, and who picks that start.
#[derive(Clone, Copy, Default)]
struct Start {
    near_end: u32,
    pick_rows_end: u32,
    /// The index, plus one, of a near pick.
    first_picked_by: u32,
}

/// A single pick in a later block.
#[derive(Clone, Copy)]
pub(super) struct FarPick {
    pub(super) picker: u32,
    pub(super) block: u32,
    pub(super) pick: u16,
    pub(super) start: u16,
}

/// A sparse Boolean matrix: the starts that have many picks for one picker in one later block.
#[derive(Clone)]
pub(super) struct PickMatrix {
    pub(super) picker: u32,
    pub(super) block: u32,
    /// The set of the starts, as an index in [`Block::rows`].
    pub(super) starts: u32,
    pub(super) groups: Range<usize>,
}

/// Starts with equal picks.
#[derive(Clone)]
pub(super) struct Group {
    /// An index in [`Block::rows`].
    pub(super) picks: u32,
    pub(super) members: Range<u32>,
}

/// Picks are *near* if they lie in the block itself, and else *far*. Positions count from the
/// first of their block.
#[derive(Default)]
pub(super) struct Block<R> {
    /// One more than there are starts. They are filled from the last down.
    starts: Buffer<Start>,
    near: Buffer<NearPick>,
    /// The most near picks of one start.
    pub(super) most_near: usize,
    /// Many near picks: the picker, and an index in `rows`.
    pick_rows: Buffer<(u32, u32)>,
    /// The starts that have a row of near picks.
    pub(super) with_pick_rows: R,
    pub(super) far: Buffer<FarPick>,
    /// Sorted by picker and block.
    pub(super) matrices: Buffer<PickMatrix>,
    pub(super) groups: Buffer<Group>,
    pub(super) members: Buffer<u16>,
    pub(super) rows: Buffer<R>,
    /// The matches that end at the first position of the next strip, with their starts.
    pub(super) carries: Buffer<(u16, Node)>,
}

impl<R: Row> Block<R> {
    /// Makes ready for near picks, which must come from the last start down.
    pub(super) fn open(&mut self, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.starts.renew(R::BITS + 1, Start::default(), meter)
    }

    /// Stores the effects of a start on the diagonal.
    #[inline(always)]
    pub(super) fn add_near(
        &mut self,
        start: usize,
        effects: &[Effect],
        plan: &Plan,
        firsts: &Firsts<R>,
        strip: &Strip<R>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let first_near = self.near.len();
        for &effect in effects {
            match effect {
                Effect::Pick { picker, position } => {
                    for &Product { head, slot, right } in plan.products.of(picker) {
                        if firsts.of(right).has(position as usize) {
                            let next = &mut self.starts[position as usize].first_picked_by;
                            let (pick, start) = (position as u16, start as u16);
                            *next = self
                                .near
                                .push(NearPick { head, slot, pick, start, next: *next }, meter)?
                                + 1;
                        }
                    }
                }
                Effect::Picks { picker, id } => {
                    self.with_pick_rows.set(start);
                    self.pick_rows.push((picker, self.rows.push(*strip.row(id), meter)?), meter)?;
                }
                Effect::Carry { node } => _ = self.carries.push((start as u16, node), meter)?,
            }
        }
        self.most_near = self.most_near.max(self.near.len() - first_near);
        self.starts[start].near_end = self.near.len() as u32;
        self.starts[start].pick_rows_end = self.pick_rows.len() as u32;
        Ok(())
    }

    /// Stores the effects of a start in a later strip. Rows of picks wait in `new_picks`.
    #[inline(always)]
    pub(super) fn add_far(
        &mut self,
        start: usize,
        effects: &[Effect],
        strip: usize,
        new_picks: &mut Buffer<(u32, RowId, u16)>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let (block, start) = (strip as u32, start as u16);
        for &effect in effects {
            match effect {
                Effect::Pick { picker, position } => {
                    self.far.push(FarPick { picker, block, pick: position as u16, start }, meter)?
                }
                Effect::Picks { picker, id } => new_picks.push((picker, id, start), meter)?,
                Effect::Carry { node } => self.carries.push((start, node), meter)?,
            };
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn near(&self, start: usize) -> &[NearPick] {
        &self.near[self.starts[start + 1].near_end as usize..self.starts[start].near_end as usize]
    }

    #[inline(always)]
    pub(super) fn pick_rows(&self, start: usize) -> &[(u32, u32)] {
        let (to, from) = (self.starts[start], self.starts[start + 1]);
        &self.pick_rows[from.pick_rows_end as usize..to.pick_rows_end as usize]
    }

    /// Adds to `starts` those that make the near pick `pick`.
    #[inline(always)]
    pub(super) fn add_pickers_of(&self, pick: usize, starts: &mut R) {
        let mut next = self.starts[pick].first_picked_by;
        while let Some(near_pick) = self.near.get((next as usize).wrapping_sub(1)) {
            starts.set(usize::from(near_pick.start));
            next = near_pick.next;
        }
    }

    /// Stores the rows of picks that a tile of `strip` has made, each with its picker and start.
    pub(super) fn add_matrices(
        &mut self,
        picks: &mut [(u32, RowId, u16)],
        strip: &Strip<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        if picks.is_empty() {
            return Ok(());
        }
        picks.sort_unstable_by_key(|&(picker, id, _)| (picker, id));
        for matrix in picks.chunk_by(|a, b| a.0 == b.0) {
            let (first_group, mut starts) = (self.groups.len(), R::EMPTY);
            for group in matrix.chunk_by(|a, b| a.1 == b.1) {
                let first_member = self.members.len() as u32;
                for &(_, _, start) in group {
                    starts.set(usize::from(start));
                    self.members.push(start, meter)?;
                }
                let picks = self.rows.push(*strip.row(group[0].1), meter)?;
                let members = first_member..self.members.len() as u32;
                self.groups.push(Group { picks, members }, meter)?;
            }
            meter.spend(matrix.len())?;
            let matrix = PickMatrix {
                picker: matrix[0].0,
                block: strip.number as u32,
                starts: self.rows.push(starts, meter)?,
                groups: first_group..self.groups.len(),
            };
            self.matrices.push(matrix, meter)?;
        }
        self.matrices.sort_unstable_by_key(|matrix| (matrix.picker, matrix.block));
        Ok(())
    }
}
