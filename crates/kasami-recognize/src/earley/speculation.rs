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

use super::configurations::{FIRST, State, UNKNOWN};
use super::input::Input;
use crate::vector::prefetch;

/// The elements that a note covers.
pub(super) const GROUP: usize = 16;
const LANES: usize = 4;
/// In a shorter block the lanes take too large a share of it to find their states.
const SHORTEST_BLOCK: usize = 1024;
const LONGEST_BLOCK: usize = 8192;
const MOST_GROUPS: usize = LONGEST_BLOCK / GROUP;
/// The processor does not foresee lanes, and the check of UTF-8 runs ahead of them by up to this
/// many elements. So they ask for the input that lies so far on, and it arrives while they work.
const READ_AHEAD: usize = 32 << 10;
/// The most elements without lanes, where they have failed time after time.
const LONGEST_PAUSE: usize = 1 << 18;
/// A few failures, as a cold cache causes, lead to no pause.
const FREE_FAILURES: u32 = 4;

/// The notes on one block, and when to make the next.
#[derive(Debug)]
pub(super) struct Speculation {
    /// The notes: for each group, a state before it and the state after, which may be [`UNKNOWN`].
    before: [State; MOST_GROUPS],
    after: [State; MOST_GROUPS],
    /// How many groups have a note.
    noted: usize,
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
            before: [UNKNOWN; MOST_GROUPS],
            after: [UNKNOWN; MOST_GROUPS],
            noted: 0,
            guesses: [FIRST; 256],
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
        let groups = block.as_chunks::<GROUP>().0;
        if block.len() >= LONGEST_BLOCK {
            self.run_lanes::<I, { MOST_GROUPS / LANES }>(state, groups, step);
        } else {
            self.run_lanes::<I, { SHORTEST_BLOCK / GROUP / LANES }>(state, groups, step);
        }
        let first_lane = self.before.iter().zip(&self.after).take(self.noted / LANES);
        let changes: u16 = first_lane.map(|(before, after)| u16::from(before != after)).sum();
        self.is_monotonous = 16 * LANES * usize::from(changes) < self.noted;
    }

    /// Notes as many groups as fill whole rounds of lanes. With a fixed `LENGTH` all lanes count
    /// from one address, which leaves the registers to the states.
    #[inline(always)]
    fn run_lanes<I: Input, const LENGTH: usize>(
        &mut self,
        mut state: State,
        groups: &[[I::Element; GROUP]],
        step: impl Fn(u32, u16) -> u32,
    ) {
        let rounds = groups.as_chunks::<LENGTH>().0.as_chunks::<LANES>().0;
        for (round, parts) in rounds.iter().take(MOST_GROUPS / LANES / LENGTH).enumerate() {
            let (start, mut states) = (round * LANES * LENGTH, [u32::from(state); LANES]);
            let ahead = parts.as_ptr().cast::<I::Element>().wrapping_add(READ_AHEAD);
            #[expect(clippy::needless_range_loop, reason = "it counts the groups of every part")]
            for index in 0..LENGTH {
                prefetch(ahead.wrapping_add(index * LANES * GROUP));
                let key =
                    |lane: usize, pair: usize| I::key(&parts[lane][index].as_chunks().0[pair]);
                let note = |lane: usize| start + lane * LENGTH + index;
                for (lane, &state) in states.iter().enumerate() {
                    self.before[note(lane)] = state as State;
                }
                for pair in 0..GROUP / 2 {
                    for (lane, state) in states.iter_mut().enumerate() {
                        *state = step(*state, key(lane, pair));
                    }
                }
                for (lane, state) in states.iter_mut().enumerate() {
                    self.after[note(lane)] = *state as State;
                    let guess =
                        &mut self.guesses[usize::from(key(lane, GROUP / 2 - 1) >> u8::BITS)];
                    *state =
                        select_unpredictable(*state == UNKNOWN.into(), (*guess).into(), *state);
                    if lane == 0 {
                        *guess = *state as State;
                    }
                }
            }
            (state, self.noted) = (states[LANES - 1] as State, start + LANES * LENGTH);
        }
    }

    /// Passes groups from the one with this index on, as far as the notes agree with `state`.
    /// Returns how many.
    #[inline(always)]
    pub(super) fn pass(&mut self, first: usize, state: &mut State) -> usize {
        let (before, after) = (&self.before[..self.noted], &self.after[..self.noted]);
        if before.get(first) != Some(state) {
            return 0;
        }
        // No note begins in `UNKNOWN`, so one that ends in it can only be the last of a chain.
        let last = first + common_length(&after[first..], &before[first + 1..]);
        let is_known = after[last] != UNKNOWN;
        *state = select_unpredictable(is_known, after[last], before[last]);
        let passed = last - first + usize::from(is_known);
        self.hits += passed;
        passed
    }

    /// Ends a block, of which `taken` elements were run.
    #[inline]
    pub(super) fn end(&mut self, taken: usize, is_stuck: bool) {
        self.block = if is_stuck { SHORTEST_BLOCK } else { LONGEST_BLOCK.min(2 * self.block) };
        self.pause = self.pause.saturating_sub(taken);
        let groups = std::mem::take(&mut self.noted);
        if groups == 0 {
            return;
        }
        let has_paid = 3 * self.hits > groups && !self.is_monotonous;
        self.failures = if has_paid { 0 } else { (self.failures + 1).min(FREE_FAILURES + 16) };
        if let Some(doublings) = self.failures.checked_sub(FREE_FAILURES) {
            self.pause = LONGEST_PAUSE.min(SHORTEST_BLOCK << doublings);
        }
        self.hits = 0;
    }
}

/// How many states at the start of both are the same.
#[inline(always)]
fn common_length(left: &[State], right: &[State]) -> usize {
    let chunks = left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0);
    let whole = 8 * chunks.take_while(|(left, right)| left == right).count();
    whole
        + left[whole..]
            .iter()
            .zip(&right[whole..])
            .take_while(|(left, right)| left == right)
            .count()
}
