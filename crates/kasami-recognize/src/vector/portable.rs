//! Lanes of one word, in loops that the compiler can vectorize for SSE2 or NEON.

use super::{Lanes, Numbers};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Lanes for Portable {
    type Lane = u64;
    type Floats = f64;
    const WORDS: usize = 1;

    #[inline(never)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn floats(self) -> f64 {
        0.0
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

impl Numbers<i32> for Portable {
    type Register = [i32; 4];

    #[inline(always)]
    fn splat(self, number: i32) -> [i32; 4] {
        [number; 4]
    }

    #[inline(always)]
    fn read(self, numbers: &[i32]) -> [i32; 4] {
        numbers.as_chunks().0[0]
    }

    #[inline(always)]
    fn write(self, register: [i32; 4], numbers: &mut [i32]) {
        numbers.as_chunks_mut().0[0] = register;
    }

    #[inline(always)]
    fn step(self, sum: [i32; 4], a: [i32; 4], b: [i32; 4]) -> [i32; 4] {
        std::array::from_fn(|index| sum[index].max(a[index].wrapping_add(b[index])))
    }
}
