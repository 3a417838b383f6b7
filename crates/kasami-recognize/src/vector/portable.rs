//! Lanes of one word, in loops that the compiler can vectorize for SSE2 or NEON.

use super::Lanes;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Lanes for Portable {
    type Lane = u64;
    const WORDS: usize = 1;

    #[inline(never)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn store(self, lane: u64, words: &mut [u64]) {
        words[0] = lane;
    }

    #[inline(always)]
    fn or_lanes(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn and_lanes(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn minus_lanes(self, a: u64, b: u64) -> u64 {
        a & !b
    }

    #[inline(always)]
    fn occupied_in_lane(self, lane: u64) -> u64 {
        u64::from(lane != 0)
    }

    #[inline(always)]
    fn shift_lane(self, lane: u64, below: u64) -> u64 {
        lane << 1 | below >> 63
    }

    #[inline(always)]
    fn single_in_lane(self, bit: i64) -> u64 {
        u64::from((0..64).contains(&bit)) << (bit & 63)
    }
}
