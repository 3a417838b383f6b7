//! Worked ambiguities and proofs.

use std::time::Duration;

use kasami_explore::{Explorer, Proof};
use kasami_grammar::{CharSet, Grammar, Terminal};
use kasami_recognize::Unit;
use kasami_testkit::sketch;

use crate::{choice_of, text, up_to};

fn witness(explorer: &Explorer, grammar: &Grammar) -> Option<String> {
    explorer.ambiguity(grammar).unwrap().ambiguity().map(|found| text(found.witness()))
}

#[test]
fn witnesses_are_shortest() {
    for (rules, expected) in [
        ("E -> E + E | a", "a+a+a"),
        ("S -> i S | i S e S | x", "iixex"),
        ("S -> X C | A Y ; X -> a X b | ; Y -> b Y c | ; A -> a A | ; C -> c C | ", ""),
        (
            "S -> X C | A Y ; X -> a X b | a b ; Y -> b Y c | b c ; A -> a A | a ; C -> c C | c",
            "abc",
        ),
        // A rule twice, a cycle, and two ways to vanish.
        ("S -> x A ; A -> a | a", "xa"),
        ("S -> x | ( A ) ; A -> B | m ; B -> A", "(m)"),
        ("S -> x | ( A ) ; A -> B | C ; B -> ; C -> ", "()"),
        // The cycle is seen first, and is not the shortest.
        ("S -> x x x A | T T ; A -> A | a ; T -> t | ", "t"),
        // Terminals that differ and spell the same.
        ("S -> ab c | a bc", "abc"),
    ] {
        assert_eq!(witness(&Explorer::new(), &sketch(rules)).as_deref(), Some(expected), "{rules}");
    }
}

#[test]
fn each_kind_of_proof_is_named() {
    for (rules, proof) in [
        ("S -> ( S ) S | ", Some(Proof::Ll1)),
        ("S -> S", Some(Proof::Ll1)),
        ("S -> a | U ; U -> U U | U ; V -> v | v", Some(Proof::Ll1)),
        ("E -> T | E + T ; T -> F | T * F ; F -> a | ( E )", Some(Proof::Lalr1)),
        ("S -> L = R | R ; L -> * R | x ; R -> L", Some(Proof::Lalr1)),
        ("S -> if | in", Some(Proof::Lalr1)),
        ("S -> a E c | a F d | b F c | b E d ; E -> e ; F -> e", Some(Proof::Lr1)),
        ("S -> a S a | b S b | ", None),
        ("S -> A xy | B xz ; A -> a ; B -> a", None),
    ] {
        let report = up_to(12).ambiguity(&sketch(rules)).unwrap();
        assert_eq!((report.proof(), report.ambiguity().is_some()), (proof, false), "{rules}");
        assert_eq!(report.extent().length(), Some(12));
    }
}

#[test]
fn terminals_overlap_as_the_unit_says() {
    let words = Explorer::new().unit(Unit::Words);
    assert_eq!(words.ambiguity(&sketch("S -> ab c | a bc")).unwrap().proof(), Some(Proof::Ll1));
    let caseless = choice_of([Terminal::Caseless("if".into()), Terminal::literal("IF")]);
    assert_eq!(witness(&words, &caseless).as_deref(), Some("IF"));

    let set = |low, high| Terminal::Set(CharSet::from_ranges([(low, high), ('Ā', '€')]));
    let sets = choice_of([set('a', 'z'), set('0', '9')]);
    assert_eq!(witness(&Explorer::new(), &sets).as_deref(), Some("Ā"));
    let bytes = Explorer::new().unit(Unit::Bytes);
    assert_eq!(bytes.ambiguity(&sets).unwrap().proof(), Some(Proof::Ll1));
}

#[test]
fn the_trees_and_their_parting_are_given() {
    let grammar = sketch("P -> < S > ; S -> i S | i S e S | x");
    let report = Explorer::new().ambiguity(&grammar).unwrap();
    let found = report.ambiguity().unwrap();
    assert_eq!((found.rules().map(|rule| rule.index()), found.span()), ([1, 2], 1..6));
    assert_eq!(found.count().to_u64(), Some(2));
    assert_eq!(
        found.trees().unwrap().map(|tree| format!("{tree:?}")),
        [
            r#"P("<" S("i" S("i" S("x") "e" S("x"))) ">")"#,
            r#"P("<" S("i" S("i" S("x")) "e" S("x")) ">")"#
        ]
    );
}

#[test]
fn trees_that_look_alike_part_at_the_rule_around_the_operator() {
    let mut grammar = sketch("S -> < T > ; T -> H H ; H -> a | ");
    grammar.mark_helper(grammar.find("H").unwrap());
    let report = Explorer::new().ambiguity(&grammar).unwrap();
    let found = report.ambiguity().unwrap();
    assert_eq!((found.rules().map(|rule| rule.index()), found.span()), ([1, 1], 1..2));
}

#[test]
fn a_part_is_found_where_whole_sentences_are_out_of_reach() {
    let context = "x".repeat(200);
    let rules = format!("S -> P | {context} E ; P -> a P a | b P b | c P c | ; E -> E + E | e");
    let explorer = up_to(300).search_time(Duration::ZERO);
    let report = explorer.ambiguity(&sketch(&rules)).unwrap();
    let found = report.ambiguity().unwrap();
    assert_eq!(text(found.witness()), context + "e+e+e");
    assert!(!found.is_shortest() && report.extent().stopped().is_none());
    assert!(report.extent().length() < Some(200));
}

#[test]
fn nothing_is_claimed_past_the_bound() {
    for rules in ["E -> E + E | a", "S -> a | b b b b b C ; C -> C | "] {
        let report = up_to(4).ambiguity(&sketch(rules)).unwrap();
        assert!(report.ambiguity().is_none() && report.proof().is_none());
        assert_eq!((report.extent().length(), report.extent().covers_all()), (Some(4), false));
    }
}
