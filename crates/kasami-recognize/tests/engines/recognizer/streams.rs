//! Input in chunks.

use kasami_compile::Compiler;
use kasami_recognize::{Engine, Error, Limit, Limits, Recognizer, Stream, Unit};
use kasami_testkit::sketch;

use super::{auto, on_each_engine};

fn bytewise(recognizer: &Recognizer, input: &[u8]) -> Stream {
    let mut stream = recognizer.stream();
    let _ = input.iter().try_for_each(|&byte| stream.feed([byte]));
    stream
}

/// Whether the input is viable and complete, and what is expected.
#[track_caller]
fn state(grammar: &str, unit: Unit, input: &[u8]) -> (bool, bool, String) {
    let [auto, cyk, earley] = on_each_engine(&sketch(grammar), unit).map(|recognizer| {
        let mut stream = bytewise(&recognizer, input);
        let (viable, complete) = (stream.is_viable().unwrap(), stream.is_complete().unwrap());
        let expected = stream.expected().unwrap().join(" ");
        assert_eq!(stream.finish_prefix().result().is_ok(), viable);
        assert_eq!(
            bytewise(&recognizer, input).finish().into_result(),
            recognizer.recognize(input)
        );
        (viable, complete, expected)
    });
    assert_eq!((&auto, &cyk), (&earley, &earley));
    earley
}

#[test]
fn a_chunk_may_end_inside_a_character() {
    let state = |input| state("S -> a é | a 😀 | a", Unit::Text, input);
    assert_eq!(state(b"a"), (true, true, r#""é" "😀""#.to_owned()));
    assert_eq!(state(b"a\xc3"), (true, false, r#""é""#.to_owned()));
    assert_eq!(state(b"a\xf0\x9f\x98"), (true, false, r#""😀""#.to_owned()));
    assert_eq!(state("a😀".as_bytes()), (true, true, String::new()));
    for hopeless in [&b"a\xc4"[..], b"a\xe0", b"a\xf0\x9f\x99", b"a\xc3a", b"a\xff"] {
        assert_eq!(state(hopeless), (false, false, String::new()));
    }
}

#[test]
fn a_chunk_may_end_inside_a_word() {
    let state = |input| state("S -> a cat | a cats | a dog", Unit::Words, input);
    assert_eq!(state(b"a"), (true, false, r#""a""#.to_owned()));
    assert_eq!(state(b"a ca"), (true, false, r#""cat" "cats""#.to_owned()));
    assert_eq!(state(b"a cat"), (true, true, r#""cat" "cats""#.to_owned()));
    assert_eq!(state(b"a cat "), (true, true, String::new()));
    // These two bytes also start an em space.
    assert_eq!(state(b"a cat\xe2\x80"), (true, false, String::new()));
    for hopeless in
        [&b"a co"[..], b"a ca ", b"a ca\xe2\x80", b"a catastrophe", b"a catastrophe\xff"]
    {
        assert_eq!(state(hopeless), (false, false, String::new()));
    }
}

#[test]
fn a_long_stream_is_let_go_and_still_counts_its_lines() {
    let grammar = sketch("S -> S word | ");
    let limits = Limits::new().with(Limit::Memory, 3 << 20);
    let recognizer = Compiler::new().unit(Unit::Words).limits(limits).compile(&grammar).unwrap();
    let (mut stream, lines) =
        (recognizer.stream(), format!("word{}\n", " ".repeat(95)).repeat(1000));
    (0..50).for_each(|_| stream.feed(&lines).unwrap());
    let error = stream.feed("word  sword ").unwrap_err();
    let found = error.rejection().unwrap();
    assert_eq!((found.offset(), found.line(), found.column()), (5_000_006, 50_001, 7));
    assert_eq!(stream.feed("word"), Err(error.clone()));
    assert_eq!(stream.finish().into_result(), Err(error));
}

#[test]
fn cyk_keeps_no_more_input_than_the_memory_limit() {
    let limits = Limits::new().with(Limit::Memory, 1000);
    let mut stream = auto("S -> S S | a").with_engine(Engine::Cyk).with_limits(limits).stream();
    let Err(Error::Limit(error)) = stream.feed([b'a'; 2000]) else { panic!("it kept the input") };
    assert_eq!(error.limit(), Some(Limit::Memory));
    assert_eq!(stream.is_viable(), Err(error));
}

#[test]
fn endless_tokens_are_read_no_further_than_the_rejection() {
    let recognizer = Compiler::new().unit(Unit::Words).compile(&sketch("S -> go go")).unwrap();
    let error = recognizer.recognize_tokens(std::iter::repeat("go")).unwrap_err();
    assert_eq!(error.rejection().unwrap().offset(), 2);
}
