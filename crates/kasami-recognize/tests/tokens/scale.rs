//! Inputs that would take hours, or much memory, if lexing were not linear.

use kasami_recognize::{Engine, Limit, Limits};

use crate::{compile, grammar_of};

#[test]
fn a_match_that_keeps_failing_is_not_read_again() {
    let grammar = grammar_of("S -> (T | \"a\")*\nT -> \"a\"* \"b\"", &["T"], |_, _| {});
    assert!(compile(&grammar).is_match("a".repeat(500_000)));
}

#[test]
fn nor_is_a_comment_that_is_never_closed() {
    let rules = "S -> (\"{\" | \"a\")*\nSkip -> \"{\" (Skip | \"a\")* \"}\"";
    let recognizer = compile(&grammar_of(rules, &["Skip"], |_, _| {}));
    assert!(recognizer.is_match("{a{a}".repeat(30_000)));
    assert!(recognizer.is_match("{".repeat(70_000) + &"}".repeat(70_000)));
}

#[test]
fn a_long_token_is_read_once_however_it_is_cut() {
    let grammar = grammar_of("S -> T\nT -> \"'\" [a-z]* \"'\"", &["T"], |_, _| {});
    let mut stream = compile(&grammar).stream();
    for byte in format!("'{}'", "a".repeat(300_000)).bytes() {
        stream.feed([byte]).unwrap();
    }
    assert_eq!(stream.finish().into_result(), Ok(()));
}

#[test]
fn a_long_input_is_not_kept_and_its_rejection_has_a_place() {
    let grammar = grammar_of("S -> (\"é\" \";\")*\nSkip -> \"\\n\"", &["Skip"], |_, _| {});
    let limits = Limits::new().with(Limit::Memory, 3 << 20);
    let recognizer = compile(&grammar).with_engine(Engine::Earley).with_limits(limits);
    let text = "é;\n".repeat(1_000_000) + "é;;";
    let error = recognizer.recognize(&text).unwrap_err();
    assert_eq!(error.rejection().map(|it| (it.line(), it.column())), Some((1_000_001, 3)));
    assert_eq!(recognizer.stream().feed(&text), Err(error));
    assert!(recognizer.is_match(&text[..text.len() - 1]));
}
