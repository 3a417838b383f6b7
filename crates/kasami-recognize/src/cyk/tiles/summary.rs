//! What is known of the rows of each tile taken together.

use kasami_limits::{LimitError, Meter};

use super::containment::Containment;
use super::ids::Tile;
use crate::cyk::buffer::Buffer;
use crate::vector::Row;

/// What is known of the rows of a tile from `lowest` on.
pub(super) struct Summary<R> {
    pub(super) lowest: usize,
    /// The rows that are not empty.
    pub(super) live: R,
    pub(super) union: R,
    /// The rows that are known to contain others.
    pub(super) containing: R,
    /// The rows that were read since the last were compared.
    pub(super) reads: usize,
    /// The rows from here on are compared.
    pub(super) lowest_compared: usize,
    /// The tile's number in [`Summaries::containment`], once rows are compared.
    pub(super) comparison: Option<usize>,
}

/// Summaries are made on demand, as tiles that only serve single picks need none.
#[derive(Default)]
pub(super) struct Summaries<R> {
    /// For each tile, the index of its summary plus one.
    pub(super) numbers: Buffer<u32>,
    pub(super) summaries: Buffer<Summary<R>>,
    pub(super) containment: Containment<R>,
}

impl<R: Row> Summaries<R> {
    pub(super) fn reset(&mut self) {
        self.numbers.reset();
        self.summaries.reset();
        self.containment.reset();
    }

    pub(super) fn clear(&mut self) {
        self.numbers.clear();
        self.summaries.clear();
        self.containment.clear();
    }

    #[cold]
    pub(super) fn add(&mut self, tile: Tile, meter: &Meter<'_>) -> Result<usize, LimitError> {
        self.numbers.extend((tile + 1).saturating_sub(self.numbers.len()), 0, meter)?;
        let summary = Summary {
            lowest: R::BITS,
            live: R::EMPTY,
            union: R::EMPTY,
            containing: R::EMPTY,
            reads: 0,
            lowest_compared: R::BITS,
            comparison: None,
        };
        let index = self.summaries.push(summary, meter)?;
        self.numbers[tile] = index + 1;
        Ok(index as usize)
    }
}
