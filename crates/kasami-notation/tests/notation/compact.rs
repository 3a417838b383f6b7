//! The notation of courses.

use kasami_notation::{Notation, Reader};

use crate::support::{load, rules, try_load, warnings};

#[track_caller]
fn check(text: &str, expected: &str) {
    let loaded = load(text);
    assert_eq!(
        (loaded.notation(), rules(loaded.grammar()).as_str()),
        (Notation::Compact, expected)
    );
}

#[test]
fn arrows_and_empty_words_have_many_spellings() {
    for arrow in ["->", "→", "⟶", "=>", "−>", "::=", "-->", "="] {
        for empty in ["ε", "ϵ", "λ", "eps", "epsilon", "lambda", "\\epsilon", ""] {
            check(&format!("S {arrow} aSb | {empty}"), "S -> 'a' S 'b' | ε");
            check(&format!("S{arrow}{empty}|a S b"), "S -> ε | 'a' S 'b'");
        }
    }
}

#[test]
fn the_longest_head_is_the_name() {
    check(
        "S0 -> S | 0S0\nS -> S1S' | A_1b\nS' -> a\nA_1 -> a",
        "S0 -> S | '0' S0; S -> S '1' S' | A_1 'b'; S' -> 'a'; A_1 -> 'a'",
    );
    check(
        "S -> X_aS_1 | X_a_1\nS_1 -> SX_b\nX_a -> a\nX_a_1 -> a\nX_b -> b",
        "S -> X_a S_1 | X_a_1; S_1 -> S X_b; X_a -> 'a'; X_a_1 -> 'a'; X_b -> 'b'",
    );
    check(
        "E -> T E'\nE' -> + T E' | λ\nT -> (E) | a",
        "E -> T E'; E' -> '+' T E' | ε; T -> '(' E ')' | 'a'",
    );
    check("s -> asb | A_{10}\nA_{10} -> c", "s -> 'a' s 'b' | A_{10}; A_{10} -> 'c'");
}

#[test]
fn a_capital_without_rules_is_undefined() {
    check("S -> AB | aB'\nA -> a", "S -> A B | 'a' B'; A -> 'a'");
    assert_eq!(warnings("S -> a X_b"), ["1:8 `X_b` is undefined, so it derives nothing"]);
    check("S -> A\nA -> ∅", "S -> A");
}

#[test]
fn words_stay_whole_where_the_grammar_has_words() {
    check("E -> E+E | (E) | id", "E -> E '+' E | '(' E ')' | 'id'");
    check("S -> if E then S | id := E\nE -> num", "S -> 'if' E 'then' S | 'id' ':=' E; E -> 'num'");
    check("T -> IF T THEN T | True", "T -> 'IF' T 'THEN' T | 'True'");
    check("Expr -> Expr*Term|Term\nTerm -> num", "Expr -> Expr '*' Term | Term; Term -> 'num'");
    check("S -> a S b | ab", "S -> 'a' S 'b' | 'a' 'b'");
    check("S -> aSb | cd | Sab", "S -> 'a' S 'b' | 'c' 'd' | S 'a' 'b'");
    check("E → TE′\nE’ → +TE′ | ε\nT → id", "E -> T E'; E' -> '+' T E' | ε; T -> 'id'");
    check("S -> ab | ba", "S -> 'a' 'b' | 'b' 'a'");
    assert_eq!(
        warnings("Expr -> Trem + Expr\nTerm -> a"),
        ["1:9 `Trem` has no rules, so it is a terminal"]
    );
}

#[test]
fn operators_and_brackets_are_terminals() {
    check("S -> [S]S | {S} | S* | ε", "S -> '[' S ']' S | '{' S '}' | S '*' | ε");
    check(r"R -> R\|R | λx.R | a#b", "R -> R '|' R | 'λ' 'x' '.' R | 'a' '#' 'b'");
    check("E -> a[E-T] | T\nT -> b", "E -> 'a' '[' E '-' T ']' | T; T -> 'b'");
}

#[test]
fn rules_may_be_numbered_continued_or_share_a_line() {
    let expected = "S -> 'a' A | 'b'; A -> 'c'";
    check("1. S -> aA\n   | b\n(2) A -> c", expected);
    check("# comment\n1) S -> aA |\n      b\n\n2: A -> c\n", expected);
    check("S → aA | b, A → c", expected);
    check("S -> aA\n  -> b; A -> c", expected);
}

#[test]
fn a_doubtful_empty_word_is_a_terminal_unless_it_is_named() {
    for symbol in ["e", "$", "#", "&"] {
        let text = format!("S -> aS | {symbol}");
        check(&text, &format!("S -> 'a' S | '{symbol}'"));
        assert_eq!(warnings(&text), [format!("1:11 `{symbol}` is read as a terminal")]);
        let told = try_load(Reader::new().epsilon(symbol), text).unwrap();
        assert_eq!(rules(told.grammar()), "S -> 'a' S | ε");
        assert!(told.warnings().is_empty());
    }
}

#[test]
fn what_may_not_be_meant_as_terminals_gets_a_warning() {
    for (text, expected) in [
        ("S -> aS # more letters | b", "1:9 what looks like a comment is read as terminals"),
        ("S -> aS / ε | b", "1:6 the empty word is not alone in this alternative"),
        ("D -> 0 | ... | z", "1:10 these dots are read as a terminal"),
    ] {
        assert_eq!(warnings(text), [expected]);
    }
}
