//! Decides, as Earley advances, whether CYK would finish sooner.
//!
//! All amounts of work are rough nanoseconds. They are counted, not timed, so that the choice is
//! the same on every run.

use std::time::Duration;

/// Earley always gets this much, so that a cold cache is not taken for a dense grammar.
const LONGEST_TRIAL: f64 = 500e3;
/// CYK is given up after this many times its guessed cost, or after [`SHORTEST_PATIENCE`].
const PATIENCE: f64 = 16.0;
const SHORTEST_PATIENCE: f64 = 1e9;

/// What is known of the two engines on one input.
#[derive(Debug, Default)]
pub(super) struct Choice {
    /// Earley's place and work at the last look, and at the one before it.
    marks: [(usize, u64); 2],
    /// CYK is known to cost more than this.
    cyk_floor: f64,
}

/// The size of the job.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub(super) grammar_size: usize,
    pub(super) length: usize,
}

impl Choice {
    /// The work at which Earley should pause for the next look.
    pub(super) fn allowance(&self, job: Job) -> u64 {
        let spent = self.marks[0].1;
        (spent + spent / 2).max((self.cyk_cost(job) / 4.0).min(LONGEST_TRIAL) as u64)
    }

    /// Notes where Earley paused.
    pub(super) fn mark(&mut self, place: usize, work: u64) {
        self.marks = [(place, work), self.marks[0]];
    }

    /// Whether the rest of the input, at Earley's latest pace, costs more than CYK on all of it.
    pub(super) fn prefers_cyk(&self, job: Job) -> bool {
        self.earley_cost(job) > self.cyk_cost(job)
    }

    /// How long CYK may run before the guess counts as wrong.
    pub(super) fn patience(&self, job: Job) -> Duration {
        let [(place, work), (earlier_place, earlier_work)] =
            self.marks.map(|(p, w)| (p as f64, w as f64));
        // Earley is cubic at worst. Until a lower degree shows, that is the way to bet.
        let degree = (work / earlier_work).ln() / (place / earlier_place).ln();
        let degree = if degree.is_nan() { 3.0 } else { degree.clamp(1.0, 3.0) };
        let earley = work * (job.length as f64 / place.max(1.0)).powf(degree);
        let patience = earley.max(PATIENCE * self.cyk_cost(job)).max(SHORTEST_PATIENCE);
        Duration::from_nanos(patience as u64)
    }

    /// Notes that CYK did not finish in that time.
    pub(super) fn cyk_outlasted(&mut self, time: Duration) {
        self.cyk_floor = time.as_nanos() as f64;
    }

    fn earley_cost(&self, job: Job) -> f64 {
        let [(place, work), (earlier_place, earlier_work)] = self.marks;
        let pace = (work - earlier_work) as f64 / (place - earlier_place).max(1) as f64;
        pace * (job.length - place) as f64
    }

    fn cyk_cost(&self, job: Job) -> f64 {
        let (size, length) = (job.grammar_size as f64, job.length as f64);
        (2e3 + size * length * (1.0 + length / 2048.0)).max(self.cyk_floor)
    }
}
