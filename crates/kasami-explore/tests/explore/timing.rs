//! Timing, on clocks that the tests control.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use kasami::explore::Explorer;
use kasami::explore::timing::{Stop, Task, TimingError};
use kasami::notation::read;
use kasami::{Cancel, Engine, Limit, Limits};

const CYK: Task = Task::Recognize(Engine::Cyk);

/// The lengths that were measured on 4,096 letters, and why no more were.
fn measured(limits: Limits) -> Result<(Vec<usize>, Option<Stop>), TimingError> {
    let grammar = read("S -> SS | a").unwrap();
    let timer = Explorer::new().limits(limits).timer(&grammar)?.min_length(1024);
    let inputs = timer.beginnings(vec![b'a'; 4096])?;
    let mut curve = timer.curve(CYK, &inputs);
    while curve.measure()?.is_some() {}
    assert_eq!(curve.measure()?, None, "a curve that has ended stays so");
    Ok((curve.points().iter().map(|point| point.length).collect(), curve.stopped().cloned()))
}

fn without_time() -> Limits {
    Limits::new().with_clock(|| Duration::ZERO)
}

#[test]
fn a_clock_that_stands_still_is_no_hang() {
    assert_eq!(measured(without_time()).unwrap(), (vec![1024, 2048, 4096], None));
}

#[test]
fn a_limit_of_one_run_ends_the_curve() {
    let (lengths, stop) = measured(without_time().with(Limit::Memory, 1 << 18)).unwrap();
    let Some(Stop::Limit(length, error)) = stop else { panic!("{stop:?}") };
    assert_eq!((length, error.limit()), (1024 << lengths.len(), Some(Limit::Memory)));

    let readings = AtomicU64::new(0);
    let racing = move || Duration::from_secs(3 * readings.fetch_add(1, Ordering::Relaxed));
    let (lengths, stop) = measured(Limits::new().with_clock(racing)).unwrap();
    assert_eq!(stop, Some(Stop::TooSlow(1024 << lengths.len())));
}

#[test]
fn cancelling_ends_the_whole_measurement() {
    let cancel = Cancel::new();
    cancel.cancel();
    let error = measured(without_time().with_cancel(cancel)).unwrap_err();
    assert!(matches!(&error, TimingError::Limit(limit) if limit.is_cancelled()), "{error}");
}
