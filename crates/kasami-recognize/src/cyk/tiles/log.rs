//! What the starts of one strip found, as far as the answer depends on it.

use kasami_limits::{LimitError, Meter};

use super::memo::{Effect, RecordId};
use crate::cyk::binary::Node;
use crate::cyk::buffer::Buffer;

/// A node that has ends in the strip, and the last of them.
pub(super) type LastEnd = (Node, u32);

/// Starts with equal partial rows share a record, so a start takes only eight bytes here.
#[derive(Default)]
pub(super) struct Log {
    /// Positions and their records, from the last position down.
    pub(super) starts: Buffer<(u32, RecordId)>,
    /// Ranges in `effects` and in `last_ends`.
    records: Buffer<[(u32, u32); 2]>,
    effects: Buffer<Effect>,
    last_ends: Buffer<LastEnd>,
}

impl Log {
    pub(super) fn reset(&mut self) {
        self.starts.reset();
        self.records.reset();
        self.effects.reset();
        self.last_ends.reset();
    }

    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.records.clear();
        self.effects.clear();
        self.last_ends.clear();
    }

    #[inline(always)]
    pub(super) fn add_record(
        &mut self,
        effects: &[Effect],
        last_ends: &[LastEnd],
        meter: &Meter<'_>,
    ) -> Result<RecordId, LimitError> {
        let ranges =
            [self.effects.append(effects, meter)?, self.last_ends.append(last_ends, meter)?];
        self.records.push(ranges, meter)
    }

    pub(super) fn record_count(&self) -> usize {
        self.records.len()
    }

    pub(super) fn effects(&self, record: RecordId) -> &[Effect] {
        self.effects.part(self.records[record as usize][0])
    }

    pub(super) fn last_ends(&self, record: RecordId) -> &[LastEnd] {
        self.last_ends.part(self.records[record as usize][1])
    }

    /// Whether `last_end` was found at `origin`, the first position of the input.
    pub(super) fn has_at_origin(&self, origin: usize, last_end: LastEnd) -> bool {
        self.starts.last().is_some_and(|&(position, record)| {
            position as usize == origin && self.last_ends(record).contains(&last_end)
        })
    }
}
