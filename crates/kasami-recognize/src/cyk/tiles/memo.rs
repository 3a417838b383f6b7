//! Remembers what follows from the partial rows of a start.
//!
//! Off the diagonal, the rows of a start follow from its partial rows and the strip's diagonal tile
//! alone. Rows are interned, so the partial rows are a few small numbers, and they repeat.

use kasami_limits::{LimitError, Meter};

use super::ids::RowId;
use crate::cyk::binary::Node;
use crate::cyk::buffer::{Buffer, Index};
use crate::cyk::plan::Slot;

/// With more partial rows and effects than this, little repeats, and the memo starts afresh.
const CAPACITY: usize = 1 << 18;

/// A *partial row*: the ends that a node has in a strip before any pick within that strip.
#[derive(Clone, Copy, Default)]
pub(super) struct Partial(u64);

impl Partial {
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

/// What a start tells the strips to come. Positions count from the strip's first.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    /// One of a few picks.
    Pick { picker: u32, position: u32 },
    /// Many picks.
    Picks { picker: u32, id: RowId },
    /// A match that ends at the first position of the next strip.
    Carry { node: Node },
}

/// The number under which a log keeps the results of a start.
pub(super) type RecordId = u32;

/// The results of finishing the rows of a start.
#[derive(Clone, Copy, Default)]
pub(super) struct Results<'a> {
    pub(super) stores: &'a [(Slot, RowId)],
    pub(super) effects: &'a [Effect],
    /// It means nothing unless the start is logged.
    pub(super) record: RecordId,
}

/// An entry that is likely to be asked for again.
#[derive(Default)]
pub(super) struct Hint<'a> {
    hash: u64,
    partials: &'a [Partial],
    results: Results<'a>,
}

/// Ranges in the buffers of the memo.
#[derive(Clone, Copy, Default)]
struct Entry {
    partials: (u32, u32),
    stores: (u32, u32),
    effects: (u32, u32),
    record: RecordId,
}

#[derive(Default)]
pub(super) struct Memo {
    entries: Index<Entry>,
    partials: Buffer<Partial>,
    stores: Buffer<(Slot, RowId)>,
    effects: Buffer<Effect>,
}

impl Memo {
    pub(super) fn reset(&mut self) {
        self.entries.reset();
        self.partials.reset();
        self.stores.reset();
        self.effects.reset();
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.partials.clear();
        self.stores.clear();
        self.effects.clear();
    }

    /// What is known of `partials`. If they are those of `hint`, the processor can run ahead
    /// without waiting for the hash table. What is found becomes the next hint.
    #[inline(always)]
    pub(super) fn find<'a>(
        &'a self,
        partials: &[Partial],
        hint: &mut Hint<'a>,
    ) -> Option<Results<'a>> {
        let hash = hash(partials);
        if hash != hint.hash || !are_equal(partials, hint.partials) {
            let is_wanted = |entry: Entry| are_equal(partials, self.partials.part(entry.partials));
            let Entry { partials, stores, effects, record } = self.entries.find(hash, is_wanted)?;
            let results = Results {
                stores: self.stores.part(stores),
                effects: self.effects.part(effects),
                record,
            };
            *hint = Hint { hash, partials: self.partials.part(partials), results };
        }
        Some(hint.results)
    }

    pub(super) fn insert(
        &mut self,
        partials: &[Partial],
        results: Results<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        if self.partials.len() + self.stores.len() + self.effects.len() > CAPACITY {
            self.clear();
        }
        let entry = Entry {
            partials: self.partials.append(partials, meter)?,
            stores: self.stores.append(results.stores, meter)?,
            effects: self.effects.append(results.effects, meter)?,
            record: results.record,
        };
        self.entries.insert(hash(partials), entry, meter)
    }
}

/// The lists are too short for a call of `memcmp` to pay.
#[inline(always)]
fn are_equal(a: &[Partial], b: &[Partial]) -> bool {
    a.len() == b.len() && (0..a.len()).all(|at| a[at].0 == b[at].0)
}

#[inline(always)]
fn hash(partials: &[Partial]) -> u64 {
    let mix = |hash: u64, partial: &Partial| {
        (hash ^ partial.0).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26)
    };
    partials.iter().fold(0, mix)
}
