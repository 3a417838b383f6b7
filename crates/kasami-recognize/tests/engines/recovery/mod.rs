//! Error recovery.

mod cases;
mod twin;

use arbitrary::Unstructured;
use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_recognize::Unit;
use kasami_testkit::{
    LEXER_LETTERS, arbitrary_grammar, arbitrary_token_grammar, assert_property, random_grammar,
    sketch,
};

fn choices(rng: &mut Rng, most: usize) -> Vec<u8> {
    (0..rng.usize(..=most)).map(|_| rng.u8(..)).collect()
}

#[test]
fn repairs_are_those_of_the_twin_on_random_grammars() {
    let rng = &mut Rng::with_seed(19);
    for round in 0..600 {
        let grammar = if round % 2 == 0 { random_grammar(rng) } else { arbitrary_grammar(rng) };
        let choices = choices(rng, 7);
        assert_property(&grammar, |grammar| twin::check(grammar, &choices));
    }
}

#[test]
fn repairs_are_those_of_the_twin_on_nested_grammars() {
    let rng = &mut Rng::with_seed(20);
    let grammars = [
        "E -> E + T | T ; T -> ( E ) | 1",
        "S -> ( S ) S | [ S ] S | ",
        "S -> i S | i S e S | x",
        "S -> a S a | b S b | c",
        "S -> A x | y ; A -> S z | ( S )",
    ];
    for grammar in grammars.map(sketch) {
        (0..40).for_each(|_| twin::check(&grammar, &choices(rng, 10)).unwrap());
    }
}

#[test]
fn a_tree_of_tokens_covers_any_input() {
    let (rng, mut repaired) = (&mut Rng::with_seed(21), 0);
    for round in 0..300 {
        let bytes: Vec<u8> = (0..256).map(|_| rng.u8(..)).collect();
        let grammar = arbitrary_token_grammar(&mut Unstructured::new(&bytes)).unwrap();
        let unit = if round % 4 == 0 { Unit::Bytes } else { Unit::Text };
        let recognizer = Compiler::new().unit(unit).compile(&grammar).unwrap();
        let letter = |choice: u8| LEXER_LETTERS[usize::from(choice) % LEXER_LETTERS.len()];
        let mut input = String::from_iter(choices(rng, 8).into_iter().map(letter)).into_bytes();
        if round % 5 == 0 {
            input.insert(rng.usize(..=input.len()), 0xFF);
        }
        let Ok(recovered) = recognizer.recover(&input) else { continue };
        twin::covers(&recovered.tree, input.len()).unwrap();
        let first = recovered.errors.first().map(|error| error.rejection());
        assert_eq!(
            first,
            recognizer.recognize(&input).err().as_ref().and_then(|it| it.rejection())
        );
        repaired += usize::from(first.is_some());
    }
    assert!(repaired > 100, "{repaired}");
}
