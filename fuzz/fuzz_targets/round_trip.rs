//! What a writer prints reads back with the same language, and native rules as they were.
//! Tokens, precedence and weights are kept or refused.
#![no_main]

#[path = "../../crates/kasami-notation/tests/notation/write/declared.rs"]
mod declared;
#[path = "../../crates/kasami-notation/tests/notation/write/round_trip.rs"]
mod round_trip;

use kasami_grammar::Grammar;
use kasami_notation::{Notation, write};
use kasami_testkit::assert_property;
use round_trip::{check_round_trip, disguise};

libfuzzer_sys::fuzz_target!(|input: (u8, u8, Option<u64>, Grammar, Vec<&str>, Vec<&str>)| {
    let (notation, helpers, seed, grammar, names, texts) = input;
    let notation = Notation::WRITABLE[usize::from(notation) % Notation::WRITABLE.len()];
    // LaTeX is for people: it shows a set of characters in a frame.
    if notation == Notation::Latex {
        return drop(write(&disguise(&grammar, &names, &texts, helpers), notation));
    }
    if let Some(rng) = &mut seed.map(fastrand::Rng::with_seed) {
        declared::check_declared(&declared::declare(&grammar, helpers, rng), notation);
        return;
    }
    let grammar = disguise(&grammar, &names, &texts, helpers);
    assert_property(&grammar, |grammar| check_round_trip(grammar, notation).map(drop));
});
