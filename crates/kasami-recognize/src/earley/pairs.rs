//! Transitions on two elements at once. Each step waits for the load of the one before it, so half
//! as many loads take half as long.

use super::link::{ListId, Row};

/// Beyond this size the table misses the processor's caches too often to gain anything.
const MOST_BYTES: usize = 3 << 19;
const UNKNOWN: u32 = u32::MAX;
const EFFECT_BITS: u32 = 12;

/// For each cell of the single steps, a cell for each column of the next step. Here a state is its
/// row times the width.
#[derive(Debug, Default)]
pub(super) struct Pairs {
    /// The pairs that leave the stack alone.
    cells: Vec<u32>,
    /// Some of the others. Each has one place, and takes it from the last that had it.
    effects: Vec<Effect>,
    /// The elements that the automaton has run through. The table gets no more bytes than that, so
    /// that filling it never costs more than a share of the time.
    elements_run: usize,
}

/// What a pair does when a certain frame is on top. Pushes and pops have the same form, so that the
/// processor has no branch to guess.
#[derive(Clone, Copy, Debug)]
struct Effect {
    /// The cell and the frame.
    key: u64,
    state: u32,
    /// The top frame afterwards, unless the stack shrinks.
    frame: ListId,
    /// 0 if the stack shrinks by a frame, 1 if it keeps its height, 2 if it grows by one.
    growth: u8,
}

/// A pair whose steps were taken one by one.
pub(super) struct PairStep {
    pub(super) from: Row,
    pub(super) offset: usize,
    pub(super) to: Row,
}

impl Pairs {
    pub(super) fn count_elements(&mut self, elements: usize) {
        self.elements_run = self.elements_run.saturating_add(elements);
    }

    /// Grows to follow `singles` cells, if that pays and fits in `room` bytes.
    #[inline]
    pub(super) fn grow_to(&mut self, singles: usize, width: usize, room: impl Fn() -> u64) -> bool {
        let needed = singles.saturating_mul(width);
        if needed > self.cells.len() {
            let effects = size_of::<Effect>() << EFFECT_BITS;
            let bytes = needed.saturating_mul(size_of::<u32>()).saturating_add(effects);
            if bytes > self.elements_run.min(MOST_BYTES) || bytes as u64 > room() {
                return false;
            }
            self.cells.resize(needed, UNKNOWN);
            let none = Effect { key: u64::MAX, state: 0, frame: 0, growth: 1 };
            self.effects.resize(1 << EFFECT_BITS, none);
        }
        true
    }

    /// Takes known pairs, given as the offsets of their cells in a state. Returns how many.
    #[inline(always)]
    pub(super) fn follow(
        &self,
        row: &mut Row,
        frames: &mut Vec<ListId>,
        width: usize,
        offsets: impl Iterator<Item = usize>,
    ) -> usize {
        let (cells, mut state, mut taken) = (&self.cells[..], *row * width as u32, 0);
        for offset in offsets {
            // The column is found first, so that only one load waits for the last state.
            let mut next = cells[offset..][state as usize];
            if next == UNKNOWN {
                std::hint::cold_path();
                let (Some(&top), height) = (frames.last(), frames.len()) else { break };
                let (key, place) = key_and_place(state as usize + offset, top);
                let effect = self.effects[place];
                if effect.key != key {
                    break;
                }
                // Writing one frame too many and cutting back covers all three growths.
                frames.push(effect.frame);
                frames[height - 1 + usize::from(effect.growth / 2)] = effect.frame;
                frames.truncate(height - 1 + usize::from(effect.growth));
                next = effect.state;
            }
            (state, taken) = (next, taken + 1);
        }
        *row = state / width as u32;
        taken
    }

    /// Caches a pair that leaves the stack alone.
    pub(super) fn insert(&mut self, step: PairStep, width: usize) {
        self.cells[step.from as usize * width + step.offset] = step.to * width as u32;
    }

    /// Caches a pair that read no frame but `top`, and left `after` in its place.
    pub(super) fn insert_effect(&mut self, step: PairStep, width: usize, top: u32, after: &[u32]) {
        let frame = match *after {
            [] => top,
            [only] => only,
            [kept, pushed] if kept == top => pushed,
            _ => return,
        };
        let (key, place) = key_and_place(step.from as usize * width + step.offset, top);
        let (state, growth) = (step.to * width as u32, after.len() as u8);
        self.effects[place] = Effect { key, state, frame, growth };
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.effects[..])
    }
}

#[inline(always)]
fn key_and_place(cell: usize, top: ListId) -> (u64, usize) {
    let key = u64::from(top) << 32 | cell as u64;
    (key, (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - EFFECT_BITS)) as usize)
}
