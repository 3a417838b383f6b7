//! Warnings about a grammar as a whole.

use crate::support::warnings;

#[test]
fn an_empty_language_is_named_once() {
    let empty = ["1:1 `S` derives no sentence, so the language is empty"];
    assert_eq!(warnings("S -> aSb"), empty);
    assert_eq!(warnings("S -> 'a' - [a-z]"), empty);
    assert_eq!(warnings("S -> aB"), ["1:7 `B` is undefined, so it derives nothing"]);
    assert!(warnings("S -> ∅").is_empty());
}

#[test]
fn letters_that_look_alike_are_named() {
    assert_eq!(warnings("S -> aC\nС -> b")[0], "1:7 `С` and `C` look alike, but are two symbols");
    assert_eq!(
        warnings("S -> aΒ | B\nB -> b"),
        [
            "1:7 `Β` has no rules, so it is a terminal",
            "1:6 `B` and `Β` look alike, but are two symbols"
        ]
    );
    assert_eq!(warnings("S -> aSb | аb"), ["1:12 `a` and `а` look alike, but are two symbols"]);
    assert!(warnings("Слово -> 'a' | 'а'").is_empty());
}

#[test]
fn a_rule_that_stands_above_the_first_is_named() {
    let expected = ["1:1 the start rule `Bit` reaches 1 of 2 rules"];
    assert_eq!(warnings("Bit -> '0' | '1'\nWord -> Bit | Word Bit"), expected);
    assert_eq!(
        warnings("A -> aB\nB -> b\nS -> AA\nZ -> z"),
        ["1:1 the start rule `A` reaches 2 of 4 rules"]
    );
    // An exercise on useless symbols.
    assert!(warnings("S -> aS | b\nE -> SS").is_empty());
}

#[test]
fn signs_without_quotes_are_named_where_they_are_idle_as_operators() {
    for (text, expected) in [
        ("E -> E '+' E | ( E ) | 'n'", "1:16 these parentheses only group"),
        ("s ::= 'a' (s) s | 'b'", "1:11 these parentheses only group"),
        ("E -> E+T | T\nT -> 'n'", "1:7 this repeats the symbol before it"),
        ("s -> 'x' [b]\nb -> 'y'", "1:10 this is read as a character class, not as an option"),
    ] {
        assert_eq!(warnings(text), [expected]);
    }
    for text in ["E -> '(' E ')' | ( N )\nN -> 'n'", "E -> ( N )* | 'x'\nN -> 'n'"] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}
