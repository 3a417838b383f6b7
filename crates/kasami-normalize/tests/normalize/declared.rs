//! Grammars with tokens and precedence.

use fastrand::Rng;
use kasami::notation::{Notation, read, write};
use kasami_normalize::{Form, Method};
use kasami_testkit::{
    LEXER_LETTERS, TOKEN_LETTERS, random_grammar, random_token_grammar, with_declarations,
};

use crate::texts::check_texts;
use crate::{every_target, normalized};

#[test]
fn each_text_keeps_its_verdict() {
    let (rng, lexer_letters) = (&mut Rng::with_seed(16), String::from_iter(LEXER_LETTERS));
    let mut compared = 0;
    for (form, method) in every_target() {
        let grammars = [
            (with_declarations(&random_grammar(rng), rng), TOKEN_LETTERS),
            (with_declarations(&random_grammar(rng), rng), TOKEN_LETTERS),
            (random_token_grammar(rng), &*lexer_letters),
        ];
        for (grammar, letters) in grammars {
            let given = || write(&grammar, Notation::Cfg).unwrap();
            let outcome = check_texts(&grammar, form, method, letters);
            compared += usize::from(outcome.unwrap_or_else(|it| panic!("{it}\n{}", given())));
        }
    }
    assert!(compared >= 35, "{compared}");
}

#[test]
fn a_token_is_one_terminal_and_keeps_its_rules() {
    let grammar =
        read("%token Name\n%skip Space\nS -> Name S | Name\nName -> 'a' 'b' 'c'\nSpace -> ' '");
    let cnf = normalized(&grammar.unwrap(), Form::Cnf, Method::Compact);
    let name = cnf.find("Name").unwrap();
    assert_eq!(Vec::from_iter(cnf.bodies(name).map(<[_]>::len)), [3]);
    assert_eq!(cnf.lexicon().unwrap().tokens.len(), 2);
}

#[test]
fn a_terminal_of_a_useless_rule_still_reserves_its_texts() {
    let cases = [
        ("'a'", "'+'", "[ab]"),
        ("'a'", "'+' 'a'", "[ab]"),
        ("'a'", "'+' [ab]", "'a'"),
        ("'a'", "'+'", "'a' [ab]"),
        ("'ab'", "'+' %i\"ab\"", "'ab'"),
        ("'ab'", "'+' 'ab'", "%i\"ab\" 'b'"),
    ];
    for (soft, used, unused) in cases {
        let text =
            format!("%token Name\n%soft {soft}\nS -> Name | {used}\nU -> {unused}\nName -> [abA]+");
        let outcome = check_texts(&read(&text).unwrap(), Form::Reduced, Method::Compact, "abA+");
        assert_eq!(outcome, Ok(true), "{text}");
    }
}
