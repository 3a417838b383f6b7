//! Grammars that are not context-free.

use kasami_grammar::analysis::chomsky_type;

use crate::support::{errors, load};

#[track_caller]
fn check(kind: &str, text: &str) {
    let found = errors(text);
    let expected = format!("the grammar is {kind}, not context-free");
    assert!(found.len() == 1 && found[0].ends_with(&expected), "{text}: {found:?}");
}

#[test]
fn rules_that_never_shorten_are_of_type_1() {
    for text in [
        "S -> aSBc | abc\ncB -> Bc\nbB -> bb",
        "S -> aB\naB -> ab",
        "S -> aaXbb\naaXbb -> aacbb",
        "S -> aSBC | aBC\nCB -> BC\naB -> ab\nbB -> bb\nbC -> bc\ncC -> cc",
        "S -> a S B c | a b c\nc B -> B c\nb B -> b b",
        "S -> AB\nAB -> BA\nA -> a\nB -> b",
        "S -> aAb\nAb -> bA\nA -> a",
        "S -> 0A1\n0A -> 00A1\nA -> 1",
        "S -> ε | aB\naB -> ab",
        "Exercise 2\nS -> aB, aB -> ab",
        r"$S \to aB$ \\ $aB \to ab$",
        "S -> 'a' B\n'a' B -> 'a' 'b'",
        "<s> ::= <a> <b>\n<a> <b> ::= <b> <a>\n<a> ::= x\n<b> ::= y",
    ] {
        check("context-sensitive (type 1)", text);
    }
}

#[test]
fn a_rule_that_shortens_makes_type_0() {
    for text in ["S -> aB\naB -> a", "S -> aB\naB -> ab\nB -> ε", "S -> aSB | ε\naB -> ab"] {
        check("unrestricted (type 0)", text);
    }
}

#[test]
fn names_of_several_letters_are_no_rows() {
    for text in [
        "S -> NP VP\nNP -> N\nVP -> V P\nN -> n\nV -> v\nP -> p",
        "ifS -> if(E)\nE -> x",
        "S -> XaXb\nXa -> a\nXb -> b",
        "S -> aDo x Do\naDo -> a\nDo -> d",
    ] {
        assert_eq!(chomsky_type(load(text).grammar()), 2, "{text}");
    }
}

#[test]
fn rules_that_are_linear_on_one_side_are_of_type_3() {
    for (text, expected) in [("S -> aS | b", 3), ("S -> Sa | ε", 3), ("S -> aS | Sb | c", 2)] {
        assert_eq!(chomsky_type(load(text).grammar()), expected, "{text}");
    }
}
