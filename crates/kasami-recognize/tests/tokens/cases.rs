//! What each feature of a lexicon means.

use kasami_compile::Compiler;
use kasami_grammar::{Grammar, ModeChange, Terminal, TokenAction};
use kasami_recognize::{Engine, Recognizer, RejectionKind, Unit};

use crate::{compile, grammar_of, shown};

const STATEMENTS: &str = r#"
S -> "let" Name "=" (Name | Text) | Name "==" Name
Name -> [a-zé]+
Text -> "'" [^']* "'"
Skip -> [ \n]+"#;

fn statements() -> Grammar {
    grammar_of(STATEMENTS, &["Name", "Text", "Skip"], |_, _| {})
}

fn mark_loops_non_greedy(grammar: &mut Grammar, owner: &str) {
    for id in grammar.nonterminals() {
        if grammar.name(id).starts_with(&format!("{owner}_")) {
            grammar.mark_non_greedy(id);
        }
    }
}

#[test]
fn the_longest_match_wins_and_then_a_literal() {
    let lexed = shown(&compile(&statements()), "let letter===?x");
    assert_eq!(lexed, "(let) Skip( ) Name(letter) (==) (=) !(?) Name(x)");
}

#[test]
fn a_soft_keyword_is_also_a_name() {
    let soft = compile(&grammar_of(STATEMENTS, &["Name", "Text", "Skip"], |grammar, lexicon| {
        lexicon.soft.push(grammar.add_terminal(Terminal::literal("let")).into());
    }));
    for text in ["let let = let", "let == y"] {
        assert!(soft.is_match(text) && !compile(&statements()).is_match(text), "{text}");
    }
}

#[test]
fn a_rejection_names_tokens_and_has_its_place_in_the_text() {
    use RejectionKind::{EndOfInput, InvalidUtf8, NoToken, Unexpected};
    let cases: [(&[u8], _, _, &str); 7] = [
        ("let é =\n  let".as_bytes(), (Unexpected, 2, 3), Some(3), "Name Text"),
        ("let é ? x".as_bytes(), (NoToken, 1, 7), Some(1), r#""=""#),
        (b"let x = 'open", (NoToken, 1, 9), Some(1), "Name Text"),
        (b" ", (EndOfInput, 1, 2), None, r#"Name "let""#),
        (b"let x\xff", (InvalidUtf8, 1, 6), None, r#""=""#),
        (b"let x = 'a\xffb'", (InvalidUtf8, 1, 11), None, "Name Text"),
        (b"let ? \xff", (NoToken, 1, 5), Some(1), "Name"),
    ];
    for engine in [Engine::Earley, Engine::Cyk] {
        let recognizer = compile(&statements()).with_engine(engine);
        for (input, place, length, expected) in cases {
            let error = recognizer.recognize(input).unwrap_err();
            let it = error.rejection().unwrap();
            assert_eq!(((it.kind(), it.line(), it.column()), it.token_length()), (place, length));
            assert_eq!(it.expected().join(" "), expected);
            for size in 1..input.len() {
                let mut stream = recognizer.stream();
                input.chunks(size).for_each(|chunk| _ = stream.feed(chunk));
                assert_eq!(stream.finish().into_result().unwrap_err(), error);
            }
        }
    }
}

fn outlook(recognizer: &Recognizer, prefix: &[u8]) -> Option<String> {
    let mut stream = recognizer.stream();
    _ = stream.feed(prefix);
    let expected = stream.expected().unwrap().join(" ");
    stream.finish_prefix().into_result().is_ok().then_some(expected)
}

#[test]
fn a_prefix_may_end_within_a_token() {
    let cases: [(&[u8], _); 9] = [
        (b"le", Some(r#"Name "let""#)),
        (b"let ", Some("Name")),
        (b"let let", Some("Name")),
        (b"let let ", None),
        (b"x =", Some(r#""==""#)),
        (b"let x = 'a b", Some("Text")),
        (b"let 'a b", None),
        (b"let \xc3", Some("Name")),
        (b"let \xc4", None),
    ];
    for engine in [Engine::Earley, Engine::Cyk] {
        let recognizer = compile(&statements()).with_engine(engine);
        for (prefix, expected) in cases {
            assert_eq!(
                outlook(&recognizer, prefix).as_deref(),
                expected,
                "{}",
                prefix.escape_ascii()
            );
        }
    }
}

#[test]
fn a_prefix_may_need_a_shorter_match() {
    let rules = "S -> Whole \"..\" Whole\nWhole -> [0-9]+\nReal -> [0-9]+ \".\" [0-9]+";
    let recognizer = compile(&grammar_of(rules, &["Whole", "Real"], |_, _| {}));
    assert_eq!(outlook(&recognizer, b"1.").as_deref(), Some(r#""..""#));
    assert_eq!(outlook(&recognizer, b"1.2"), None);
}

#[test]
fn a_non_greedy_loop_stops_at_its_first_terminator() {
    let rules = "S -> (C | X)*\nC -> \"/*\" (C | [^])* \"*/\"\nX -> [^]";
    let greedy = compile(&grammar_of(rules, &["C", "X"], |_, _| {}));
    assert_eq!(shown(&greedy, "/*a*/b*/"), "C(/*a*/b*/)");
    let lazy = compile(&grammar_of(rules, &["C", "X"], |it, _| mark_loops_non_greedy(it, "C")));
    assert_eq!(shown(&lazy, "/*a*/b*/"), "C(/*a*/) X(b) X(*) X(/)");
    assert_eq!(shown(&lazy, "/*/*a*/b*/*"), "C(/*/*a*/b*/) X(*)");
    assert_eq!(shown(&lazy, "/*/*a*/b"), "C(/*/*a*/) X(b)");
}

#[test]
fn a_preferred_alternative_outlives_a_terminator() {
    let rules = "S -> (T | X)*\nT -> \"'\" (\"\\\\'\" | [^])* \"'\"\nX -> [^]";
    let lazy = compile(&grammar_of(rules, &["T", "X"], |it, _| mark_loops_non_greedy(it, "T")));
    assert_eq!(shown(&lazy, r"'a\'b'c'"), r"T('a\'b') X(c) X(')");
}

#[test]
fn the_end_of_the_input_matches_in_tokens_and_in_rules() {
    let rules = "S -> (\"x\" (\";\" | End))* End\nSkip -> \"#\" [^\\n]* (\"\\n\" | End)";
    let recognizer = compile(&grammar_of(rules, &["Skip"], |_, _| {}));
    let verdicts = ["x;x", "x;#a\nx#b", "", "xx"].map(|text| recognizer.is_match(text));
    assert_eq!(verdicts, [true, true, true, false]);
}

#[test]
fn modes_nest_and_a_token_can_be_made_of_several_matches() {
    let rules = "S -> (Word | Close)*\nWord -> [a-z]+\nOpen -> \"<\"\nAny -> [^<>]\nClose -> \">\"";
    let grammar = grammar_of(rules, &["Word", "Open", "Any", "Close"], |_, lexicon| {
        lexicon.modes.push("TAG".to_owned());
        let [_, open, any, close] = &mut lexicon.tokens[..] else { unreachable!() };
        (open.action, open.modes, open.mode_changes) =
            (TokenAction::More, vec![0, 1], vec![ModeChange::Push(1)]);
        (any.action, any.modes) = (TokenAction::More, vec![1]);
        (close.modes, close.mode_changes) = (vec![0, 1], vec![ModeChange::Pop]);
    });
    let lexed = shown(&compile(&grammar), "a<b<c>d>e><f");
    assert_eq!(lexed, "Word(a) Close(<b<c>) Close(d>) Word(e) !(>) !(<f)");
}

#[test]
fn an_empty_match_counts_only_to_change_the_mode() {
    let rules = "S -> (A | B)*\nA -> \"a\"*\nB -> \"b\"\nSkipBack -> \"c\"?";
    let grammar = |back| {
        grammar_of(rules, &["A", "B", "SkipBack"], |_, lexicon| {
            lexicon.modes.push("AFTER".to_owned());
            lexicon.tokens[1].mode_changes.push(ModeChange::Push(1));
            (lexicon.tokens[2].modes, lexicon.tokens[2].mode_changes) = (vec![1], vec![back]);
        })
    };
    assert_eq!(shown(&compile(&grammar(ModeChange::Pop)), "baa?"), "B(b) SkipBack() A(aa) !(?)");
    assert!(!compile(&grammar(ModeChange::Push(1))).is_match("ba"));
}

#[test]
fn bytes_are_lexed_and_words_are_the_names_of_tokens() {
    let bytes = Compiler::new().unit(Unit::Bytes).compile(&statements()).unwrap();
    assert!(bytes.is_match(b"let \xe9 = '\xff'") && !bytes.is_match("let é = x"));
    let words = Compiler::new().unit(Unit::Words).compile(&statements()).unwrap();
    assert!(words.is_match("let Name = Text") && !words.is_match("let x = y"));
}
