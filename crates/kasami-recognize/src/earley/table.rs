//! The cached transitions.

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::link::{Link, ListId, Row};
use super::loops::Loops;
use super::pairs::Pairs;
use crate::tables::Class;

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
        self.cells.extend([Link::to(row), Link::holding(set)]);
        self.rows += 1;
        row
    }

    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    /// Whether rows will soon not fit in a link.
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() > Link::ROWS / 2
    }

    pub(super) fn set_of(&self, columns: &Columns, row: Row) -> ListId {
        self.cells[row as usize + columns.set()].held()
    }

    pub(super) fn add_push(&mut self, frame: ListId, row: Row) -> Link {
        self.pushes.push((frame, row));
        Link::push(self.pushes.len() - 1)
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
