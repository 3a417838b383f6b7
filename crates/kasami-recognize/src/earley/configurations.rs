//! The states of the table of pairs.
//!
//! Most documents nest only a little, and in few ways. So a state may stand for a row together
//! with a whole, shallow stack. Pushes and pops between such states are plain moves, and the
//! processor has no branch to guess at a bracket. That is right because a row and a stack are all
//! that the automaton remembers.

use std::hash::BuildHasher;
use std::iter::successors;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::link::{ListId, Row};

/// A state, as the offset in bytes of its cell in a line of the table.
pub(super) type State = u16;

/// No state, but what a cell holds until its transition is known.
pub(super) const UNKNOWN: State = 0;
/// The state that is added first.
pub(super) const FIRST: State = size_of::<State>() as State;
/// The most cells in a line that are used, with that of [`UNKNOWN`].
pub(super) const MOST_STATES: usize = 2048;
/// States with a stack are added only up to this count, which leaves room for the bare rows.
const MOST_WITH_STACKS: usize = 1024;
/// The most frames that a state holds.
const DEEPEST: usize = 12;

/// A row, and the whole stack under it if the state holds that.
#[derive(Debug)]
struct Configuration {
    row: Row,
    /// The state with the same row that was added last before this one, or [`UNKNOWN`].
    sibling: State,
    height: Option<u8>,
    frames: [ListId; DEEPEST],
}

impl Configuration {
    fn held(&self) -> Option<&[ListId]> {
        self.height.map(|height| &self.frames[..usize::from(height)])
    }
}

#[derive(Debug, Default)]
pub(super) struct Configurations {
    all: Vec<Configuration>,
    bare: FxHashMap<Row, State>,
    /// By row, the state that was added last.
    latest: FxHashMap<Row, State>,
    with_stacks: HashTable<State>,
}

impl Configurations {
    /// Roughly, with what the table keeps for each state beside its cells.
    pub(super) const BYTES_PER_STATE: usize = size_of::<Configuration>() + 24;

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub(super) fn row(&self, state: State) -> Row {
        self.all[index(state)].row
    }

    /// The stack that `state` stands for. Without one, the automaton's own is up to date.
    #[inline]
    pub(super) fn held(&self, state: State) -> Option<&[ListId]> {
        self.all[index(state)].held()
    }

    #[inline]
    pub(super) fn find(&self, row: Row, held: Option<&[ListId]>) -> Option<State> {
        match held {
            None => self.bare.get(&row).copied(),
            Some(frames) if frames.len() > DEEPEST => None,
            Some(_) => {
                let is_wanted = |&state: &State| self.row(state) == row && self.held(state) == held;
                self.with_stacks.find(hash(row, held), is_wanted).copied()
            }
        }
    }

    /// The states with this row, over any stack.
    #[inline]
    pub(super) fn with_row(&self, row: Row) -> impl Iterator<Item = State> {
        let earlier =
            |&state: &State| Some(self.all[index(state)].sibling).filter(|&it| it != UNKNOWN);
        successors(self.latest.get(&row).copied(), earlier)
    }

    pub(super) fn has_room_for(&self, held: Option<&[ListId]>) -> bool {
        match held {
            None => self.len() + 1 < MOST_STATES,
            Some(frames) => self.len() < MOST_WITH_STACKS && frames.len() <= DEEPEST,
        }
    }

    /// Adds a state that is new, and that there is room for.
    pub(super) fn add(&mut self, row: Row, held: Option<&[ListId]>) -> State {
        let state = ((self.len() + 1) * size_of::<State>()) as State;
        let (mut frames, stack) = ([0; DEEPEST], held.unwrap_or_default());
        frames[..stack.len()].copy_from_slice(stack);
        let sibling = self.latest.insert(row, state).unwrap_or(UNKNOWN);
        self.all.push(Configuration {
            row,
            sibling,
            height: held.map(|held| held.len() as u8),
            frames,
        });
        if held.is_none() {
            self.bare.insert(row, state);
        } else {
            self.with_stacks.insert_unique(hash(row, held), state, |&state| {
                let known = &self.all[index(state)];
                hash(known.row, known.held())
            });
        }
        state
    }
}

/// How many states were added before this one.
#[inline(always)]
pub(super) fn index(state: State) -> usize {
    usize::from(state) / size_of::<State>() - 1
}

fn hash(row: Row, held: Option<&[ListId]>) -> u64 {
    FxBuildHasher.hash_one((row, held))
}
