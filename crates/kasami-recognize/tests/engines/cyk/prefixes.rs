//! Viable prefixes against enumeration, and against Earley where that cannot reach.

use std::collections::BTreeSet;

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_grammar::{Grammar, Terminal};
use kasami_recognize::Engine;
use kasami_testkit::{
    all_words, assert_property, random_grammar, sentences, sketch, viable_prefixes,
};

use super::inputs::{FAMILIES, any_grammar, likely_text, mutated};
use super::{Layout, Limits, Options, Prefix, Subject, expect};

const LENGTH: usize = 4;

/// The answer for `word`, from all viable prefixes and sentences.
fn enumerated(subject: &Subject, word: &str, [viable, whole]: &[BTreeSet<String>; 2]) -> Prefix {
    let length = (0..=word.len()).rfind(|&end| viable.contains(&word[..end])).unwrap_or(0);
    let prefix = &word[..length];
    let following =
        ["a", "b"].into_iter().filter(|next| viable.contains(&format!("{prefix}{next}")));
    let expected: BTreeSet<_> = following.flat_map(|next| subject.classes(next)).collect();
    Prefix {
        viable: length,
        expected: Vec::from_iter(expected),
        is_sentence: whole.contains(prefix),
    }
}

fn enumerate(grammar: &Grammar) -> [BTreeSet<String>; 2] {
    [viable_prefixes(grammar, LENGTH + 1), sentences(grammar, LENGTH)]
}

#[test]
fn short_words_agree_with_enumeration() {
    let mut rng = Rng::with_seed(1);
    let words = [all_words("ab", LENGTH), vec!["?".into(), "a?a".into()]].concat();
    for _ in 0..100 {
        assert_property(&random_grammar(&mut rng), |grammar| {
            let (mut subject, known) = (Subject::new(grammar), enumerate(grammar));
            words.iter().try_for_each(|word| {
                expect(word, subject.prefix(word)?, enumerated(&subject, word, &known))
            })
        });
    }
}

#[test]
fn words_that_straddle_two_strips_agree_with_enumeration() {
    let (mut rng, words) = (Rng::with_seed(2), all_words("ab", LENGTH));
    let options = Options::default().with_layout(Layout::Tiles64);
    for round in 0..100 {
        let padding = "x".repeat(60 + round % 5);
        assert_property(&random_grammar(&mut rng), |grammar| {
            let (mut padded, known) = (grammar.clone(), enumerate(grammar));
            let (root, first) = (padded.add_numbered("Root"), Terminal::literal(&padding));
            let body = [padded.add_terminal(first).into(), grammar.start().into()];
            padded.add_rule(root, body, None);
            padded.set_start(root);
            let mut subject = Subject::new(&padded);
            words.iter().try_for_each(|word| {
                let mut expected = enumerated(&subject, word, &known);
                expected.viable += if known[0].is_empty() { 0 } else { padding.len() };
                let found =
                    subject.try_prefix(&format!("{padding}{word}"), &options, &Limits::new());
                expect(word, found, Ok(expected))
            })
        });
    }
}

#[test]
fn texts_of_several_tiles_agree_with_earley() {
    let (mut rng, mut stopped_late) = (Rng::with_seed(3), 0);
    let random: Vec<Grammar> = (0..30).map(|_| any_grammar(&mut rng)).collect();
    for grammar in random.into_iter().chain(FAMILIES.map(sketch)) {
        let earley = Compiler::new().compile(&grammar).unwrap().with_engine(Engine::Earley);
        let text = mutated(&likely_text(&grammar, 140, &mut rng), &mut rng);
        let (mut subject, mut stream) = (Subject::new(&grammar), earley.stream());
        let found = subject.prefix(&text).unwrap();
        let viable = text.bytes().take_while(|&byte| stream.feed([byte]).is_ok()).count();
        let expected = (viable, earley.is_match(&text[..viable]));
        assert_eq!((found.viable, found.is_sentence), expected, "{text}");
        for next in ["a", "b"] {
            let longer = subject.prefix(&format!("{}{next}", &text[..viable])).unwrap();
            assert_eq!(found.expected.contains(&subject.classes(next)[0]), longer.viable > viable);
        }
        stopped_late += usize::from((64..text.len()).contains(&viable));
    }
    assert!(stopped_late >= 3, "too tame: {stopped_late}");
}

#[test]
fn a_late_fault_in_a_dense_table_is_found() {
    let mut subject = Subject::of("S -> S + S | a");
    for viable in [511, 512, 513, 2047, 2048, 2049] {
        let good = &"a+".repeat(viable)[..viable];
        let (wrong, right) = if viable % 2 == 0 { ("+", "a") } else { ("a", "+") };
        let expected =
            Prefix { viable, expected: subject.classes(right), is_sentence: right == "+" };
        assert_eq!(subject.prefix(&format!("{good}{wrong}+a+a")), Ok(expected));
    }
}

#[test]
fn covers_are_not_predicted_wherever_their_numbers_fall() {
    let (text, options) = ("a+".repeat(40) + "+a", Options::default().with_layout(Layout::Tiles64));
    // The long body moves the nodes of the covers across the end of a word of bits.
    for length in 40..70 {
        let mut subject = Subject::of(&format!("S -> S + S | a | {}", "b ".repeat(length)));
        let mut expected = subject.classes("ab");
        expected.sort_unstable();
        let found = subject.try_prefix(&text, &options, &Limits::new());
        assert_eq!(found, Ok(Prefix { viable: 80, expected, is_sentence: false }), "{length}");
    }
}
