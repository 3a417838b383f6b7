//! Runs that stop early, and what they leave behind.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fastrand::Rng;
use kasami_recognize::{Cancel, Engine, Limit};

use super::inputs::{CATALAN, RESIDUES, shuffled};
use super::{Compiler, Layout, Limits, Options, POOLS, Program, Subject, all_options, sketch};

#[test]
fn any_memory_limit_is_kept_and_leaves_the_scratch_usable() {
    let (mut subject, mut rng) = (Subject::of(RESIDUES), Rng::with_seed(1));
    for length in [30, 600] {
        let (text, other) = (shuffled(length, &mut rng), shuffled(length - 2, &mut rng));
        let sweep = |options: &Options| {
            assert_eq!(subject.try_recognize(&text, options, &Limits::new()), Ok(true));
            let peak = subject.scratch.peak_memory();
            for allowed in [0, peak / 3, peak / 8 * 7, peak - 1] {
                let limits = Limits::new().with(Limit::Memory, allowed);
                let error = subject.try_recognize(&text, options, &limits).unwrap_err();
                assert_eq!(error.limit(), Some(Limit::Memory));
                assert!(subject.scratch.peak_memory() <= allowed);
                assert_eq!(subject.try_recognize(&other, options, &Limits::new()), Ok(false));
            }
            let exact = Limits::new().with(Limit::Memory, peak);
            assert_eq!(subject.try_recognize(&text, options, &exact), Ok(true));
        };
        POOLS[0].install(|| all_options()[..4].iter().for_each(sweep));
    }
}

#[test]
fn a_program_is_made_within_the_limits() {
    let (grammar, cancel) = (sketch(RESIDUES), Cancel::new());
    let rules = Compiler::new().lowered(&grammar).unwrap().rules;
    let error = |limits| Program::new(&rules, &limits).unwrap_err();
    assert_eq!(error(Limits::new().with(Limit::Memory, 100)).limit(), Some(Limit::Memory));
    cancel.cancel();
    assert!(error(Limits::new().with_cancel(cancel)).is_cancelled());
}

#[test]
fn a_limit_stops_all_threads() {
    let (mut subject, text) = (Subject::of(CATALAN), "a".repeat(100_000));
    let options = Options::default().with_layout(Layout::Tiles64);
    let late = Limits::new().with_deadline_in(Duration::ZERO);
    for (limits, limit) in
        [(late, Limit::Time), (Limits::new().with(Limit::Memory, 1 << 20), Limit::Memory)]
    {
        POOLS[1].install(|| {
            assert_eq!(
                subject.try_recognize(&text, &options, &limits).unwrap_err().limit(),
                Some(limit)
            );
            assert_eq!(
                subject.try_prefix(&text, &options, &limits).unwrap_err().limit(),
                Some(limit)
            );
        });
    }
}

#[test]
fn progress_rises_until_the_run_is_cancelled() {
    let (cancel, reports) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let seen = Arc::clone(&reports);
    let limits = Limits::new().with_cancel(cancel.clone()).with_progress(move |done, total| {
        seen.lock().unwrap().push((done, total));
        if done > total / 20 {
            cancel.cancel();
        }
    });
    let run =
        || Subject::of(CATALAN).try_recognize(&"a".repeat(100_000), &Options::default(), &limits);
    assert!(POOLS[1].install(run).unwrap_err().is_cancelled());
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted() && reports.iter().all(|(done, total)| done < total));
}

#[test]
fn a_rejection_is_placed_in_one_pass_over_the_table() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&reports);
    let limits = Limits::new().with_progress(move |done, _| seen.lock().unwrap().push(done));
    let recognizer = Compiler::new().compile(&sketch("S -> S + S | a")).unwrap();
    let recognizer = recognizer.with_engine(Engine::Cyk).with_limits(limits);
    let error = POOLS[0].install(|| recognizer.recognize("a+".repeat(3000) + "+a")).unwrap_err();
    assert_eq!(error.rejection().unwrap().offset(), 6000);
    // A second pass would count its tiles from 0 again.
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted() && reports.first() < reports.last(), "{reports:?}");
}

#[test]
fn a_panic_in_the_callback_leaves_no_thread_waiting() {
    let (mut subject, text) = (Subject::of(CATALAN), "a".repeat(20_000));
    let options = Options::default().with_layout(Layout::Tiles64);
    let limits = Limits::new().with_progress(|_, _| panic!("the callback fails"));
    let run = || POOLS[1].install(|| subject.try_recognize(&text, &options, &limits));
    assert!(catch_unwind(AssertUnwindSafe(run)).is_err());
    assert_eq!(subject.verdict(&text[..200]), Ok(true));
}
