//! Times one task on ever longer inputs.

use std::hint::black_box;
use std::io;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use kasami::{Limit, LimitError, Limits, Recognizer};
use kasami_limits::Budget;

use crate::commands::bench::inputs::Inputs;
use crate::commands::bench::task::{Outcome, Task};
use crate::options::flag_of;
use crate::progress;

/// A short run is repeated for this long, and its best time counts.
const REPEAT_FOR: Duration = Duration::from_millis(40);
/// The exponent is fitted to the longest inputs, because fixed costs bend the curve at the start.
const FITTED_POINTS: usize = 4;

pub(super) struct Bench<'a> {
    pub(super) compile: &'a (dyn Fn() -> Result<Recognizer> + Sync),
    pub(super) inputs: &'a Inputs,
    pub(super) limits: &'a Limits,
    pub(super) max_millis: u64,
}

#[derive(Default)]
pub(super) struct Curve {
    pub(super) points: Vec<Point>,
    /// Why the longer inputs are missing.
    pub(super) stopped: Option<String>,
}

pub(super) struct Point {
    pub(super) length: usize,
    pub(super) seconds: f64,
    pub(super) peak_memory: u64,
    pub(super) is_accepted: bool,
    /// A rejected input gets no weighted table, so its time says nothing of how that grows.
    is_fitted: bool,
}

impl Bench<'_> {
    /// Measures input after input, and hands each point to `show` at once.
    pub(super) fn curve(
        &self,
        task: Task,
        threads: usize,
        mut show: impl FnMut(&Point) -> io::Result<()>,
    ) -> Result<Curve> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.with_context(|| format!("cannot start {threads} threads"))?;
        let too_slow = |length| format!("length {length} would take longer than --max-run");
        let mut curve = Curve::default();
        for (index, (length, input)) in self.inputs.iter().enumerate() {
            progress::report_overall(index as u64, self.inputs.iter().len() as u64);
            if curve.forecast(length).is_some_and(|seconds| seconds * 1e3 > self.max_millis as f64)
            {
                curve.stopped = Some(too_slow(length));
                break;
            }
            match pool.install(|| self.point(task, length, input)) {
                Ok(point) => {
                    show(&point)?;
                    curve.points.push(point);
                }
                Err(error) => {
                    Budget::new(self.limits).check()?;
                    let error: LimitError = error.downcast()?;
                    let flag = error.limit().filter(|&it| it != Limit::Time).and_then(flag_of);
                    let reached = |flag| format!("at length {length}, {error} ({flag})");
                    curve.stopped = Some(flag.map_or_else(|| too_slow(length), reached));
                    break;
                }
            }
        }
        Ok(curve)
    }

    fn point(&self, task: Task, length: usize, input: &[u8]) -> Result<Point> {
        let began = Instant::now();
        let (outcome, first) = self.time(task, |recognizer| task.run(recognizer, input))?;
        let Outcome { is_accepted, peak_memory } = outcome?;
        // The first run also looks for the place of a rejection, which is no part of the time.
        let mut best = if is_accepted { first } else { Duration::MAX };
        while best == Duration::MAX || began.elapsed() < REPEAT_FOR {
            best = best.min(self.time(task, |recognizer| task.repeat(recognizer, input))?.1);
        }
        let is_fitted = is_accepted || matches!(task, Task::Recognize(_));
        Ok(Point { length, seconds: best.as_secs_f64(), peak_memory, is_accepted, is_fitted })
    }

    /// Times `work` on a new recognizer: a used one would have the whole input in its cache.
    fn time<T>(&self, task: Task, work: impl Fn(&Recognizer) -> T) -> Result<(T, Duration)> {
        let recognizer = task.prepare((self.compile)()?);
        let recognizer =
            recognizer.with_limits(self.limits.clone().with(Limit::Time, self.max_millis));
        let began = Instant::now();
        let result = black_box(work(&recognizer));
        Ok((result, began.elapsed()))
    }
}

impl Curve {
    /// The k for which time grows as length to the k, by least squares on the logarithms.
    pub(super) fn exponent(&self) -> Option<f64> {
        let fitted = self.fitted().take(FITTED_POINTS);
        let logs: Vec<_> = fitted.map(|at| ((at.length as f64).ln(), at.seconds.ln())).collect();
        let mean = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
        let covariance: f64 = logs.iter().map(|(x, y)| (x - mean) * y).sum();
        let variance: f64 = logs.iter().map(|(x, _)| (x - mean).powi(2)).sum();
        Some(covariance / variance).filter(|exponent| exponent.is_finite())
    }

    /// The points that tell how time grows, the longest first.
    fn fitted(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().rev().filter(|point| point.is_fitted)
    }

    fn forecast(&self, length: usize) -> Option<f64> {
        let last = self.fitted().next()?;
        Some(last.seconds * (length as f64 / last.length as f64).powf(self.exponent()?.min(3.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(points: &[(usize, f64)]) -> Curve {
        let point = |&(length, seconds)| Point {
            length,
            seconds,
            peak_memory: 0,
            is_accepted: true,
            is_fitted: true,
        };
        Curve { points: points.iter().map(point).collect(), stopped: None }
    }

    #[test]
    fn the_exponent_is_that_of_the_longest_inputs() {
        let square = curve(&[(1, 9.0), (2, 4.0), (4, 16.0), (8, 64.0), (10, 100.0)]);
        assert!((square.exponent().unwrap() - 2.0).abs() < 1e-9);
        assert!((square.forecast(20).unwrap() - 400.0).abs() < 1e-6);
        assert_eq!([curve(&[]).exponent(), curve(&[(4, 1.0)]).exponent()], [None, None]);
    }
}
