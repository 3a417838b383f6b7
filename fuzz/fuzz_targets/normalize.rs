//! Each pass of each form and method meets its postcondition and keeps the language.
#![no_main]

#[path = "../../crates/kasami-normalize/tests/normalize/postconditions.rs"]
mod postconditions;

use kasami_grammar::Grammar;
use kasami_normalize::{Form, Method};
use kasami_testkit::assert_property;
use postconditions::check_normal_form;

const MAX_LENGTH: usize = 5;

libfuzzer_sys::fuzz_target!(|input: (u8, u8, Grammar)| {
    let (form, method, grammar) = input;
    let form = Form::ALL[usize::from(form) % Form::ALL.len()];
    let method = Method::ALL[usize::from(method) % Method::ALL.len()];
    assert_property(&grammar, |grammar| {
        check_normal_form(grammar, form, method, MAX_LENGTH).map(drop)
    });
});
