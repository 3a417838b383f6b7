//! Times a call in a fresh process, and again once all its caches are warm.

use std::hint::black_box;
use std::time::Instant;

const WARM_RUNS: usize = 9;

/// Prints the answer and the seconds of the first call, and as `warm` the median of further ones.
/// A call gives `None` for a rejection. What it built is freed outside the clock.
pub fn time_cold_and_warm<T>(parse: impl Fn() -> Option<T>) {
    let timed = |_| {
        let start = Instant::now();
        let built = black_box(parse());
        (start.elapsed().as_secs_f64(), built.is_some())
    };
    println!("ready");
    let (cold, is_accepted) = timed(0);
    let mut warm: Vec<f64> = (0..WARM_RUNS).map(|run| timed(run).0).collect();
    warm.sort_by(f64::total_cmp);
    let answer = if is_accepted { "accepted" } else { "rejected" };
    println!("{answer} {cold} warm={}", warm[WARM_RUNS / 2]);
}
