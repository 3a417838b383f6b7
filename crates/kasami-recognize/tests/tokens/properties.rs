//! Random lexicons and texts.

use arbitrary::Unstructured;
use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_recognize::{Limit, Limits};
use kasami_testkit::{LEXER_LETTERS, arbitrary_token_grammar};

use crate::agreement::Subject;
use crate::grammar_of;

fn random_grammar(rng: &mut Rng) -> Grammar {
    let mut bytes = [0; 256];
    rng.fill(&mut bytes);
    arbitrary_token_grammar(&mut Unstructured::new(&bytes)).unwrap()
}

fn random_text(rng: &mut Rng, letters: &[char], most: usize) -> String {
    let letters = &letters[..rng.usize(1..=letters.len())];
    (0..rng.usize(..=most)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// Every fourth round has no cache.
fn limits(round: usize) -> Limits {
    Limits::new().with(Limit::Cache, if round.is_multiple_of(4) { 0 } else { 1 << 20 })
}

#[test]
fn tokens_are_those_of_the_plain_lexer() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..800 {
        let grammar = random_grammar(rng);
        let subject = Subject::new(&grammar, limits(round));
        (0..10).for_each(|_| subject.assert_lexes_plainly(&random_text(rng, &LEXER_LETTERS, 6)));
    }
}

#[test]
fn remembered_failures_change_no_token() {
    let rng = &mut Rng::with_seed(2);
    let nested = r#"T -> "(" (T | "a")* ")""#;
    let cases = [
        (r#"T -> ("aa" | "aé")* "b""#, "a".repeat(38) + "éb"),
        (nested, "((((a)))".to_owned()),
        (nested, "(((((((())a".to_owned()),
        (r#"T -> "(" T ")" | "[" T "]" | "a"*  "b""#, "a".repeat(30) + "(([b)))]"),
    ];
    for (token, letters) in cases {
        let grammar =
            grammar_of(&format!("S -> (T | U)*\n{token}\nU -> [^]"), &["T", "U"], |_, _| {});
        let letters: Vec<char> = letters.chars().collect();
        for round in 0..40 {
            let text: String = (0..120).map(|_| letters[rng.usize(..letters.len())]).collect();
            Subject::new(&grammar, limits(round)).assert_lexes_plainly(&text);
        }
    }
}

#[test]
fn engines_and_streams_agree_with_the_plain_verdict() {
    let (rng, mut accepted) = (&mut Rng::with_seed(3), 0);
    for round in 0..200 {
        let grammar = random_grammar(rng);
        let subject = Subject::new(&grammar, limits(round));
        for _ in 0..8 {
            let text = random_text(rng, &LEXER_LETTERS, 4);
            accepted += usize::from(subject.assert_verdicts_agree(&text) && !text.is_empty());
        }
    }
    assert!(accepted > 50, "{accepted}");
}
