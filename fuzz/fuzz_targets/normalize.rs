//! Each pass of each form and method meets its postcondition and keeps the language. The forms
//! also keep each sentence's weight, and the texts of a grammar with tokens or precedence.
#![no_main]

#[path = "../../crates/kasami-normalize/tests/normalize/postconditions.rs"]
mod postconditions;
#[path = "../../crates/kasami-normalize/tests/normalize/texts.rs"]
mod texts;
#[path = "../../crates/kasami-normalize/tests/normalize/weights.rs"]
mod weights;

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_normalize::{Form, Method};
use kasami_testkit::{
    LEXER_LETTERS, TOKEN_LETTERS, assert_property, random_token_grammar, with_declarations,
    with_weights,
};

const MAX_LENGTH: usize = 5;
const MAX_WEIGHED_LENGTH: usize = 3;

libfuzzer_sys::fuzz_target!(|input: (u8, u8, u8, u32, Grammar)| {
    let (form, method, kind, seed, grammar) = input;
    let form = Form::ALL[usize::from(form) % Form::ALL.len()];
    let method = Method::ALL[usize::from(method) % Method::ALL.len()];
    let rng = &mut Rng::with_seed(seed.into());
    let check_texts = |grammar, letters: &str| {
        texts::check_texts(&grammar, form, method, letters).unwrap_or_else(|it| panic!("{it}"));
    };
    match kind % 4 {
        0 => assert_property(&grammar, |grammar| {
            postconditions::check_normal_form(grammar, form, method, MAX_LENGTH).map(drop)
        }),
        1 => assert_property(&with_weights(&grammar, rng), |grammar| {
            weights::check_weights(grammar, form, method, MAX_WEIGHED_LENGTH).map(drop)
        }),
        2 => check_texts(with_declarations(&grammar, rng), TOKEN_LETTERS),
        _ => check_texts(random_token_grammar(rng), &String::from_iter(LEXER_LETTERS)),
    }
});
