//! What the tiles of a block leave for the strips to come: its picks.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};

use super::firsts::Firsts;
use super::memo::Effect;
use super::strip::{RowId, Strip};
use crate::cyk::binary::Node;
use crate::cyk::buffer::Buffer;
use crate::cyk::plan::{Plan, Product, Slot};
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
    /// The most links of one start.
    pub(super) most_links: usize,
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
    pub(super) fn open(&mut self, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.starts.renew(R::BITS + 1, Start::default(), meter)
    }

    /// Files the effects of a start on the diagonal.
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
        let first_link = self.links.len();
        for &effect in effects {
            match effect {
                Effect::Pick { picker, position } => {
                    for &Product { head, slot, right } in plan.products.of(picker) {
                        if firsts.of(right).has(position as usize) {
                            let next = &mut self.starts[position as usize].first_picked_by;
                            let (pick, start) = (position as u16, start as u16);
                            *next = self
                                .links
                                .push(Link { head, slot, pick, start, next: *next }, meter)?
                                + 1;
                        }
                    }
                }
                Effect::Picks { picker, id } => {
                    self.bundled.set(start);
                    self.bundles.push((picker, self.rows.push(*strip.row(id), meter)?), meter)?;
                }
                Effect::Carry { node } => _ = self.carries.push((start as u16, node), meter)?,
                Effect::Reach { .. } => {}
            }
        }
        self.most_links = self.most_links.max(self.links.len() - first_link);
        self.starts[start].links_end = self.links.len() as u32;
        self.starts[start].bundles_end = self.bundles.len() as u32;
        Ok(())
    }

    /// Files the effects of a start in a later strip. Rows of picks wait in `sheets`.
    #[inline(always)]
    pub(super) fn add_far(
        &mut self,
        start: usize,
        effects: &[Effect],
        strip: usize,
        sheets: &mut Buffer<(u32, RowId, u16)>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let (block, start) = (strip as u32, start as u16);
        for &effect in effects {
            match effect {
                Effect::Pick { picker, position } => {
                    self.far.push(FarPick { picker, block, pick: position as u16, start }, meter)?
                }
                Effect::Picks { picker, id } => sheets.push((picker, id, start), meter)?,
                Effect::Carry { node } => self.carries.push((start, node), meter)?,
                Effect::Reach { .. } => continue,
            };
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn links(&self, start: usize) -> &[Link] {
        &self.links
            [self.starts[start + 1].links_end as usize..self.starts[start].links_end as usize]
    }

    #[inline(always)]
    pub(super) fn bundles(&self, start: usize) -> &[(u32, u32)] {
        let (to, from) = (self.starts[start], self.starts[start + 1]);
        &self.bundles[from.bundles_end as usize..to.bundles_end as usize]
    }

    /// Adds to `starts` those with a link to `pick`.
    #[inline(always)]
    pub(super) fn add_pickers_of(&self, pick: usize, starts: &mut R) {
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
    ) -> Result<(), LimitError> {
        if picks.is_empty() {
            return Ok(());
        }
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
