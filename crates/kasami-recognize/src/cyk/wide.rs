//! The layout for short inputs, where a row is one word and the grammar may be very large.
//!
//! Only nodes that match are visited. A rule, found by its left child, is dismissed with one AND
//! unless its right child starts where the left one ends.

use kasami_limits::{LimitError, Meter};

use super::agenda::Agenda;
use super::binary::{Binary, Node, Pair};
use super::buffer::Buffer;
use super::expected::{Expected, Prefix};
use crate::tables::Class;
use crate::vector::ones;

/// The longest input whose positions fit in a word.
pub(super) const MAX_LENGTH: usize = 63;

#[derive(Default)]
pub(super) struct Table {
    /// For each node, the positions where its row is finished and not empty.
    starts: Buffer<u64>,
    /// For each node with a start, where in `rows` its row of position 0 is.
    bases: Buffer<u32>,
    rows: Buffer<u64>,
    /// For each node, its row so far, and the part of it that its rules have seen.
    current: Buffer<(u64, u64)>,
    touched: Buffer<Node>,
    agenda: Agenda,
    /// For each node, the positions where it is predicted.
    predicted: Buffer<u64>,
    /// For each node, the positions where a predicted rule has it as its next child.
    called: Buffer<u64>,
}

impl Table {
    /// Fills the table, and tells whether `start` matches all of `input`.
    pub(super) fn recognize(
        &mut self,
        grammar: &Binary,
        start: Node,
        input: &[Class],
        meter: &mut Meter<'_>,
    ) -> Result<bool, LimitError> {
        let count = grammar.node_count();
        self.starts.renew(count, 0, meter)?;
        self.bases.renew(count, 0, meter)?;
        self.current.renew(count, (0, 0), meter)?;
        self.agenda.prepare(count, meter)?;
        self.rows.reset();
        self.touched.reset();
        for (position, &class) in input.iter().enumerate().rev() {
            self.store(position + 1, meter)?;
            grammar.leaves(class).iter().for_each(|&leaf| self.add(leaf, 2 << position));
            self.close(grammar, meter)?;
        }
        Ok(self.current[start as usize].0 >> input.len() & 1 == 1)
    }

    /// Finds the viable prefix in the table that was just filled, by the pass forward that
    /// `tiles::prediction` explains.
    pub(super) fn prefix(
        &mut self,
        grammar: &Binary,
        start: Node,
        meter: &mut Meter<'_>,
    ) -> Result<Prefix, LimitError> {
        self.store(0, meter)?;
        self.predicted.renew(grammar.node_count(), 0, meter)?;
        self.called.renew(grammar.node_count(), 0, meter)?;
        self.called[start as usize] = 1;
        let (mut position, mut viable) = (0, 0);
        while position <= viable {
            viable = viable.max(self.predict(grammar, position, meter)?);
            position += 1;
        }
        let mut expected =
            if viable == 0 { Expected::at_origin(start) } else { Expected::default() };
        for node in 0..grammar.node_count() as Node {
            let starts = ones(self.starts[node as usize] & self.predicted[node as usize]);
            for from in starts.filter(|&from| self.row(node, from) >> viable & 1 == 1) {
                let is_predicted = |node: Node| self.predicted[node as usize] >> from & 1 == 1;
                expected.add_after(node, is_predicted, grammar, meter)?;
            }
        }
        let is_sentence = match viable {
            0 => grammar.nullable[start as usize],
            _ => self.row(start, 0) >> viable & 1 == 1,
        };
        Ok(Prefix { viable, expected: expected.into_steps(grammar, meter)?, is_sentence })
    }

    /// Predicts nodes at `position`, calls what follows their matches, and gives their last end.
    fn predict(
        &mut self,
        grammar: &Binary,
        position: usize,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (bit, mut all_ends) = (1 << position, 0);
        self.touched.clear();
        for node in 0..grammar.node_count() {
            if self.called[node] & bit != 0 {
                self.predicted[node] |= bit;
                self.touched.push(node as Node, meter)?;
            }
        }
        let mut done = 0;
        while let Some(&node) = self.touched.get(done) {
            done += 1;
            for &corner in grammar.corners.of(node) {
                if self.predicted[corner as usize] & bit == 0 {
                    self.predicted[corner as usize] |= bit;
                    self.touched.push(corner, meter)?;
                }
            }
        }
        for &node in self.touched.iter() {
            let ends = self.row(node, position);
            let pairs = if ends == 0 { &[] } else { grammar.pairs.of(node) };
            for pair in pairs.iter().filter(|pair| self.predicted[pair.head as usize] & bit != 0) {
                self.called[pair.right as usize] |= ends;
            }
            all_ends |= ends;
            meter.spend(1 + pairs.len())?;
        }
        Ok(all_ends.checked_ilog2().unwrap_or(0) as usize)
    }

    fn row(&self, node: Node, position: usize) -> u64 {
        match self.starts[node as usize] >> position & 1 {
            0 => 0,
            _ => self.rows[self.bases[node as usize] as usize + position],
        }
    }

    #[inline(always)]
    fn add(&mut self, node: Node, ends: u64) {
        let row = &mut self.current[node as usize].0;
        if ends & !*row != 0 {
            *row |= ends;
            self.agenda.insert(node);
        }
    }

    /// Applies rules until the rows of the current position grow no more.
    fn close(&mut self, grammar: &Binary, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        while let Some(node) = self.agenda.pop() {
            let (ends, seen) = self.current[node as usize];
            self.current[node as usize].1 = ends;
            if seen == 0 {
                self.touched.push(node, meter)?;
            }
            let (units, pairs) = (grammar.units.of(node), grammar.pairs.of(node));
            meter.spend(1 + units.len() + pairs.len())?;
            units.iter().for_each(|&head| self.add(head, ends));
            for &Pair { right, head } in pairs {
                let picks = ends & !seen & self.starts[right as usize];
                if picks != 0 {
                    let rows = &self.rows[self.bases[right as usize] as usize..];
                    self.add(head, ones(picks).fold(0, |union, pick| union | rows[pick]));
                }
            }
        }
        Ok(())
    }

    /// Files the current rows as those of `position`.
    fn store(&mut self, position: usize, meter: &Meter<'_>) -> Result<(), LimitError> {
        while let Some(node) = self.touched.pop() {
            let node = node as usize;
            if self.starts[node] == 0 {
                self.bases[node] = self.rows.len() as u32;
                self.rows.extend(position + 1, 0, meter)?;
            }
            self.starts[node] |= 1 << position;
            self.rows[self.bases[node] as usize + position] = self.current[node].0;
            self.current[node] = (0, 0);
        }
        Ok(())
    }
}
