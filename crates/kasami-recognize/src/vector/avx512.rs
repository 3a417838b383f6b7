//! Lanes of 512 bits.

use std::arch::x86_64::*;

use super::floats::{instructions, operators};
use super::{Floats, Lanes, Numbers};

/// Proof that the processor has the features that [`enter`](Lanes::enter) enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

impl Lanes for Avx512 {
    type Lane = __m512i;
    type Floats = Floats512;
    const WORDS: usize = 8;

    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,bmi1,bmi2,lzcnt,popcnt")]
        #[inline(never)]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { enabled(work) }
    }

    instructions! {
        fn floats(self) -> Floats512 { Floats512(_mm512_setzero_pd()) }
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m512i {
        // SAFETY: `self` proves the instruction, which reads the 8 words of the slice.
        unsafe { _mm512_loadu_si512(words[..8].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, lane: __m512i, words: &mut [u64]) {
        // SAFETY: `self` proves the instruction, which writes the 8 words of the slice.
        unsafe { _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), lane) }
    }

    #[inline(always)]
    fn or_lanes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn and_lanes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn minus_lanes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_andnot_si512(b, a) }
    }

    #[inline(always)]
    fn occupied_in_lane(self, lane: __m512i) -> u64 {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { u64::from(_mm512_test_epi64_mask(lane, lane)) }
    }

    #[inline(always)]
    fn shift_lane(self, lane: __m512i, below: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            let lower = _mm512_alignr_epi64::<7>(lane, below);
            _mm512_or_si512(_mm512_slli_epi64::<1>(lane), _mm512_srli_epi64::<63>(lower))
        }
    }

    #[inline(always)]
    fn single_in_lane(self, bit: i64) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            let starts = _mm512_setr_epi64(0, 64, 128, 192, 256, 320, 384, 448);
            _mm512_sllv_epi64(
                _mm512_set1_epi64(1),
                _mm512_sub_epi64(_mm512_set1_epi64(bit), starts),
            )
        }
    }
}

impl Numbers<i32> for Avx512 {
    type Register = __m512i;

    instructions! {
        fn splat(self, number: i32) -> __m512i { _mm512_set1_epi32(number) }
        fn read(self, numbers: &[i32]) -> __m512i {
            _mm512_loadu_si512(numbers[..16].as_ptr().cast())
        }
        fn write(self, register: __m512i, numbers: &mut [i32]) {
            _mm512_storeu_si512(numbers[..16].as_mut_ptr().cast(), register)
        }
        fn step(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_max_epi32(sum, _mm512_add_epi32(a, b))
        }
    }
}

/// Eight floats. Only an [`Avx512`] makes the first, so each is such a proof too.
#[derive(Clone, Copy)]
pub(super) struct Floats512(__m512d);

operators!(Floats512: Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd);

impl Floats for Floats512 {
    const WIDTH: usize = 8;

    instructions! {
        fn splat(self, number: f64) -> Self { Self(_mm512_set1_pd(number)) }
        fn read(self, numbers: &[f64]) -> Self { Self(_mm512_loadu_pd(numbers[..8].as_ptr())) }
        fn write(self, numbers: &mut [f64]) { _mm512_storeu_pd(numbers[..8].as_mut_ptr(), self.0) }
        fn read_integers(self, numbers: &[i32]) -> Self {
            Self(_mm512_cvtepi32_pd(_mm256_loadu_si256(numbers[..8].as_ptr().cast())))
        }
        fn write_integers(self, numbers: &mut [i32]) {
            _mm256_storeu_si256(numbers[..8].as_mut_ptr().cast(), _mm512_cvtpd_epi32(self.0))
        }
        fn larger(self, other: Self) -> Self { Self(_mm512_max_pd(self.0, other.0)) }
        fn add_product(self, a: Self, b: Self) -> Self { Self(_mm512_fmadd_pd(a.0, b.0, self.0)) }
        fn exceeds(self, other: Self) -> u64 {
            _mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, other.0).into()
        }
        fn if_exceeds(self, other: Self, then: Self, otherwise: Self) -> Self {
            let mask = _mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, other.0);
            Self(_mm512_mask_blend_pd(mask, otherwise.0, then.0))
        }
        fn bits_as_exponent(self) -> Self {
            Self(_mm512_castsi512_pd(_mm512_slli_epi64::<52>(_mm512_castpd_si512(self.0))))
        }
        fn exponent_as_bits(self, other: Self) -> Self {
            let exponent = _mm512_srli_epi64::<52>(_mm512_castpd_si512(self.0));
            Self(_mm512_castsi512_pd(_mm512_or_si512(exponent, _mm512_castpd_si512(other.0))))
        }
        fn blend_bits(self, mask: Self, other: Self) -> Self {
            let kept = _mm512_and_si512(_mm512_castpd_si512(self.0), _mm512_castpd_si512(mask.0));
            Self(_mm512_castsi512_pd(_mm512_or_si512(kept, _mm512_castpd_si512(other.0))))
        }
    }
}
