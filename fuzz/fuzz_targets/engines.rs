//! CYK, Earley, `auto` and the DFA agree with enumeration and each other, however input is cut.
#![no_main]

#[path = "../../crates/kasami-recognize/tests/engines/recognizer/agreement.rs"]
mod agreement;

use kasami_grammar::Grammar;
use kasami_testkit::assert_property;

libfuzzer_sys::fuzz_target!(|input: (u16, u8, Grammar)| {
    let (seed, length, grammar) = input;
    // Long inputs reach between tiles, but they are slow.
    let length = if length < 240 { usize::from(length % 32) } else { 140 };
    assert_property(&grammar, |grammar| agreement::check(grammar, seed.into(), length));
});
