//! The cached transitions.

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::lists::ListId;
use super::loops::Loops;
use super::pairs::Pairs;
use crate::tables::Class;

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
