//! The analyses behind `kasami check`, against enumeration and by example.

use fastrand::Rng;
use kasami_grammar::analysis::{self, Shortest};
use kasami_grammar::{Grammar, Terminal};
use kasami_testkit::{chain, random_grammar, sentences, sketch, sketch_of};

fn characters(terminal: &Terminal) -> u64 {
    terminal.char_sets().len() as u64
}

#[test]
fn the_shortest_sentence_is_the_first_that_enumeration_finds() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..500 {
        let grammar = random_grammar(&mut rng);
        let listed = sentences(&grammar, 5);
        let word = Shortest::new(&grammar, characters).word(grammar.start(), 5).map(|word| {
            let sets = word.into_iter().flat_map(|id| grammar.terminal(id).char_sets());
            sets.map(|set| set.ranges()[0].0).collect::<String>()
        });
        let least = listed.iter().map(String::len).min();
        assert_eq!(word.as_ref().map(String::len), least, "{}", sketch_of(&grammar));
        assert!(word.is_none_or(|word| listed.contains(&word)), "{}", sketch_of(&grammar));
    }
}

#[test]
fn huge_derivations_are_measured_and_not_walked() {
    let answer = |grammar: &Grammar| {
        let shortest = Shortest::new(grammar, characters);
        (shortest.length(grammar.start()), shortest.word(grammar.start(), 100))
    };
    assert_eq!(answer(&sketch(&chain(40, "@ @", "a"))), (Some(1 << 40), None));
    assert_eq!(answer(&sketch(&chain(70, "@ @", "a"))), (Some(u64::MAX), None));
    assert_eq!(answer(&sketch(&chain(70, "@ @", ""))), (Some(0), Some(Vec::new())));
}

#[test]
fn only_a_useful_cycle_that_grows_makes_a_language_infinite() {
    for (text, finite) in [
        ("S -> a S | b", false),
        ("S -> S S | a", false),
        ("S -> A | a ; A -> N S ; N -> n | ", false),
        ("S -> a S", true),
        ("S -> S S | ", true),
        ("S -> A | a ; A -> S", true),
        ("S -> N S N | a ; N -> N N | n Dead | ", true),
        ("S -> a | A Dead ; A -> a A | a", true),
        ("S -> A A ; A -> a | b", true),
    ] {
        assert_eq!(analysis::is_finite(&sketch(text)), finite, "{text}");
    }
}

#[test]
fn linearity() {
    for (text, expected) in [
        ("S -> a b | ", [true, true, true]),
        ("S -> a b S | S | a", [true, true, false]),
        ("S -> S a | a", [true, false, true]),
        ("S -> a S | S a | a", [true, false, false]),
        ("S -> S S | a", [false, false, false]),
    ] {
        let tests = [analysis::is_linear, analysis::is_right_linear, analysis::is_left_linear];
        assert_eq!(tests.map(|test| test(&sketch(text))), expected, "{text}");
    }
}

#[test]
fn cycles_and_left_recursion_are_seen_past_nullable_symbols() {
    let grammar = sketch("S -> N A N | Nil ; A -> S ; B -> N B b ; C -> c C ; N -> ");
    let names = |set: Vec<bool>| -> Vec<_> {
        grammar.nonterminals().filter(|id| set[id.index()]).map(|id| grammar.name(id)).collect()
    };
    assert_eq!(names(analysis::left_recursive(&grammar)), ["S", "A", "B"]);
    assert_eq!(names(analysis::undefined(&grammar)), ["Nil"]);
    assert_eq!(analysis::unit_cycles(&grammar), [["S", "A"].map(|n| grammar.find(n).unwrap())]);
}
