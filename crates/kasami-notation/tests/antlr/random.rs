//! Seeded random grammars, most of them ambiguous, beside ANTLR's answers.

use fastrand::Rng;

use crate::{Files, answer, oracle};

const GRAMMARS: usize = 40;

/// An alternative that does not match the empty text, which ANTLR's loops may not.
fn alternative(rng: &mut Rng, first: &[&str], later: &[&str], depth: usize) -> String {
    let mut items = Vec::new();
    let length = rng.usize(1..4);
    let solid = rng.usize(..length);
    for position in 0..length {
        let atoms = if position > solid { later } else { first };
        let mut item = atoms[rng.usize(..atoms.len())].to_owned();
        if depth > 0 && rng.usize(..5) == 0 {
            let [one, other] = [(); 2].map(|()| alternative(rng, atoms, later, depth - 1));
            item = format!("({one} | {other})");
        }
        let suffixes = ["+", "+?", "?", "??", "*", "*?", "?", "*"];
        let suffixes = if position == solid { &suffixes[..2] } else { &suffixes };
        items.push(item + suffixes.get(rng.usize(..10)).unwrap_or(&""));
    }
    items.join(" ")
}

fn alternatives(rng: &mut Rng, first: &[&str], later: &[&str]) -> Vec<String> {
    (0..rng.usize(1..4)).map(|_| alternative(rng, first, later, 1)).collect()
}

fn parser_grammar(rng: &mut Rng) -> String {
    let all = ["'a'", "'b'", "'c'", "t", "e", "u"];
    let mut operators = vec!["'a'".to_owned(), "u".to_owned()];
    for _ in 0..rng.usize(1..5) {
        let sign = ["'a'", "'b'", "'c'", "('b' | 'c')", "'b' e 'c'", "u"][rng.usize(..6)];
        let shapes = ["e @ e", "e @ e", "<assoc=right> e @ e", "@ e", "e @", "e (@ e)", "e @ e?"];
        operators.push(shapes[rng.usize(..shapes.len())].replace('@', sign));
    }
    rng.shuffle(&mut operators);
    let t = alternatives(rng, &["'a'", "'b'", "e", "u"], &all).join(" | ");
    let mut u = alternatives(rng, &all[..3], &all).join(" | ");
    u += ["", " | u 'b' e", " | u 'c' u"][rng.usize(..3)];
    format!("s: t+ EOF; t: {t}; e: {}; u: {u};", operators.join(" | "))
}

fn lexer_grammar(rng: &mut Rng) -> String {
    let atoms = ["'a'", "'b'", "'c'", "'ab'", "[ab]", ".", "~'a'", "F", "X"];
    let [x, y] = [(); 2].map(|()| alternatives(rng, &atoms[..8], &atoms).join(" | "));
    let fragment = alternative(rng, &atoms[..7], &atoms[..8], 1);
    format!("s: (x | y | Z)* EOF; x: X; y: Y; X: {x}; Y: {y}; Z: 'c'; fragment F: {fragment};")
}

fn compare(grammar: fn(&mut Rng) -> String) {
    let mut rng = Rng::with_seed(1);
    let mut question = |_| {
        let files = Files::new(&grammar(&mut rng));
        let mut text = |_| (0..rng.usize(1..9)).map(|_| rng.char('a'..='c')).collect();
        (files, (0..40).map(&mut text).collect::<Vec<String>>())
    };
    let questions: Vec<_> = (0..GRAMMARS).map(&mut question).collect();
    let Some(answers) = oracle::answers(&questions) else { return };
    let trees = answers.iter().filter(|answer| answer.starts_with('(')).count();
    assert!(trees > answers.len() / 5, "only {trees} texts have trees");
    let mut answers = answers.iter();
    for (files, texts) in &questions {
        let recognizer = files.recognizer();
        for (text, expected) in texts.iter().zip(&mut answers) {
            assert_eq!(answer(&recognizer, text), *expected, "{text:?} under\n{}", files.0[0]);
        }
    }
}

#[test]
fn the_first_tree_is_antlrs() {
    compare(parser_grammar);
}

#[test]
fn the_tokens_are_antlrs() {
    compare(lexer_grammar);
}
