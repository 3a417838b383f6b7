//! A large grammar file, for measuring the reader.

use fastrand::Rng;

use super::{LOWER_CASE, list, string};

/// `rules` rules of about 100 bytes each, three to a head, in the notation that NLTK reads too.
///
/// Every body starts with a terminal, which spares NLTK its closure of left corners.
pub fn large_grammar(seed: u64, rules: usize) -> String {
    let rng = &mut Rng::with_seed(seed);
    let heads = rules.div_ceil(3);
    let name = |index: usize| format!("Phrase_{index:06}");
    let word = |rng: &mut Rng| format!("\"{}\"", string(rng, &LOWER_CASE[..2], 7..=10));
    let rule = |index: usize| {
        let head = index / 3;
        // One rule of each head ends a derivation, and one reaches the next head.
        let (first, rest) = match index % 3 {
            0 => (word(rng), list(rng, 5..=6, " ", word)),
            1 => (name((head + 1) % heads), list(rng, 4..=6, " ", word)),
            _ => (word(rng), list(rng, 4..=5, " ", |rng| name(rng.usize(..heads)))),
        };
        format!("{} -> {} {first} {rest}\n", name(head), word(rng))
    };
    (0..rules).map(rule).collect()
}
