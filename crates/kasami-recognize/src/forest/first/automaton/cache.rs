//! The steps that have been taken, by state, class and the levels that they read.

use kasami_limits::bytes_of;
use rustc_hash::FxHashMap;

use super::interner::Interner;
use super::log::Entry;
use super::state::{LevelId, Levels, State};
use super::step::Outcome;
use super::transition::Transition;
use crate::forest::layout::Layout;
use crate::tables::Class;
use crate::tree::{Input, Steps};

/// The first so many classes have a cell in each row, and the others are hashed.
const MOST_COLUMNS: u32 = 256;
/// An automaton with fewer states than this can afford [`MOST_LEVELS`] in each.
const FEW_STATES: usize = 500;
/// The most levels that a state holds. Deeper ones lie in the stack.
const MOST_LEVELS: usize = 6;
/// The column of the end of the input.
pub(super) const END: Class = Class::MAX;

/// What to do at a step. With a row for `next`, `index` is the transition and that is all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) next: u32,
    pub(super) index: u32,
}

impl Cell {
    /// The step depends on a level in the stack, and `index` is its [`Probe`].
    pub(super) const PROBE: u32 = u32::MAX - 2;
    /// The step changes the stack, and `index` is its [`Edit`].
    pub(super) const EDIT: u32 = u32::MAX - 1;
    pub(super) const UNKNOWN: Self = Self { next: u32::MAX, index: 0 };
}

pub(super) struct Probe {
    pub(super) depth: u32,
    /// The first levels that were found there. Further ones are hashed.
    pub(super) first: [(LevelId, Cell); 2],
}

pub(super) struct Edit {
    pub(super) then: Cell,
    pub(super) pops: u32,
    /// A range of [`Cache::pushed`].
    pub(super) pushes: (u32, u32),
}

/// Where a cell is kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Row(u32, Class),
    Probe(u32, LevelId),
}

pub(super) struct Cache {
    pub(super) levels: Levels,
    states: Interner<State>,
    pub(super) transitions: Interner<Transition>,
    /// A state goes by its *row*: the index of its first cell.
    pub(super) cells: Vec<Cell>,
    pub(super) columns: u32,
    pub(super) probes: Vec<Probe>,
    pub(super) edits: Vec<Edit>,
    pub(super) pushed: Vec<LevelId>,
    hashed: FxHashMap<Place, Cell>,
    /// The class of each byte that is a whole step.
    pub(super) byte_classes: [Class; 256],
    fewest_levels: usize,
    interned_bytes: u64,
}

impl Cache {
    pub(super) fn new(layout: Layout<'_>, input: &Input<'_>) -> Self {
        // Characters open several levels within what a lexer would call a token.
        let (fewest_levels, byte_classes) = match input.steps {
            Steps::Raw(alphabet) => {
                (4, std::array::from_fn(|byte| alphabet.class_of_char(char::from(byte as u8))))
            }
            Steps::Listed(_) => (1, [0; 256]),
        };
        Self {
            levels: Levels::default(),
            states: Interner::default(),
            transitions: Interner::default(),
            cells: Vec::new(),
            columns: layout.rules.class_count.min(MOST_COLUMNS),
            probes: Vec::new(),
            edits: Vec::new(),
            pushed: Vec::new(),
            hashed: FxHashMap::default(),
            byte_classes,
            fewest_levels,
            interned_bytes: 0,
        }
    }

    pub(super) fn bytes(&self) -> u64 {
        let lists = bytes_of(&self.probes) + bytes_of(&self.edits) + bytes_of(&self.pushed);
        let hashed = (self.hashed.capacity() * size_of::<(Place, Cell)>()) as u64;
        self.levels.bytes + self.interned_bytes + bytes_of(&self.cells) + lists + hashed
    }

