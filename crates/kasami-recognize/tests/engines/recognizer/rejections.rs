//! The place and the wording of rejections.

use kasami_grammar::{CharSet, Grammar, Terminal};
use kasami_recognize::{Engine, Rejection, RejectionKind, Unit};
use kasami_testkit::sketch;

use super::on_each_engine;

#[track_caller]
fn rejection(grammar: &Grammar, unit: Unit, input: impl AsRef<[u8]>) -> Rejection {
    let [auto, cyk, earley] = on_each_engine(grammar, unit).map(|each| each.recognize(&input));
    assert_eq!((&auto, &cyk), (&earley, &earley));
    earley.unwrap_err().rejection().unwrap().clone()
}

#[track_caller]
fn message(grammar: &str, input: &str) -> String {
    rejection(&sketch(grammar), Unit::Text, input).to_string()
}

fn any_number_of(ranges: &[(char, char)]) -> Grammar {
    let mut grammar = sketch("S -> ");
    let set = grammar.add_terminal(Terminal::Set(CharSet::from_ranges(ranges.iter().copied())));
    grammar.add_rule(grammar.start(), [grammar.start().into(), set.into()], None);
    grammar
}

#[test]
fn the_place_is_the_first_where_no_sentence_continues() {
    let call = "S -> f ( x M ) ; M -> , x M | ";
    assert_eq!(
        message(call, "f(x;"),
        r#"unexpected input at line 1, column 4: expected ")" or ",""#
    );
    assert_eq!(
        message(call, "f(x,"),
        r#"unexpected end of input at line 1, column 5: expected "x""#
    );
    assert_eq!(message(call, "f(x))"), "unexpected input at line 1, column 5: expected the end");
    assert_eq!(
        message("S -> g S", "g"),
        "unexpected input at line 1, column 1: the grammar has no sentence"
    );
}

#[test]
fn offsets_count_bytes_and_columns_characters() {
    let grammar = any_number_of(&[('\n', '\n'), ('α', 'ω')]);
    let found = rejection(&grammar, Unit::Text, "αβ\n\nωa");
    assert_eq!((found.offset(), found.line(), found.column()), (8, 3, 2));
    assert_eq!(found.expected(), [r#""\n""#, "[α-ω]"]);
}

#[test]
fn literals_are_named_whole_where_nothing_else_starts_like_them() {
    let expected = |grammar| rejection(&sketch(grammar), Unit::Text, "?").expected().join(" ");
    assert_eq!(expected("S -> true | trap | null | 0"), r#""0" "null" "trap" "true""#);
    assert_eq!(expected("S -> true | t o"), r#""t""#);
    assert_eq!(expected("S -> t | true"), r#""t""#);
}

#[test]
fn only_the_literals_that_can_come_are_named() {
    let expected =
        |grammar, input| rejection(&sketch(grammar), Unit::Text, input).expected().join(" ");
    let query = "Q -> ask | describe | z R ; R -> as | desc | descendingorderonly";
    assert_eq!(expected(query, "y"), r#""ask" "describe" "z""#);
    assert_eq!(expected(query, "zy"), r#""as" "desc" "descendingorderonly""#);
    assert_eq!(expected("S -> x ab S | x abc | S abd", "x?"), r#""ab" "abc""#);
    assert_eq!(expected("S -> x ab S | x abc | S abd", "xabc?"), r#""abd""#);
    // The rest of one literal is not the whole of another.
    assert_eq!(expected("S -> true | x ue", "tr?"), r#""u""#);
}

#[test]
fn cyk_names_whole_literals_after_densely_ambiguous_input() {
    let recognizer = super::auto("T -> S end ; S -> S S | a S b | b S a | a b | b a");
    let input = super::choice::shuffled(1500) + "?";
    let error = recognizer.with_engine(Engine::Cyk).recognize(input).unwrap_err();
    assert_eq!(error.rejection().unwrap().expected(), [r#""a""#, r#""b""#, r#""end""#]);
}

#[test]
fn expected_characters_are_escaped_and_long_runs_are_ranges() {
    let grammar =
        any_number_of(&[('\u{1b}', '\u{1b}'), ('"', '"'), ('*', '9'), ('\\', '\\'), ('^', 'ÿ')]);
    let shown = |unit| rejection(&grammar, unit, "A").expected().join(" ");
    let start = r#""\u{1b}" "\"" "*" "+" "," "-" "." "/" [0-9] "\\" "#;
    assert_eq!(shown(Unit::Text), format!(r"{start}[\^-ÿ]"));
    assert_eq!(shown(Unit::Bytes), format!(r"{start}[\^-\xFF]"));
}

#[test]
fn invalid_utf8_is_named_unless_an_earlier_place_fails() {
    let grammar = sketch("S -> café | a S");
    let place = |unit, input: &[u8]| {
        let found = rejection(&grammar, unit, input);
        (found.kind(), found.offset())
    };
    assert_eq!(place(Unit::Text, b"caf\xe9"), (RejectionKind::InvalidUtf8, 3));
    assert_eq!(place(Unit::Text, b"caf\xc3\xa9\xc3"), (RejectionKind::InvalidUtf8, 5));
    assert_eq!(place(Unit::Text, b"cx\xe9"), (RejectionKind::Unexpected, 1));
    assert_eq!(place(Unit::Words, b"a caf\xe9 a"), (RejectionKind::InvalidUtf8, 5));
    assert_eq!(place(Unit::Bytes, b"caf\xc3\xa9"), (RejectionKind::Unexpected, 3));
}

#[test]
fn words_and_tokens_are_rejected_at_their_start() {
    let grammar = sketch("S -> the N runs ; N -> cat | dog");
    let found = rejection(&grammar, Unit::Words, " the\n  cow runs");
    assert_eq!((found.offset(), found.line(), found.column()), (7, 2, 3));
    assert_eq!(found.expected(), [r#""cat""#, r#""dog""#]);
    for recognizer in on_each_engine(&grammar, Unit::Words) {
        assert_eq!(recognizer.recognize_tokens(["the", "dog", "runs"]), Ok(()));
        let error = recognizer.recognize_tokens(["the", "dog", "dog"]).unwrap_err();
        assert_eq!(error.rejection().unwrap().offset(), 2);
    }
}
