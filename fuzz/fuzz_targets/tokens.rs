//! The lexer finds the tokens that trying every pattern finds, and the engines agree behind it.
#![no_main]

#[path = "../../crates/kasami-recognize/tests/tokens/agreement.rs"]
mod agreement;

use kasami_limits::{Limit, Limits};
use kasami_testkit::{LEXER_LETTERS, arbitrary_token_grammar};
use libfuzzer_sys::arbitrary::Unstructured;

libfuzzer_sys::fuzz_target!(|input: (bool, u8, [u8; 10], &[u8])| {
    let (has_cache, length, letters, bytes) = input;
    let Ok(grammar) = arbitrary_token_grammar(&mut Unstructured::new(bytes)) else { return };
    let letter = |&index: &u8| LEXER_LETTERS[usize::from(index) % LEXER_LETTERS.len()];
    let text: String = letters.iter().take(usize::from(length % 11)).map(letter).collect();
    let limits = Limits::new().with(Limit::Cache, if has_cache { 1 << 20 } else { 0 });
    let subject = agreement::Subject::new(&grammar, limits);
    subject.assert_lexes_plainly(&text);
    subject.assert_verdicts_agree(&text);
});
