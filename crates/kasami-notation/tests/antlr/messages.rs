//! Errors, warnings and notes.

use kasami::notation::{Notation, Reader, Severity, Source};
use kasami::{Limit, Limits};

use crate::Files;

/// Each remark about a grammar, with its line and column if it has a place.
fn remarks(grammar: &str) -> Vec<String> {
    let loaded = Files::new(grammar).load().unwrap();
    let remark = |it: &kasami::notation::Diagnostic| {
        let kind = if it.severity() == Severity::Note { "note" } else { "warning" };
        let place = it
            .span()
            .map_or(String::new(), |span| format!(" at {}", loaded.sources().locate(span)));
        format!("{kind}{place}: {}", it.message())
    };
    loaded.warnings().iter().map(remark).collect()
}

#[test]
fn the_start_is_named_with_its_reason() {
    let start = |grammar| remarks(grammar).remove(0);
    assert_eq!(
        start("a: 'a' EOF; b: a EOF;"),
        "note: the start is `b`, which ends in `EOF` and which no other rule uses"
    );
    assert_eq!(start("A: 'a'; a: A b; b: A EOF;"), "note: the start is `a`, the first parser rule");

    let source = Source::new("G.g4", "grammar G; a: 'a'; b: 'b';");
    assert!(Reader::new().start("b").read(&[source]).unwrap().warnings().is_empty());
}

#[test]
fn code_gets_one_note_and_what_may_change_the_language_a_warning() {
    let grammar = "options { superClass = Base; }\ns: {a();} {p()}? A {b();};\nA: 'a' {q()}?;";
    let doubt = "so the language may differ from ANTLR's";
    assert_eq!(
        remarks(grammar)[1..],
        [
            "note at G.g4:3:4: actions, arguments and return values are skipped".to_owned(),
            format!("warning at G.g4:2:11: the code of this class is not run, {doubt}"),
            format!("warning at G.g4:3:11: this predicate counts as true, {doubt}"),
            format!("warning at G.g4:4:8: this predicate counts as true, {doubt}"),
        ]
    );
    assert!(Files::new(grammar).recognizer().is_match("a"));
}

#[test]
fn a_token_that_the_lexer_never_gives_gets_a_warning() {
    let remarks = remarks("tokens { D } s: A | F | D | 'x'; fragment F: 'f';");
    assert!(remarks[0].ends_with("`A` has no lexer rule, so it matches nothing"), "{remarks:?}");
    assert!(remarks[1].ends_with("`F` is a fragment, so the lexer never gives it"));
    assert_eq!(remarks.len(), 3, "{remarks:?}");
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    let twice = remarks(r"s: 'x' | '\u0078';");
    assert_eq!(twice[0], "warning at G.g4:2:10: this literal matches nothing");
    let channel = remarks("s: B; A: 'a' -> channel(HIDDEN), more; B: 'b';");
    assert_eq!(channel[0], "warning at G.g4:2:25: a channel beside `more` is ignored");
}

#[test]
fn a_fault_is_named_with_its_place() {
    let split = "parser grammar P; options { tokenVocab = L; }\ns: 'b';";
    for (grammar, message, place) in [
        ("s: 'a'\nt: 'b';", "a `;` is missing before this rule", "3:1"),
        ("s: ('a' | 'b';", "expected `)`, found `;`", "2:14"),
        ("s: 'a');", "expected a symbol, `|` or `;`, found `)`", "2:7"),
        ("s: 'a", "this quote is never closed", "2:4"),
        ("s: 'a' {", "this bracket is never closed", "2:8"),
        ("s: 'a'; /* ", "this comment is never closed", "2:9"),
        ("s: '';", "a literal cannot be empty", "2:4"),
        ("s: [a-z];", "a set of characters can stand only in a lexer rule", "2:4"),
        ("s: ~s;", "in a parser rule, `~` takes only tokens", "2:5"),
        ("s: A; s: A; A: 'a';", "`s` is defined twice", "2:7"),
        ("A: [z-a];", "is backwards", "2:4"),
        ("A: 'ab'..'z';", "each end of a range is one character", "2:4"),
        (r"A: '\q';", r"unknown escape `\q`", "2:4"),
        (r"A: [\p{Nothing}];", "unknown Unicode class", "2:4"),
        ("A: ~'ab';", "in a lexer rule, `~` takes only characters and sets", "2:5"),
        ("A: 'a' -> drop;", "unknown command `drop`", "2:11"),
        ("A: 'a' -> pushMode(M);", "there is no mode `M`", "2:20"),
        ("A: 'a' -> type(B);", "there is no token `B`", "2:16"),
        ("A: 'a' | 'b' -> skip;", "a rule with commands has only one alternative", "2:14"),
        ("import Other; s: 'a';", "cannot read `Other.g4`", "2:8"),
        ("parser grammar P; s: A;", "this parser grammar has no lexer", "1:16"),
        (split, "cannot read `L.g4`", "1:42"),
        (
            &format!("{split}\n---\nlexer grammar L; A: 'a';"),
            "no lexer rule is just this literal",
            "2:4",
        ),
    ] {
        let error = Files::new(grammar).load().unwrap_err().to_string();
        assert!(error.contains(message) && error.contains(&format!(".g4:{place}\n")), "{error}");
    }
}

#[test]
fn files_that_are_given_need_not_be_found() {
    let parser = Source::new("a", "/** P */ parser grammar P; options { tokenVocab = L; } s: A;");
    let lexer = Source::new("b", "// L\nlexer grammar L; A: 'a';");
    for files in [[parser.clone(), lexer.clone()], [lexer, parser]] {
        let loaded = Reader::new().read(&files).unwrap();
        assert_eq!(loaded.notation(), Notation::Antlr);
        assert_eq!(loaded.grammar().name(loaded.grammar().start()), "s");
    }
}

#[test]
fn grammars_may_import_each_other() {
    let files = Files::new("grammar A; import B; s: t;\n---\ngrammar B; import A; t: 'x';");
    assert!(files.recognizer().is_match("x"));
}

#[test]
fn depth_is_bounded_by_a_limit_and_not_by_the_stack() {
    let nested = format!("grammar G; s: {}'a'{};", "(".repeat(20_000), ")+?".repeat(20_000));
    let read = |limits| Reader::new().limits(limits).read(&[Source::new("G.g4", nested.as_str())]);
    assert_eq!(read(Limits::new()).unwrap_err().limit().unwrap().limit(), Some(Limit::Nesting));
    assert!(read(Limits::new().with(Limit::Nesting, 20_000)).unwrap().grammar().size() < 200_000);
}
