//! Large inputs, large trees and the limits.

use kasami_recognize::{Cancel, Limit, Limits, Visit};
use kasami_testkit::chain;

use super::Subject;

/// `A0 -> A1 A1 ; A1 -> A2 A2` and so on, down to `last`.
fn doubling(levels: usize, last: &str) -> Subject {
    Subject::of(&chain(levels, "@ @", last))
}

#[test]
fn right_recursion_takes_linear_memory() {
    let cases = [
        ("L -> i , L | i", "i,", "i"),
        ("S -> R d e ; R -> d R |", "d", "e"),
        ("S -> R a b ; R -> a R | a", "a", "b"),
        ("A -> a B | ; B -> C ; C -> N A ; N ->", "a", ""),
    ];
    for (grammar, item, end) in cases {
        for subject in [Subject::of(grammar), Subject::of(grammar).without_lookahead()] {
            let [half, full] = [50_000, 100_000].map(|count| item.repeat(count) + end);
            let (half, full) = (subject.parse(&half), subject.parse(&full));
            assert!(full.memory() * 10 < half.memory() * 22, "{grammar}");
            assert_eq!(full.count().unwrap().to_u64(), Some(1), "{grammar}");
            assert!(full.tree().unwrap().root().descendants().len() > 200_000, "{grammar}");
        }
    }
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    const DEPTH: usize = 500_000;
    let subject = Subject::of("P -> { P } | o");
    let text = format!("{}o{}", "{".repeat(DEPTH), "}".repeat(DEPTH));
    let forest = subject.parse(&text);
    assert_eq!(forest.count().unwrap().to_u64(), Some(1));
    let tree = forest.tree().unwrap().clone();
    let left = tree.root().walk().filter(|visit| matches!(visit, Visit::Leave(_)));
    assert_eq!(left.count(), 3 * DEPTH + 2);
    assert_eq!(format!("{tree:?}").matches("P(").count(), DEPTH + 1);
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    let subject = Subject::of(&chain(100_000, "@", "A0 | a |"));
    for text in ["", "a"] {
        assert_eq!(subject.count(text), "infinite");
        let tree = subject.parse(text).tree().unwrap();
        assert_eq!(tree.root().descendants().len(), 100_001 + text.len());
    }
}

#[test]
fn an_exponential_tree_is_counted_but_not_built() {
    let subject = doubling(70, "");
    assert_eq!(subject.count(""), "1");
    let forest = subject.parse("");
    let mut trees = forest.trees();
    assert_eq!(trees.next().unwrap().unwrap_err().limit(), Some(Limit::Memory));
    assert!(trees.next().is_none());
}

#[test]
fn a_doubly_exponential_count_reaches_the_memory_limit() {
    assert_eq!(doubling(6, "| ").count(""), (1u128 << 64).to_string());
    let subject = doubling(70, "| ").with(Limit::Memory, 64 << 20);
    assert_eq!(subject.parse("").count().unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn a_forest_stops_at_the_memory_limit_and_when_cancelled() {
    let text = "a".repeat(300);
    let subject = Subject::of("S -> S S | a").with(Limit::Memory, 1 << 20);
    assert_eq!(subject.try_parse(&text).unwrap_err().limit(), Some(Limit::Memory));

    let cancel = Cancel::new();
    cancel.cancel();
    let subject = Subject { limits: Limits::new().with_cancel(cancel), ..subject };
    assert!(subject.try_parse(&text).unwrap_err().is_cancelled());
}
