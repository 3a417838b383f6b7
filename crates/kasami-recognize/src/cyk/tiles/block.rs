//! What the tiles of a block leave for the strips to come: its picks.

use std::ops::Range;

use super::strip::{RowId, Strip};
use crate::cyk::binary::Node;
use crate::cyk::meter::{Buffer, Halt, Meter};
use crate::cyk::plan::{Product, Slot};
use crate::vector::Row;

/// A product of a single pick within the block.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) head: Node,
    pub(super) slot: Slot,
    pub(super) pick: u16,
    start: u16,
    /// The index, plus one, of another link with this pick.
    next: u32,
}

/// Where the near picks of a start end, and who picks that start.
#[derive(Clone, Copy, Default)]
struct Start {
    links_end: u32,
    bundles_end: u32,
    /// The index, plus one, of a link.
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

/// The starts that have many picks for one picker in one later block.
#[derive(Clone)]
pub(super) struct Sheet {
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
    links: Buffer<Link>,
    /// Many near picks: the picker, and an index in `rows`.
    bundles: Buffer<(u32, u32)>,
    /// The starts that have a bundle.
    pub(super) bundled: R,
    pub(super) far: Buffer<FarPick>,
    /// Sorted by picker and block.
    pub(super) sheets: Buffer<Sheet>,
    pub(super) groups: Buffer<Group>,
    pub(super) members: Buffer<u16>,
    pub(super) rows: Buffer<R>,
    /// The matches that end at the first position of the next strip, with their starts.
    pub(super) carries: Buffer<(u16, Node)>,
}

impl<R: Row> Block<R> {
    /// Makes ready for near picks, which must come from the last start down.
    pub(super) fn open(&mut self, meter: &Meter<'_>) -> Result<(), Halt> {
        self.starts.renew(R::BITS + 1, Start::default(), meter)
    }

    #[inline(always)]
    pub(super) fn add_link(
        &mut self,
        start: usize,
        pick: usize,
        &Product { head, slot, .. }: &Product,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let next = &mut self.starts[pick].first_picked_by;
        let link = Link { head, slot, pick: pick as u16, start: start as u16, next: *next };
        *next = self.links.push(link, meter)? + 1;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn add_bundle(
        &mut self,
        start: usize,
        picker: u32,
        picks: &R,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        self.bundled.set(start);
        self.bundles.push((picker, self.rows.push(*picks, meter)?), meter).map(drop)
    }

    /// Ends the near picks of `start`.
    #[inline(always)]
    pub(super) fn finish_start(&mut self, start: usize) {
        self.starts[start].links_end = self.links.len() as u32;
        self.starts[start].bundles_end = self.bundles.len() as u32;
    }

    #[inline(always)]
    pub(super) fn near(&self, start: usize) -> (&[Link], &[(u32, u32)]) {
        let (to, from) = (self.starts[start], self.starts[start + 1]);
        let links = &self.links[from.links_end as usize..to.links_end as usize];
        (links, &self.bundles[from.bundles_end as usize..to.bundles_end as usize])
    }

    /// Adds to `starts` those with a link to `pick`.
    #[inline(always)]
    pub(super) fn wake(&self, pick: usize, starts: &mut R) {
        let mut next = self.starts[pick].first_picked_by;
        while let Some(link) = self.links.get((next as usize).wrapping_sub(1)) {
            starts.set(usize::from(link.start));
            next = link.next;
        }
    }

    /// Files the rows of picks that a tile of `strip` has made, each with its picker and start.
    pub(super) fn add_sheets(
        &mut self,
        picks: &mut [(u32, RowId, u16)],
        strip: &Strip<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        picks.sort_unstable_by_key(|&(picker, id, _)| (picker, id));
        for sheet in picks.chunk_by(|a, b| a.0 == b.0) {
            let (first_group, mut starts) = (self.groups.len(), R::EMPTY);
            for group in sheet.chunk_by(|a, b| a.1 == b.1) {
                let first_member = self.members.len() as u32;
                for &(_, _, start) in group {
                    starts.set(usize::from(start));
                    self.members.push(start, meter)?;
                }
                let picks = self.rows.push(*strip.row(group[0].1), meter)?;
                let members = first_member..self.members.len() as u32;
                self.groups.push(Group { picks, members }, meter)?;
            }
            meter.spend(sheet.len())?;
            let sheet = Sheet {
                picker: sheet[0].0,
                block: strip.number as u32,
                starts: self.rows.push(starts, meter)?,
                groups: first_group..self.groups.len(),
            };
            self.sheets.push(sheet, meter)?;
        }
        self.sheets.sort_unstable_by_key(|sheet| (sheet.picker, sheet.block));
        Ok(())
    }
}
