//! Scans through the bytes on which a state leads to itself, a vector at a time.
//!
//! A scan only passes bytes whose cached transition is that loop, so it changes nothing.

use rustc_hash::FxHashMap;

use super::link::Row;
use crate::vector::ByteRanges;

/// The bounds of the single steps between two looks for a loop. More are taken while none is found.
pub(super) const SHORTEST_INTERVAL: usize = 32;
pub(super) const LONGEST_INTERVAL: usize = 1024;
/// The bytes that a state skips before it pays to find out about the bytes that were never met.
const BYTES_BEFORE_WHOLE_ROW: usize = 4 << 10;

#[derive(Debug)]
struct Loop {
    bytes: ByteRanges,
    /// What is left of [`BYTES_BEFORE_WHOLE_ROW`].
    countdown: Option<usize>,
}

/// By state and by whether the bytes are text, the bytes that are known to loop.
#[derive(Debug, Default)]
pub(super) struct Loops {
    known: FxHashMap<(Row, bool), Loop>,
    /// A state that is scanned often enough to work out its unknown transitions. They leave gaps
    /// between its ranges, and each range takes time.
    pub(super) wants_whole_row: Option<Row>,
}

impl Loops {
    /// A number of bytes at the start of `bytes` of which each `stays` in `row`.
    #[inline]
    pub(super) fn scan(
        &mut self,
        (row, is_text): (Row, bool),
        bytes: &[u8],
        stays: impl Fn(u8) -> bool,
    ) -> usize {
        let known = self.known.entry((row, is_text)).or_insert_with(|| Loop {
            bytes: ByteRanges::within(&stays),
            countdown: Some(BYTES_BEFORE_WHOLE_ROW),
        });
        let scanned = known.bytes.span(bytes);
        if let Some(left) = &mut known.countdown {
            *left = left.saturating_sub(scanned);
            if *left == 0 && self.wants_whole_row.is_none() {
                known.countdown = None;
                self.wants_whole_row = known.bytes.is_slow().then_some(row);
            }
        }
        scanned
    }

    /// Notes that `row` loops on more bytes than was known.
    pub(super) fn forget(&mut self, row: Row) {
        self.known.remove(&(row, false));
        self.known.remove(&(row, true));
    }

    pub(super) fn bytes(&self) -> usize {
        2 * self.known.len() * size_of::<((Row, bool), Loop)>()
    }
}

/// The bytes that recent scans of one loop have passed, less what the scans cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Yield(i16);

impl Yield {
    /// After this many elements every loop is tried again, since the input may have changed.
    pub(super) const PERIOD: usize = 1 << 17;
    /// The table takes about this many bytes in the time of a scan's wrongly guessed branches.
    const COST: i16 = 24;
    const MOST: i16 = 1024;

    /// Notes a scan, and says whether more are worth their cost.
    #[inline]
    pub(super) fn pays_after(&mut self, scanned: usize) -> bool {
        let gained = scanned.min(Self::MOST as usize) as i16 - Self::COST;
        self.0 = (self.0 + gained).min(Self::MOST);
        self.0 >= 0
    }
}

impl Default for Yield {
    fn default() -> Self {
        Self(8 * Self::COST)
    }
}
