//! Lists, samples, differences and ambiguities are those that plain enumeration finds. With tokens,
//! modes or precedence, they agree with what the recognizer says of all short texts.
#![no_main]

#[path = "../../crates/kasami-explore/tests/explore/by_text.rs"]
mod by_text;
#[path = "../../crates/kasami-explore/tests/explore/oracle.rs"]
mod oracle;

use fastrand::Rng;
use kasami_explore::Explorer;
use kasami_grammar::Grammar;
use kasami_limits::{Limit, Limits};
use kasami_notation::{Notation, write};
use kasami_testkit::{
    LEXER_LETTERS, TOKEN_LETTERS, assert_property, random_token_grammar, with_declarations,
};

const MAX_LENGTH: usize = 5;

libfuzzer_sys::fuzz_target!(|input: (u8, u32, Grammar, Grammar)| {
    let (kind, seed, grammar, other) = input;
    // Equal seeds tend to give both grammars one lexicon, so that they are compared by tokens.
    let rng = |offset: u8| Rng::with_seed(u64::from(seed) + u64::from(offset));
    match kind % 3 {
        0 => assert_property(&grammar, |grammar| {
            oracle::check_sentences(grammar, MAX_LENGTH)?;
            oracle::check_ambiguity(grammar, MAX_LENGTH)?;
            oracle::check_compare(grammar, &other, MAX_LENGTH)
        }),
        1 => check_by_text(
            [grammar, other].map(|it| with_declarations(&it, &mut rng(0))),
            TOKEN_LETTERS,
        ),
        _ => check_by_text(
            [0, kind % 2].map(|it| random_token_grammar(&mut rng(it))),
            &String::from_iter(LEXER_LETTERS),
        ),
    }
});

fn check_by_text(grammars: [Grammar; 2], letters: &str) {
    // Tokens that recurse in several ways can have millions of states, which take minutes here.
    let brief = Explorer::new().limits(Limits::new().with(Limit::GrammarSize, 20_000));
    if grammars.iter().any(|grammar| brief.sentences(grammar).is_err()) {
        return;
    }
    let [grammar, other] = &grammars;
    let outcome = by_text::check_sentences(grammar, letters)
        .and_then(|()| by_text::check_ambiguity(grammar, letters))
        .and_then(|_| by_text::check_compare(grammar, other, letters));
    if let Err(complaint) = outcome {
        let texts = grammars.map(|it| write(&it, Notation::Cfg).unwrap_or_default());
        panic!("{complaint}\n{}", texts.join("\n"));
    }
}
