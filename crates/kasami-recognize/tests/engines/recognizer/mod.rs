//! The recognizer as its users see it, whatever the engine.

mod agreement;
mod choice;
mod dfa;
mod rejections;
mod streams;

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_recognize::{Engine, Recognizer, Unit};
use kasami_testkit::{arbitrary_grammar, assert_property, random_grammar, sketch};

fn auto(text: &str) -> Recognizer {
    Compiler::new().compile(&sketch(text)).unwrap()
}

fn on_each_engine(grammar: &Grammar, unit: Unit) -> [Recognizer; 3] {
    let recognizer = Compiler::new().unit(unit).compile(grammar).unwrap();
    [Engine::Auto, Engine::Cyk, Engine::Earley].map(|engine| recognizer.clone().with_engine(engine))
}

#[test]
fn all_ways_agree_on_random_grammars() {
    let rng = &mut Rng::with_seed(5);
    for seed in 0..400 {
        let grammar = if seed % 2 == 0 { random_grammar(rng) } else { arbitrary_grammar(rng) };
        assert_property(&grammar, |grammar| agreement::check(grammar, seed, 16));
    }
}

#[test]
fn threads_share_a_recognizer() {
    let recognizer = auto("S -> ( S ) S | ");
    std::thread::scope(|scope| {
        for depth in 1..5 {
            let recognizer = &recognizer;
            scope.spawn(move || {
                for closed in 0..200 {
                    let input = "(".repeat(depth) + &")".repeat(closed % 6);
                    assert_eq!(recognizer.is_match(input), closed % 6 == depth);
                }
            });
        }
    });
}

#[test]
fn each_compiled_start_can_be_chosen() {
    let grammar = sketch("S -> A B ; A -> a ; B -> b");
    let starts = ["A", "S"].map(|name| grammar.find(name).unwrap());
    let first = Compiler::new().starts(starts).compile(&grammar).unwrap();
    let second = first.clone().with_start("S").unwrap();
    assert_eq!(["a", "ab"].map(|input| first.is_match(input)), [true, false]);
    assert_eq!(["a", "ab"].map(|input| second.is_match(input)), [false, true]);
    assert!(first.with_start("B").is_none());
}

#[test]
fn only_terminals_in_use_can_match() {
    let recognizer = auto("S -> a ; T -> b");
    assert_eq!(['a', 'b', 'c'].map(|c| recognizer.can_match(c)), [true, false, false]);
}
