//! How counted work and memory grow with the input and the grammar.

use fastrand::Rng;
use kasami_recognize::Limit;

use super::{JSON, Subject};

/// The work of accepting `text` with a cold cache.
fn work(mut subject: Subject, text: &str) -> u64 {
    assert_eq!(subject.recognize(text), Ok(()));
    subject.machine.work()
}

/// A sentence: `middle` between equal numbers of the other two.
fn nest([before, middle, after]: [&str; 3], depth: usize) -> String {
    before.repeat(depth) + middle + &after.repeat(depth)
}

#[test]
fn recursion_of_any_depth_takes_the_same_misses() {
    let cases = [
        ("S -> a S | a", ["a", "a", ""]),
        ("S -> R a b ; R -> a R | a", ["a", "aab", ""]),
        ("A -> a B | a ; B -> b C | b ; C -> D ; D -> A", ["ab", "a", ""]),
        ("A -> a A | a B | a ; B -> a A | a B", ["a", "a", ""]),
        ("S -> a S N | a ; N -> N N |", ["a", "a", ""]),
        ("S -> L ; L -> i O ; O -> , L |", ["i,", "i", ""]),
        ("P -> { P } | o", ["{", "o", "}"]),
        ("S -> S S | a", ["a", "a", ""]),
        ("S -> S S | ( S ) | ( )", ["(()", "()", "())"]),
        ("E -> E + E | E * E | ( E ) | a", ["a+a*(", "a", ")+a"]),
        ("E -> E + T | T ; T -> T * F | F ; F -> ( E ) | a", ["a+a*(", "a", ")+a"]),
        (JSON, ["__[_1_,__{_'x'_:", "_1", "__}_]_"]),
    ];
    for (grammar, parts) in cases {
        let [short, long] =
            [20_000, 60_000].map(|depth| work(Subject::of(grammar), &nest(parts, depth)));
        assert_eq!(short, long, "{grammar}");
    }
}

#[test]
fn work_is_linear_where_sets_do_not_repeat_or_the_cache_is_off() {
    let cases = [
        ("P -> { P } | o", ["{", "o", "}"]),
        ("S -> a S | a S b | c", ["a", "c", ""]),
        // One reading pops frames while the other holds on to them all.
        ("S -> A | B ; A -> a A b | c ; B -> a B d | c L ; L -> L b |", ["a", "c", "b"]),
        ("S -> a S b | c | c L e ; L -> b L |", ["a", "c", "b"]),
        (JSON, ["[{'x':", "1", "}]"]),
        // Any open level can take the tail.
        ("S -> i S O | x ; O -> e S |", ["i", "x", "ex"]),
        ("S -> i S | i S e S | x", ["i", "x", "ex"]),
        ("E -> P A Q ; P -> x | - E ; A -> + E | ; Q -> = E | h |", ["x+-x=", "x", "h"]),
    ];
    for (grammar, parts) in cases {
        for cache in [0, 1 << 26] {
            let subject = || Subject::of(grammar).with(Limit::Cache, cache);
            let [short, long] = [1_000, 16_000].map(|depth| work(subject(), &nest(parts, depth)));
            assert!(long < 24 * short, "{grammar}: {short} then {long}");
        }
    }
}

#[test]
fn the_first_round_of_a_repetition_has_the_context_of_the_others() {
    let mut subject = Subject::of("V -> [ V M ] | x ; M -> M , V |");
    assert_eq!(subject.recognize("[x,[x,[x]]]"), Ok(()));
    assert_eq!(subject.recognize("[[["), Err(3));
    subject.begin();
    subject.feed("[[[x]]]");
    assert_eq!((subject.machine.is_sentence(), subject.machine.work()), (true, 0));
}

#[test]
fn a_million_brackets_take_a_word_each() {
    let mut subject = Subject::of("P -> { P } | o");
    subject.begin();
    let [half, whole] = [(); 2].map(|()| {
        subject.feed(&"{".repeat(500_000));
        subject.machine.memory()
    });
    assert_eq!(whole - half, 4 * 500_000);
    assert!(whole < 4_200_000);
    subject.feed(&format!("o{}", "}".repeat(1_000_000)));
    assert_eq!(subject.outlook(), (vec![], true));
}

#[test]
fn a_full_cache_is_rebuilt() {
    // The last 20 letters make the state, so states hardly repeat.
    let grammar = format!("S -> a S | b S | a {} ; X -> a | b", "X ".repeat(19));
    let mut subject = Subject::of(&grammar).with(Limit::Cache, 50_000);
    let mut rng = Rng::with_seed(1);
    subject.begin();
    for _ in 0..200 {
        let text: String = (0..50).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
        subject.feed(&text);
        assert_eq!(subject.outlook().1, text.as_bytes()[30] == b'a');
        assert!(subject.machine.memory() < 52_000);
    }
}

#[test]
fn deep_and_wide_grammars_need_no_deep_stack() {
    let levels = 20_000;
    let level = |at| format!("E{at} -> E{at} o{at}. E{0} | E{0} ; ", at + 1);
    let grammar = (0..levels).map(level).collect::<String>() + &format!("E{levels} -> n | ( E0 )");
    let mut subject = Subject::of(&grammar);
    assert_eq!(subject.recognize("no7.(no19999.n)"), Ok(()));
    assert_eq!(subject.recognize("no7."), Err(4));
}
