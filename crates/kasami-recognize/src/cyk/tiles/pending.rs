//! The starts of a tile that may have a row.

use super::block::Block;
use crate::vector::Row;

/// Once this many starts of one word have stored a row, to visit all the rest is cheaper than
/// to find out which need it.
const DENSE_WORD: u32 = 20;

/// Hands out, from the last down, the starts that have a partial row or pick a row that is not empty.
pub(super) struct Pending<R> {
    starts: R,
    /// The word that is being handed out.
    word: usize,
    stored_in_word: u32,
    /// The latest start that was handed out, once all are.
    latest_of_all: Option<usize>,
    /// The first start that has a step.
    lowest: usize,
}

impl<R: Row> Pending<R> {
    pub(super) fn new(with_partials: &R, with_pick_rows: &R, lowest: usize) -> Self {
        let mut starts = *with_partials;
        (0..R::WORDS).for_each(|word| starts.words_mut()[word] |= with_pick_rows.words()[word]);
        Self { starts, word: R::WORDS - 1, stored_in_word: 0, latest_of_all: None, lowest }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<usize> {
        if let Some(latest) = &mut self.latest_of_all {
            *latest = latest.checked_sub(1).filter(|&start| start >= self.lowest)?;
            return Some(*latest);
        }
        loop {
            if let Some(bit) = self.starts.words()[self.word].checked_ilog2() {
                let start = self.word * 64 + bit as usize;
                self.starts.unset(start);
                return Some(start);
            }
            (self.word, self.stored_in_word) = (self.word.checked_sub(1)?, 0);
        }
    }

    /// Notes that `start`, the latest to be handed out, has stored a row. Those that pick it
    /// come before it, so they are still to be handed out.
    #[inline(always)]
    pub(super) fn add_dependents(&mut self, start: usize, block: &Block<R>) {
        if self.latest_of_all.is_none() {
            block.add_pickers_of(start, &mut self.starts);
            self.stored_in_word += 1;
            self.latest_of_all = (self.stored_in_word == DENSE_WORD).then_some(start);
        }
    }
}
