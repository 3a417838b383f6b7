//! What the start of a character or word can still become.

use std::ops::RangeInclusive;

use crate::Unit;
use crate::tables::{Alphabet, Class};

/// The classes among the sorted `expected` that have a character or word starting with `begun`.
pub(super) fn completions(begun: &[u8], expected: &[Class], alphabet: &Alphabet) -> Vec<Class> {
    let (word, partial) = parts(begun);
    let first = match (word.chars().next(), partial) {
        (None, Some(codes)) => Some(codes),
        (Some(only), None) if only.len_utf8() == word.len() => Some(only as u32..=only as u32),
        _ => None,
    };
    let chars = alphabet.chars.iter().filter(|&&(low, high, _)| {
        first
            .as_ref()
            .is_some_and(|codes| *codes.start() <= high as u32 && low as u32 <= *codes.end())
    });
    let lowered = begun.to_ascii_lowercase();
    let exact = alphabet.words.iter().filter(|(known, _)| known.as_bytes().starts_with(begun));
    let caseless =
        alphabet.caseless_words.iter().filter(|(known, _)| known.as_bytes().starts_with(&lowered));
    let mut classes: Vec<Class> =
        chars.map(|range| range.2).chain(exact.chain(caseless).map(|word| word.1)).collect();
    classes.retain(|class| expected.binary_search(class).is_ok());
    classes.sort_unstable();
    classes.dedup();
    classes
}

/// Whether `begun` ends in the start of a space, which would finish an expected word or no word.
pub(super) fn may_end_in_space(begun: &[u8], expected: &[Class], alphabet: &Alphabet) -> bool {
    let (word, partial) = parts(begun);
    alphabet.unit == Unit::Words
        && partial.is_some_and(|codes| codes.filter_map(char::from_u32).any(Unit::separates_words))
        && (word.is_empty() || expected.binary_search(&alphabet.class_of_word(word)).is_ok())
}

/// The whole characters of `begun`, and the code points that the bytes after them can start.
fn parts(begun: &[u8]) -> (&str, Option<RangeInclusive<u32>>) {
    let Some(chunk) = begun.utf8_chunks().next() else { return ("", None) };
    let codes = chunk.invalid().split_first().map(|(&lead, rest)| codes_starting_with(lead, rest));
    (chunk.valid(), codes)
}

/// The code points whose UTF-8 starts with these bytes.
pub(crate) fn codes_starting_with(lead: u8, continuation: &[u8]) -> RangeInclusive<u32> {
    let length = lead.leading_ones() as usize;
    let lead_bits = u32::from(lead & (0x7f >> length));
    let known =
        continuation.iter().fold(lead_bits, |code, &byte| code << 6 | u32::from(byte & 0x3f));
    let missing = 6 * (length - 1 - continuation.len());
    let least_of_this_length = [0x80, 0x800, 0x1_0000][length - 2];
    (known << missing).max(least_of_this_length)..=((known + 1) << missing) - 1
}
