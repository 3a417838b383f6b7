//! The fuzz target's property, on seeded damage to the fixtures.

use fastrand::Rng;

use crate::any_bytes::check_reading;
use crate::support::FIXTURES;

const PIECES: &str = "\n|\n| |\t|\"|'|“|’|`|\\|\\p{|\\x|\\u{|(|)|[|]|{|}|<|>|⟨|⟩|*|+|?|-| - |,|;|.|:|=|=/|::=|->|→|/|/*|(*|\
    %|%%|%x|%start |#|#x|0|9|{2,3}|[0.5]|S|A_|é|ε|∅|\u{a0}|\u{301}|\u{feff}|\x1b|\x0c|DIGIT|root|@pass|$|\
    %token |%skip |%prec |@terminals|\\to|\\kern|\\mid|^{|_{|```|%e;|<!|...|1#";

/// Rules within documents, and the files that only these notations have.
const DOCUMENTS: [&str; 7] = [
    include_str!("../fixtures/list.dtd"),
    include_str!("../fixtures/list.tex"),
    include_str!("../fixtures/list.md"),
    include_str!("../fixtures/list.l"),
    include_str!("../../../kasami-examples/grammars/assignments.cfg"),
    "Exercise 2\nS, T\nG = ({S, T}, {a, b}, P, S)\nP = { S -> aT [0.5],\n T -> Sb [0.5]. }",
    "Grammar with 2 productions (start state = S)\n  S -> PRP$ , [1.0]\n  , -> ',' [1.0]",
];

#[test]
fn no_reader_fails_on_damaged_files() {
    let pieces: Vec<&str> = PIECES.split('|').chain(["|"]).collect();
    let texts: Vec<&str> = FIXTURES.iter().map(|&(_, text)| text).chain(DOCUMENTS).collect();
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let mut files = Vec::new();
        for _ in 0..[1, 1, 1, 2][rng.usize(..4)] {
            let mut text = texts[rng.usize(..texts.len())].to_owned();
            for _ in 0..rng.usize(..8) {
                let start = text.floor_char_boundary(rng.usize(..=text.len()));
                let end = text.floor_char_boundary(start + [0, 0, 1, 4, 400][rng.usize(..5)]);
                text.replace_range(start..end, pieces[rng.usize(..pieces.len())]);
            }
            files.push(text.into_bytes());
        }
        check_reading(rng.u8(..), &files.join(&0xff));
    }
}
