//! Recovery finds the repairs that trying every edit finds, and the tree of the repaired input.
#![no_main]

#[path = "../../crates/kasami-recognize/tests/engines/recovery/twin.rs"]
mod twin;

use kasami_grammar::Grammar;
use kasami_testkit::assert_property;

libfuzzer_sys::fuzz_target!(|input: (u8, [u8; 9], Grammar)| {
    let (length, choices, grammar) = input;
    assert_property(&grammar, |grammar| twin::check(grammar, &choices[..usize::from(length % 10)]));
});
