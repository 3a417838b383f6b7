//! Worked comparisons.

use std::time::Duration;

use kasami_explore::{Explorer, Side, assert_same_language};
use kasami_grammar::{CharSet, Grammar, Terminal};
use kasami_recognize::Unit;
use kasami_testkit::sketch;

use crate::{choice_of, doubling, text, up_to};

fn difference(explorer: &Explorer, first: &Grammar, second: &Grammar) -> Option<(String, Side)> {
    let comparison = explorer.compare(first, second).unwrap();
    comparison.difference().map(|found| (text(found.witness()), found.only_in()))
}

#[test]
fn a_finite_list_runs_out() {
    let list = choice_of((1..=23).map(|count| Terminal::literal(&"a".repeat(count))));
    let found = difference(&Explorer::new(), &sketch("S -> a S | a"), &list);
    assert_eq!(found, Some(("a".repeat(24), Side::First)));
}

#[test]
fn layers_do_not_change_the_expressions() {
    let names = "I -> a | b | I a | I b | I 0 | I 1";
    let layered = sketch(&format!("E -> T | E + T ; T -> F | T * F ; F -> I | ( E ) ; {names}"));
    let flat = sketch(&format!("E -> I | E + E | E * E | ( E ) ; {names}"));
    let comparison = up_to(20).compare(&layered, &flat).unwrap();
    assert!(comparison.difference().is_none());
    assert_eq!(comparison.extent().length(), Some(20));
    assert!(!comparison.extent().covers_all());
    assert_eq!(comparison.samples(), 0);
}

#[test]
fn finite_languages_are_compared_whole() {
    for (first, second, length) in [("S -> a b | c", "S -> c | ab", 2), ("S -> S", "S -> a T", 0)] {
        let comparison = Explorer::new().compare(&sketch(first), &sketch(second)).unwrap();
        assert!(comparison.difference().is_none() && comparison.extent().covers_all());
        assert_eq!(comparison.extent().length(), Some(length));
    }
}

#[test]
fn the_empty_sentence_can_be_the_witness() {
    let hasty = Explorer::new().search_time(Duration::ZERO);
    let comparison = hasty.compare(&sketch("S -> a"), &sketch("S -> a | ")).unwrap();
    let found = comparison.difference().unwrap();
    assert!(found.witness().is_empty() && found.is_shortest());
    assert_eq!((found.only_in(), comparison.extent().length()), (Side::Second, None));
}

#[test]
fn the_unit_decides_what_is_the_same() {
    let (joined, apart) = (sketch("S -> ab"), sketch("S -> a b"));
    assert_eq!(difference(&up_to(3), &joined, &apart), None);
    let words = up_to(3).unit(Unit::Words);
    assert_eq!(difference(&words, &joined, &apart), Some(("ab".into(), Side::First)));

    let from_a = |high| choice_of([Terminal::Set(CharSet::from_ranges([('a', high)]))]);
    let (narrow, wide) = (from_a('ÿ'), from_a('€'));
    assert_eq!(difference(&up_to(1), &narrow, &wide), Some(("Ā".into(), Side::Second)));
    assert_eq!(difference(&up_to(1).unit(Unit::Bytes), &narrow, &wide), None);

    let [any_case, lower] = [Terminal::Caseless("if".into()), Terminal::literal("if")];
    let found = difference(&words, &choice_of([any_case]), &choice_of([lower]));
    assert_eq!(found, Some(("If".into(), Side::First)));
}

#[test]
fn samples_go_past_the_bound_and_are_reported_apart() {
    let (any, few) = (sketch("S -> a S | b S | "), sketch("S -> L L L L L L L L ; L -> a | b | "));
    assert_eq!(difference(&up_to(4), &any, &few), None);
    let comparison = up_to(4).samples(50).compare(&any, &few).unwrap();
    let found = comparison.difference().unwrap();
    assert!(found.witness().len() > 8 && !found.is_shortest());
    assert_eq!((found.only_in(), comparison.extent().length()), (Side::First, Some(4)));

    let comparison = up_to(4).samples(10).compare(&any, &any).unwrap();
    assert!(comparison.difference().is_none());
    assert!(comparison.samples() >= 20 && comparison.longest_sample() > 100);
}

#[test]
fn samples_include_a_rule_that_chance_would_miss() {
    let plain = "S -> T ; T -> a T | b T | ";
    let extra = sketch(&format!("{plain} ; S -> one_long_keyword"));
    let found = difference(&up_to(3).samples(1), &sketch(plain), &extra);
    assert_eq!(found, Some(("one_long_keyword".into(), Side::Second)));
}

#[test]
fn a_long_witness_needs_no_stack() {
    let found = difference(&Explorer::new(), &sketch(&doubling(15)), &sketch("S -> S"));
    assert_eq!(found, Some(("a".repeat(1 << 15), Side::First)));
}

#[test]
fn the_assertion_names_the_witness() {
    assert_same_language(&sketch("S -> S a | a"), &sketch("S -> a S | a"), 10);
    let check = || assert_same_language(&sketch("S -> S a | a"), &sketch("S -> a | a a"), 10);
    let panic = std::panic::catch_unwind(check).unwrap_err();
    let expected = "the languages differ: only the first grammar has \"aaa\"";
    assert_eq!(panic.downcast_ref::<String>().unwrap(), expected);
}