    /// Whether there is no room for the rows of further states.
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() > 1 << 28 || self.transitions.all().len() >= Entry::MOST_TRANSITIONS
    }

    pub(super) fn state(&self, row: u32) -> &State {
        self.states.get(row / self.columns)
    }

    pub(super) fn row(&mut self, state: State) -> u32 {
        let bytes = 128 + bytes_of(&state.scanned) + bytes_of(&state.levels);
        let (id, is_new) = self.states.intern(state);
        if is_new {
            self.interned_bytes += bytes;
            self.cells.resize(self.cells.len() + self.columns as usize, Cell::UNKNOWN);
        }
        id * self.columns
    }

    #[inline]
    pub(super) fn cell(&self, row: u32, class: Class) -> Cell {
        if class < self.columns {
            return self.cells[(row + class) as usize];
        }
        self.find_hashed(Place::Row(row, class))
    }

    #[inline]
    pub(super) fn follow(&self, probe: u32, stack: &[LevelId]) -> Cell {
        let Probe { depth, first } = &self.probes[probe as usize];
        let level = stack[stack.len() - 1 - *depth as usize];
        match first.iter().find(|&&(known, _)| known == level) {
            Some(&(_, cell)) => cell,
            None => self.find_hashed(Place::Probe(probe, level)),
        }
    }

    /// Changes the stack as an edit says, and gives its cell.
    #[inline]
    pub(super) fn edit(&self, edit: u32, stack: &mut Vec<LevelId>) -> Cell {
        let Edit { then, pops, pushes } = self.edits[edit as usize];
        stack.truncate(stack.len() - pops as usize);
        for index in pushes.0..pushes.1 {
            stack.push(self.pushed[index as usize]);
        }
        then
    }

    fn find_hashed(&self, place: Place) -> Cell {
        self.hashed.get(&place).copied().unwrap_or(Cell::UNKNOWN)
    }

    /// Keeps the outcome of a step that read the levels at the depths `probes` of `stack`.
    pub(super) fn insert(
        &mut self,
        (row, class): (u32, Class),
        (probes, stack): (&[u32], &[LevelId]),
        outcome: Outcome,
    ) {
        let (mut place, mut cell) = (Place::Row(row, class), self.cell(row, class));
        let level = |depth: u32| stack[stack.len() - 1 - depth as usize];
        // Steps that have read the same so far read the same depth next.
        for &depth in probes {
            if cell == Cell::UNKNOWN {
                cell = Cell { next: Cell::PROBE, index: self.probes.len() as u32 };
                self.probes.push(Probe { depth, first: [(LevelId::MAX, Cell::UNKNOWN); 2] });
                self.set(place, cell);
            }
            (place, cell) =
                (Place::Probe(cell.index, level(depth)), self.follow(cell.index, stack));
        }

        let Outcome { transition, scanned, is_fresh, dropped, mut levels, .. } = outcome;
        let mut pushes = levels.split_off(levels.len().min(self.levels_in_state()));
        let mut pops = dropped.saturating_sub(self.state(row).levels.len() as u32);
        // A level that was read and comes back as it was need not move.
        while pops > 0
            && probes.contains(&(pops - 1))
            && pushes.pop_if(|last| *last == level(pops - 1)).is_some()
        {
            pops -= 1;
        }
        let bytes = transition.bytes();
        let (index, is_new) = self.transitions.intern(transition);
        self.interned_bytes += u64::from(is_new) * bytes;
        cell = Cell { next: self.row(State { scanned, levels, is_fresh, start: None }), index };
        if pops > 0 || !pushes.is_empty() {
            let start = self.pushed.len() as u32;
            self.pushed.extend(pushes.iter().rev());
            self.edits.push(Edit { then: cell, pops, pushes: (start, self.pushed.len() as u32) });
            cell = Cell { next: Cell::EDIT, index: self.edits.len() as u32 - 1 };
        }
        self.set(place, cell);
    }

    /// More levels in a state spare steps the stack, but make more states. So there are fewer
    /// once the automaton has grown.
    fn levels_in_state(&self) -> usize {
        if self.states.all().len() < FEW_STATES { MOST_LEVELS } else { self.fewest_levels }
    }

    fn set(&mut self, place: Place, cell: Cell) {
        match place {
            Place::Row(row, class) if class < self.columns => {
                self.cells[(row + class) as usize] = cell;
            }
            Place::Probe(probe, level)
                if let Some(free) = (self.probes[probe as usize].first.iter_mut())
                    .find(|(_, known)| *known == Cell::UNKNOWN) =>
            {
                *free = (level, cell);
            }
            _ => drop(self.hashed.insert(place, cell)),
        }
    }
}
