//! The Earley sets of an input, with the origins of each item as bits.

use kasami_limits::{LimitError, Meter};

use crate::forest::ids::SlotId;
use crate::forest::layout::Layout;

/// Numbers the slots so that those which wait for one nonterminal lie together, and after them
/// the nonterminals, for their completions.
pub(in crate::forest::first) struct Keys {
    of_slot: Vec<u32>,
    slots: Vec<SlotId>,
    /// For each nonterminal, the first key that waits for it. One more closes the last range.
    waiting: Vec<u32>,
}

impl Keys {
    pub(in crate::forest::first) fn new(Layout { rules, plan, .. }: Layout<'_>) -> Self {
        let awaited = |slot: SlotId| plan.awaited(slot).unwrap_or(u32::MAX);
        let mut slots: Vec<SlotId> = (0..plan.slots().len() as u32).map(SlotId).collect();
        slots.sort_by_key(|&slot| awaited(slot));
        let mut of_slot = vec![0; slots.len()];
        (0..).zip(&slots).for_each(|(key, slot)| of_slot[slot.index()] = key);
        let first = |nonterminal| slots.partition_point(|&slot| awaited(slot) < nonterminal) as u32;
        let waiting = (0..=rules.nonterminals.len() as u32).map(first).collect();
        Self { of_slot, slots, waiting }
    }

    pub(super) fn len(&self) -> usize {
        self.slots.len() + self.waiting.len()
    }

    #[inline]
    pub(super) fn of_slot(&self, slot: SlotId) -> u32 {
        self.of_slot[slot.index()]
    }

    #[inline]
    pub(super) fn of_completions(&self, nonterminal: u32) -> u32 {
        self.slots.len() as u32 + nonterminal
    }

    /// The slot of a key, or else the nonterminal whose completions it stands for.
    #[inline]
    pub(super) fn slot(&self, key: u32) -> Result<SlotId, u32> {
        self.slots.get(key as usize).copied().ok_or_else(|| key - self.slots.len() as u32)
    }
}

/// Which of the 64 positions from `64 * index` on are origins under a key.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub(super) key: u32,
    pub(super) index: u32,
    pub(super) bits: u64,
}

impl Word {
    pub(super) fn single(key: u32, origin: u32) -> Self {
        Self { key, index: origin / 64, bits: 1 << (origin % 64) }
    }

    /// The origins, the latest first.
    pub(super) fn origins(mut self) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let bit = self.bits.checked_ilog2()?;
            self.bits ^= 1 << bit;
            Some(64 * self.index + bit)
        })
    }
}

/// The finished sets. Words without an origin are left out, so tame input takes linear memory.
pub(super) struct Sets<'a> {
    pub(super) keys: &'a Keys,
    /// Those of one set are sorted by key and index.
    words: Vec<Word>,
    /// Where the words of each set end.
    ends: Vec<u32>,
}

impl<'a> Sets<'a> {
    pub(super) fn new(keys: &'a Keys) -> Self {
        Self { keys, words: Vec::new(), ends: Vec::new() }
    }

    /// Adds a word to the set that is being written.
    pub(super) fn push(&mut self, word: Word, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        meter.push(&mut self.words, word).map(drop)
    }

    pub(super) fn finish_set(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        meter.push(&mut self.ends, self.words.len() as u32).map(drop)
    }

    /// The items at a position that wait for a nonterminal.
    #[inline]
    pub(super) fn waiting(&self, position: u32, nonterminal: u32) -> &[Word] {
        let keys = &self.keys.waiting[nonterminal as usize..];
        self.between(position, keys[0], keys[1])
    }

    /// The origins from which a nonterminal was completed at a position.
    pub(super) fn completions(&self, position: u32, nonterminal: u32) -> &[Word] {
        let key = self.keys.of_completions(nonterminal);
        self.between(position, key, key + 1)
    }

    /// Each nonterminal that was completed at a position, with its origin.
    pub(super) fn all_completions(&self, position: u32) -> impl Iterator<Item = (u32, u32)> {
        let first = self.keys.of_completions(0);
        let calls = move |word: &Word| {
            let nonterminal = word.key - first;
            word.origins().map(move |origin| (nonterminal, origin))
        };
        self.between(position, first, u32::MAX).iter().flat_map(calls)
    }

    pub(super) fn has_item(&self, position: u32, slot: SlotId, origin: u32) -> bool {
        let (set, wanted) = (self.set(position), Word::single(self.keys.of_slot(slot), origin));
        set.binary_search_by_key(&(wanted.key, wanted.index), |word| (word.key, word.index))
            .is_ok_and(|at| set[at].bits & wanted.bits != 0)
    }

    #[inline]
    fn between(&self, position: u32, first_key: u32, end_key: u32) -> &[Word] {
        let set = self.set(position);
        let from = &set[set.partition_point(|word| word.key < first_key)..];
        &from[..from.partition_point(|word| word.key < end_key)]
    }

    #[inline]
    fn set(&self, position: u32) -> &[Word] {
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.words[start as usize..self.ends[position as usize] as usize]
    }
}
