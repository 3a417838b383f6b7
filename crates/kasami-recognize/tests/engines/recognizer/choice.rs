//! What `auto` chooses, and what stops it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_recognize::{Cancel, Engine, Error, Limit, Limits, Unit};
use kasami_testkit::sketch;

use super::auto;

const EQUAL_COUNT: &str = "S -> S S | a S b | b S a | a b | b a";

pub(super) fn shuffled(pairs: usize) -> String {
    let mut letters: Vec<char> = "ab".repeat(pairs).chars().collect();
    Rng::with_seed(1).shuffle(&mut letters);
    String::from_iter(letters)
}

#[test]
fn a_tame_grammar_stays_with_earley() {
    let outcome = auto("E -> E + T | T ; T -> a | ( E )").run("(a+a)+".repeat(5000) + "a");
    assert_eq!((outcome.engine(), outcome.into_result()), (Engine::Earley, Ok(())));
}

#[test]
fn dense_ambiguity_changes_to_cyk_in_mid_input() {
    let (recognizer, input) = (auto(EQUAL_COUNT), shuffled(1500));
    let mut stream = recognizer.stream();
    input.as_bytes().chunks(7).for_each(|chunk| stream.feed(chunk).unwrap());
    for outcome in [recognizer.run(&input), stream.finish()] {
        assert_eq!((outcome.engine(), outcome.into_result()), (Engine::Cyk, Ok(())));
    }
    let outcome = recognizer.run(input + "ca");
    assert_eq!(outcome.engine(), Engine::Cyk);
    assert_eq!(outcome.result().as_ref().unwrap_err().rejection().unwrap().offset(), 3000);
}

#[test]
fn short_inputs_leave_earley_only_once_it_has_lost_a_trial() {
    let [cold, tried] = [(); 2].map(|()| auto(EQUAL_COUNT));
    assert_eq!(cold.run("aaabbabaabbbbbaababa").engine(), Engine::Earley);
    assert_eq!(tried.run(shuffled(1500)).engine(), Engine::Cyk);
    assert_eq!(tried.run("aaabbabaabbbbbaababa").engine(), Engine::Cyk);
}

#[test]
fn a_wide_grammar_takes_cyk_for_short_inputs_only() {
    let words: String = (0..6000).map(|number| format!(" | w{number}")).collect();
    let grammar = sketch(&format!("S -> S W | W ; W -> w{words}"));
    let recognizer = Compiler::new().unit(Unit::Words).compile(&grammar).unwrap();
    for (length, engine) in [(10, Engine::Cyk), (1000, Engine::Earley)] {
        let outcome = recognizer.run("w17 ".repeat(length));
        assert_eq!((outcome.engine(), outcome.into_result()), (engine, Ok(())));
    }
}

#[test]
fn a_table_that_would_pass_the_memory_limit_falls_back_to_earley() {
    let grammar = format!("T -> S c R ; R -> R a b | ; {EQUAL_COUNT}");
    let input = shuffled(150) + "c" + &"ab".repeat(400_000);
    let recognizer = auto(&grammar).with_limits(Limits::new().with(Limit::Memory, 3 << 20));
    let outcome = recognizer.run(&input);
    assert_eq!(outcome.reason(), "the CYK table would pass the memory limit");
    assert_eq!((outcome.engine(), outcome.into_result()), (Engine::Earley, Ok(())));
    let forced = recognizer.with_engine(Engine::Cyk).recognize(&input);
    assert!(matches!(forced, Err(Error::Limit(error)) if error.limit() == Some(Limit::Memory)));
}

#[test]
fn cyk_gives_way_to_earley_when_it_outlasts_its_time() {
    let grammar = format!("T -> S c R ; R -> R a b | ; {EQUAL_COUNT}");
    let input = shuffled(150) + "c" + &"ab".repeat(20_000);
    let run = |seconds_a_reading| {
        let readings = AtomicU64::new(0);
        let clock =
            move || Duration::from_secs(readings.fetch_add(seconds_a_reading, Ordering::Relaxed));
        let limits = Limits::new().with(Limit::Time, u64::MAX).with_clock(clock);
        let outcome = auto(&grammar).with_limits(limits).run(&input);
        assert_eq!(outcome.result(), &Ok(()));
        (outcome.engine(), outcome.reason().to_owned())
    };
    assert_eq!(run(0), (Engine::Cyk, "at its pace, Earley would have taken longer".to_owned()));
    assert_eq!(
        run(1 << 30),
        (Engine::Earley, "CYK took longer than Earley promised to".to_owned())
    );
}

#[test]
fn long_words_do_not_make_a_short_input_long() {
    let words: String = (0..6000).map(|number| format!(" | longword{number}")).collect();
    let grammar = sketch(&format!("S -> S W | W ; W -> w{words}"));
    let recognizer = Compiler::new().unit(Unit::Words).compile(&grammar).unwrap();
    assert_eq!(recognizer.run("longword17 ".repeat(60)).engine(), Engine::Cyk);
}

#[test]
fn a_cancelled_call_has_no_answer_and_spoils_no_later_one() {
    let (cancel, input) = (Cancel::new(), shuffled(2500));
    cancel.cancel();
    for engine in [Engine::Auto, Engine::Cyk, Engine::Earley] {
        let recognizer = auto(EQUAL_COUNT).with_engine(engine);
        let stopped = recognizer.clone().with_limits(Limits::new().with_cancel(cancel.clone()));
        assert!(
            matches!(stopped.recognize(&input), Err(Error::Limit(error)) if error.is_cancelled())
        );
        assert!(!stopped.is_match(&input));
        assert!(recognizer.is_match("abba"));
    }
}
