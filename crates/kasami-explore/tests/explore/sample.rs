//! Lists, random sentences, covers and near misses.

use std::collections::BTreeMap;

use kasami_compile::Compiler;
use kasami_explore::Explorer;
use kasami_grammar::{CharSet, Terminal};
use kasami_recognize::Unit;
use kasami_testkit::{count_trees, sentences, sketch};

use crate::{choice_of, doubling, listed, text, up_to};

const DRAWS_PER_TREE: f64 = 400.0;

/// Draws often enough to see each sentence in proportion to its weight, within five deviations.
#[track_caller]
fn assert_weights(rules: &str, length: usize, weights: &BTreeMap<String, f64>) {
    let mut sampler = Explorer::new().sampler(&sketch(rules)).unwrap();
    let mut seen = BTreeMap::new();
    for _ in 0..(weights.values().sum::<f64>() * DRAWS_PER_TREE) as usize {
        *seen.entry(text(&sampler.sample(length).unwrap().unwrap())).or_insert(0.0) += 1.0;
    }
    assert!(seen.keys().eq(weights.keys()), "{rules}: {seen:?}");
    for (sentence, weight) in weights {
        let expected = weight * DRAWS_PER_TREE;
        assert!((seen[sentence] - expected).abs() < 5.0 * expected.sqrt(), "{rules}: {seen:?}");
    }
}

#[test]
fn each_tree_is_equally_likely() {
    for (rules, length) in [
        ("S -> ( S ) S | ", 8),
        ("E -> E + E | ( E ) | a", 7),
        ("S -> N a S | b S | ; N -> | M M ; M -> | c", 3),
        ("S -> ab S | a S | b | b", 4),
    ] {
        let grammar = sketch(rules);
        let all = sentences(&grammar, length).into_iter().filter(|text| text.len() == length);
        let weights = all.map(|text| (text.clone(), count_trees(&grammar, &text).parse().unwrap()));
        assert_weights(rules, length, &weights.collect());
    }
}

#[test]
fn the_rules_of_a_cycle_count_as_one() {
    let weights = [("l", 1.0), ("m", 1.0), ("n", 2.0)].map(|(text, n)| (text.to_owned(), n));
    assert_weights("A -> B | m | n ; B -> A | n | l", 1, &weights.into());
}

