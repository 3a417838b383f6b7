//! The form in which a finished tile is kept as a factor of later products.

use std::borrow::Cow;

use kasami_limits::{LimitError, Meter};

use super::scores::{PANEL, SIDE, Tiled};
use super::tile::{Tile, registers, support};
use crate::vector::{Arena, Floats, Stored, ones};

/// Which child of a pair a tile is kept as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// A finished tile.
pub(super) enum Factor<S: Tiled> {
    Zero,
    Packed(Stored<Packed<S>>),
    /// A tile on the diagonal, or one whose scores are too far apart to pack.
    Exact(Box<Tile<S>>),
}

/// A tile in narrow numbers. A left factor has a base for each row and lies row by row. A right
/// factor has one for each column and lies panel by panel. So all the terms of one sum in their
/// product have the same base.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(in crate::weighted) struct Packed<S: Tiled> {
    /// A bit for each row and each column that is not zero.
    pub(super) rows: u64,
    pub(super) columns: u64,
    /// Keeps what follows on whole cache lines.
    padding: [u64; 6],
    pub(super) bases: [f64; SIDE],
    pub(super) numbers: [S::Narrow; SIDE * SIDE],
}

impl Side {
    /// The indices of a score's number and base.
    #[inline(always)]
    fn place(self, row: usize, column: usize) -> (usize, usize) {
        match self {
            Self::Left => (row * SIDE + column, row),
            Self::Right => ((column / PANEL * SIDE + row) * PANEL + column % PANEL, column),
        }
    }
}

impl<S: Tiled> Factor<S> {
    pub(super) fn exact(tile: &Tile<S>, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        if tile.live == 0 {
            return Ok(Self::Zero);
        }
        meter.charge(size_of::<Tile<S>>() as u64)?;
        Ok(Self::Exact(Box::new(tile.clone())))
    }

    #[inline(always)]
    pub(super) fn pack<F: Floats>(
        like: F,
        tile: &Tile<S>,
        side: Side,
        resolution: f64,
        (arena, meter): (&mut Arena<Packed<S>>, &mut Meter<'_>),
    ) -> Result<Self, LimitError> {
        let (mut rows, mut columns) = (0, 0);
        for row in ones(tile.live) {
            let occupied = support::<S, F>(like, &tile.rows[row]);
            (rows, columns) = (rows | u64::from(occupied != 0) << row, columns | occupied);
        }
        if rows == 0 {
            return Ok(Self::Zero);
        }
        let numbers = [S::NARROW_ZERO; SIDE * SIDE];
        let mut packed = Packed { rows, columns, padding: [0; 6], bases: [0.0; SIDE], numbers };
        match side {
            Side::Left => packed.find_row_bases(like, tile, resolution),
            Side::Right => packed.find_column_bases(like, tile, resolution),
        }
        if packed.narrow(like, tile, side, resolution) {
            return arena.store(&packed, meter).map(Self::Packed);
        }
        Self::exact(tile, meter)
    }

    /// A score as products see it.
    #[inline(always)]
    pub(super) fn get(&self, side: Side, (row, column): (usize, usize), resolution: f64) -> S {
        match self {
            Self::Zero => S::ZERO,
            Self::Exact(tile) => tile.get(row, column),
            Self::Packed(packed) => {
                let (number, base) = side.place(row, column);
                S::of_one(S::widen(&packed.numbers[number..], packed.bases[base], resolution))
            }
        }
    }

    /// The tile, if it is kept exactly.
    #[inline(always)]
    pub(super) fn tile(&self) -> Option<&Tile<S>> {
        match self {
            Self::Exact(tile) => Some(tile),
            _ => None,
        }
    }

    pub(super) fn unpacked(&self, side: Side, resolution: f64) -> Cow<'_, Box<Tile<S>>> {
        if let Self::Exact(tile) = self {
            return Cow::Borrowed(tile);
        }
        let mut tile = Box::new(Tile::EMPTY);
        for row in 0..SIDE {
            let scores = tile.row_mut(row);
            (0..SIDE).for_each(|at| S::set(scores, at, self.get(side, (row, at), resolution)));
        }
        Cow::Owned(tile)
    }
}

impl<S: Tiled> Packed<S> {
    /// Gives each row of `tile` its base.
    #[inline(always)]
    fn find_row_bases<F: Floats>(&mut self, like: F, tile: &Tile<S>, resolution: f64) {
        for row in ones(self.rows) {
            let mut tops = like.splat(f64::NEG_INFINITY);
            for column in registers::<F>(SIDE) {
                tops = tops.larger(S::magnitudes(S::read(like, &tile.rows[row], column)));
            }
            let mut lanes = [f64::NEG_INFINITY; PANEL];
            tops.write(&mut lanes);
            let top =
                lanes[..F::WIDTH].iter().fold(f64::NEG_INFINITY, |top, lane| lane.larger(top));
            self.bases[row] = S::base(top, resolution);
        }
    }

    /// Gives each column of `tile` its base.
    #[inline(always)]
    fn find_column_bases<F: Floats>(&mut self, like: F, tile: &Tile<S>, resolution: f64) {
        let mut tops = [f64::NEG_INFINITY; SIDE];
        for row in ones(self.rows) {
            for column in registers::<F>(SIDE) {
                let magnitudes = S::magnitudes(S::read(like, &tile.rows[row], column));
                magnitudes.larger(like.read(&tops[column..])).write(&mut tops[column..]);
            }
        }
        for column in ones(self.columns) {
            self.bases[column] = S::base(tops[column], resolution);
        }
    }

    /// Writes the numbers, and returns whether every score fits.
    #[inline(always)]
    fn narrow<F: Floats>(&mut self, like: F, tile: &Tile<S>, side: Side, resolution: f64) -> bool {
        let mut misfits = 0;
        for row in ones(self.rows) {
            for column in registers::<F>(SIDE) {
                let (number, base) = side.place(row, column);
                let bases = match side {
                    Side::Left => like.splat(self.bases[base]),
                    Side::Right => like.read(&self.bases[base..]),
                };
                let scores = S::read(like, &tile.rows[row], column);
                let fits = S::narrow(scores, bases, resolution, &mut self.numbers[number..]);
                misfits |= S::not_zero(scores) & !fits;
            }
        }
        misfits == 0
    }
}
