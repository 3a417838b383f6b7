//! The lexer against its slow twin, and the ways to recognize against each other.

use arbitrary::Unstructured;
use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_recognize::tables::{NO_PATTERN, SKIPPED};
use kasami_recognize::{Engine, Limit, Limits};
use kasami_testkit::{
    LEXER_LETTERS, PlainToken, arbitrary_token_grammar, plain_token_verdict, plain_tokens,
    sketch_of,
};

use crate::{compile, grammar_of, lexemes};

fn random_grammar(rng: &mut Rng) -> Grammar {
    let mut bytes = [0; 256];
    rng.fill(&mut bytes);
    arbitrary_token_grammar(&mut Unstructured::new(&bytes)).unwrap()
}

fn random_text(rng: &mut Rng, letters: &[char], most: usize) -> String {
    let letters = &letters[..rng.usize(1..=letters.len())];
    (0..rng.usize(..=most)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn assert_lexes_plainly(grammar: &Grammar, texts: impl Iterator<Item = String>, limits: &Limits) {
    let (recognizer, symbols) = (compile(grammar), grammar.over_tokens(&[]).unwrap().symbols);
    let lexer = recognizer.lexer().unwrap();
    let terminals = |class: u32| match (class as usize).checked_sub(symbols.len() + 1) {
        Some(overlap) => lexer.overlaps[overlap].clone(),
        None => Vec::from_iter(class.checked_sub(1)),
    };
    for text in texts {
        let mut found = Vec::new();
        for lexeme in lexemes(&recognizer, &text, limits) {
            let token = match lexeme.class {
                _ if lexeme.pattern == NO_PATTERN => {
                    found.push((PlainToken::Bad, lexeme.start..lexeme.start));
                    break;
                }
                SKIPPED => PlainToken::Skipped,
                class => PlainToken::Symbols(
                    terminals(class).iter().map(|&it| symbols[it as usize]).collect(),
                ),
            };
            found.push((token, lexeme.start..lexeme.end));
        }
        let (rules, lexicon) = (sketch_of(grammar), grammar.lexicon());
        assert_eq!(found, plain_tokens(grammar, &text), "{text:?} under {rules} {lexicon:?}");
    }
}

#[test]
fn tokens_are_those_of_the_plain_lexer() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..1500 {
        let limits = Limits::new().with(Limit::Cache, if round % 4 == 0 { 0 } else { 1 << 20 });
        let grammar = random_grammar(rng);
        assert_lexes_plainly(
            &grammar,
            (0..12).map(|_| random_text(rng, &LEXER_LETTERS, 8)),
            &limits,
        );
    }
}

#[test]
fn remembered_failures_change_no_token() {
    let rng = &mut Rng::with_seed(2);
    let cases = [
        (r#"T -> ("aa" | "aé")* "b""#, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaéb"),
        (r#"T -> "(" (T | "a")* ")""#, "((((a)))"),
        (r#"T -> "(" (T | "a")* ")""#, "(((((((())a"),
    ];
    for (token, letters) in cases {
        let grammar =
            grammar_of(&format!("S -> (T | U)*\n{token}\nU -> [^]"), &["T", "U"], |_, _| {});
        let letters: Vec<char> = letters.chars().collect();
        assert_lexes_plainly(
            &grammar,
            (0..60).map(|_| random_text(rng, &letters, 120)),
            &Limits::new(),
        );
    }
}

#[test]
fn engines_and_streams_agree_with_the_plain_verdict() {
    let (rng, mut accepted) = (&mut Rng::with_seed(3), 0);
    for round in 0..500 {
        let grammar = random_grammar(rng);
        let limits = Limits::new().with(Limit::Cache, if round % 4 == 0 { 0 } else { 1 << 20 });
        let recognizer = compile(&grammar).with_limits(limits);
        for _ in 0..12 {
            let text = random_text(rng, &LEXER_LETTERS, 5);
            let context = format!("{text:?} under {} {:?}", sketch_of(&grammar), grammar.lexicon());
            let verdict = recognizer.recognize(&text);
            assert_eq!(verdict.is_ok(), plain_token_verdict(&grammar, &text), "{context}");
            accepted += usize::from(verdict.is_ok() && !text.is_empty());
            for engine in [Engine::Earley, Engine::Cyk] {
                let recognizer = recognizer.clone().with_engine(engine);
                assert_eq!(recognizer.recognize(&text), verdict, "{engine}: {context}");
                assert_eq!(recognizer.is_match(&text), verdict.is_ok(), "{engine}: {context}");
                let mut stream = recognizer.stream();
                for (at, byte) in text.bytes().enumerate() {
                    _ = stream.feed([byte]);
                    let is_sentence = recognizer.is_match(&text.as_bytes()[..=at]);
                    assert_eq!(stream.is_complete(), Ok(is_sentence), "{engine} {at}: {context}");
                    let may_go_on = !stream.expected().unwrap().is_empty();
                    let is_viable = stream.is_viable().unwrap();
                    assert!(
                        is_viable || !may_go_on && verdict.is_err(),
                        "{engine} {at}: {context}"
                    );
                }
                assert_eq!(stream.finish().into_result(), verdict, "{engine}: {context}");
            }
        }
    }
    assert!(accepted > 200, "{accepted}");
}
