//! Lists, samples, differences and ambiguities are those that plain enumeration finds.
#![no_main]

#[path = "../../crates/kasami-explore/tests/explore/oracle.rs"]
mod oracle;

use kasami_grammar::Grammar;
use kasami_testkit::assert_property;

const MAX_LENGTH: usize = 5;

libfuzzer_sys::fuzz_target!(|input: (Grammar, Grammar)| {
    let (grammar, other) = input;
    assert_property(&grammar, |grammar| {
        oracle::check_sentences(grammar, MAX_LENGTH)?;
        oracle::check_ambiguity(grammar, MAX_LENGTH)?;
        oracle::check_compare(grammar, &other, MAX_LENGTH)
    });
});
