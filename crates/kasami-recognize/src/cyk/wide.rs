//! The layout for short inputs, where a row is one word and the grammar may be very large.
//!
//! Only nodes that match are visited. A rule, found by its left child, is dismissed with one AND
//! unless its right child starts where the left one ends.

use kasami_limits::{Budget, LimitError, Meter};

use super::agenda::Agenda;
use super::binary::{Binary, Node, Pair};
use super::buffer::Buffer;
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
}

impl Table {
    pub(super) fn recognize(
        &mut self,
        grammar: &Binary,
        start: Node,
        input: &[Class],
        budget: &Budget<'_>,
    ) -> Result<bool, LimitError> {
        let (meter, count) = (&mut Meter::within(budget), grammar.node_count());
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
