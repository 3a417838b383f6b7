//! Sets of lookaheads, as rows of bits.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use kasami_limits::{LimitError, Meter};

use crate::letters::Letter;

pub(super) struct Sets {
    words: Vec<u64>,
    width: usize,
}

impl Sets {
    /// Empty sets of `width` words each.
    pub(super) fn new(count: usize, width: usize, meter: &Meter) -> Result<Self, LimitError> {
        meter.ensure_room(count, width * size_of::<u64>())?;
        Ok(Self { words: vec![0; count * width], width })
    }

    /// Adds each set to those that `flows` names for it, until none grows.
    pub(super) fn spread(
        &mut self,
        flows: &[Vec<usize>],
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let mut queue: VecDeque<usize> = (0..flows.len()).rev().collect();
        let mut queued = vec![true; flows.len()];
        let mut source = vec![0; self.width];
        while let Some(from) = queue.pop_front() {
            meter.spend((1 + flows[from].len()) * self.width)?;
            queued[from] = false;
            source.copy_from_slice(&self[from]);
            for &to in &flows[from] {
                if merge(&mut self[to], &source) && !std::mem::replace(&mut queued[to], true) {
                    queue.push_back(to);
                }
            }
        }
        Ok(())
    }
}

impl Index<usize> for Sets {
    type Output = [u64];

    fn index(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Sets {
    fn index_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }
}

pub(super) fn insert(set: &mut [u64], letter: Letter) {
    set[letter as usize / 64] |= 1 << (letter % 64);
}

/// Adds `from` to `to`, and tells whether it grew.
pub(super) fn merge(to: &mut [u64], from: &[u64]) -> bool {
    let mut new = 0;
    for (to, from) in to.iter_mut().zip(from) {
        new |= from & !*to;
        *to |= from;
    }
    new != 0
}

/// Adds `wanted` to `taken`, and tells whether all of it was free.
pub(super) fn claim(taken: &mut [u64], wanted: &[u64]) -> bool {
    let free = taken.iter().zip(wanted).all(|(taken, wanted)| taken & wanted == 0);
    merge(taken, wanted);
    free
}
