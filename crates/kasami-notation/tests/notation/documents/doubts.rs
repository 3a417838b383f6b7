//! What is read as written and may mean something else, and its neighbours that are beyond doubt.

use kasami_grammar::Grammar;
use kasami_notation::{Notation, Severity, write};
use kasami_testkit::count_trees;

use super::{named, reads};
use crate::support::{check, errors, load, warnings};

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
        &[
            "S -> a·S | b",
            "S -> a.S.b | a.b",
            "S -> a, S, b | c",
            "S -> NP, VP\nNP -> he | she\nVP -> runs",
            "S -> A + B\nA -> a + a\nB -> b",
        ],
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
    doubts("this range", &["L -> a … z", "D -> 0..9", "N -> dog | etc"], &["E -> a - z"]);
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
        &[
            "a -> [a-z, A-Z]",
            "a -> 'x' [p|q]",
            "a -> [0..9]+",
            "a -> [A-z]",
            "a -> [*+-/]+",
            "a -> 'x' [+|-]",
            "a -> 'x' [a–z]",
            "a ::= 'x' [U+0041-U+005A]",
            "a -> [:alpha:]+",
        ],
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

#[test]
fn an_alternative_may_be_empty_by_mistake() {
    doubts(
        "the alternative after this is empty",
        &["a = !'x', 'y';", "a = 'w', 'x' | 'z' | /'y'/;", "a ::= 'x' | /* any digit */"],
        &["a = 'x' | ;", "a ::= 'x' | /* empty */", "a ::= 'x' | /* or */ 'y'"],
    );
}

#[test]
fn operators_do_not_stack_as_in_other_tools() {
    doubts("second operator", &["a ::= 'x' ** ','", "a ::= 'x'+? 'y'"], &["a ::= ('x'+)? 'y'"]);
    doubts("doubled quote", &["a ::= 'it''s'"], &["a ::= 'a''b'", "a ::= 'it' 's'"]);
}

#[test]
fn a_sign_after_braces_says_how_often_they_repeat() {
    check(Notation::IsoEbnf, "a = { 'x' }+, { 'y' }*;", &["x", "xxyy"], &["", "y"]);
    check(Notation::Bnf, "<a> ::= { \"x\" | \"y\" }+", &["x", "yx"], &[""]);
    assert_eq!(count_trees(load("a = { 'x' }*;").grammar(), "xx"), "1");
}

#[test]
fn line_comments_are_read_in_iso_ebnf() {
    let text = "a = 'x' // or else\n  | b; # the rest\nb = 'y' / 'z'; // end";
    check(Notation::IsoEbnf, text, &["x", "y", "z"], &["", "X"]);
}

#[test]
fn a_linguist_has_options_lists_and_features() {
    doubts("option or repetition", &["NP -> (Det) N\nDet -> the\nN -> dog"], &["F -> (F) | id"]);
    doubts("only group", &["NP -> (Det) 'dog'\nDet -> 'the'"], &["a -> (b) 'x'\nb -> 'y'"]);
    doubts("`,` is read", &["S -> N | N S\nN -> dog, cat"], &["P -> key, P | key"]);
    let features = errors("S -> NP[NUM=?n]\nNP[NUM=sg] -> 'dog'");
    assert!(features[0].contains("NLTK's feature structures"), "{features:?}");
}

#[test]
fn a_label_above_an_arrow_is_no_symbol() {
    reads(r"$S \xrightarrow{1} aS \mid b$", "S -> 'a' S | 'b'", &[]);
}

#[test]
fn a_predicate_of_bison_is_not_run() {
    doubts("always holds", &["%%\ns: %?{ old } 'a' | 'b';"], &["%%\ns: { old } 'a' | 'b';"]);
}

#[test]
fn a_remark_without_a_wide_gap_is_terminals() {
    doubts(
        "text in parentheses",
        &["S -> aSb | ab (the base case)", "S -> aS (one more letter)\nS -> b"],
        &["call -> name (arg list)\narg -> x\nlist -> y\nname -> f", "S -> if (cond) S | a"],
    );
}

#[test]
fn a_bold_word_that_names_a_rule_may_be_a_keyword() {
    let page = |rules: &str| {
        let loaded = named("manual.html", &format!("<pre>\n{rules}\n</pre>"));
        let warnings = loaded.warnings().iter().filter(|it| it.severity() == Severity::Warning);
        Vec::from_iter(warnings.map(|it| it.message().to_owned()))
    };
    let messages = page("exp ::= function | 'x'\nfunction ::= <b>function</b> '(' exp ')' | 'f'");
    assert_eq!(messages, ["this bold `function` is read as the name of a rule"]);
    assert_eq!(page("<b>exp</b> ::= '(' <b>exp</b> ')' | 'x'"), [""; 0]);
}
