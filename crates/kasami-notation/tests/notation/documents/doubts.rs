//! What is read as written and may mean something else, and its neighbours that are beyond doubt.

use kasami_grammar::Grammar;
use kasami_notation::{Notation, write};

use super::named;
use crate::support::{load, warnings};

/// Each doubtful text gets just this message, and each plain one none.
#[track_caller]
fn doubts(message: &str, doubtful: &[&str], plain: &[&str]) {
    for text in doubtful {
        let loaded = load(text);
        let messages = Vec::from_iter(loaded.warnings().iter().map(|it| it.message()));
        assert!(matches!(messages[..], [only] if only.contains(message)), "{text}: {messages:?}");
    }
    for text in plain {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn a_sign_between_all_symbols_may_only_join_them() {
    doubts(
        "is read as a terminal",
        &["S -> a·S | b", "S -> a.S.b | a.b", "S -> a, S, b | c", "S -> A + B\nA -> a + a\nB -> b"],
        &["L -> L,x | x", "E -> E+T | T\nT -> a+a", "N -> D.D\nD -> 2 | 3", "R -> R·R | (R) | a"],
    );
}

#[test]
fn powers_repetitions_and_escapes_are_terminals_in_a_course() {
    doubts("this power", &["S -> aⁿbⁿ", "S -> a^2 S b | ε", "S -> a⁺ | b"], &["E -> E^2 | x"]);
    doubts(
        "this repetition",
        &["N -> D+\nD -> 2 | 3", "S -> (ab)*", "S -> aB?\nB -> b"],
        &["S -> SS+ | SS* | a", "F -> P* | P\nP -> a", "O -> + | *", "I -> i++"],
    );
    doubts(r"`\d` is read as terminals", &[r"N -> \d | N \d"], &[r"L -> \x.L | x"]);
}

#[test]
fn descriptions_are_not_understood() {
    doubts(
        "and the words after it",
        &["<d> ::= any letter", "S -> aSb | ab where a, b are terminals", "S -> aS | b for n ≥ 1"],
        &["Q -> select x where y", "<t> ::= any | int", "L -> for i in x"],
    );
    doubts("start of a comment", &["<e> ::= n ; a number"], &["<e> ::= n ; <e> | n"]);
}

#[test]
fn typeset_signs_are_not_those_of_the_keyboard() {
    doubts(
        "only looks like",
        &["Ｓ → ａＳｂ | ε", "E → E − n | n", "S → （S）S | ε", "<e> ::= <e> ∗ n | n"],
        &["E → E - n | n", "E → E '−' 'n' | 'n'"],
    );
}

#[test]
fn a_terminal_may_stand_for_the_empty_word() {
    doubts(
        "is read as a terminal",
        &[
            "S -> aSb | 0",
            "S -> aS | 1",
            "<s> ::= a<s>b | e",
            "<s> ::= a<s> | nil",
            "A -> 'ε' | 'x' A",
        ],
        &["S -> 1S | 0", "N -> sN | 0", "<v> ::= null | n", "A -> 'α' | 'ε'", "A -> 'ε' 'x'"],
    );
}

#[test]
fn a_string_is_no_class_and_may_have_no_escapes() {
    doubts(
        "not as a class",
        &["a = \"a-z\"", "a ::= '[0-9]+'", "a = ['a'-'z'];"],
        &["a = \"x-z\""],
    );
    doubts(
        "stands for itself",
        &[r#"line = 1*ALPHA "\n""#, r#"end = "\r\n""#, r"a ::= '\u0041'"],
        &[r#"escape = "\\" / "\n""#, r#"escape = "\n" / %x20"#, r#"a = "\""#],
    );
}

#[test]
fn punctuation_in_a_class_is_a_member() {
    doubts(
        "",
        &["a -> [a-z, A-Z]", "a -> 'x' [p|q]", "a -> [0..9]+", "a -> [A-z]", "a -> [*+-/]+"],
        &["a -> [a-z,]", "a -> [|&]+", "a -> [a-z.]", "a -> [*+/-]+", "a -> [!-/]"],
    );
}

#[test]
fn a_star_of_abnf_repeats_what_follows() {
    doubts("what comes after it", &["a = DIGIT* \"x\""], &["a = DIGIT *\"x\"", "a = 1* DIGIT"]);
}

#[test]
fn names_alone_after_equals_signs_are_a_course_or_abnf() {
    assert_eq!(warnings("G = s"), ["1:5 the file is read as compact, but is abnf too"]);
    assert_eq!(named("g.abnf", "G = s").notation(), Notation::Abnf);

    let mut grammar = Grammar::new("G");
    let undefined = grammar.add_nonterminal("s");
    grammar.add_rule(grammar.start(), [undefined.into()], None);
    assert_eq!(load(&write(&grammar, Notation::Abnf).unwrap()).notation(), Notation::Abnf);
}
