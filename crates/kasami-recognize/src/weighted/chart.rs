//! What the search for trees reads from a filled table, whatever its layout.

use kasami_limits::{LimitError, Meter};

use super::plan::Node;
use super::semiring::Best;

/// The steps of the input from `start` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Span {
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Span {
    /// It stands for the empty span at every place.
    pub(super) const EMPTY: Self = Self { start: 0, end: 0 };

    pub(super) fn new(start: u32, end: u32) -> Self {
        if start == end { Self::EMPTY } else { Self { start, end } }
    }

    pub(super) fn len(self) -> u32 {
        self.end - self.start
    }
}

/// The most splits that are scored in one call.
pub(super) const RUN: u32 = 64;

/// The best scores over spans that are not empty.
pub(super) trait Chart: Send + Sync {
    /// The part of the table that holds `span`. It is quick to read one region, and may be slow to
    /// turn to another. The parts of a span are in no greater region than the span.
    fn region(&self, _: Span) -> (u32, u32) {
        (0, 0)
    }

    /// Prepares for reading the region of `span`.
    fn turn_to(&mut self, _: Span, _: &mut Meter<'_>) -> Result<(), LimitError> {
        Ok(())
    }

    fn score(&self, node: Node, span: Span) -> Best;

    /// The score of a pair's children if they meet at `middle`, which is inside `span`.
    fn split(&self, pair: Node, span: Span, middle: u32) -> Best;

    /// The same for the middles from `first` on, which all lie in one aligned run of [`RUN`].
    fn splits(&self, pair: Node, span: Span, first: u32, scores: &mut [Best]) {
        (first..).zip(scores).for_each(|(middle, score)| *score = self.split(pair, span, middle));
    }
}
