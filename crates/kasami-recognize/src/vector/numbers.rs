//! Registers of narrow numbers, for the matrix products of weighted tables.

use super::{Floats, Lanes};

/// The operations of a matrix product: over (max, +) for `i32`, and over (+, ×) for `f64`.
pub(crate) trait Numbers<T>: Copy {
    type Register: Copy;
    /// The numbers in a register: 1, 4, 8 or 16.
    const WIDTH: usize = size_of::<Self::Register>() / size_of::<T>();

    fn splat(self, number: T) -> Self::Register;
    /// The first numbers of a slice.
    fn read(self, numbers: &[T]) -> Self::Register;
    fn write(self, register: Self::Register, numbers: &mut [T]);
    /// One step of a product: `max(sum, a + b)`, or `sum + a × b`.
    fn step(self, sum: Self::Register, a: Self::Register, b: Self::Register) -> Self::Register;
}

impl<L: Lanes> Numbers<f64> for L {
    type Register = L::Floats;

    #[inline(always)]
    fn splat(self, number: f64) -> L::Floats {
        self.floats().splat(number)
    }

    #[inline(always)]
    fn read(self, numbers: &[f64]) -> L::Floats {
        self.floats().read(numbers)
    }

    #[inline(always)]
    fn write(self, register: L::Floats, numbers: &mut [f64]) {
        register.write(numbers);
    }

    #[inline(always)]
    fn step(self, sum: L::Floats, a: L::Floats, b: L::Floats) -> L::Floats {
        sum.add_product(a, b)
    }
}

/// Asks for the cache line at `address`, which will be read in a few microseconds.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it faults on no address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
