//! Seeded grammars against plain enumeration.

use std::collections::HashMap;

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_explore::{Explorer, Proof};
use kasami_grammar::{Grammar, analysis};
use kasami_limits::Limits;
use kasami_normalize::{Form, Method, normalize};
use kasami_testkit::{arbitrary_grammar, assert_property, random_grammar, sketch, sketch_of};

use crate::oracle::{check_ambiguity, check_compare, check_sentences};
use crate::up_to;

fn grammars(count: usize) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(8);
    let kinds = [random_grammar, arbitrary_grammar, sparse_grammar];
    kinds.into_iter().cycle().take(count).map(move |draw| draw(&mut rng))
}

/// The other kinds are mostly ambiguous at once. These are deterministic, or ambiguous late.
fn sparse_grammar(rng: &mut Rng) -> Grammar {
    let symbols = ["a", "b", "c", "a", "b", "ab", "S", "A", "B", "A", "B"];
    let rules = ["S", "A", "B"].map(|head| {
        let body = |_| {
            let length = [0, 1, 2, 2, 3, 3, 3, 4][rng.usize(..8)];
            Vec::from_iter((0..length).map(|_| symbols[rng.usize(..symbols.len())])).join(" ")
        };
        format!("{head} -> {}", Vec::from_iter((0..2).map(body)).join(" | "))
    });
    sketch(&rules.join(" ; "))
}

fn without_rule(grammar: &Grammar, dropped: usize) -> Grammar {
    let mut less = grammar.without_rules();
    for (_, rule) in grammar.rules().iter().enumerate().filter(|&(index, _)| index != dropped) {
        less.add_rule(rule.head(), rule.body().iter().copied(), None);
    }
    less
}

#[test]
fn lists_and_samples_are_the_enumerated_sentences() {
    grammars(600).for_each(|grammar| assert_property(&grammar, |g| check_sentences(g, 5)));
}

#[test]
fn a_grammar_less_a_rule_differs_where_enumeration_says() {
    for (index, grammar) in grammars(600).enumerate() {
        assert_property(&grammar, |whole| {
            let less = without_rule(whole, index % whole.rules().len().max(1));
            let [first, second] = if index % 2 == 0 { [whole, &less] } else { [&less, whole] };
            check_compare(first, second, 5)
        });
    }
}

#[test]
fn unrelated_grammars_differ_where_enumeration_says() {
    for (first, second) in grammars(200).zip(grammars(201).skip(1)) {
        assert_property(&first, |first| check_compare(first, &second, 4));
    }
}

#[test]
fn a_normal_form_is_never_different() {
    for (grammar, form) in grammars(120).zip([Form::Cnf, Form::Gnf].into_iter().cycle()) {
        let normal = normalize(&grammar, form, Method::Compact, &Limits::new()).unwrap();
        let comparison = up_to(9).compare(&grammar, &normal).unwrap();
        assert!(comparison.difference().is_none(), "{}", sketch_of(&grammar));
    }
}

#[test]
fn the_shortest_ambiguity_is_the_one_that_enumeration_finds() {
    grammars(1200).for_each(|grammar| assert_property(&grammar, |g| check_ambiguity(g, 6)));
}

#[test]
fn a_proved_grammar_has_one_tree_for_each_longer_sample() {
    let mut proofs = HashMap::new();
    for grammar in grammars(1500) {
        let Some(proof) = up_to(0).ambiguity(&grammar).unwrap().proof() else { continue };
        *proofs.entry(proof).or_insert(0) += usize::from(!analysis::is_finite(&grammar));
        let recognizer = Compiler::new().compile(&grammar).unwrap();
        let mut sampler = Explorer::new().sampler(&grammar).unwrap();
        for sentence in (0..30).filter_map(|length| sampler.sample(length).unwrap()) {
            let count = recognizer.parse(&sentence).unwrap().count().unwrap();
            assert_eq!(count.to_u64(), Some(1), "{sentence:?} of {}", sketch_of(&grammar));
        }
    }
    assert!(proofs[&Proof::Ll1] >= 10 && proofs[&Proof::Lalr1] >= 10, "{proofs:?}");
}

#[test]
fn a_cover_uses_every_useful_rule() {
    let mut unambiguous = 0;
    for grammar in grammars(900) {
        let cover = Explorer::new().cover(&grammar).unwrap();
        let recognizer = Compiler::new().compile(&grammar).unwrap();
        let (mut used, mut saw_every_tree) = (vec![false; grammar.rules().len()], true);
        for sentence in &cover {
            let forest = recognizer.parse(sentence).unwrap();
            saw_every_tree &= forest.count().unwrap().to_u64() == Some(1);
            let tree = forest.tree().unwrap();
            let rules = tree.root().descendants().filter_map(|node| node.origin());
            rules.for_each(|rule| used[rule as usize] = true);
        }
        if saw_every_tree {
            assert_eq!(used, analysis::useful_rules(&grammar), "{}", sketch_of(&grammar));
            unambiguous += 1;
        }
    }
    assert!(unambiguous >= 200, "{unambiguous}");
}
