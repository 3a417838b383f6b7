//! Rows of bits and registers of numbers, the memory that they are loaded from, and the
//! instruction sets that work on them.
//!
//! An algorithm is written once, over a [`Vector`]. A value of an x86 vector type exists only
//! if the processor has its instructions, so all that this module offers is safe to call.

#![allow(unsafe_code)]

mod arena;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytes;
mod floats;
mod kernel;
mod numbers;
mod pages;
mod portable;
mod row;

pub(crate) use arena::{Arena, Stored};
pub(crate) use bytes::ByteRanges;
pub(crate) use floats::Floats;
pub use kernel::Kernel;
pub(crate) use kernel::Task;
pub(crate) use numbers::{Numbers, prefetch};
pub(crate) use pages::prefer_huge_pages;
pub(crate) use portable::Portable;
pub(crate) use row::{Row, Row64, Row512, Row2048, ones};

/// The operations on one register, which is called a lane of a row.
pub(crate) trait Lanes: Copy + Send + Sync {
    type Lane: Copy;
    type Floats: Floats;
    /// The 64-bit words in a lane. It must divide the words in a row.
    const WORDS: usize;

    /// Calls `work`, compiled for this instruction set as far as it is inlined. Hence every
    /// function between here and a vector operation is `#[inline(always)]`.
    fn enter<T>(self, work: impl FnOnce() -> T) -> T;
    /// A register of zeros, which can make others.
    fn floats(self) -> Self::Floats;
    fn load(self, words: &[u64]) -> Self::Lane;
    fn store(self, lane: Self::Lane, words: &mut [u64]);
    fn or_lanes(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    fn and_lanes(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    fn minus_lanes(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    /// A bit for each word that is not zero.
    fn occupied_in_lane(self, lane: Self::Lane) -> u64;
    /// Every bit one place up, with the top bit of `below` coming in.
    fn shift_lane(self, lane: Self::Lane, below: Self::Lane) -> Self::Lane;
    /// The lane with only `bit` set, which is empty if `bit` lies outside.
    fn single_in_lane(self, bit: i64) -> Self::Lane;
}

macro_rules! lane_by_lane {
    ($(#[$doc:meta])* $name:ident, $operation:ident) => {
        $(#[$doc])*
        #[inline(always)]
        fn $name<R: Row>(self, a: &R, b: &R) -> R {
            let mut result = R::EMPTY;
            for index in 0..R::WORDS / Self::WORDS {
                let lane = self.$operation(self.lane(a, index), self.lane(b, index));
                self.set_lane(&mut result, index, lane);
            }
            result
        }
    };
}

/// The operations on whole rows.
pub(crate) trait Vector: Lanes + Numbers<i32> {
    lane_by_lane!(or, or_lanes);
    lane_by_lane!(and, and_lanes);
    lane_by_lane!(
        /// The bits of `a` that `b` lacks.
        minus,
        minus_lanes
    );

    #[inline(always)]
    fn lane<R: Row>(self, row: &R, index: usize) -> Self::Lane {
        self.load(&row.words()[index * Self::WORDS..])
    }

    #[inline(always)]
    fn set_lane<R: Row>(self, row: &mut R, index: usize, lane: Self::Lane) {
        self.store(lane, &mut row.words_mut()[index * Self::WORDS..]);
    }

    #[inline(always)]
    fn is_empty<R: Row>(self, row: &R) -> bool {
        let mut any = self.lane(row, 0);
        for index in 1..R::WORDS / Self::WORDS {
            any = self.or_lanes(any, self.lane(row, index));
        }
        self.occupied_in_lane(any) == 0
    }

    /// Whether every bit of `part` is in `whole`.
    #[inline(always)]
    fn contains<R: Row>(self, whole: &R, part: &R) -> bool {
        self.is_empty(&self.minus(part, whole))
    }

    #[inline(always)]
    fn equal<R: Row>(self, a: &R, b: &R) -> bool {
        self.contains(&self.and(a, b), &self.or(a, b))
    }

    /// A bit for each word that is not zero.
    #[inline(always)]
    fn occupied<R: Row>(self, row: &R) -> u64 {
        let mut words = 0;
        for index in 0..R::WORDS / Self::WORDS {
            words |= self.occupied_in_lane(self.lane(row, index)) << (index * Self::WORDS);
        }
        words
    }

    #[inline(always)]
    fn first<R: Row>(self, row: &R) -> Option<usize> {
        let word = self.occupied(row).trailing_zeros() as usize;
        Some(word * 64 + row.words().get(word)?.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn last<R: Row>(self, row: &R) -> Option<usize> {
        let word = self.occupied(row).checked_ilog2()? as usize;
        Some(word * 64 + row.words()[word].ilog2() as usize)
    }

    /// Every bit one place up. The top bit is lost.
    #[inline(always)]
    fn shifted<R: Row>(self, row: &R) -> R {
        let (mut result, mut below) = (R::EMPTY, self.lane(&R::EMPTY, 0));
        for index in 0..R::WORDS / Self::WORDS {
            let lane = self.lane(row, index);
            self.set_lane(&mut result, index, self.shift_lane(lane, below));
            below = lane;
        }
        result
    }

    /// The row with only `bit` set. Made in registers: a vector load would stall on a word store.
    #[inline(always)]
    fn single<R: Row>(self, bit: usize) -> R {
        let mut result = R::EMPTY;
        for index in 0..R::WORDS / Self::WORDS {
            let lane = self.single_in_lane(bit as i64 - (index * Self::WORDS * 64) as i64);
            self.set_lane(&mut result, index, lane);
        }
        result
    }
}

impl<L: Lanes + Numbers<i32>> Vector for L {}

#[cfg(test)]
mod tests {
    use super::*;

    struct AgreesWithSingleBits;

    impl Task for AgreesWithSingleBits {
        type Output = ();

        fn run<V: Vector>(self, vector: V) {
            check::<V, Row512>(vector);
            check::<V, Row2048>(vector);
        }
    }

    fn row_where<R: Row>(holds: impl Fn(usize) -> bool) -> R {
        let mut row = R::EMPTY;
        (0..R::BITS).filter(|&bit| holds(bit)).for_each(|bit| row.set(bit));
        row
    }

    fn check<V: Vector, R: Row>(v: V) {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let rarity = 1 << (round % 13);
            let [a, b] = [(); 2].map(|()| {
                let bits: Vec<bool> = (0..R::BITS).map(|_| rng.u32(..rarity) == 0).collect();
                row_where::<R>(|bit| bits[bit])
            });
            let same = |row: R, holds: &dyn Fn(usize) -> bool| {
                assert_eq!(row.words(), row_where::<R>(holds).words());
            };
            same(v.or(&a, &b), &|bit| a.has(bit) || b.has(bit));
            same(v.and(&a, &b), &|bit| a.has(bit) && b.has(bit));
            same(v.minus(&a, &b), &|bit| a.has(bit) && !b.has(bit));
            same(v.shifted(&a), &|bit| bit > 0 && a.has(bit - 1));
            assert_eq!(v.first(&a), (0..R::BITS).find(|&bit| a.has(bit)));
            assert_eq!(v.last(&a), (0..R::BITS).rfind(|&bit| a.has(bit)));
            assert_eq!(v.contains(&a, &b), (0..R::BITS).all(|bit| a.has(bit) || !b.has(bit)));
            assert_eq!(v.equal(&a, &b), a.words() == b.words());
        }
        for bit in 0..R::BITS {
            let mut expected = R::EMPTY;
            expected.set(bit);
            assert_eq!(v.single::<R>(bit).words(), expected.words());
            assert!(!v.is_empty(&expected));
        }
    }

    #[test]
    fn every_kernel_agrees_with_single_bits() {
        Kernel::available().into_iter().for_each(|kernel| kernel.run(AgreesWithSingleBits));
        check::<Portable, Row64>(Portable);
    }
}
