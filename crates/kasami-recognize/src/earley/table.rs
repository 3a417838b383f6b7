//! The cached transitions.

use rustc_hash::FxHashMap;

use super::lists::ListId;
use super::loops::Loops;
use super::pairs::Pairs;
use crate::Unit;
use crate::tables::{Alphabet, Class};

/// The most classes that have a column. The transitions on the others are hashed.
const MOST_COLUMNS: u32 = 257;

/// A state, as the offset of its first cell.
pub(super) type Row = u32;

/// Where a transition leads, packed so that a plain move is just the new [`Row`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link(u32);

/// A [`Link`], unpacked.
pub(super) enum Action {
    Move(Row),
    /// Push a frame and move: the index of both in [`Table::pushes`].
    Push(usize),
    /// Pop a frame, and put it in the holes of this set.
    Pop(ListId),
    Dead,
    Unknown,
}

impl Link {
    pub(super) const UNKNOWN: Self = Self(u32::MAX);
    pub(super) const DEAD: Self = Self(u32::MAX - 1);
    const PUSH: u32 = 1 << 30;
    const POP: u32 = 2 << 30;
    const STUCK: u32 = 3 << 30;

    pub(super) fn to(row: Row) -> Self {
        Self(row)
    }

    pub(super) fn pop(set: ListId) -> Self {
        Self(Self::POP + set)
    }

    #[inline(always)]
    pub(super) fn action(self) -> Action {
        match self.0 {
            ..Self::PUSH => Action::Move(self.0),
            Self::PUSH..Self::POP => Action::Push((self.0 - Self::PUSH) as usize),
            Self::POP..Self::STUCK => Action::Pop(self.0 - Self::POP),
            u32::MAX => Action::Unknown,
            _ => Action::Dead,
        }
    }
}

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
    fn stay(&self) -> usize {
        self.classes as usize + 1
    }

    /// The cell that holds the id of the row's set.
    fn set(&self) -> usize {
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

#[derive(Debug, Default)]
pub(super) struct Table {
    pub(super) cells: Vec<Link>,
    pub(super) pushes: Vec<(ListId, Row)>,
    /// By a set and the frame that it pops.
    pops: FxHashMap<u64, Link>,
    /// By a row and a class that has no column.
    others: FxHashMap<u64, Link>,
    /// By start symbol.
    pub(super) starts: FxHashMap<u32, Row>,
    pub(super) pairs: Pairs,
    pub(super) loops: Loops,
    rows: usize,
}

impl Table {
    pub(super) fn add_row(&mut self, columns: &Columns, set: ListId) -> Row {
        let row = self.cells.len() as Row;
        self.cells.resize(row as usize + columns.stay(), Link::UNKNOWN);
        self.cells.extend([Link::to(row), Link(set)]);
        self.rows += 1;
        row
    }

    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    /// Whether rows will soon not fit in a link.
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() > Link::PUSH as usize / 2
    }

    pub(super) fn set_of(&self, columns: &Columns, row: Row) -> ListId {
        self.cells[row as usize + columns.set()].0
    }

    pub(super) fn add_push(&mut self, frame: ListId, row: Row) -> Link {
        self.pushes.push((frame, row));
        Link(Link::PUSH + self.pushes.len() as u32 - 1)
    }

    pub(super) fn step(&self, columns: &Columns, row: Row, class: Class) -> Link {
        match class < columns.classes {
            true => self.cells[(row + class) as usize],
            false => self.others.get(&key(row, class)).copied().unwrap_or(Link::UNKNOWN),
        }
    }

    pub(super) fn set_step(&mut self, columns: &Columns, row: Row, class: Class, link: Link) {
        if link == Link::to(row) {
            self.loops.forget(row);
        }
        if class < columns.classes {
            self.cells[(row + class) as usize] = link;
        } else {
            self.others.insert(key(row, class), link);
        }
    }

    #[inline(always)]
    pub(super) fn pop(&self, set: ListId, frame: ListId) -> Option<Link> {
        self.pops.get(&key(set, frame)).copied()
    }

    pub(super) fn set_pop(&mut self, set: ListId, frame: ListId, link: Link) {
        self.pops.insert(key(set, frame), link);
    }

    pub(super) fn clear(&mut self) {
        let mut cells = std::mem::take(&mut self.cells);
        cells.shrink_to(2 * cells.len());
        cells.clear();
        *self = Self { cells, ..Self::default() };
    }

    pub(super) fn bytes(&self) -> usize {
        let hashed = self.pops.len() + self.others.len() + self.starts.len();
        size_of_val(&self.cells[..])
            + size_of_val(&self.pushes[..])
            + self.pairs.bytes()
            + self.loops.bytes()
            + 2 * hashed * size_of::<(u64, Link)>()
    }
}

fn key(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
