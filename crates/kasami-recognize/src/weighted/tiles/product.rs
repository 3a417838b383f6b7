//! The product of two packed tiles, which is all of the cubic work.

use std::ops::Range;

use super::packed::Packed;
use super::scores::{PANEL, SIDE, Tiled};
use super::tile::{Tile, registers};
use crate::vector::{Floats, Lanes, Numbers, ones, prefetch};

/// The registers that hold sums. They cover a few rows of one panel.
const SUMS: usize = 8;
const CACHE_LINE: usize = 64;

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
    let (like, height) = (vector.floats(), const { height(<V as Numbers<S::Narrow>>::WIDTH) });
    let lines_per_block =
        size_of::<Packed<S>>().div_ceil(CACHE_LINE * (SIDE / height) * (SIDE / PANEL));
    let mut fetched = 0;
    let left_rows = left.numbers.as_chunks::<SIDE>().0;
    let panels = right.numbers.as_chunks::<PANEL>().0.as_chunks::<SIDE>().0;
    for (panel, right_rows) in panels.iter().enumerate() {
        if right.columns >> (panel * PANEL) & ((1 << PANEL) - 1) == 0 {
            continue;
        }
        for block in 0..SIDE / height {
            for _ in 0..lines_per_block {
                for factor in next {
                    prefetch(std::ptr::from_ref(factor).wrapping_byte_add(fetched));
                }
                fetched += CACHE_LINE;
            }
            let top = block * height;
            if left.rows >> top & ((1 << height) - 1) == 0 {
                continue;
            }
            let numbers =
                block_product::<S, V>(vector, &left_rows[top..top + height], right_rows, &middles);
            for offset in 0..height {
                let (scores, row_base) =
                    (&mut sum.rows[top + offset], like.splat(left.bases[top + offset]));
                for lane in registers::<V::Floats>(PANEL) {
                    let column = panel * PANEL + lane;
                    let bases = row_base + like.read(&right.bases[column..]);
                    let added = S::widen(&numbers[offset * PANEL + lane..], bases, resolution);
                    S::write(S::add(S::read(like, scores, column), added), scores, column);
                }
            }
        }
    }
}

/// The rows of a block, if a register holds `width` numbers.
const fn height(width: usize) -> usize {
    SUMS.div_ceil(PANEL / width)
}

/// The product of a few rows and one panel, row by row.
#[inline(always)]
fn block_product<S: Tiled, V: Numbers<S::Narrow>>(
    vector: V,
    rows: &[[S::Narrow; SIDE]],
    panel: &[[S::Narrow; PANEL]; SIDE],
    middles: &Range<usize>,
) -> [S::Narrow; SUMS * PANEL] {
    let (across, count) = const { (PANEL / V::WIDTH, PANEL / V::WIDTH * height(V::WIDTH)) };
    let mut sums = [vector.splat(S::NARROW_ZERO); PANEL];
    // Not unrolled: the compiler would regroup the maxima, and run out of registers.
    for middle in middles.start..middles.end.min(SIDE) {
        for index in 0..count {
            let left = vector.splat(rows[index / across][middle]);
            let right = vector.read(&panel[middle][index % across * V::WIDTH..]);
            sums[index] = vector.step(sums[index], left, right);
        }
    }
    let mut numbers = [S::NARROW_ZERO; SUMS * PANEL];
    for index in 0..count {
        vector.write(sums[index], &mut numbers[index * V::WIDTH..]);
    }
    numbers
}
