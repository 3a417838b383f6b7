//! Earley's algorithm on sets of origins.
//!
//! Nullable symbols are skipped as Aycock and Horspool do, so no call completes where it began.

use kasami_limits::{LimitError, Meter};

use super::leo::Chains;
use super::sets::{Keys, Sets, Word};
use crate::forest::ids::SlotId;
use crate::forest::layout::Layout;
use crate::forest::lookahead::Filter;
use crate::forest::plan::Next;
use crate::tables::Class;

const NO_ROW: u32 = u32::MAX;

pub(super) fn fill<'a>(
    layout: Layout<'a>,
    keys: &'a Keys,
    start: u32,
    input: &[Class],
    meter: &mut Meter<'_>,
) -> Result<(Sets<'a>, Chains<'a>), LimitError> {
    let (mut sets, mut chains) = (Sets::new(keys), Chains::new(layout.plan, start));
    let mut set = OpenSet {
        layout,
        keys,
        filter: layout.lookahead.open(),
        row_len: input.len() / 64 + 1,
        rows: Vec::new(),
        row_of: meter.filled(keys.len(), NO_ROW)?,
        rows_in_use: 0,
        touched: Vec::new(),
        completed: Vec::new(),
        predicted_at: meter.filled(layout.rules.nonterminals.len(), u32::MAX)?,
        wanted: vec![start],
    };
    // The items that have matched a terminal, each with the position where that ends.
    let mut scanned: Vec<(SlotId, Word, u32)> = Vec::new();
    for position in 0..=input.len() as u32 {
        meter.set_progress(position.into(), input.len() as u64);
        let ahead = &input[position as usize..];
        set.filter = layout.filter(ahead.first().copied(), meter.budget().limits());
        for (slot, word, _) in scanned.extract_if(.., |(_, _, end)| *end == position) {
            set.add(slot, word, meter)?;
        }
        set.complete(&sets, &mut chains, meter)?;
        set.predict(position, meter)?;
        for word in set.take() {
            match keys.slot(word.key).map(|slot| (slot, layout.plan.next(slot))) {
                Ok((slot, Next::Terminal(id))) if layout.matches_at(id, ahead) => {
                    meter.push(&mut scanned, (slot.next(), word, position + layout.length(id)))?;
                }
                // The trace knows where a terminal began.
                Ok((_, Next::Terminal(_))) => {}
                _ => sets.push(word, meter)?,
            }
        }
        sets.finish_set(meter)?;
    }
    meter.release(set.rows);
    Ok((sets, chains))
}

/// The set at the position that is being worked on, with a whole row of bits for each key in it.
struct OpenSet<'a> {
    layout: Layout<'a>,
    keys: &'a Keys,
    filter: &'a Filter,
    row_len: usize,
    rows: Vec<u64>,
    /// For each key, where its row starts.
    row_of: Vec<u32>,
    rows_in_use: usize,
    /// The key and the index of each word that is not zero.
    touched: Vec<(u32, u32)>,
    /// The completions whose callers are still to be resumed, each with its nonterminal as key.
    completed: Vec<Word>,
    predicted_at: Vec<u32>,
    wanted: Vec<u32>,
}

