//! Times one task on ever longer inputs.

use std::hint::black_box;
use std::time::Duration;

use kasami_limits::{Budget, Limit, LimitError};
use kasami_recognize::{Error, Recognizer};

use super::task::Outcome;
use super::{Inputs, Task, Timer, TimingError};

/// A short run is repeated for this long, and its best time counts.
const REPEAT_FOR: Duration = Duration::from_millis(40);
/// The exponent is fitted to the longest inputs, because fixed costs bend the curve at the start.
const FITTED_POINTS: usize = 4;

/// The times of one task, as far as they are measured.
#[derive(Clone, Debug)]
pub struct Curve<'a> {
    timer: &'a Timer<'a>,
    inputs: &'a Inputs,
    task: Task,
    points: Vec<Point>,
    stopped: Option<Stop>,
}

/// One input's time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The input's length, in the grammar's unit.
    pub length: usize,
    /// The best of the runs that fit in 40 ms, each with a cold cache.
    pub seconds: f64,
    /// The most bytes that the task held.
    pub peak_memory: u64,
    /// Whether the input is a sentence.
    pub is_accepted: bool,
}

/// Why a curve lacks the longer inputs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stop {
    /// At this length one run took too long, or would have.
    TooSlow(usize),
    /// At this length another limit was reached.
    Limit(usize, LimitError),
}

impl Timer<'_> {
    /// A curve that has no point yet.
    pub fn curve<'a>(&'a self, task: Task, inputs: &'a Inputs) -> Curve<'a> {
        Curve { timer: self, inputs, task, points: Vec::new(), stopped: None }
    }

    fn point(&self, task: Task, length: usize, input: &[u8]) -> Result<Point, Error> {
        let began = self.now();
        let (outcome, first) = self.time(task, |recognizer| task.run(recognizer, input))?;
        let Outcome { is_accepted, peak_memory } = outcome?;
        // The first run also looks for the place of a rejection, which is no part of the time.
        let mut best = if is_accepted { first } else { Duration::MAX };
        // On a clock that stands still, no repetition would be the last.
        let is_brief = |spent: Duration| !spent.is_zero() && spent < REPEAT_FOR;
        while best == Duration::MAX || is_brief(self.now().saturating_sub(began)) {
            best = best.min(self.time(task, |recognizer| task.repeat(recognizer, input))?.1);
        }
        Ok(Point { length, seconds: best.as_secs_f64(), peak_memory, is_accepted })
    }

    /// Times `work` on a new recognizer: a used one would have the whole input in its cache.
    fn time<T>(
        &self,
        task: Task,
        work: impl Fn(&Recognizer) -> T,
    ) -> Result<(T, Duration), LimitError> {
        let limits = self.explorer.limits.clone().with(Limit::Time, self.max_run_millis);
        let recognizer = task.prepare(self.explorer.recognizer(self.grammar)?).with_limits(limits);
        let began = self.now();
        let result = black_box(work(&recognizer));
        Ok((result, self.now().saturating_sub(began)))
    }

    fn now(&self) -> Duration {
        Budget::new(&self.explorer.limits).now()
    }
}

impl Curve<'_> {
    /// Adds the point of the next input, unless the curve has ended. A task that uses threads runs
    /// on the current `rayon` pool.
    pub fn measure(&mut self) -> Result<Option<Point>, TimingError> {
        let next = self.inputs.iter().nth(self.points.len()).filter(|_| self.stopped.is_none());
        let Some((length, input)) = next else { return Ok(None) };
        let allowed = self.timer.max_run_millis as f64 / 1e3;
        if self.forecast(length).is_some_and(|seconds| seconds > allowed) {
            self.stopped = Some(Stop::TooSlow(length));
            return Ok(None);
        }
        match self.timer.point(self.task, length, input) {
            Ok(point) => {
                self.points.push(point);
                Ok(Some(point))
            }
            Err(Error::Limit(error)) => {
                Budget::new(&self.timer.explorer.limits).check()?;
                self.stopped = Some(match error.limit() {
                    Some(Limit::Time) => Stop::TooSlow(length),
                    _ => Stop::Limit(length, error),
                });
                Ok(None)
            }
            Err(error) => Err(TimingError::Task(error)),
        }
    }

    /// What is timed.
    pub fn task(&self) -> Task {
        self.task
    }

    /// The points so far, the shortest first.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Why the longer inputs are missing.
    pub fn stopped(&self) -> Option<&Stop> {
        self.stopped.as_ref()
    }

    /// The k for which time grows as length to the k, by least squares on the logarithms of the
    /// four longest inputs.
    pub fn exponent(&self) -> Option<f64> {
        let fitted = self.fitted().take(FITTED_POINTS);
        let logs: Vec<_> = fitted.map(|at| ((at.length as f64).ln(), at.seconds.ln())).collect();
        let mean = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
        let covariance: f64 = logs.iter().map(|(x, y)| (x - mean) * y).sum();
        let variance: f64 = logs.iter().map(|(x, _)| (x - mean).powi(2)).sum();
        Some(covariance / variance).filter(|exponent| exponent.is_finite())
    }

    /// The points that tell how time grows, the longest first.
    fn fitted(&self) -> impl Iterator<Item = &Point> {
        // A rejected input gets no weighted table, so its time says nothing of how that grows.
        let needs_sentence = !matches!(self.task, Task::Recognize(_));
        self.points.iter().rev().filter(move |point| point.is_accepted || !needs_sentence)
    }

    fn forecast(&self, length: usize) -> Option<f64> {
        let last = self.fitted().next()?;
        Some(last.seconds * (length as f64 / last.length as f64).powf(self.exponent()?.min(3.0)))
    }
}

#[cfg(test)]
mod tests {
    use kasami_recognize::Engine;

    use super::*;
    use crate::Explorer;

    #[test]
    fn the_exponent_is_that_of_the_longest_inputs() {
        let grammar = kasami_notation::read("S -> a").unwrap();
        let timer = Explorer::new().timer(&grammar).unwrap();
        let inputs = timer.beginnings(b"a".into()).unwrap();
        let point =
            |(length, seconds)| Point { length, seconds, peak_memory: 0, is_accepted: true };
        let curve = |points: &[(usize, f64)]| Curve {
            points: points.iter().copied().map(point).collect(),
            ..timer.curve(Task::Recognize(Engine::Cyk), &inputs)
        };
        let square = curve(&[(1, 9.0), (2, 4.0), (4, 16.0), (8, 64.0), (10, 100.0)]);
        assert!((square.exponent().unwrap() - 2.0).abs() < 1e-9);
        assert!((square.forecast(20).unwrap() - 400.0).abs() < 1e-6);
        assert_eq!([curve(&[]).exponent(), curve(&[(4, 1.0)]).exponent()], [None, None]);
    }
}
