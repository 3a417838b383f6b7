//! Files as editors save them, and the detection of their notation.

use kasami_notation::{Notation, Reader, Source};
use kasami_testkit::sentences;

use crate::support::{FIXTURES, errors, load, rules, summarize, try_load, warnings};

#[test]
fn every_notation_is_detected_and_means_the_same() {
    let expected = [
        "[[],x]", "[[],y]", "[[[]]]", "[[]]", "[[x]]", "[[y]]", "[]", "[x,[]]", "[x,x]", "[x,y]",
        "[x]", "[y,[]]", "[y,x]", "[y,y]", "[y]",
    ];
    // A DTD can only describe XML.
    let all = Notation::ALL.iter().filter(|&&notation| notation != Notation::Dtd);
    assert!(FIXTURES.iter().map(|(notation, _)| notation).eq(all));
    for (notation, text) in FIXTURES {
        for name in ["g", "g.cfg", "g.bnf", "g.ebnf", "g.abnf", "g.y"] {
            let loaded = Reader::new().read(&[Source::new(name, text)]).unwrap();
            assert_eq!(loaded.notation(), notation, "{name}");
        }
        assert_eq!(
            sentences(load(text).grammar(), 6),
            expected.map(String::from).into(),
            "{notation}"
        );
        assert_eq!(notation.name().parse(), Ok(notation));
    }
}

