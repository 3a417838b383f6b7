//! Rows of bits as they lie in memory.

/// A set of positions below [`BITS`](Self::BITS).
pub(crate) trait Row: Copy + Default + Send + Sync + 'static {
    /// At most 64, so that one word can tell which are occupied.
    const WORDS: usize;
    const BITS: usize = Self::WORDS * 64;
    const EMPTY: Self;

    fn words(&self) -> &[u64];
    fn words_mut(&mut self) -> &mut [u64];

    #[inline(always)]
    fn has(&self, bit: usize) -> bool {
        self.words()[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline(always)]
    fn set(&mut self, bit: usize) {
        self.words_mut()[bit / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    fn unset(&mut self, bit: usize) {
        self.words_mut()[bit / 64] &= !(1 << (bit % 64));
    }

    /// A hash whose multiplications do not wait for each other.
    #[inline(always)]
    fn hash(&self) -> u64 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let (mut hash, mut salt) = (0u64, ODD);
        for pair in self.words().chunks(2) {
            let second = pair.get(1).copied().unwrap_or(0) ^ salt.rotate_left(29);
            let product = u128::from(pair[0] ^ salt) * u128::from(second);
            hash = hash.wrapping_add(product as u64 ^ (product >> 64) as u64);
            salt = salt.wrapping_mul(ODD);
        }
        hash
    }
}

macro_rules! row {
    ($name:ident, $words:literal, $align:literal) => {
        #[derive(Clone, Copy)]
        #[repr(align($align))]
        pub(crate) struct $name([u64; $words]);

        impl Default for $name {
            fn default() -> Self {
                Self::EMPTY
            }
        }

        impl Row for $name {
            const WORDS: usize = $words;
            const EMPTY: Self = Self([0; $words]);

            #[inline(always)]
            fn words(&self) -> &[u64] {
                &self.0
            }

            #[inline(always)]
            fn words_mut(&mut self) -> &mut [u64] {
                &mut self.0
            }
        }
    };
}

row!(Row64, 1, 8);
row!(Row512, 8, 64);
row!(Row2048, 32, 64);

/// The set bits of a word, lowest first.
#[inline(always)]
pub(crate) fn ones(word: u64) -> impl Iterator<Item = usize> {
    Ones(word)
}

struct Ones(u64);

impl Iterator for Ones {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let bit = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(bit)
    }
}
