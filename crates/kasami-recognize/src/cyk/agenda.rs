//! A set of nodes that wait for their turn.

use kasami_limits::{LimitError, Meter};

use super::binary::Node;
use super::buffer::Buffer;

/// Hands out its nodes in rising sweeps. Nodes are numbered children first, so one sweep does
/// all that is not in a cycle.
#[derive(Default)]
pub(super) struct Agenda {
    words: Buffer<u64>,
    /// The sweep goes on from this node.
    cursor: usize,
}

impl Agenda {
    /// Starts a run, empty.
    pub(super) fn prepare(
        &mut self,
        node_count: usize,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        self.cursor = 0;
        self.words.renew(node_count / 64 + 1, 0, meter)
    }

    /// The steps that it takes to find the agenda empty.
    pub(super) fn sweep_cost(&self) -> usize {
        1 + self.words.len() / 8
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, node: Node) {
        self.words[node as usize / 64] |= 1 << (node % 64);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Node> {
        let mut index = self.cursor / 64;
        let mut word = self.words[index] & !0 << (self.cursor % 64);
        if word == 0 {
            let (behind, ahead) = self.words.split_at(index + 1);
            let occupied = |&word: &u64| word != 0;
            self.cursor = 0;
            index = match ahead.iter().position(occupied) {
                Some(offset) => index + 1 + offset,
                None => behind.iter().position(occupied)?,
            };
            word = self.words[index];
        }
        let bit = word.trailing_zeros() as usize;
        self.words[index] &= !(1 << bit);
        self.cursor = index * 64 + bit + 1;
        Some((index * 64 + bit) as Node)
    }
}
