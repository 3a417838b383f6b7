//! The source that `Generator` writes, and its errors.

use std::error::Error;
use std::fmt::Write;
use std::fs;

use kasami::notation::{Notation, ReadError, read, write_within};
use kasami::{Compiler, GenerateError, Generator, Limit, LimitError, Limits, Rejection};

/// The source for a grammar, from a new folder each time.
fn source(name: &str, grammar: &str) -> Result<String, GenerateError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, grammar).unwrap();
    Generator::new(path).typed(true).to_source()
}

#[test]
fn the_source_is_the_same_on_every_run_and_in_every_folder() {
    let again = source("calculator.cfg", include_str!("../../grammars/calculator.cfg"));
    assert_eq!(again.unwrap(), include_str!(concat!(env!("OUT_DIR"), "/calculator.rs")));
}

#[test]
fn the_source_grows_linearly_with_levels_of_precedence() {
    let [small, medium, large] = [100, 200, 400].map(|levels| {
        let mut grammar = String::new();
        for (level, next) in (0..levels).zip(1..) {
            writeln!(grammar, "E{level} -> E{level} 'o{level};' E{next} | E{next}").unwrap();
        }
        writeln!(grammar, "E{levels} -> 'n' | '(' E0 ')'").unwrap();
        source("levels.cfg", &grammar).unwrap().len()
    });
    assert!(large - medium < (medium - small) * 9 / 4, "{small}, {medium}, {large}");
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_in_its_comment() {
    let source = source("a\nfn evil() {}\u{202e}.cfg", "S -> 'a'").unwrap();
    let header = source.lines().next().unwrap();
    assert!(header.ends_with(r#"from "a\nfn evil() {}\u{202e}.cfg". Do not edit."#), "{header}");
}

#[test]
fn several_files_make_one_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("period.abnf");
    fs::write(&path, "period = date \"/\" date\n").unwrap();
    let source = Generator::new(path).with("grammars/date.abnf").parse(true).to_source().unwrap();
    assert!(source.contains("Period,") && source.contains("LeapYear,"), "{source}");
}

#[test]
fn a_build_script_shows_the_diagnostic() {
    let error = source("bad.cfg", "S -> 'a'\nT -> ('b'\n").unwrap_err();
    assert!(error.to_string().contains("bad.cfg:2:"), "{error}");
    assert!(format!("{error:?}").ends_with(&error.to_string()));
    assert_eq!(error.limit(), None);
}

#[test]
fn errors_name_their_cause() {
    let message = |generator: Generator| generator.to_source().unwrap_err().to_string();
    assert!(message(Generator::new("missing.cfg")).starts_with("cannot read \"missing.cfg\": "));
    assert!(message(Generator::new("grammars/date.abnf").start("dat")).contains("dat"));
    for limit in [Limit::GrammarBytes, Limit::GrammarSize] {
        let generator = Generator::new("grammars/date.abnf").limits(Limits::new().with(limit, 9));
        assert_eq!(generator.to_source().unwrap_err().limit().unwrap().limit(), Some(limit));
    }
}

#[test]
fn advice_names_a_method_and_the_grammar_is_quoted_as_it_is() {
    let error = source("bad.cfg", "S -> 'a'\nT -> ('b' '`--start`'\n").unwrap_err().to_string();
    assert!(error.contains("`Generator::notation") && !error.contains("--notation"), "{error}");
    assert!(error.contains("'`--start`'"), "{error}");

    let limits = Limits::new().with(Limit::GrammarSize, 9);
    let error = Generator::new("grammars/date.abnf").limits(limits).to_source().unwrap_err();
    assert!(error.to_string().ends_with("raise `Limit::GrammarSize` with `Generator::limits`"));
}

#[test]
fn errors_lead_to_their_sources() {
    let missing = Generator::new("missing.cfg").to_source().unwrap_err();
    assert!(missing.source().unwrap().is::<std::io::Error>());

    let limits = Limits::new().with(Limit::GrammarBytes, 9).with(Limit::Memory, 1);
    let error =
        Generator::new("grammars/date.abnf").limits(limits.clone()).to_source().unwrap_err();
    let unread = error.source().unwrap();
    assert!(unread.is::<ReadError>() && unread.source().unwrap().is::<LimitError>());

    let grammar = read("S -> aSb | ε").unwrap();
    let unwritten = write_within(&grammar, Notation::Abnf, &limits).unwrap_err();
    assert!(unwritten.source().unwrap().is::<LimitError>());

    let recognizer = Compiler::new().compile(&grammar).unwrap();
    assert!(recognizer.recognize("b").unwrap_err().source().unwrap().is::<Rejection>());
    let starved = recognizer.with_limits(limits).parse("ab").unwrap_err();
    assert!(starved.source().unwrap().is::<LimitError>());
}
