//! Lanes of 256 bits.

use std::arch::x86_64::*;

use super::floats::{instructions, operators};
use super::{Floats, Lanes, Numbers};

/// Proof that the processor has the features that [`enter`](Lanes::enter) enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

impl Lanes for Avx2 {
    type Lane = __m256i;
    type Floats = Floats256;
    const WORDS: usize = 4;

    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
        #[inline(never)]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { enabled(work) }
    }

    instructions! {
        fn floats(self) -> Floats256 { Floats256(_mm256_setzero_pd()) }
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m256i {
        // SAFETY: `self` proves the instruction, which reads the 4 words of the slice.
        unsafe { _mm256_loadu_si256(words[..4].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, lane: __m256i, words: &mut [u64]) {
        // SAFETY: `self` proves the instruction, which writes the 4 words of the slice.
        unsafe { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), lane) }
    }

    #[inline(always)]
    fn or_lanes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn and_lanes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn minus_lanes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm256_andnot_si256(b, a) }
    }

    #[inline(always)]
    fn occupied_in_lane(self, lane: __m256i) -> u64 {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            let zeros = _mm256_cmpeq_epi64(lane, _mm256_setzero_si256());
            _mm256_movemask_pd(_mm256_castsi256_pd(zeros)) as u64 ^ 0b1111
        }
    }

    #[inline(always)]
    fn shift_lane(self, lane: __m256i, below: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            let lower =
                _mm256_alignr_epi8::<8>(lane, _mm256_permute2x128_si256::<0x21>(below, lane));
            _mm256_or_si256(_mm256_slli_epi64::<1>(lane), _mm256_srli_epi64::<63>(lower))
        }
    }

    #[inline(always)]
    fn single_in_lane(self, bit: i64) -> __m256i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            let counts =
                _mm256_sub_epi64(_mm256_set1_epi64x(bit), _mm256_setr_epi64x(0, 64, 128, 192));
            _mm256_sllv_epi64(_mm256_set1_epi64x(1), counts)
        }
    }
}

impl Numbers<i32> for Avx2 {
    type Register = __m256i;

    instructions! {
        fn splat(self, number: i32) -> __m256i { _mm256_set1_epi32(number) }
        fn read(self, numbers: &[i32]) -> __m256i {
            _mm256_loadu_si256(numbers[..8].as_ptr().cast())
        }
        fn write(self, register: __m256i, numbers: &mut [i32]) {
            _mm256_storeu_si256(numbers[..8].as_mut_ptr().cast(), register)
        }
        fn step(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_max_epi32(sum, _mm256_add_epi32(a, b))
        }
    }
}

/// Four floats. Only an [`Avx2`] makes the first, so each is such a proof too.
#[derive(Clone, Copy)]
pub(super) struct Floats256(__m256d);

operators!(Floats256: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd);

impl Floats for Floats256 {
    const WIDTH: usize = 4;

    instructions! {
        fn splat(self, number: f64) -> Self { Self(_mm256_set1_pd(number)) }
        fn read(self, numbers: &[f64]) -> Self { Self(_mm256_loadu_pd(numbers[..4].as_ptr())) }
        fn write(self, numbers: &mut [f64]) { _mm256_storeu_pd(numbers[..4].as_mut_ptr(), self.0) }
        fn read_integers(self, numbers: &[i32]) -> Self {
            Self(_mm256_cvtepi32_pd(_mm_loadu_si128(numbers[..4].as_ptr().cast())))
        }
        fn write_integers(self, numbers: &mut [i32]) {
            _mm_storeu_si128(numbers[..4].as_mut_ptr().cast(), _mm256_cvtpd_epi32(self.0))
        }
        fn larger(self, other: Self) -> Self { Self(_mm256_max_pd(self.0, other.0)) }
        fn add_product(self, a: Self, b: Self) -> Self { Self(_mm256_fmadd_pd(a.0, b.0, self.0)) }
        fn exceeds(self, other: Self) -> u64 {
            _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(self.0, other.0)) as u64
        }
        fn if_exceeds(self, other: Self, then: Self, otherwise: Self) -> Self {
            let mask = _mm256_cmp_pd::<_CMP_GT_OQ>(self.0, other.0);
            Self(_mm256_blendv_pd(otherwise.0, then.0, mask))
        }
        fn bits_as_exponent(self) -> Self {
            Self(_mm256_castsi256_pd(_mm256_slli_epi64::<52>(_mm256_castpd_si256(self.0))))
        }
        fn exponent_as_bits(self, other: Self) -> Self {
            let exponent = _mm256_srli_epi64::<52>(_mm256_castpd_si256(self.0));
            Self(_mm256_castsi256_pd(_mm256_or_si256(exponent, _mm256_castpd_si256(other.0))))
        }
        fn blend_bits(self, mask: Self, other: Self) -> Self {
            let kept = _mm256_and_si256(_mm256_castpd_si256(self.0), _mm256_castpd_si256(mask.0));
            Self(_mm256_castsi256_pd(_mm256_or_si256(kept, _mm256_castpd_si256(other.0))))
        }
    }
}
