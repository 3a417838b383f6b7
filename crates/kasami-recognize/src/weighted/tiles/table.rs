//! What is kept of the finished tiles.

use std::sync::OnceLock;

use kasami_limits::{LimitError, Meter};

use super::packed::{Factor, Packed, Side};
use super::schedule::Schedule;
use super::scores::{SIDE, Tiled};
use super::tile::Tile;
use crate::tables::Class;
use crate::vector::{Arena, Floats, ones};
use crate::weighted::plan::{Node, Plan};
use crate::weighted::weights::Weights;

/// The blocks of a tile's starts and ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) starts: usize,
    pub(super) ends: usize,
}

/// The tiles that are finished, and all that filling another takes.
pub(super) struct Table<'a, S: Tiled> {
    pub(super) plan: &'a Plan,
    pub(super) weights: &'a Weights<S>,
    pub(super) schedule: Schedule<S>,
    pub(super) classes: Vec<Class>,
    /// The positions in a block: a power of two, and at most [`SIDE`].
    pub(super) side: usize,
    /// Packed best scores are rounded to this power of two.
    pub(super) resolution: f64,
    /// By the block of ends, and then by that of starts.
    pub(super) places: Vec<OnceLock<Kept<S>>>,
}

/// What later tiles need of one place, in the order of the lists in the [`Schedule`].
pub(super) struct Kept<S: Tiled> {
    pub(super) lefts: Vec<Factor<S>>,
    pub(super) rights: Vec<Factor<S>>,
    pub(super) tops: Vec<Border<S>>,
    pub(super) lasts: Vec<Border<S>>,
}

/// A row or a column of a tile, unless it is zero.
pub(super) type Border<S> = Option<Box<<S as Tiled>::Row>>;

impl<S: Tiled> Table<'_, S> {
    /// The blocks that the positions from 0 to the length are in.
    pub(super) fn block_count(&self) -> usize {
        self.classes.len() / self.side + 1
    }

    /// The block of a position, and its place there.
    #[inline(always)]
    pub(super) fn locate(&self, position: u32) -> (usize, usize) {
        (position as usize >> self.side.trailing_zeros(), position as usize & (self.side - 1))
    }

    #[inline(always)]
    pub(super) fn kept(&self, starts: usize, ends: usize) -> &Kept<S> {
        self.slot(Place { starts, ends }).get().expect("a place is filled after its parts")
    }

    #[inline(always)]
    pub(super) fn slot(&self, Place { starts, ends }: Place) -> &OnceLock<Kept<S>> {
        &self.places[ends * (ends + 1) / 2 + starts]
    }

    /// What to keep of `tiles`, which are those of each node at `place`.
    #[inline(always)]
    pub(super) fn keep<F: Floats>(
        &self,
        like: F,
        place: Place,
        tiles: &[Tile<S>],
        (arena, meter): (&mut Arena<Packed<S>>, &mut Meter<'_>),
    ) -> Result<Kept<S>, LimitError> {
        let Schedule { lefts, rights, tops, lasts, .. } = &self.schedule;
        let mut factors = [Vec::new(), Vec::new()];
        for (factors, (nodes, side)) in
            factors.iter_mut().zip([(lefts, Side::Left), (rights, Side::Right)])
        {
            meter.reserve(factors, nodes.len())?;
            for &node in nodes {
                let tile = &tiles[node as usize];
                factors.push(match place.starts == place.ends {
                    true => Factor::exact(tile, meter)?,
                    false => Factor::pack(like, tile, side, self.resolution, (arena, meter))?,
                });
            }
        }
        let top = |tile: &Tile<S>| tile.row(0).copied().unwrap_or(S::ZERO_ROW);
        let last = |tile: &Tile<S>| {
            let mut column = S::ZERO_ROW;
            for row in ones(tile.live) {
                S::set(&mut column, row, S::get(&tile.rows[row], self.side - 1));
            }
            column
        };
        let [lefts, rights] = factors;
        let (tops, lasts) =
            (borders(tops, tiles, top, meter)?, borders(lasts, tiles, last, meter)?);
        Ok(Kept { lefts, rights, tops, lasts })
    }
}

fn borders<S: Tiled>(
    nodes: &[Node],
    tiles: &[Tile<S>],
    border: impl Fn(&Tile<S>) -> S::Row,
    meter: &mut Meter<'_>,
) -> Result<Vec<Border<S>>, LimitError> {
    let mut borders = meter.filled(nodes.len(), None)?;
    for (kept, &node) in borders.iter_mut().zip(nodes) {
        let tile = &tiles[node as usize];
        if let Some(row) = (tile.live != 0)
            .then(|| border(tile))
            .filter(|row| (0..SIDE).any(|at| !S::get(row, at).is_zero()))
        {
            meter.charge(size_of::<S::Row>() as u64)?;
            *kept = Some(Box::new(row));
        }
    }
    Ok(borders)
}
