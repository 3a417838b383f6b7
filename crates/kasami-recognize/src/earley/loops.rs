//! Scans through the bytes on which a state leads to itself, a vector at a time.

use rustc_hash::FxHashMap;

use super::link::Row;

/// The bytes that are tested together.
pub(super) const CHUNK: usize = 32;
/// The bounds of the distance between two looks for a loop. It grows while no look finds one.
pub(super) const SHORTEST_BLOCK: usize = 32;
pub(super) const LONGEST_BLOCK: usize = 4096;
/// With more ranges than this, the narrowest are left to the table.
const MOST_RANGES: usize = 12;
/// The bytes that a state skips before it pays to find out about the bytes that were never met.
const BYTES_BEFORE_WHOLE_ROW: usize = 16 << 10;

/// Ranges of bytes, each as its first byte and the distance to its last.
#[derive(Debug)]
struct Ranges {
    ranges: [(u8, u8); MOST_RANGES],
    count: usize,
    /// What is left of [`BYTES_BEFORE_WHOLE_ROW`].
    countdown: Option<usize>,
}

/// By state and by whether the bytes are text, the bytes that are known to loop.
#[derive(Debug, Default)]
pub(super) struct Loops(FxHashMap<(Row, bool), Ranges>);

impl Loops {
    /// The length of the whole chunks at the start of `bytes` in which every byte `stays` in `row`.
    pub(super) fn skip(
        &mut self,
        (row, is_text): (Row, bool),
        bytes: &[u8],
        stays: impl Fn(u8) -> bool,
    ) -> usize {
        let Ranges { ranges, count, countdown } =
            self.0.entry((row, is_text)).or_insert_with(|| widest(stays));
        let chunks = bytes.as_chunks().0.iter();
        let skipped =
            CHUNK * chunks.take_while(|chunk| all_within(chunk, &ranges[..*count])).count();
        *countdown = countdown.map(|left| left.saturating_sub(skipped));
        skipped
    }

    /// Says, once, that a state is scanned often enough to work out its unknown transitions.
    /// They leave gaps between its ranges, and each range takes time.
    pub(super) fn wants_whole_row(&mut self, key: (Row, bool)) -> bool {
        self.0.get_mut(&key).is_some_and(|it| it.countdown.take_if(|left| *left == 0).is_some())
    }

    /// Notes that `row` loops on more bytes than was known.
    pub(super) fn forget(&mut self, row: Row) {
        self.0.remove(&(row, false));
        self.0.remove(&(row, true));
    }

    pub(super) fn bytes(&self) -> usize {
        2 * self.0.len() * size_of::<((Row, bool), Ranges)>()
    }
}

fn widest(holds: impl Fn(u8) -> bool) -> Ranges {
    let mut found: Vec<(u8, u8)> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| holds(byte)) {
        match found.last_mut() {
            Some((first, distance)) if byte - *first == *distance + 1 => *distance += 1,
            _ => found.push((byte, 0)),
        }
    }
    found.sort_by_key(|&(_, distance)| u8::MAX - distance);
    found.truncate(MOST_RANGES);
    let (mut ranges, count) = ([(0, 0); MOST_RANGES], found.len());
    ranges[..count].copy_from_slice(&found);
    Ranges { ranges, count, countdown: (count > 1).then_some(BYTES_BEFORE_WHOLE_ROW) }
}

/// It has no branch on the bytes, so that the compiler can use vectors on every processor.
fn all_within(chunk: &[u8; CHUNK], ranges: &[(u8, u8)]) -> bool {
    // For each byte, how far it lies past the nearest range. One below a range wraps far past it.
    let mut gaps = [u8::MAX; CHUNK];
    for &(first, distance) in ranges {
        for (gap, byte) in gaps.iter_mut().zip(chunk) {
            *gap = (*gap).min(byte.wrapping_sub(first).saturating_sub(distance));
        }
    }
    gaps == [0; CHUNK]
}
