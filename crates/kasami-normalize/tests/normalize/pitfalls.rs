//! Faults that other converters shipped, through every form and method.

use std::collections::BTreeSet;

use kasami_grammar::{Grammar, Symbol};
use kasami_normalize::{Form, Method};
use kasami_testkit::{sentences, sketch, sketch_of};

use crate::{every_target, normalized};

/// The sentences up to `max_length` are exactly `words`, after normalizing once and twice.
#[track_caller]
fn check(grammar: &Grammar, max_length: usize, words: &[&str]) {
    let expected: BTreeSet<String> = words.iter().map(|&word| word.to_owned()).collect();
    for (form, method) in every_target() {
        let once = normalized(grammar, form, method);
        assert_eq!(sentences(&once, max_length), expected, "{form} by {method}");
        let twice = normalized(&once, form, method);
        assert_eq!(sentences(&twice, max_length), expected, "{form} by {method}, twice");
    }
}

#[test]
fn the_empty_word_stays() {
    check(&sketch("S -> x S y | "), 5, &["", "xy", "xxyy"]);
}

#[test]
fn nullable_symbols_are_found_through_other_rules() {
    check(&sketch("S -> P P z ; P -> Q Q ; Q -> q | "), 8, &["z", "qz", "qqz", "qqqz", "qqqqz"]);
}

#[test]
fn a_nullable_start_may_be_recursive() {
    let words = ["", "[]", "[][]", "[[]]", "[][][]", "[][[]]", "[[]][]", "[[][]]", "[[[]]]"];
    check(&sketch("L -> [ L ] L | "), 6, &words);
}

#[test]
fn a_grammar_in_chomsky_form_is_left_as_it_is() {
    let grammar = sketch("S -> U V ; U -> u ; V -> v");
    check(&grammar, 4, &["uv"]);
    for &method in Method::ALL {
        assert_eq!(sketch_of(&normalized(&grammar, Form::Cnf, method)), sketch_of(&grammar));
    }
}

#[test]
fn unit_cycles_end() {
    check(&sketch("A -> B | m ; B -> A | n"), 3, &["m", "n"]);
}

#[test]
fn left_recursion_without_a_way_out_is_the_empty_language() {
    let grammar = sketch("T -> T p | T q");
    check(&grammar, 3, &[]);
    assert_eq!(sketch_of(&normalized(&grammar, Form::Gnf, Method::Textbook)), "start T: ");
}

#[test]
fn indirect_and_hidden_left_recursion_go() {
    check(&sketch("A -> B r | s ; B -> A t"), 6, &["s", "str", "strtr"]);
    check(&sketch("A -> N A r | s ; N -> n | "), 3, &["s", "sr", "srr", "nsr"]);
}

#[test]
fn an_undefined_symbol_derives_nothing() {
    check(&sketch("S -> g S | Nil"), 3, &[]);
}

#[test]
fn new_names_avoid_the_users() {
    check(&sketch("S -> S0 + T_plus ; S0 -> plus ; T_plus -> j"), 8, &["plus+j"]);
    let clashing =
        "S -> S_0 + X_plus S_1 S | ; S_0 -> p ; X_plus -> j ; S_1 -> X_plus_1 ; X_plus_1 -> k";
    check(&sketch(clashing), 8, &["", "p+jk", "p+jkp+jk"]);
}

#[test]
fn optional_items_do_not_multiply() {
    let heads: Vec<String> = ('A'..='Z').map(String::from).collect();
    let rules: Vec<String> =
        heads.iter().map(|h| format!("{h} -> {} | ", h.to_lowercase())).collect();
    let grammar = sketch(&format!("Start -> {} ; {}", heads.join(" "), rules.join(" ; ")));
    let expected = sentences(&grammar, 3);
    assert!(expected.contains("amz") && !expected.contains("za"));
    for &form in Form::ALL {
        let result = normalized(&grammar, form, Method::Compact);
        assert!(result.rules().len() < 1000, "{form} has {} rules", result.rules().len());
        assert_eq!(sentences(&result, 3), expected, "{form}");
    }
}

#[test]
fn equal_nonterminals_are_merged_under_the_first_name() {
    let grammar = sketch("S -> X Y ; X -> t X | U U ; Y -> t Y | V V ; U -> u ; V -> u");
    let cnf = normalized(&grammar, Form::Cnf, Method::Compact);
    let x = Symbol::from(cnf.find("X").unwrap());
    assert_eq!(cnf.bodies(cnf.start()).collect::<Vec<_>>(), [[x, x]]);
    assert_eq!(cnf.rules().len(), 5);
}
