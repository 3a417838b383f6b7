//! Lanes of 512 bits.

use std::arch::x86_64::*;

use super::Lanes;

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