impl OpenSet<'_> {
    /// Adds the items of a slot with some origins, and those that skipping empty symbols gives.
    #[inline(always)]
    fn add(
        &mut self,
        mut slot: SlotId,
        mut word: Word,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let plan = self.layout.plan;
        while self.filter.admits(slot) {
            word.bits = self.insert(Word { key: self.keys.of_slot(slot), ..word }, meter)?;
            match plan.next(slot) {
                _ if word.bits == 0 => break,
                Next::End(_) => return self.add_completions(plan.head(slot), word, meter),
                _ if plan.can_skip(slot) => slot = slot.next(),
                _ => break,
            }
        }
        Ok(())
    }

    fn add_completions(
        &mut self,
        nonterminal: u32,
        word: Word,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let key = self.keys.of_completions(nonterminal);
        let bits = self.insert(Word { key, ..word }, meter)?;
        if bits != 0 {
            meter.push(&mut self.completed, Word { key: nonterminal, bits, ..word })?;
        }
        Ok(())
    }

    /// Sets some bits, and returns those that are new.
    #[inline(always)]
    fn insert(&mut self, word: Word, meter: &mut Meter<'_>) -> Result<u64, LimitError> {
        let mut row = self.row_of[word.key as usize];
        if row == NO_ROW {
            row = self.add_row(word.key, meter)?;
        }
        let cell = &mut self.rows[row as usize + word.index as usize];
        let before = *cell;
        *cell |= word.bits;
        if before == 0 {
            meter.push(&mut self.touched, (word.key, word.index))?;
        }
        Ok(word.bits & !before)
    }

    fn add_row(&mut self, key: u32, meter: &mut Meter<'_>) -> Result<u32, LimitError> {
        let start = self.rows_in_use * self.row_len;
        if start == self.rows.len() {
            let more = self.row_len * (1 + self.rows_in_use / 4);
            meter.reserve(&mut self.rows, more)?;
            self.rows.resize(start + more, 0);
        }
        self.rows_in_use += 1;
        self.row_of[key as usize] = start as u32;
        Ok(start as u32)
    }

    fn complete(
        &mut self,
        sets: &Sets<'_>,
        chains: &mut Chains<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        while let Some(completed) = self.completed.pop() {
            for origin in completed.origins() {
                let (call, waiting) =
                    ((completed.key, origin), sets.waiting(origin, completed.key));
                meter.spend(8 + waiting.len())?;
                let top = if waiting.len() == 1 { chains.top(sets, call, meter)? } else { call };
                if top != call {
                    self.add_completions(top.0, Word::single(top.0, top.1), meter)?;
                    continue;
                }
                for &word in waiting {
                    let slot = self.keys.slot(word.key).expect("only an item waits");
                    self.add(slot.next(), word, meter)?;
                }
            }
        }
        Ok(())
    }

    fn predict(&mut self, position: u32, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let (plan, filter) = (self.layout.plan, self.filter);
        let slots = self.touched.iter().filter_map(|&(key, _)| self.keys.slot(key).ok());
        self.wanted.extend(slots.filter_map(|slot| plan.awaited(slot)));
        while let Some(nonterminal) = self.wanted.pop() {
            let before = std::mem::replace(&mut self.predicted_at[nonterminal as usize], position);
            if before == position || !filter.begins(nonterminal) {
                continue;
            }
            let entries = &plan.entries[nonterminal as usize];
            meter.spend(entries.len())?;
            let admitted = entries.iter().filter(|&&entry| filter.admits(entry));
            for slot in admitted.flat_map(|&entry| plan.opening(entry)) {
                match plan.next(slot) {
                    Next::Nonterminal(next) if filter.begins(next) => self.wanted.push(next),
                    Next::Terminal(_) if filter.admits(slot) => {}
                    _ => continue,
                }
                self.insert(Word::single(self.keys.of_slot(slot), position), meter)?;
            }
        }
        Ok(())
    }

    /// Empties the set, and gives its words in order.
    fn take(&mut self) -> impl Iterator<Item = Word> {
        self.touched.sort_unstable();
        self.rows_in_use = 0;
        let mut touched = self.touched.drain(..).peekable();
        let (rows, row_of) = (&mut self.rows, &mut self.row_of);
        std::iter::from_fn(move || {
            let (key, index) = touched.next()?;
            let bits = std::mem::take(&mut rows[row_of[key as usize] as usize + index as usize]);
            if touched.peek().is_none_or(|next| next.0 != key) {
                row_of[key as usize] = NO_ROW;
            }
            Some(Word { key, index, bits })
        })
    }
}
