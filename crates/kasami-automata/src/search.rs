//! Visits the subsets that some of the patterns can lead to.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{DEAD, END, Letter, Letters, Nfa, Subsets};

/// A breadth-first search. It remembers its transitions for the next search of the same subsets.
#[derive(Debug, Default)]
pub struct Search {
    queue: VecDeque<u32>,
    seen: FxHashSet<u32>,
    steps: FxHashMap<(u32, Letter), (Letters, u32)>,
    /// What may be read from the subset that the search began at.
    first_letters: Option<Letters>,
}

impl Search {
    /// Begins again, with the texts that go on from `subset` with one of `letters`.
    pub fn begin(&mut self, subset: u32, letters: Letters) {
        self.queue.clear();
        self.queue.push_back(subset);
        self.seen = FxHashSet::default();
        self.first_letters = Some(letters);
    }

    /// The new subsets that one more letter leads to from the next subset, on letters that a
    /// `wanted` pattern reads. It is `None` once all have been visited.
    pub fn advance<E>(
        &mut self,
        nfa: &Nfa,
        subsets: &mut Subsets,
        wanted: impl Fn(u32) -> bool,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Option<Vec<u32>>, E> {
        let Some(from) = self.queue.pop_front() else { return Ok(None) };
        let (least, most) = self.first_letters.take().unwrap_or((0, END));
        let threads = subsets.threads(from).iter().filter(|thread| wanted(thread.pattern));
        let mut ranges: Vec<Letters> =
            threads.flat_map(|thread| nfa.letters(thread.state)).copied().collect();
        spend(1 + ranges.len())?;
        ranges.sort_unstable();

        let (mut found, mut letter) = (Vec::new(), least);
        for (first, last) in ranges {
            letter = letter.max(first);
            while letter <= last.min(most) {
                let (letters, to) = match self.steps.get(&(from, letter)) {
                    Some(&known) => known,
                    None => subsets.step(nfa, from, letter, &mut spend)?,
                };
                self.steps.insert((from, letter), (letters, to));
                found.extend((to != DEAD && self.seen.insert(to)).then_some(to));
                letter = letters.1 + 1;
            }
        }
        self.queue.extend(&found);
        Ok(Some(found))
    }
}
