//! Runs several parts of a block at once, each from a guessed state.
//!
//! One run waits for each load, and leaves most of the processor idle. So further *lanes* run
//! beside it, further on in the input. A lane guesses its state: the one that the first lane was
//! last in after the same byte. A wrong guess soon meets a transition that is not cached, and the
//! lane guesses again.
//!
//! No guess can change an answer. A lane only notes "from this state, this group of elements leads
//! to that one", which is true whatever came before, and the real run uses a note only if it
//! arrives in that very state.

use std::hint::select_unpredictable;

use super::configurations::{State, UNKNOWN};
use super::input::Input;

/// The elements that a note covers.
pub(super) const GROUP: usize = 16;
const LANES: usize = 4;
/// In a shorter block the lanes take too large a share of it to find their states.
const SHORTEST_BLOCK: usize = 1024;
const LONGEST_BLOCK: usize = 8192;
/// The most elements without lanes, where they have failed time after time.
const LONGEST_PAUSE: usize = 1 << 18;
/// A few failures, as a cold cache causes, lead to no pause.
const FREE_FAILURES: u32 = 4;

/// The notes on one block, and when to make the next.
#[derive(Debug)]
pub(super) struct Speculation {
    /// For each group, a state before it and the state after. The latter may be [`UNKNOWN`].
    notes: Vec<[State; 2]>,
    /// By the last byte of a group.
    guesses: [State; 256],
    /// The groups of the block that were passed by their notes.
    hits: usize,
    /// Whether the state changes so seldom in the block that scans would be faster still.
    is_monotonous: bool,
    /// The length for the next block. Notes beyond a miss are lost, so it is short after one.
    pub(super) block: usize,
    /// The blocks in a row on which lanes have not paid.
    failures: u32,
    /// The elements before lanes are tried again.
    pause: usize,
}

impl Speculation {
    pub(super) fn new() -> Self {
        Self {
            notes: Vec::new(),
            guesses: [UNKNOWN; 256],
            hits: 0,
            is_monotonous: false,
            block: SHORTEST_BLOCK,
            failures: 0,
            pause: 0,
        }
    }

    /// Begins a block in `state`. `step` takes a state and the key of a pair, and leads from
    /// [`UNKNOWN`] to itself.
    #[inline(always)]
    pub(super) fn begin<I: Input>(
        &mut self,
        state: State,
        block: &[I::Element],
        step: impl Fn(u32, u16) -> u32,
    ) {
        if self.pause > 0 || block.len() < SHORTEST_BLOCK {
            return;
        }
        let length = block.len() / GROUP / LANES;
        self.notes.resize(LANES * length, [UNKNOWN; 2]);
        let mut parts = block.as_chunks::<GROUP>().0.chunks_exact(length);
        let parts = [(); LANES].map(|()| &parts.next().expect("each lane has a part")[..length]);
        let (mut states, mut changes) = ([u32::from(state); LANES], 0);
        #[expect(clippy::needless_range_loop, reason = "it counts the groups of every part")]
        for index in 0..length {
            let key = |lane: usize, pair: usize| I::key(&parts[lane][index].as_chunks().0[pair]);
            let before = states;
            for pair in 0..GROUP / 2 {
                for (lane, state) in states.iter_mut().enumerate() {
                    *state = step(*state, key(lane, pair));
                }
            }
            changes += usize::from(before[0] != states[0]);
            for (lane, state) in states.iter_mut().enumerate() {
                self.notes[lane * length + index] = [before[lane] as State, *state as State];
                let guess = &mut self.guesses[usize::from(key(lane, GROUP / 2 - 1) >> u8::BITS)];
                *state = select_unpredictable(*state == UNKNOWN.into(), (*guess).into(), *state);
                if lane == 0 {
                    *guess = *state as State;
                }
            }
        }
        self.is_monotonous = 16 * changes < length;
    }

    /// Passes groups from the one with this index on, as far as the notes agree with `state`.
    /// Returns how many.
    #[inline(always)]
    pub(super) fn pass(&mut self, first: usize, state: &mut State) -> usize {
        let mut passed = 0;
        for &[from, to] in self.notes.get(first..).unwrap_or_default() {
            if from != *state || to == UNKNOWN {
                break;
            }
            (*state, passed) = (to, passed + 1);
        }
        self.hits += passed;
        passed
    }

    /// Ends a block, of which `taken` elements were run.
    #[inline]
    pub(super) fn end(&mut self, taken: usize, is_stuck: bool) {
        self.block = if is_stuck { SHORTEST_BLOCK } else { LONGEST_BLOCK.min(2 * self.block) };
        self.pause = self.pause.saturating_sub(taken);
        let groups = self.notes.len();
        if groups == 0 {
            return;
        }
        let has_paid = 3 * self.hits > groups && !self.is_monotonous;
        self.failures = if has_paid { 0 } else { (self.failures + 1).min(FREE_FAILURES + 16) };
        if let Some(doublings) = self.failures.checked_sub(FREE_FAILURES) {
            self.pause = LONGEST_PAUSE.min(SHORTEST_BLOCK << doublings);
        }
        self.hits = 0;
        self.notes.clear();
    }
}
