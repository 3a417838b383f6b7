//! What a writer prints reads back with the same language, and native rules as they were.
#![no_main]

#[path = "../../crates/kasami-notation/tests/notation/write/round_trip.rs"]
mod round_trip;

use kasami_grammar::Grammar;
use kasami_notation::Notation;
use kasami_testkit::assert_property;
use round_trip::{check_round_trip, disguise};

libfuzzer_sys::fuzz_target!(|input: (u8, u8, Grammar, Vec<&str>, Vec<&str>)| {
    let (notation, helpers, grammar, names, texts) = input;
    let notation = Notation::WRITABLE[usize::from(notation) % Notation::WRITABLE.len()];
    let grammar = disguise(&grammar, &names, &texts, helpers);
    assert_property(&grammar, |grammar| check_round_trip(grammar, notation).map(drop));
});
