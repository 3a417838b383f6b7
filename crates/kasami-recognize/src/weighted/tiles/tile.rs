//! A square of exact scores, and the operations on its rows.
//!
//! Each takes a register, `like`, whose type sets the instructions.

use super::scores::{PANEL, SIDE, Tiled};
use crate::vector::{Floats, ones, prefetch};

/// The registers of a row that stay loaded while products are added to them.
const HELD: usize = 4;
const CACHE_LINE: usize = 64;

/// The scores of one node, for a block of starts and a block of ends.
#[derive(Clone)]
#[repr(C, align(64))]
pub(in crate::weighted) struct Tile<S: Tiled> {
    /// A row that is not live is zero, whatever is stored for it.
    pub(super) rows: [S::Row; SIDE],
    pub(super) live: u64,
}

impl<S: Tiled> Tile<S> {
    pub(super) const EMPTY: Self = Self { rows: [S::ZERO_ROW; SIDE], live: 0 };

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> Option<&S::Row> {
        (self.live >> row & 1 == 1).then(|| &self.rows[row])
    }

    /// A row, which is live from now on.
    #[inline(always)]
    pub(super) fn row_mut(&mut self, row: usize) -> &mut S::Row {
        if self.live >> row & 1 == 0 {
            self.live |= 1 << row;
            self.rows[row] = S::ZERO_ROW;
        }
        &mut self.rows[row]
    }

    #[inline(always)]
    pub(super) fn get(&self, row: usize, column: usize) -> S {
        self.row(row).map_or(S::ZERO, |row| S::get(row, column))
    }

    /// Rows are read from the bottom up, which the processor does not foresee.
    #[inline(always)]
    pub(super) fn prefetch_row(&self, row: usize) {
        let start = std::ptr::from_ref(&self.rows[row]);
        for line in 0..size_of::<S::Row>() / CACHE_LINE {
            prefetch(start.wrapping_byte_add(line * CACHE_LINE));
        }
    }

    /// Adds `left × right` to a row. `right` is zero up to its diagonal if it `is_triangle`.
    #[inline(always)]
    pub(super) fn add_row_product<F: Floats>(
        &mut self,
        like: F,
        row: usize,
        (left, right): (&S::Row, &Self),
        is_triangle: bool,
    ) {
        let middles = support::<S, F>(like, left) & right.live;
        if middles == 0 {
            return;
        }
        let (sum, columns) = (self.row_mut(row), HELD * F::WIDTH);
        for first in (0..SIDE / columns).map(|group| group * columns) {
            let column = |register: usize| first + register * F::WIDTH;
            let reach = if is_triangle { u64::MAX >> (SIDE - first - columns) } else { u64::MAX };
            let mut sums = [S::ZERO.splat(like); HELD];
            for (register, held) in sums.iter_mut().enumerate() {
                *held = S::read(like, sum, column(register));
            }
            for middle in ones(middles & reach) {
                let factor = S::get(left, middle).splat(like);
                for (register, held) in sums.iter_mut().enumerate() {
                    let scores = S::read(like, &right.rows[middle], column(register));
                    *held = S::add_products(*held, factor, scores);
                }
            }
            for (register, &held) in sums.iter().enumerate() {
                S::write(held, sum, column(register));
            }
        }
    }
}

/// The first column of each register in `count` columns.
#[inline(always)]
pub(super) fn registers<F: Floats>(count: usize) -> impl Iterator<Item = usize> {
    (0..count / F::WIDTH).map(|register| register * F::WIDTH)
}

/// A bit for each column that is not zero.
#[inline(always)]
pub(super) fn support<S: Tiled, F: Floats>(like: F, row: &S::Row) -> u64 {
    let mut columns = 0;
    for column in registers::<F>(SIDE) {
        columns |= S::not_zero(S::read(like, row, column)) << column;
    }
    columns
}

/// Adds `factor × row` to `sum`. The row is zero before the column `first`.
#[inline(always)]
pub(super) fn add_scaled<S: Tiled, F: Floats>(
    like: F,
    sum: &mut S::Row,
    (factor, row): (S, &S::Row),
    first: usize,
) {
    let factor = factor.splat(like);
    for panel in first / PANEL..SIDE / PANEL {
        for lane in registers::<F>(PANEL) {
            let column = panel * PANEL + lane;
            let added =
                S::add_products(S::read(like, sum, column), factor, S::read(like, row, column));
            S::write(added, sum, column);
        }
    }
}

/// Adds each score of `row` to the next column of `sum`, times the factor of that column.
#[inline(always)]
pub(super) fn add_shifted<S: Tiled, F: Floats>(
    like: F,
    sum: &mut S::Row,
    row: &S::Row,
    factors: &S::Row,
) {
    // The first register would reach back out of the row.
    for column in 1..F::WIDTH {
        let (score, factor) = (S::get(row, column - 1), S::get(factors, column));
        S::set(sum, column, S::get(sum, column).add_product(score, factor));
    }
    for register in 1..SIDE / F::WIDTH {
        let column = register * F::WIDTH;
        let (scores, factors) = (S::read(like, row, column - 1), S::read(like, factors, column));
        S::write(S::add_products(S::read(like, sum, column), scores, factors), sum, column);
    }
}

#[inline(always)]
pub(super) fn add_one<S: Tiled>(sum: &mut S::Row, column: usize, score: S) {
    S::set(sum, column, S::get(sum, column).plus(score));
}

#[inline(always)]
pub(super) fn normalize<S: Tiled, F: Floats>(like: F, row: &mut S::Row) {
    for column in registers::<F>(SIDE) {
        S::write(S::normalize(S::read(like, row, column)), row, column);
    }
}
