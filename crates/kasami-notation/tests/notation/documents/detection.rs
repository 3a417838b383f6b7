//! Extensions, close calls, and the files of other tools.

use kasami_notation::Notation::{Abnf, Cfg, Compact, Gbnf, IsoEbnf, W3cEbnf, Yacc};
use kasami_notation::{Reader, Source};

use super::{named, said, try_named};
use crate::support::{check_words, rules, try_load, warnings};

#[test]
fn a_telling_extension_wins_if_the_file_is_valid() {
    for (name, text, notation) in [
        ("g.abnf", "a = \"x\" ; one, two;", Abnf),
        ("g.ABNF", "S = a b", Abnf),
        ("g.gbnf", "s ::= \"a\" #x41", Gbnf),
        ("g.y", "S: A B", Yacc),
        ("g.w3c-ebnf", "doc ::= root \"x\"\nroot ::= \"y\"", W3cEbnf),
        ("g.iso-ebnf", "a = \"x\" / \"y\"", IsoEbnf),
    ] {
        assert_eq!(named(name, text).notation(), notation, "{text}");
    }
}

#[test]
fn otherwise_the_content_decides() {
    for (name, text, notation) in [
        ("g.ebnf", "a = \"x\" / \"y\" / \"z\";", IsoEbnf),
        ("g.ebnf", "(* c *) the start = ['a', the start, 'b'];", IsoEbnf),
        ("g.ebnf", "a ::= 'x' [ WFC: Some Name ]", W3cEbnf),
        ("g.ebnf", "a ::= 'x' [ vc : Some Name ]", W3cEbnf),
        ("g", "S: A B\nA: a\nB: b", Compact),
        ("g", "s: A s | B;", Yacc),
        ("g", "A = 1*DIGIT", Abnf),
        ("g", "%token A\nS -> A\nA -> \"a\"", Cfg),
    ] {
        assert_eq!(named(name, text).notation(), notation, "{text}");
    }
}

#[test]
fn a_second_reading_is_named_where_it_differs() {
    for (text, expected) in [
        ("a = \"x\";", "1:5 the file is read as iso-ebnf, but is abnf too"),
        ("doc ::= root \"x\"\nroot ::= \"y\"", "2:1 the file is read as gbnf, but is w3c-ebnf too"),
        ("s ::= \"a\\\\\"", "1:7 the file is read as w3c-ebnf, but is gbnf too"),
        ("B -> [01] B | ε", "1:6 the file is read as cfg, but is compact too"),
    ] {
        assert_eq!(warnings(text), [expected]);
    }
    for text in ["a = \"1\";", "s ::= \"a\" s?", "root ::= \"a\"", "a = \"x\" / \"y\""] {
        assert!(warnings(text).is_empty(), "{text}");
    }
    assert!(try_load(Reader::new().notation(IsoEbnf), "a = \"x\";").unwrap().warnings().is_empty());
}

#[test]
fn a_notation_that_loads_the_file_is_taken_or_named() {
    let loaded = named("g.abnf", "a = \"x\", \"y\";");
    assert_eq!(said(&loaded), ["1:8 the file is not abnf, so it is read as iso-ebnf"]);
    let loaded = named("g", "s ::= 'a'{2,3}");
    assert_eq!(said(&loaded), ["1:10 the file is not w3c-ebnf, so it is read as cfg"]);
    check_words(loaded.grammar(), &["aa"], &["a"]);
    for (text, notation) in [(r#"root ::= "\q""#, "w3c-ebnf"), ("S -> a[i-j] = S | b", "compact")] {
        let error = try_named("g", text).unwrap_err().to_string();
        assert!(error.contains(&format!("`--notation {notation}` loads it")), "{error}");
    }
}

#[test]
fn another_tools_file_gets_one_message_that_names_the_tool() {
    for (tool, name, text) in [
        ("pest", "g.pest", "digit = { \"0\" | \"1\" }"),
        ("pest", "g", "a = { \"x\" ~ b }\nb = _{ \"y\" }"),
        ("pest", "g", "digit = { '0'..'9'~\"x\" }"),
        ("pest", "g", "file = {\n  SOI ~ n\n}\nn = {\n \"1\"\n}"),
        ("LALRPOP", "g", "grammar;\npub T: i32 = { <n:Num> => n };"),
        ("Prolog", "g", "s --> [a], s, [b].\ns --> []."),
        ("lark", "g.lark", "start: \"hi\" [name]\nname: \"bob\""),
        ("lark", "g", "start: WORD\n%import common.WORD"),
        ("lark", "g", "start: N \"+\" N\nN: /[0-9]+/"),
        ("nearley", "g.ne", "main -> \"a\" main | null"),
        ("nearley", "g", "main -> \"a\":+ {% id %}"),
        ("tree-sitter", "grammar.js", "module.exports = grammar({\n  name: 'x',\n});"),
        ("ixml", "g.ixml", "a: \"x\"."),
        ("ixml", "g", "date: day, \" \", day.\nday: \"1\"; \"2\"."),
        ("PEG", "g", "Sum <- N ('+' N)*\nN <- [0-9]+"),
    ] {
        let error = try_named(name, text).unwrap_err();
        let [only] = error.diagnostics() else { panic!("{error}") };
        assert_eq!(
            only.message(),
            format!("this is a grammar for {tool}, whose notation is not read")
        );
    }
    let expected = ["the braces around each body are read as a repetition"];
    assert_eq!(warnings("a = { \"x\" | b }\nb = { \"y\" }"), expected);
    assert!(Reader::new().notation(Cfg).read(&[Source::new("g.ne", "a -> \"x\"")]).is_ok());
}

#[test]
fn utf_16_needs_no_mark_in_any_script() {
    for (head, body) in [("Фраза", "здравствуйте"), ("一", "一一一一一一一一一一")]
    {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let text = format!("{head} → \"{body}\"");
            let bytes: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            let loaded = try_load(Reader::new(), bytes).unwrap();
            assert_eq!(rules(loaded.grammar()), format!("{head} -> '{body}'"));
        }
    }
}
