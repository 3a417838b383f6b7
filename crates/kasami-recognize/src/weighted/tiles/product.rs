//! The product of two packed tiles, which is all of the cubic work.

use std::ops::Range;

use super::packed::Packed;
use super::scores::{PANEL, SIDE, Tiled};
use super::tile::{Tile, registers};
use crate::vector::{Floats, Lanes, Numbers, ones, prefetch};

/// The most registers that hold sums, and the most numbers in them.
const MOST_SUMS: usize = 16;
const MOST_NUMBERS: usize = 256;

/// The part of a product whose sums stay in registers.
struct Block {
    rows: usize,
    columns: usize,
}

impl Block {
    /// Each loaded number should be used several times, or the loads set the pace. That takes
    /// registers: AVX-512 has 32, and the others have room for only 8 sums.
    const fn of<T, V: Numbers<T>>() -> Self {
        match size_of::<V::Register>() {
            64 => Self { rows: 4, columns: 4 * V::WIDTH },
            _ => Self { rows: 8usize.div_ceil(PANEL / V::WIDTH), columns: PANEL },
        }
    }
}

/// Two packed tiles to multiply.
pub(in crate::weighted) struct Product<'a, S: Tiled> {
    pub(super) factors: [&'a Packed<S>; 2],
    /// Those of the next product, which are fetched meanwhile.
    pub(super) next: [&'a Packed<S>; 2],
    pub(super) resolution: f64,
}

/// Adds the product to `sum`.
pub(super) fn multiply<S: Tiled, V: Lanes + Numbers<S::Narrow>>(
    vector: V,
    sum: &mut Tile<S>,
    product: Product<'_, S>,
) {
    vector.enter(
        #[inline(always)]
        move || multiply_inline(vector, sum, product),
    );
}

#[inline(always)]
fn multiply_inline<S: Tiled, V: Lanes + Numbers<S::Narrow>>(
    vector: V,
    sum: &mut Tile<S>,
    Product { factors: [left, right], next, resolution }: Product<'_, S>,
) {
    let middles = left.columns & right.rows;
    let Some(last) = middles.checked_ilog2() else { return };
    let middles = middles.trailing_zeros() as usize..last as usize + 1;
    for row in ones(!sum.live) {
        sum.row_mut(row);
    }
    let (like, block) = (vector.floats(), const { Block::of::<S::Narrow, V>() });
    // The blocks take turns at the two next factors, and fetch a little at each middle.
    let turns = (SIDE / block.rows) * (SIDE / block.columns) / 2;
    let stride = size_of::<Packed<S>>().div_ceil(turns * SIDE);
    let left_rows = left.numbers.as_chunks::<SIDE>().0;
    let panels = right.numbers.as_chunks::<PANEL>().0.as_chunks::<SIDE>().0;
    let any = |bits: u64, first: usize, count: usize| bits >> first << (SIDE - count) != 0;
    for across in 0..SIDE / block.columns {
        let first = across * block.columns;
        if !any(right.columns, first, block.columns) {
            continue;
        }
        let panels = &panels[first / PANEL..][..block.columns / PANEL];
        for down in 0..SIDE / block.rows {
            let (top, index) = (down * block.rows, across * (SIDE / block.rows) + down);
            if !any(left.rows, top, block.rows) {
                continue;
            }
            let ahead = std::ptr::from_ref(next[index % 2]).cast::<u8>();
            let ahead = (ahead.wrapping_add(index / 2 * SIDE * stride), stride);
            let rows = &left_rows[top..top + block.rows];
            let numbers = block_product::<S, V>(vector, rows, panels, &middles, ahead);
            for offset in 0..block.rows {
                let (scores, row_base) =
                    (&mut sum.rows[top + offset], like.splat(left.bases[top + offset]));
                for lane in registers::<V::Floats>(block.columns) {
                    let (column, at) = (first + lane, offset * block.columns + lane);
                    let bases = row_base + like.read(&right.bases[column..]);
                    let added = S::widen(&numbers[at..], bases, resolution);
                    S::write(S::add(S::read(like, scores, column), added), scores, column);
                }
            }
        }
    }
}

/// The product of a few rows and a few panels, row by row. It prefetches from `ahead` on.
#[inline(always)]
fn block_product<S: Tiled, V: Numbers<S::Narrow>>(
    vector: V,
    rows: &[[S::Narrow; SIDE]],
    panels: &[[[S::Narrow; PANEL]; SIDE]],
    middles: &Range<usize>,
    (ahead, stride): (*const u8, usize),
) -> [S::Narrow; MOST_NUMBERS] {
    let block = const { Block::of::<S::Narrow, V>() };
    let across = block.columns / V::WIDTH;
    let mut sums = [vector.splat(S::NARROW_ZERO); MOST_SUMS];
    // Not unrolled: the compiler would regroup the maxima, and run out of registers.
    for middle in middles.start..middles.end.min(SIDE) {
        prefetch(ahead.wrapping_add(middle * stride));
        for index in 0..block.rows * across {
            let column = index % across * V::WIDTH;
            let left = vector.splat(rows[index / across][middle]);
            let right = vector.read(&panels[column / PANEL][middle][column % PANEL..]);
            sums[index] = vector.step(sums[index], left, right);
        }
    }
    let mut numbers = [S::NARROW_ZERO; MOST_NUMBERS];
    for index in 0..block.rows * across {
        vector.write(sums[index], &mut numbers[index * V::WIDTH..]);
    }
    numbers
}
