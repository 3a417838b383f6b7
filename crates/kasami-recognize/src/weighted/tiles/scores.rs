//! How each kind of score lies in a row and in a register, and how it is packed.

use super::product::{self, Product};
use super::tile::Tile;
use crate::vector::{Floats, Vector};
use crate::weighted::semiring::{Best, Score, Semiring, Sum};

/// The rows and the columns that a tile has room for. A word has a bit for each.
pub(super) const SIDE: usize = 64;
/// Columns are skipped and multiplied in panels of this many.
pub(super) const PANEL: usize = 16;

/// A score that can be laid out in tiles, and packed into a narrow number relative to a base.
pub(in crate::weighted) trait Tiled: Score {
    type Row: Copy + Send + Sync;
    /// A score for each float of a register.
    type Many<F: Floats>: Copy;
    type Narrow: Copy + Send + Sync;
    const ZERO_ROW: Self::Row;
    const NARROW_ZERO: Self::Narrow;

    fn of_one(one: Self::Many<f64>) -> Self;
    fn splat<F: Floats>(self, like: F) -> Self::Many<F>;
    fn read<F: Floats>(like: F, row: &Self::Row, column: usize) -> Self::Many<F>;
    fn write<F: Floats>(scores: Self::Many<F>, row: &mut Self::Row, column: usize);
    fn add<F: Floats>(sum: Self::Many<F>, added: Self::Many<F>) -> Self::Many<F>;
    fn add_products<F: Floats>(
        sum: Self::Many<F>,
        a: Self::Many<F>,
        b: Self::Many<F>,
    ) -> Self::Many<F>;
    fn normalize<F: Floats>(scores: Self::Many<F>) -> Self::Many<F>;

    /// A logarithm, or near one. The bases of factors add up to that of their product.
    fn magnitudes<F: Floats>(scores: Self::Many<F>) -> F;
    /// The base for scores whose largest has the magnitude `top`.
    fn base(top: f64, resolution: f64) -> f64;
    /// Writes narrow numbers. It returns a bit for each that fits, which a zero need not.
    fn narrow<F: Floats>(
        scores: Self::Many<F>,
        bases: F,
        resolution: f64,
        into: &mut [Self::Narrow],
    ) -> u64;
    /// The scores of narrow numbers, or of sums of their products.
    fn widen<F: Floats>(numbers: &[Self::Narrow], bases: F, resolution: f64) -> Self::Many<F>;
    /// Calls [`product::multiply`], with the proof that `vector` has these narrow numbers.
    fn multiply<V: Vector>(vector: V, sum: &mut Tile<Self>, product: Product<'_, Self>);

    #[inline(always)]
    fn get(row: &Self::Row, column: usize) -> Self {
        Self::of_one(Self::read(0.0, row, column))
    }

    #[inline(always)]
    fn set(row: &mut Self::Row, column: usize, score: Self) {
        Self::write(score.splat(0.0), row, column);
    }

    /// A bit for each score that is not zero.
    #[inline(always)]
    fn not_zero<F: Floats>(scores: Self::Many<F>) -> u64 {
        let magnitudes = Self::magnitudes(scores);
        magnitudes.exceeds(magnitudes.splat(Sum::ZERO.exponent / 2.0))
    }
}

/// A best score is packed as a count of resolutions above its base, below this. Zero is its
/// negative, so a sum of two is negative just if one is zero, and never overflows.
const FIXED_POINT_RANGE: i32 = 1 << 30;

impl Tiled for Best {
    type Row = [f64; SIDE];
    type Many<F: Floats> = F;
    type Narrow = i32;
    const ZERO_ROW: Self::Row = [Self::ZERO.0; SIDE];
    const NARROW_ZERO: i32 = -FIXED_POINT_RANGE;

    #[inline(always)]
    fn of_one(one: f64) -> Self {
        Self(one)
    }

    #[inline(always)]
    fn splat<F: Floats>(self, like: F) -> F {
        like.splat(self.0)
    }

    #[inline(always)]
    fn read<F: Floats>(like: F, row: &Self::Row, column: usize) -> F {
        like.read(&row[column..])
    }

    #[inline(always)]
    fn write<F: Floats>(scores: F, row: &mut Self::Row, column: usize) {
        scores.write(&mut row[column..]);
    }

    #[inline(always)]
    fn add<F: Floats>(sum: F, added: F) -> F {
        added.larger(sum)
    }

    #[inline(always)]
    fn add_products<F: Floats>(sum: F, a: F, b: F) -> F {
        (a + b).larger(sum)
    }

