//! Lanes of 256 bits.

use std::arch::x86_64::*;

use super::Lanes;

/// Proof that the processor has the features that [`enter`](Lanes::enter) enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

impl Lanes for Avx2 {
    type Lane = __m256i;
    const WORDS: usize = 4;

    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[inline(never)]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { enabled(work) }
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
