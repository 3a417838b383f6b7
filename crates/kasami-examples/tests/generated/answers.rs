//! Generated recognizers answer as their grammars say.

use kasami::notation::{Reader, Source};
use kasami::{Compiler, Engine, Limit, Limits, Recognizer, Unit};
use kasami_examples::statements::Token;
use kasami_examples::{calculator, date, statements};

crate::generated!(frames, layers);

/// Compares generated functions with the grammar compiled at run time, on mutants of `sentence`.
fn check(
    (file, start, unit): (&str, &str, Unit),
    sentence: &str,
    is_match: fn(&str) -> bool,
    recognize: fn(&str) -> Result<(), kasami::Error>,
    recognizer: &Recognizer,
) {
    let source = Source::new(file, std::fs::read(format!("grammars/{file}")).unwrap());
    let grammar = Reader::new().start(start).read(&[source]).unwrap().into_grammar();
    let twin = Compiler::new().unit(unit).compile(&grammar).unwrap();
    let engines = [Engine::Cyk, Engine::Earley].map(|one| recognizer.clone().with_engine(one));
    let pieces: Vec<&str> = sentence.split_inclusive(|c| unit == Unit::Text || c == ' ').collect();

    let mut random = fastrand::Rng::with_seed(7);
    let mut verdicts = [0; 2];
    for _ in 0..500 {
        let mut mutant = pieces.clone();
        let at = random.usize(..pieces.len());
        let others: Vec<&str> =
            (0..random.u8(..3)).map(|_| *random.choice(&pieces).unwrap()).collect();
        mutant.splice(at..=at, others);
        let input = mutant.concat();
        let expected = twin.recognize(&input);
        verdicts[usize::from(expected.is_ok())] += 1;
        assert_eq!(is_match(&input), expected.is_ok(), "{input}");
        assert_eq!(recognize(&input), expected, "{input}");
        for engine in &engines {
            assert_eq!(engine.recognize(&input), expected, "{input}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{file}: {verdicts:?}");
}

#[test]
fn generated_code_agrees_with_run_time_compilation() {
    macro_rules! check {
        ($($module:ident)::+, $grammar:expr, $sentence:expr) => {{
            use $($module)::+ as module;
            check($grammar, $sentence, module::is_match, module::recognize, module::recognizer());
        }};
    }
    check!(date, ("date.abnf", "date-time", Unit::Text), "2024-02-29T23:59:58.7+01:30");
    check!(date::date, ("date.abnf", "date", Unit::Text), "1996-02-29");
    check!(calculator, ("calculator.cfg", "Expr", Unit::Text), "-(1.5 + 2)^3 * ((4))");
    check!(layers, ("layers.cfg", "Sum", Unit::Text), "-(1.5 + 2)^3 * ((4))");
    let program = "WHILE NAME < NUMBER { LET NAME = ( NAME + NUMBER ) ; } ";
    check!(statements, ("statements.y", "program", Unit::Words), program);
}

#[test]
fn each_start_has_its_own_language() {
    let days = [("2024-02-29", true), ("2023-02-29", false), ("1900-02-29", false)];
    for (day, exists) in days.into_iter().chain([("2000-02-29", true), ("2024-04-31", false)]) {
        assert_eq!(date::date::is_match(day), exists, "{day}");
        assert_eq!(date::date_time::is_match(&format!("{day}T12:00:00Z")), exists, "{day}");
        assert!(!date::is_match(day));
    }
}

#[test]
fn a_grammar_over_bytes_takes_bytes() {
    assert!(frames::is_match(b"\xFEa\xFE\xFF\xFF"));
    let error = frames::recognize(b"\xFEa\x80\xFF").unwrap_err();
    assert_eq!(error.rejection().unwrap().offset(), 2);
    let tree = frames::parse(b"\xFE\xFE\0\xFF\xFF").unwrap();
    let inner = tree.root().children().find(|child| child.rule() == Some(frames::Rule::Frame));
    assert_eq!(inner.unwrap().bytes(), b"\xFE\0\xFF");
}

#[test]
fn a_stream_takes_chunks() {
    let mut stream = layers::stream();
    stream.feed("(1 +").unwrap();
    assert_eq!((stream.is_viable(), stream.is_complete()), (Ok(true), Ok(false)));
    stream.feed(" 2)").unwrap();
    assert_eq!(stream.is_complete(), Ok(true));
    assert_eq!(stream.finish().into_result(), Ok(()));
}

#[test]
fn the_spans_of_a_tree_of_tokens_count_tokens() {
    let tokens = [Token::Print, Token::Name, Token::Plus, Token::Number, Token::Semicolon];
    let tree = statements::parse_tokens(tokens).unwrap();
    let nodes = tree.root().descendants();
    let operands = nodes.filter(|node| node.rule() == Some(statements::Rule::Operand));
    assert_eq!(operands.map(|node| node.span()).collect::<Vec<_>>(), [1..2, 3..4]);
    let error = statements::parse_tokens(tokens.into_iter().take(3)).unwrap_err();
    assert_eq!(error.rejection().unwrap().offset(), 3);
}

#[test]
fn a_limit_is_not_a_rejection() {
    let limits = Limits::new().with(Limit::Memory, 1000);
    let recognizer = calculator::recognizer().clone().with_limits(limits);
    let input = format!("{}1{}", "(".repeat(5000), ")".repeat(5000));
    let error = calculator::parse_with(&recognizer, &input).unwrap_err();
    assert!(matches!(error, calculator::Error::Limit(_)), "{error}");
    assert!(calculator::parse(&input).is_ok());
}
