//! The weights of all paths in a small graph.

use kasami_limits::{LimitError, Meter};

use super::times;

/// The weights of the edges between `size` nodes.
pub(super) struct Matrix {
    size: usize,
    cells: Vec<f64>,
}

impl Matrix {
    pub(super) fn zero(size: usize, meter: &Meter) -> Result<Self, LimitError> {
        meter.ensure_room(size.saturating_mul(size), size_of::<f64>())?;
        Ok(Self { size, cells: vec![0.0; size * size] })
    }

    pub(super) fn add(&mut self, from: usize, to: usize, weight: f64) {
        self.cells[from * self.size + to] += weight;
    }

    pub(super) fn row(&self, from: usize) -> &[f64] {
        &self.cells[from * self.size..][..self.size]
    }

    /// The total weight of the paths of any length, 0 included, by Kleene's algorithm.
    pub(super) fn closure(
        mut self,
        any_turns: fn(f64) -> f64,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        for via in 0..self.size {
            let onwards = self.row(via).to_vec();
            let turns = any_turns(onwards[via]);
            for row in self.cells.chunks_mut(self.size).filter(|row| row[via] > 0.0) {
                let there = times(row[via], turns);
                row.iter_mut().zip(&onwards).for_each(|(cell, &on)| *cell += times(there, on));
                meter.spend(self.size)?;
            }
        }
        (0..self.size).for_each(|node| self.add(node, node, 1.0));
        Ok(self)
    }
}
