//! The choice of a kernel and a layout.

use super::plan::Plan;
use super::wide;
use crate::vector::Kernel;

/// Below this length, and below this product of length and grammar size, a run takes about as
/// long as waking a thread.
const SHORTEST_SHARED: usize = 1000;
const LEAST_WORK_SHARED: usize = 1 << 15;
/// Large tiles pay once the input has this many of them a side for each thread.
const LARGE_STRIPS_PER_THREAD: usize = 4;
/// With more nodes, one row of each would not stay in the cache.
const MOST_NODES_FOR_LARGE_TILES: usize = 1024;

/// Choices that change the speed and never the answer. The default makes them by itself.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) kernel: Kernel,
    pub(super) layout: Layout,
}

/// How the table is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Chosen from the grammar, the length of the input and the number of threads.
    #[default]
    Auto,
    /// One word for each symbol and position. An input of 64 steps or more is laid out as `Auto`.
    Wide,
    /// Tiles of 64 by 64 positions, always with the portable kernel and all threads.
    /// They let short inputs test what happens between tiles.
    Tiles64,
    /// Tiles of 512 by 512 positions.
    Tiles512,
    /// Tiles of 2,048 by 2,048 positions.
    Tiles2048,
}

impl Options {
    /// Forces an instruction set.
    #[must_use]
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Forces a layout.
    #[must_use]
    pub fn with_layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// The layout for an input of `length` steps, which is never `Auto`.
    pub(super) fn layout_for(&self, plan: &Plan, length: usize) -> Layout {
        if !matches!(self.layout, Layout::Auto | Layout::Wide) {
            return self.layout;
        }
        if length <= wide::MAX_LENGTH {
            return Layout::Wide;
        }
        let threads_fed = length / 2048 / LARGE_STRIPS_PER_THREAD;
        let large = threads_fed >= self.threads_for(plan, length).max(2)
            && plan.node_count <= MOST_NODES_FOR_LARGE_TILES;
        if large { Layout::Tiles2048 } else { Layout::Tiles512 }
    }

    /// The threads that are worth having. Only if that can be several is the pool asked, which
    /// starts it.
    pub(super) fn threads_for(&self, plan: &Plan, length: usize) -> usize {
        let is_long =
            length >= SHORTEST_SHARED && length.saturating_mul(plan.size()) >= LEAST_WORK_SHARED;
        if is_long || self.layout == Layout::Tiles64 { crate::threads::available() } else { 1 }
    }
}
