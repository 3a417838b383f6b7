//! A search that is stopped still tells how far it came.

use std::time::Duration;

use kasami_explore::{Explorer, Extent};
use kasami_limits::{Cancel, Limit, LimitError, Limits};
use kasami_testkit::{chain, sketch};

use crate::{doubling, up_to};

const PALINDROMES: &str = "S -> a S a | b S b | c S c | ";

/// How far each of the two searches comes on a language whose diagrams grow exponentially.
fn extents(explorer: impl Fn() -> Explorer) -> [Extent; 2] {
    let grammar = sketch(PALINDROMES);
    let comparison = explorer().compare(&grammar, &grammar).unwrap();
    [comparison.extent().clone(), explorer().ambiguity(&grammar).unwrap().extent().clone()]
}

#[test]
fn a_cancelled_search_keeps_the_lengths_that_it_reported() {
    let cancelled_at_six = || {
        let cancel = Cancel::new();
        let limits = Limits::new().with_cancel(cancel.clone());
        up_to(100).limits(limits.with_progress(move |done, total| {
            assert_eq!(total, 100);
            if done == 6 {
                cancel.cancel();
            }
        }))
    };
    for extent in extents(cancelled_at_six) {
        assert!(extent.stopped().unwrap().is_cancelled());
        assert!((6..30).contains(&extent.length().unwrap()));
    }
}

#[test]
fn memory_bounds_a_search() {
    let limits = Limits::new().with(Limit::Memory, 1 << 20);
    for extent in extents(|| up_to(100).limits(limits.clone())) {
        assert_eq!(extent.stopped().unwrap().limit(), Some(Limit::Memory));
        assert!((6..30).contains(&extent.length().unwrap()));
    }
}

#[test]
fn the_end_of_the_search_time_is_no_failure() {
    for extent in extents(|| Explorer::new().search_time(Duration::ZERO)) {
        assert!(extent.stopped().is_none() && extent.length().is_some() && !extent.covers_all());
    }
}

#[test]
fn sentences_too_long_for_memory_are_an_error() {
    let too_long =
        |error: Option<&LimitError>| assert_eq!(error.unwrap().limit(), Some(Limit::Memory));
    let explorer = Explorer::new().limits(Limits::new().with(Limit::Memory, 1 << 20));
    for levels in [40, 70] {
        let grammar = sketch(&format!("S -> A0 | A0 ; {}", doubling(levels)));
        too_long(explorer.cover(&grammar).err().as_ref());
        too_long(explorer.sentences(&grammar).unwrap().next().unwrap().err().as_ref());
        too_long(explorer.sampler(&grammar).unwrap().next_length(0).err().as_ref());
        too_long(explorer.compare(&grammar, &grammar).unwrap().extent().stopped());
        too_long(explorer.ambiguity(&grammar).unwrap().extent().stopped());
    }
}

#[test]
fn a_deep_grammar_needs_no_stack() {
    let grammar = sketch(&chain(20_000, "@", "a | a | b"));
    assert_eq!(up_to(3).cover(&grammar).unwrap().len(), 2);
    assert!(up_to(3).sampler(&grammar).unwrap().sample(1).unwrap().is_some());
    assert!(up_to(3).compare(&grammar, &grammar).unwrap().extent().covers_all());
    assert!(up_to(3).ambiguity(&grammar).unwrap().ambiguity().is_some());
}
