//! The choice of a layout and a kernel.

use super::plan::Plan;
use super::tiles::Tiling;
use crate::vector::Kernel;

/// A shorter input leaves most of a tile empty.
const SHORTEST_TILED: usize = 48;
/// A thread holds a tile of each node. With more, they would not stay in the cache, and few of them
/// match any one span.
const MOST_NODES_TILED: usize = 2048;
/// For each start, tiles pass over a row of every node. This many of its scores take about as long
/// as one unit of the meter's work.
const SCORES_PER_WORK: u64 = 64;

/// Choices that change the speed, and the answer only by rounding. The default makes them by itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The instruction set of the tiles.
    pub kernel: Kernel,
    /// How the table is stored.
    pub layout: Layout,
}

/// How a weighted table is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// Chosen from the grammar and the input, and never from the number of threads.
    #[default]
    Auto,
    /// Sparse cells.
    Cells,
    /// Tiles of 64 by 64 positions.
    Tiles64,
    /// Tiles of 2 by 2 positions. They let short inputs test what happens between tiles.
    Tiles2,
}

impl Options {
    /// The work for each start within which sparse cells beat tiles, if that is to be tried. Under
    /// a grammar that is hardly ambiguous few spans match, and tiles would visit them all.
    pub(super) fn pace_of_cells(self, plan: &Plan, length: usize) -> Option<u64> {
        let pace = length as u64 * plan.node_count() as u64 / SCORES_PER_WORK;
        (self.layout == Layout::Auto).then_some(pace)
    }

    /// The tiles for an input of `length` steps, or `None` for sparse cells.
    pub(super) fn tiling(self, plan: &Plan, length: usize) -> Option<Tiling> {
        let suits_tiles = length >= SHORTEST_TILED && plan.node_count() <= MOST_NODES_TILED;
        let side = match self.layout {
            Layout::Auto if !suits_tiles => return None,
            Layout::Cells => return None,
            Layout::Auto | Layout::Tiles64 => Tiling::FULL_SIDE,
            Layout::Tiles2 => 2,
        };
        Some(Tiling { kernel: self.kernel, side, resolution: 1.0 })
    }
}