#[test]
fn a_seed_fixes_the_sentences() {
    let grammar = sketch("S -> ( S ) S | ");
    let draw = |seed| Explorer::new().seed(seed).sampler(&grammar).unwrap().sample(60).unwrap();
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn long_sentences_have_the_exact_length() {
    let mut sampler = Explorer::new().sampler(&sketch("S -> ( S ) S | ")).unwrap();
    for length in [3_000, 5_002, 100_000] {
        let sentence = sampler.sample(length).unwrap().unwrap();
        let depths = sentence.as_bytes().iter().scan(0i32, |depth, &byte| {
            *depth += if byte == b'(' { 1 } else { -1 };
            Some(*depth)
        });
        let depths: Vec<i32> = depths.collect();
        assert_eq!(
            (depths.len(), depths.iter().min(), depths.last()),
            (length, Some(&0), Some(&0))
        );
        // A uniform sentence is about as deep as the root of its length.
        let depth = f64::from(*depths.iter().max().unwrap()) / (length as f64).sqrt();
        assert!((0.3..4.0).contains(&depth), "{depth}");
        assert_eq!(sampler.sample(length + 1), Ok(None));
        assert_eq!(sampler.next_length(length + 1), Ok(Some(length + 2)));
    }
}

#[test]
fn lengths_with_a_long_period_or_a_late_start_are_exact() {
    let (short, long) = ("b".repeat(7), "c".repeat(300));
    let rules = format!("S -> B | A0 C ; B -> {short} B | ; C -> {long} C | ; {}", doubling(10));
    let mut sampler = Explorer::new().sampler(&sketch(&rules)).unwrap();
    for length in 40_010..40_030 {
        let expected = match (length % 7, (length - 1024) % 300) {
            (0, _) => Some("b".repeat(length)),
            (_, 0) => Some("a".repeat(1024) + &"c".repeat(length - 1024)),
            _ => None,
        };
        assert_eq!(sampler.sample(length).unwrap().as_ref().map(text), expected, "{length}");
    }
}

#[test]
fn a_rare_length_is_not_lost_beside_a_common_one() {
    let grammar = sketch("S -> E | x O ; E -> L L E | ; L -> a | b | c | d ; O -> x x O | ");
    let sentence = Explorer::new().sampler(&grammar).unwrap().sample(2_001).unwrap().unwrap();
    assert_eq!(sentence.text(), "x".repeat(2_001));
}

#[test]
fn a_finite_language_ends() {
    let grammar = sketch("S -> a | b c | S ; T -> t T | t");
    assert_eq!(listed(&Explorer::new(), &grammar), ["a", "bc"]);
    assert_eq!(Explorer::new().sampler(&grammar).unwrap().next_length(3), Ok(None));

    let empty = sketch("S -> a S");
    assert!(listed(&Explorer::new(), &empty).is_empty());
    assert_eq!(Explorer::new().sampler(&empty).unwrap().next_length(0), Ok(None));
    assert_eq!(Explorer::new().cover(&empty), Ok(Vec::new()));
}

#[test]
fn an_ambiguous_endless_language_is_listed_lazily() {
    let sentences = Explorer::new().sentences(&sketch("S -> S S S | w")).unwrap();
    let first: Vec<String> = sentences.take(3).map(|sentence| text(&sentence.unwrap())).collect();
    assert_eq!(first, ["w", "www", "wwwww"]);
}

#[test]
fn words_are_whole_and_each_spelling_comes_once() {
    let words = up_to(2).unit(Unit::Words);
    assert_eq!(listed(&words, &sketch("S -> if S | x")), ["x", "if x"]);
    let grammar = choice_of([Terminal::Caseless("go".into()), Terminal::literal("Go")]);
    assert_eq!(listed(&words, &grammar), ["Go", "go", "gO", "GO"]);
}

#[test]
fn bytes_stop_at_255() {
    let grammar = choice_of([Terminal::Set(CharSet::from_ranges([('þ', '€')]))]);
    let sentences = Explorer::new().unit(Unit::Bytes).sentences(&grammar).unwrap();
    let bytes: Vec<Vec<u8>> = sentences.map(|found| found.unwrap().as_bytes().to_vec()).collect();
    assert_eq!(bytes, [[0xfe], [0xff]]);
}

#[test]
fn a_cover_is_small() {
    let grammar = sketch("E -> T | E + T ; T -> F | T * F ; F -> a | b | ( E )");
    let cover = Explorer::new().cover(&grammar).unwrap();
    let all: String = cover.iter().map(text).collect();
    assert!(cover.len() <= 3 && "ab+*()".chars().all(|c| all.contains(c)), "{cover:?}");
}

#[test]
fn a_near_miss_is_rejected_and_close() {
    for unit in [Unit::Text, Unit::Words, Unit::Bytes] {
        // Any edit of the second is a sentence, unless it brings in something new.
        for grammar in ["S -> ( S ) S | é | ", "S -> a S | b S | "].map(sketch) {
            let explorer = up_to(5).unit(unit);
            let recognizer = Compiler::new().unit(unit).compile(&grammar).unwrap();
            let mut misses = explorer.near_misses(&grammar).unwrap();
            for sentence in explorer.sentences(&grammar).unwrap().take(12).map(Result::unwrap) {
                let miss = misses.of(&sentence).unwrap().unwrap();
                assert!(recognizer.is_match(&sentence) && !recognizer.is_match(&miss), "{miss:?}");
                assert!(miss.len().abs_diff(sentence.len()) <= 1);
            }
        }
    }
}

#[test]
fn a_language_of_everything_has_no_near_miss() {
    let mut grammar = sketch("S -> ");
    let any = grammar.add_terminal(Terminal::Set(CharSet::default().complement()));
    grammar.add_rule(grammar.start(), [any.into(), grammar.start().into()], None);
    let sentence = Explorer::new().sampler(&grammar).unwrap().sample(3).unwrap().unwrap();
    assert_eq!(Explorer::new().near_misses(&grammar).unwrap().of(&sentence), Ok(None));
}
