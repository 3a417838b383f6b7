//! Hopcroft's minimization.

use std::ops::Range;

use super::Automaton;

/// The automaton with the fewest states for the same language.
pub(super) fn minimize(automaton: &Automaton) -> Automaton {
    let Automaton { rows, accepting, .. } = automaton;
    let mut sources = vec![Vec::new(); rows.len()];
    for (from, row) in rows.iter().enumerate() {
        for (column, &to) in row.iter().enumerate() {
            sources[to as usize].push((column as u8, from as u32));
        }
    }
    let mut blocks = Blocks::new(rows.len());
    blocks.split((0..rows.len()).filter(|&state| accepting[state]));
    // A split makes its smaller half the new block, so it is enough to split by each new one.
    let mut splitter = 1;
    while let Some(range) = blocks.ranges.get(splitter) {
        let members = blocks.states[range.clone()].iter();
        let mut edges: Vec<(u8, u32)> = members.flat_map(|&to| &sources[to]).copied().collect();
        edges.sort_unstable();
        for same_column in edges.chunk_by(|left, right| left.0 == right.0) {
            blocks.split(same_column.iter().map(|&(_, from)| from as usize));
        }
        splitter += 1;
    }

    // Blocks are numbered by their first state, so the dead one stays 0.
    let (mut firsts, mut ids) = (Vec::new(), vec![None; blocks.ranges.len()]);
    let merged: Vec<u32> = (0..rows.len())
        .map(|state| {
            *ids[blocks.block_of[state]].get_or_insert_with(|| {
                firsts.push(state);
                firsts.len() as u32 - 1
            })
        })
        .collect();
    let row = |&state: &usize| rows[state].iter().map(|&to| merged[to as usize]).collect();
    Automaton {
        column_of_byte: automaton.column_of_byte,
        rows: firsts.iter().map(row).collect(),
        accepting: firsts.iter().map(|&state| accepting[state]).collect(),
        start: merged[automaton.start as usize],
    }
}

/// A partition of the states, each block a range of `states`.
struct Blocks {
    states: Vec<usize>,
    index_of: Vec<usize>,
    block_of: Vec<usize>,
    ranges: Vec<Range<usize>>,
    /// For each block, the states that a split in progress has moved to its front.
    marked: Vec<usize>,
}

impl Blocks {
    fn new(count: usize) -> Self {
        Self {
            states: (0..count).collect(),
            index_of: (0..count).collect(),
            block_of: vec![0; count],
            ranges: Vec::from_iter(Some(0..count)),
            marked: vec![0; count],
        }
    }

    /// Parts the distinct states of `chosen` from the others of their blocks.
    fn split(&mut self, chosen: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for state in chosen {
            let block = self.block_of[state];
            touched.extend((self.marked[block] == 0).then_some(block));
            let (front, index) =
                (self.ranges[block].start + self.marked[block], self.index_of[state]);
            self.index_of.swap(state, self.states[front]);
            self.states.swap(front, index);
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.ranges[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            let (small, large) = match middle - start <= end - middle {
                true => (start..middle, middle..end),
                false => (middle..end, start..middle),
            };
            if !small.is_empty() {
                for &state in &self.states[small.clone()] {
                    self.block_of[state] = self.ranges.len();
                }
                self.ranges[block] = large;
                self.ranges.push(small);
            }
        }
    }
}
