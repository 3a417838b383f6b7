//! Finds the line of a pair of elements in the table of pairs, with one load.

use std::hint::black_box;

/// The index of a line. Line 0 knows nothing.
pub(super) type Line = u16;

const KEYS: usize = 1 << u16::BITS;
/// The keys in a page of memory.
const PAGE: usize = 4096 / size_of::<Line>();
const HALF: u8 = 0x80;

/// Pairs with the same two columns share a line.
#[derive(Debug)]
pub(super) struct Lines {
    /// By the two bytes of a pair.
    pub(super) by_key: Box<[Line; KEYS]>,
    by_columns: Vec<Line>,
    /// By column, its bytes: those below [`HALF`], and the others.
    members: Vec<[Vec<u8>; 2]>,
    columns: [Option<u16>; 256],
}

impl Lines {
    pub(super) const fn bytes(width: usize) -> usize {
        (KEYS + width * width) * size_of::<Line>()
    }

    /// No lines yet, for bytes that pick among `width` columns.
    pub(super) fn new(width: usize, column_of: impl Fn(u8) -> Option<usize>) -> Self {
        let columns = std::array::from_fn(|byte| column_of(byte as u8).map(|column| column as u16));
        let mut members = vec![[Vec::new(), Vec::new()]; width];
        for (byte, column) in (0..=u8::MAX).zip(columns) {
            if let Some(column) = column {
                members[usize::from(column)][usize::from(byte / HALF)].push(byte);
            }
        }
        // Zeroed pages cost nothing until they are touched. But one that is read first and written
        // later is faulted in twice, so those of ASCII are written now.
        let mut by_key: Box<[Line; KEYS]> = vec![0; KEYS].try_into().expect("it has that length");
        by_key[..KEYS / 2].iter_mut().step_by(PAGE).for_each(|line| *line = black_box(0));
        Self { by_key, by_columns: vec![0; width * width], members, columns }
    }

    /// The line of a pair, or else the one that `new` makes. Some bytes can have none.
    pub(super) fn get_or_add(
        &mut self,
        key: u16,
        new: impl FnOnce() -> Option<Line>,
    ) -> Option<Line> {
        if let known @ 1.. = self.by_key[usize::from(key)] {
            return Some(known);
        }
        let [first, second] = key.to_le_bytes();
        let column = |byte| self.columns[usize::from(byte)].map(usize::from);
        let (left, right) = (column(first)?, column(second)?);
        let line = &mut self.by_columns[left * self.members.len() + right];
        if *line == 0 {
            *line = new()?;
        }
        // Only bytes of the same half are entered, so ASCII touches half of the pages.
        let alike = |column: usize, byte: u8| &self.members[column][usize::from(byte / HALF)];
        let (rows, _) = self.by_key.as_chunks_mut::<256>();
        for &second in alike(right, second) {
            let row = &mut rows[usize::from(second)];
            alike(left, first).iter().for_each(|&first| row[usize::from(first)] = *line);
        }
        Some(*line)
    }
}
