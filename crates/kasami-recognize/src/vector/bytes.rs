//! Finds where a run of bytes from some ranges ends, 16 bytes at a time.

/// The bytes that are tested together.
const CHUNK: usize = 16;
/// The ranges that are tested together.
const BATCH: usize = 4;
/// With more ranges than this, the narrowest are left out.
const MOST_RANGES: usize = 3 * BATCH;

/// A range of bytes, with each number once for each byte of a chunk.
#[derive(Clone, Copy, Debug)]
struct Range {
    first: [u8; CHUNK],
    /// From the first byte to the last.
    distance: [u8; CHUNK],
}

/// A set of bytes.
#[derive(Clone, Debug)]
pub(crate) struct ByteRanges {
    /// The last batch is filled up with repeated ranges.
    ranges: [Range; MOST_RANGES],
    batches: usize,
}

impl ByteRanges {
    /// The bytes for which `holds`, or the widest ranges of them if there are many.
    #[inline(never)]
    pub(crate) fn within(holds: &dyn Fn(u8) -> bool) -> Self {
        let mut found: Vec<(u8, u8)> = Vec::new();
        for byte in (0..=u8::MAX).filter(|&byte| holds(byte)) {
            match found.last_mut() {
                Some((first, distance)) if byte - *first == *distance + 1 => *distance += 1,
                _ => found.push((byte, 0)),
            }
        }
        found.sort_by_key(|&(_, distance)| u8::MAX - distance);
        found.truncate(MOST_RANGES);
        let ranges = std::array::from_fn(|index| {
            let (first, distance) = found.get(index).or(found.first()).copied().unwrap_or_default();
            Range { first: [first; CHUNK], distance: [distance; CHUNK] }
        });
        Self { ranges, batches: found.len().div_ceil(BATCH) }
    }

    /// Whether fewer ranges would be faster.
    pub(crate) fn is_slow(&self) -> bool {
        self.batches > 1
    }

    /// How many bytes at the start of `bytes` are in the set. It reads only whole chunks, so it may
    /// stop early in the last 15 bytes.
    #[inline]
    pub(crate) fn span(&self, bytes: &[u8]) -> usize {
        match self.batches {
            0 => 0,
            1 => span_of(&self.ranges[..BATCH], bytes),
            batches => span_of(&self.ranges[..batches * BATCH], bytes),
        }
    }
}

#[inline(always)]
fn span_of(ranges: &[Range], bytes: &[u8]) -> usize {
    let mut passed = 0;
    for chunk in bytes.as_chunks().0 {
        if let Some(index) = first_outside(ranges, chunk) {
            return passed + index;
        }
        passed += CHUNK;
    }
    passed
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use self::portable_first_outside as first_outside;

/// It has no branch on the bytes, so that the compiler can use vectors.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable_first_outside(ranges: &[Range], chunk: &[u8; CHUNK]) -> Option<usize> {
    // For each byte, how far it lies past the nearest range. One below a range wraps far past it.
    let mut gaps = [u8::MAX; CHUNK];
    for Range { first, distance } in ranges {
        for at in 0..CHUNK {
            gaps[at] = gaps[at].min(chunk[at].wrapping_sub(first[at]).saturating_sub(distance[at]));
        }
    }
    let gaps = u128::from_le_bytes(gaps);
    (gaps != 0).then(|| gaps.trailing_zeros() as usize / 8)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn first_outside(ranges: &[Range], chunk: &[u8; CHUNK]) -> Option<usize> {
    use std::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_set1_epi8,
        _mm_setzero_si128, _mm_sub_epi8, _mm_subs_epu8,
    };
    // SAFETY: the target has SSE2, and each load reads an array of just the register's size.
    let inside = unsafe {
        let load = |bytes: &[u8; CHUNK]| _mm_loadu_si128(bytes.as_ptr().cast());
        let (chunk, mut gaps) = (load(chunk), _mm_set1_epi8(-1));
        for Range { first, distance } in ranges {
            let past = _mm_subs_epu8(_mm_sub_epi8(chunk, load(first)), load(distance));
            gaps = _mm_min_epu8(gaps, past);
        }
        _mm_movemask_epi8(_mm_cmpeq_epi8(gaps, _mm_setzero_si128()))
    };
    (inside != 0xffff).then(|| inside.trailing_ones() as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_ends_at_the_first_byte_outside() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..300 {
            let cuts = Vec::from_iter((0..round % (2 * MOST_RANGES)).map(|_| rng.u8(..)));
            let holds = |byte| cuts.iter().filter(|&&cut| cut <= byte).count() % 2 == round % 2;
            let (set, members) =
                (ByteRanges::within(&holds), (0..=u8::MAX).filter(|&it| holds(it)));
            let members = Vec::from_iter(members);
            let mut bytes = [(); 3 * CHUNK].map(|()| *rng.choice(&members).unwrap_or(&0));
            bytes[rng.usize(..3 * CHUNK)] = rng.u8(..);
            let expected = bytes.iter().take_while(|&&byte| holds(byte)).count();
            assert_eq!(set.span(&bytes), expected, "{cuts:?} {bytes:?}");
            for chunk in bytes.as_chunks().0 {
                let outside = portable_first_outside(&set.ranges[..set.batches * BATCH], chunk);
                assert_eq!(outside, chunk.iter().position(|&byte| !holds(byte)));
            }
        }
    }
}
