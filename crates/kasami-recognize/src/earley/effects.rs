//! The pairs of steps that push or pop, for states that do not hold their stack.

use super::configurations::State;
use super::lines::Line;
use super::link::ListId;

/// The bounds of the number of places.
const FEWEST: usize = 1 << 8;
const MOST: usize = 1 << 12;
/// The most frames that an effect leaves in place of those that it reads.
const MOST_WRITTEN: usize = 3;

/// A cache in which each effect has one place, and takes it from the last that had it.
#[derive(Debug, Default)]
pub(super) struct Effects {
    /// Their number is a power of two, or 0.
    places: Vec<Effect>,
    inserted: usize,
}

/// What a pair does when certain frames are on top: it replaces one or two by others. Pushes and
/// pops have the same form, so that the processor has no branch to guess.
#[derive(Clone, Copy, Debug)]
struct Effect {
    /// The state, the pair and the top frame.
    key: u64,
    /// The lowest frame that it reads, which may be the top one.
    lowest: ListId,
    frames: [ListId; MOST_WRITTEN],
    to: State,
    read: u8,
    written: u8,
}

impl Effects {
    /// The most frames that an effect reads.
    pub(super) const MOST_READ: usize = 2;

    /// Changes `frames` as the pair does and gives the next state, if that is known.
    #[inline(always)]
    pub(super) fn apply(&self, from: State, line: Line, frames: &mut Vec<ListId>) -> Option<State> {
        let key = key(from, line, *frames.last()?);
        let effect = self.places.get(self.place(key)).filter(|effect| effect.key == key)?;
        let kept = frames.len().checked_sub(effect.read.into())?;
        if frames[kept] != effect.lowest {
            return None;
        }
        // Writing all and cutting back takes no branch on the count.
        frames.truncate(kept);
        frames.extend_from_slice(&effect.frames);
        frames.truncate(kept + usize::from(effect.written));
        Some(effect.to)
    }

    /// Caches a pair that read no frames but the top ones, `before`, and left `after` in their place.
    pub(super) fn insert(
        &mut self,
        (from, line, to): (State, Line, State),
        before: &[ListId],
        after: &[ListId],
    ) {
        let mut frames = [0; MOST_WRITTEN];
        let (&[lowest @ top] | &[lowest, top]) = before else { return };
        let Some(written) = frames.get_mut(..after.len()) else { return };
        written.copy_from_slice(after);
        let (key, read, written) = (key(from, line, top), before.len() as u8, after.len() as u8);
        let effect = Effect { key, lowest, frames, to, read, written };
        if self.next_len() > self.places.len() {
            self.places = vec![Effect { key: u64::MAX, ..effect }; self.next_len()];
        }
        let place = self.place(key);
        self.places[place] = effect;
        self.inserted = self.inserted.saturating_add(1);
    }

    /// The bytes that the next insertion adds.
    pub(super) fn growth(&self) -> usize {
        (self.next_len() - self.places.len()) * size_of::<Effect>()
    }

    /// It starts afresh with more places once it has taken a quarter as many effects as it has.
    fn next_len(&self) -> usize {
        let len = self.places.len();
        if self.inserted >= len / 4 { (4 * len).clamp(FEWEST, MOST) } else { len }
    }

    #[inline(always)]
    fn place(&self, key: u64) -> usize {
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - MOST.ilog2());
        hash as usize & self.places.len().wrapping_sub(1)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.places[..])
    }
}

#[inline(always)]
fn key(from: State, line: Line, top: ListId) -> u64 {
    u64::from(top) << 32 | u64::from(line) << 16 | u64::from(from)
}
