//! Remembers what follows from the seeds of a start.
//!
//! Off the diagonal, the rows of a start follow from its seeds and the strip's diagonal tile
//! alone. Rows are interned, so the seeds are a few small numbers, and they repeat.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::strip::RowId;
use crate::cyk::binary::Node;
use crate::cyk::meter::{Buffer, Halt, Index, Meter};
use crate::cyk::plan::Slot;

/// With more seeds and effects than this, little repeats, and the memo starts afresh.
const CAPACITY: usize = 1 << 18;

/// A row that a node has before any pick within the strip.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Seed(u64);

impl Seed {
    #[inline(always)]
    pub(super) fn new(node: Node, id: RowId) -> Self {
        Self(u64::from(node) << 32 | u64::from(id))
    }

    #[inline(always)]
    pub(super) fn node(self) -> Node {
        (self.0 >> 32) as Node
    }

    #[inline(always)]
    pub(super) fn id(self) -> RowId {
        self.0 as RowId
    }
}

/// One result of finishing the rows of a start. Positions count from the strip's first.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    /// The row of a slot.
    Store { slot: Slot, id: RowId },
    /// One of a few picks.
    Pick { picker: u32, position: u32 },
    /// Many picks.
    Picks { picker: u32, id: RowId },
    /// A match that ends at the first position of the next strip.
    Carry { node: Node },
    /// The last end of a node. It is noted only where an answer depends on it.
    Reach { node: Node, position: u32 },
}

#[derive(Clone, Copy, Default)]
struct Entry {
    seeds: (u32, u32),
    effects: (u32, u32),
}

#[derive(Default)]
pub(super) struct Memo {
    entries: Index<Entry>,
    seeds: Buffer<Seed>,
    effects: Buffer<Effect>,
    latest: Entry,
}

impl Memo {
    pub(super) fn reset(&mut self) {
        self.entries.reset();
        self.seeds.reset();
        self.effects.reset();
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.seeds.clear();
        self.effects.clear();
        self.latest = Entry::default();
    }

    /// The effects that were last found or inserted.
    #[inline(always)]
    pub(super) fn latest(&self) -> &[Effect] {
        &self.effects[self.latest.effects.0 as usize..self.latest.effects.1 as usize]
    }

    /// Whether the effects of `seeds` are known.
    #[inline(always)]
    pub(super) fn find(&mut self, seeds: &[Seed]) -> bool {
        let is_wanted = |Entry { seeds: (from, to), .. }| {
            let known = &self.seeds[from as usize..to as usize];
            // Too short for a call of `memcmp` to pay.
            known.len() == seeds.len() && known.iter().zip(seeds).all(|(a, b)| a == b)
        };
        if !is_wanted(self.latest) {
            match self.entries.find(FxBuildHasher.hash_one(seeds), is_wanted) {
                Some(entry) => self.latest = entry,
                None => return false,
            }
        }
        true
    }

    pub(super) fn insert(
        &mut self,
        seeds: &[Seed],
        effects: &[Effect],
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        if self.seeds.len() + self.effects.len() > CAPACITY {
            self.clear();
        }
        self.latest = Entry {
            seeds: self.seeds.append(seeds, meter)?,
            effects: self.effects.append(effects, meter)?,
        };
        self.entries.insert(FxBuildHasher.hash_one(seeds), self.latest, meter)
    }
}