    #[inline(always)]
    fn normalize<F: Floats>(scores: F) -> F {
        scores
    }

    #[inline(always)]
    fn magnitudes<F: Floats>(scores: F) -> F {
        scores
    }

    #[inline(always)]
    fn base(top: f64, resolution: f64) -> f64 {
        top - f64::from(FIXED_POINT_RANGE - 1) * resolution
    }

    #[inline(always)]
    fn narrow<F: Floats>(scores: F, bases: F, resolution: f64, into: &mut [i32]) -> u64 {
        let counts = (scores - bases) * bases.splat(resolution.recip());
        counts.larger(bases.splat(Self::NARROW_ZERO.into())).write_integers(into);
        // The top itself misses if scores are so large that their floats are coarser than this.
        let ceiling = bases.splat(f64::from(FIXED_POINT_RANGE) - 0.5);
        counts.exceeds(bases.splat(-0.5)) & ceiling.exceeds(counts)
    }

    #[inline(always)]
    fn widen<F: Floats>(numbers: &[i32], bases: F, resolution: f64) -> F {
        let counts = bases.read_integers(numbers);
        let scores = bases.add_product(counts, bases.splat(resolution));
        bases.splat(0.0).if_exceeds(counts, bases.splat(Self::ZERO.0), scores)
    }

    fn multiply<V: Vector>(vector: V, sum: &mut Tile<Self>, product: Product<'_, Self>) {
        product::multiply::<Self, V>(vector, sum, product);
    }
}

/// A sum is packed as a float between 2 to the minus and plus this power, so that sums of products
/// are normal floats too.
const FLOAT_RANGE: f64 = 500.0;

impl Tiled for Sum {
    /// Mantissas and exponents lie apart, so that each fills whole registers.
    type Row = Sum<[f64; SIDE]>;
    type Many<F: Floats> = Sum<F>;
    type Narrow = f64;
    const ZERO_ROW: Self::Row =
        Sum { mantissa: [Self::ZERO.mantissa; SIDE], exponent: [Self::ZERO.exponent; SIDE] };
    const NARROW_ZERO: f64 = 0.0;

    #[inline(always)]
    fn of_one(one: Self) -> Self {
        one
    }

    #[inline(always)]
    fn splat<F: Floats>(self, like: F) -> Sum<F> {
        Sum { mantissa: like.splat(self.mantissa), exponent: like.splat(self.exponent) }
    }

    #[inline(always)]
    fn read<F: Floats>(like: F, row: &Self::Row, column: usize) -> Sum<F> {
        Sum {
            mantissa: like.read(&row.mantissa[column..]),
            exponent: like.read(&row.exponent[column..]),
        }
    }

    #[inline(always)]
    fn write<F: Floats>(scores: Sum<F>, row: &mut Self::Row, column: usize) {
        scores.mantissa.write(&mut row.mantissa[column..]);
        scores.exponent.write(&mut row.exponent[column..]);
    }

    #[inline(always)]
    fn add<F: Floats>(sum: Sum<F>, added: Sum<F>) -> Sum<F> {
        sum.add(added)
    }

    #[inline(always)]
    fn add_products<F: Floats>(sum: Sum<F>, a: Sum<F>, b: Sum<F>) -> Sum<F> {
        sum.accumulate(a, b)
    }

    #[inline(always)]
    fn normalize<F: Floats>(scores: Sum<F>) -> Sum<F> {
        scores.carry()
    }

    #[inline(always)]
    fn magnitudes<F: Floats>(scores: Sum<F>) -> F {
        scores.exponent
    }

    #[inline(always)]
    fn base(top: f64, _: f64) -> f64 {
        top - FLOAT_RANGE
    }

    #[inline(always)]
    fn narrow<F: Floats>(scores: Sum<F>, bases: F, _: f64, into: &mut [f64]) -> u64 {
        let exponents = scores.exponent - bases;
        (scores.mantissa * exponents.power_of_two()).write(into);
        exponents.exceeds(bases.splat(-FLOAT_RANGE))
    }

    #[inline(always)]
    fn widen<F: Floats>(numbers: &[f64], bases: F, _: f64) -> Sum<F> {
        let (mantissa, zero) = (bases.read(numbers), bases.splat(Self::ZERO.exponent));
        Sum { mantissa, exponent: mantissa.if_exceeds(bases.splat(0.0), bases, zero) }.carry()
    }

    fn multiply<V: Vector>(vector: V, sum: &mut Tile<Self>, product: Product<'_, Self>) {
        product::multiply::<Self, V>(vector, sum, product);
    }
}
