//! The benchmarks rely on answers that are known by construction. These tests check them.

use kasami::notation::read;
use kasami::{Engine, Error, Unit, analysis};
use kasami_benches::{Flat, Workload, large_grammar, uris};

fn own_workloads(seed: u64) -> impl Iterator<Item = Workload> {
    Workload::names().filter_map(move |name| Workload::load(name, seed, None).unwrap())
}

#[test]
fn sentences_are_accepted_and_near_misses_rejected() {
    for workload in (1..=3).flat_map(own_workloads) {
        for (engine, size) in [Engine::Cyk, Engine::Earley].map(|e| [(e, 4), (e, 13)]).concat() {
            let recognizer = workload.recognizer().unwrap().with_engine(engine);
            let sentence = workload.sentence(size);
            assert_eq!(recognizer.recognize(&sentence), Ok(()), "{}: {sentence}", workload.name());
            if let Some(text) = workload.near_miss(size) {
                let rejected = matches!(recognizer.recognize(&text), Err(Error::Rejected(_)));
                assert!(rejected, "{}: {text}", workload.name());
            }
        }
    }
}

#[test]
fn an_input_has_its_size_and_depends_only_on_the_seed() {
    for (first, second) in own_workloads(7).zip(own_workloads(7)) {
        let sentence = first.sentence(50_000);
        assert!((49_990..60_000).contains(&sentence.len()), "{}", first.name());
        assert!(sentence == second.sentence(50_000), "{}", first.name());
    }
    let json = |seed| Workload::load("json", seed, None).unwrap().unwrap().sentence(100);
    assert_ne!(json(1), json(2));
}

#[test]
fn the_large_grammar_has_no_useless_rule() {
    let text = large_grammar(1, 300);
    assert!((29_000..33_000).contains(&text.len()), "{}", text.len());
    assert_eq!(analysis::useful_rules(&read(&text).unwrap()), [true; 300]);
}

#[test]
fn the_invalid_uris_are_counted() {
    let uris = uris(1, 1_000);
    let spoiled = uris.text.lines().filter(|line| line.contains([' ', '<', '|', 'é'])).count();
    assert!(spoiled > 0);
    assert_eq!(uris.valid + spoiled, 1_000);
}

#[test]
fn flat_rules_spell_out_sets() {
    let flat = Flat::new(&read(r#"S -> "a" S [a-b] | [a-b]"#).unwrap(), Unit::default()).unwrap();
    assert_eq!(flat.tokens(b"ab?").unwrap(), [1, 2, 0]);
    assert_eq!(flat.rules(), "3 6 3\n3 1 3 5\n3 1\n3 2\n5 1\n5 2\n");
}