#[test]
fn close_calls_are_settled_by_content_and_then_by_extension() {
    for (name, text, notation) in [
        ("g", "N -> [0-9]+", Notation::Cfg),
        ("g", "B -> [01] B | ε", Notation::Cfg),
        ("g", "S -> A B\nA -> ε", Notation::Compact),
        ("g", "S -> a[i] | S S", Notation::Compact),
        ("g", "S' -> S' S' | a", Notation::Compact),
        ("g", "S -> aS | \"\"", Notation::Compact),
        ("g", "expr ::= expr + term | term", Notation::Compact),
        ("g.ebnf", "root ::= [a-z]+", Notation::Gbnf),
        ("g", "s ::= [a-z]{2} \"\\n\"", Notation::Gbnf),
        ("g", r#"root ::= "\"'" "\" #x41""#, Notation::Gbnf),
        ("g", r#"s ::= "\" "n" | '"'"#, Notation::W3cEbnf),
        ("g", "s ::= [A-f]", Notation::W3cEbnf),
        ("g", "root ::= 'a' #xA", Notation::W3cEbnf),
        ("g", "root ::= 'a'", Notation::W3cEbnf),
        ("g", "s ::= \"a\" s?", Notation::W3cEbnf),
        ("g.gbnf", "s ::= \"a\" s?", Notation::Gbnf),
        ("g", "s = \"a\" ; letters, mostly", Notation::Abnf),
        ("g", "s = \"a\";", Notation::IsoEbnf),
        ("g.abnf", "s = \"a\";", Notation::Abnf),
        ("g", r#"s = "f\" s %s"|p" / %s"b""#, Notation::Abnf),
        ("g", "root ::= a--b\na--b ::= \"\\x81\"", Notation::Gbnf),
        ("g", "NP/N' -> \"x\" NP/N' | \"y\"", Notation::Cfg),
        ("g", "%start `5:`", Notation::Cfg),
        ("g", "%start `\\`:`\n`\\`:` -> ε", Notation::Cfg),
    ] {
        let loaded = Reader::new().read(&[Source::new(name, text)]).unwrap();
        assert_eq!(loaded.notation(), notation, "{text}");
    }
}

#[test]
fn a_sign_within_a_body_does_not_begin_a_rule() {
    let long = format!("[{}=]", "a".repeat(300));
    for (first, line, notation) in [
        ("root ::= \"a\" |", "[=] [a-z] |", Notation::Gbnf),
        ("root ::= \"a\" |", "root [a-z:] |", Notation::Gbnf),
        ("root ::= \"a\" |", "[\\]→] |", Notation::Gbnf),
        ("root ::= \"a\" |", &long, Notation::Gbnf),
        ("root ::= \"a\" |", "root # as in a = b", Notation::Gbnf),
        ("s ::= 'a'", "[<>=]", Notation::W3cEbnf),
        ("s ::= 'a'", "s // a -> b", Notation::W3cEbnf),
        ("s -> \"a\"", "s `a=b`", Notation::Cfg),
    ] {
        let text = format!("{first}\n{}", format!("    {line}\n").repeat(5));
        assert_eq!(load(&text).notation(), notation, "{text}");
    }
}

fn curled(text: &str) -> String {
    let mut is_open = [false; 2];
    let curl = |c: char| match ['"', '\''].iter().position(|&quote| quote == c) {
        Some(kind) => {
            is_open[kind] ^= true;
            [['”', '“'], ['’', '‘']][kind][usize::from(is_open[kind])]
        }
        None => c,
    };
    text.chars().map(curl).collect()
}

#[test]
fn the_way_a_file_is_saved_does_not_change_its_grammar() {
    for (notation, text) in FIXTURES {
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let marked = format!("\u{feff}{text}");
        let mut variants: Vec<Vec<u8>> = vec![
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\n \n{}\x1a", text.replace('\n', " \n\n")).into(),
            text.trim_end().into(),
        ];
        if notation != Notation::Jflap {
            variants.push(text.replace(' ', "\t").into());
            variants.push(text.replace(' ', "\u{a0}").into());
        }
        // ANTLR itself refuses curly quotes.
        if !matches!(notation, Notation::Jflap | Notation::Antlr) {
            variants.push(curled(&text.replace("'}'", "0")).into());
        }
        for (index, bytes) in variants.into_iter().enumerate() {
            let loaded = try_load(Reader::new(), bytes).unwrap();
            assert_eq!(loaded.notation(), notation, "variant {index}");
            assert_eq!(rules(loaded.grammar()), rules(load(text).grammar()), "variant {index}");
        }
    }
}

#[test]
fn other_bytes_are_windows_1252() {
    let loaded = try_load(Reader::new(), *b"S ->\xa0\x93caf\xe9\x94").unwrap();
    assert_eq!(rules(loaded.grammar()), "S -> 'café'");
    let expected = ["1:5 `g` is not UTF-8, so it is read as Windows-1252"];
    assert_eq!(summarize(loaded.warnings(), loaded.sources()), expected);
}

#[test]
fn a_title_is_named_by_its_line() {
    for (notation, text) in FIXTURES {
        for title in ["Nested lists", "Exercise 3: Bob's \"lists\" (draft)"] {
            let titled = format!("{title}\n{text}");
            if notation == Notation::Antlr {
                let found = errors(titled);
                assert!(found.len() == 1 && found[0].starts_with("1:1 "), "{found:?}");
                continue;
            }
            if matches!(notation, Notation::Yacc | Notation::Jflap) {
                let found = errors(titled);
                assert_eq!(found[0], "1:1 this line is not a rule", "{notation}");
                assert!(found.len() == 1 || notation == Notation::Jflap, "{found:?}");
                continue;
            }
            let loaded = load(&titled);
            assert_eq!(loaded.notation(), notation);
            assert_eq!(rules(loaded.grammar()), rules(load(text).grammar()));
            assert_eq!(warnings(&titled)[0], "1:1 this line is skipped as prose", "{notation}");
        }
    }
}

#[test]
fn what_is_no_grammar_is_called_what_it_is() {
    assert_eq!(errors(""), ["`g` is empty"]);
    assert_eq!(errors("\u{feff} \r\n"), ["`g` is empty"]);
    assert_eq!(errors("# nothing yet"), ["`g` has no rules"]);
    assert_eq!(errors(*b"\x7fELF\x02\x01\x01\0\0\0"), ["`g` is a binary file, not a grammar"]);
    let noise: Vec<u8> = (1..=255).collect();
    assert_eq!(errors(noise), ["`g` is a binary file, not a grammar"]);
    assert!(Reader::new().read(&[]).is_err());
}
