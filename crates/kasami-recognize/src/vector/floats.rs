//! Registers of floats, so that arithmetic on scores is written once for every width.

use std::ops::{Add, Mul, Sub};

/// From 2⁵² on, the low bits of a float are a whole number.
const WHOLE: f64 = (1u64 << 52) as f64;
const EXPONENT_BIAS: f64 = 1023.0;
const FRACTION_BITS: u64 = (1 << 52) - 1;

/// Some floats. A value proves that the processor can work on its type, which is why even the
/// functions that make one take `self`.
pub(crate) trait Floats:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// How many: 1, 4 or 8.
    const WIDTH: usize;

    fn splat(self, number: f64) -> Self;
    /// The first numbers of a slice.
    fn read(self, numbers: &[f64]) -> Self;
    fn write(self, numbers: &mut [f64]);
    fn read_integers(self, numbers: &[i32]) -> Self;
    /// Rounds to the nearest, and to even on a tie.
    fn write_integers(self, numbers: &mut [i32]);

    /// `other` unless `self` is greater.
    fn larger(self, other: Self) -> Self;
    /// `self + a × b`, rounded once or twice.
    fn add_product(self, a: Self, b: Self) -> Self;
    /// A bit for each number that is greater than that of `other`.
    fn exceeds(self, other: Self) -> u64;
    /// `then` where `self` is greater than `other`, and `otherwise` elsewhere.
    fn if_exceeds(self, other: Self, then: Self, otherwise: Self) -> Self;

    /// The bits of each number, moved up to where the exponent is.
    fn bits_as_exponent(self) -> Self;
    /// The bits of each number's exponent, moved down and joined with those of `other`.
    fn exponent_as_bits(self, other: Self) -> Self;
    /// The bits of `self` that `mask` has, joined with those of `other`.
    fn blend_bits(self, mask: Self, other: Self) -> Self;

    /// 2 to a whole power of at most 1023, or 0 if that is too small for a normal float.
    #[inline(always)]
    fn power_of_two(self) -> Self {
        (self.larger(self.splat(-EXPONENT_BIAS)) + self.splat(WHOLE + EXPONENT_BIAS))
            .bits_as_exponent()
    }

    /// The mantissa, from 1 to below 2, and the exponent of a positive normal float.
    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let mantissa = self.blend_bits(self.splat(f64::from_bits(FRACTION_BITS)), self.splat(1.0));
        (mantissa, self.exponent_as_bits(self.splat(WHOLE)) - self.splat(WHOLE + EXPONENT_BIAS))
    }
}

impl Floats for f64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(self, number: f64) -> Self {
        number
    }

    #[inline(always)]
    fn read(self, numbers: &[f64]) -> Self {
        numbers[0]
    }

    #[inline(always)]
    fn write(self, numbers: &mut [f64]) {
        numbers[0] = self;
    }

    #[inline(always)]
    fn read_integers(self, numbers: &[i32]) -> Self {
        numbers[0].into()
    }

    #[inline(always)]
    fn write_integers(self, numbers: &mut [i32]) {
        numbers[0] = (self + 1.5 * WHOLE).to_bits() as i32;
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        self + a * b
    }

    #[inline(always)]
    fn exceeds(self, other: Self) -> u64 {
        u64::from(self > other)
    }

    #[inline(always)]
    fn if_exceeds(self, other: Self, then: Self, otherwise: Self) -> Self {
        if self > other { then } else { otherwise }
    }

    #[inline(always)]
    fn bits_as_exponent(self) -> Self {
        Self::from_bits(self.to_bits() << 52)
    }

    #[inline(always)]
    fn exponent_as_bits(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() >> 52 | other.to_bits())
    }

    #[inline(always)]
    fn blend_bits(self, mask: Self, other: Self) -> Self {
        Self::from_bits(self.to_bits() & mask.to_bits() | other.to_bits())
    }
}

/// Writes functions whose bodies are x86 instructions that `self` proves.
#[cfg(target_arch = "x86_64")]
macro_rules! instructions {
    ($(fn $name:ident($($parameters:tt)*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) $(-> $output)? {
            // SAFETY: `self` proves that the processor has the instructions. Those that touch
            // memory are given a slice that has just been cut to their width.
            unsafe { $body }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
pub(super) use instructions;

/// Implements the operators of a wrapper around an x86 register.
#[cfg(target_arch = "x86_64")]
macro_rules! operators {
    ($floats:ty: $($operator:ident $method:ident $instruction:ident),*) => {$(
        impl std::ops::$operator for $floats {
            type Output = Self;

            instructions! {
                fn $method(self, other: Self) -> Self { Self($instruction(self.0, other.0)) }
            }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
pub(super) use operators;
