//! Which cell of a row each element of the input picks.

use crate::Unit;
use crate::tables::{Alphabet, Class};

/// The most classes that have a column. The transitions on the others are hashed.
const MOST_COLUMNS: u32 = 257;

/// The layout of a row: a cell for each of the first classes, and then three more.
#[derive(Debug)]
pub(super) struct Columns {
    /// The number of classes that have a cell.
    pub(super) classes: u32,
    /// For bytes that are steps.
    pub(super) of_byte: [u16; 256],
    /// For bytes of UTF-8. A character takes its step at its first byte, if that tells its class.
    pub(super) of_utf8: [u16; 256],
}

impl Columns {
    pub(super) fn new(alphabet: &Alphabet, class_count: u32) -> Self {
        let classes = class_count.min(MOST_COLUMNS);
        let mut columns = Self { classes, of_byte: [0; 256], of_utf8: [0; 256] };
        for byte in 0..=u8::MAX {
            let column = columns.of_class(alphabet.class_of_char(char::from(byte)));
            columns.of_byte[usize::from(byte)] = column as u16;
            columns.of_utf8[usize::from(byte)] = match byte {
                ..0x80 => column,
                // A continuation byte: the character has taken its step.
                0x80..0xc0 => columns.stay(),
                _ if alphabet.unit == Unit::Bytes => columns.elsewhere(),
                _ => class_of_lead(alphabet, byte)
                    .map_or(columns.elsewhere(), |class| columns.of_class(class)),
            } as u16;
        }
        columns
    }

    #[inline(always)]
    pub(super) fn of_class(&self, class: Class) -> usize {
        class.min(self.classes) as usize
    }

    /// The number of cells that input can pick.
    pub(super) fn width(&self) -> usize {
        self.set()
    }

    /// The cell that is never known, for input that has no cell of its own.
    fn elsewhere(&self) -> usize {
        self.classes as usize
    }

    /// The cell that leads to its own row.
    pub(super) fn stay(&self) -> usize {
        self.classes as usize + 1
    }

    /// The cell that holds the id of the row's set.
    pub(super) fn set(&self) -> usize {
        self.classes as usize + 2
    }
}

/// The class of all characters whose UTF-8 starts with `lead`, if they have the same.
fn class_of_lead(alphabet: &Alphabet, lead: u8) -> Option<Class> {
    let (bits, shift, least) = match lead {
        0xc2..0xe0 => (lead & 0x1f, 6, 0x80),
        0xe0..0xf0 => (lead & 0x0f, 12, 0x800),
        0xf0..0xf5 => (lead & 0x07, 18, 0x1_0000),
        _ => return None,
    };
    let first = u32::from(bits) << shift;
    let most = if lead == 0xed { 0xd7ff } else { 0x10_ffff };
    let low = char::from_u32(first.max(least))?;
    let high = char::from_u32((first + (1 << shift) - 1).min(most))?;
    match alphabet.chars.get(alphabet.chars.partition_point(|range| range.1 < low)) {
        Some(&(start, end, _)) if start <= high && (low < start || end < high) => None,
        _ => Some(alphabet.class_of_char(low)),
    }
}
