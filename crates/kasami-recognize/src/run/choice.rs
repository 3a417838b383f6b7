//! Decides, as Earley advances, whether CYK would finish sooner.
//!
//! All amounts of work are rough nanoseconds. They are counted, not timed.

use std::time::Duration;

/// Earley gets this much before it is judged, so that a cold cache is not taken for a hard grammar.
const TRIAL: f64 = 800e3;
/// CYK is not given up before this many times its guessed cost, nor before [`SHORTEST_PATIENCE`].
const PATIENCE: f64 = 16.0;
const SHORTEST_PATIENCE: f64 = 500e6;
/// What it takes to lay out CYK's tables, for each symbol of the grammar.
const LAYOUT: f64 = 250.0;
/// Up to this many steps, CYK keeps a row in one word and visits only the symbols that match.
const SHORT: f64 = 63.0;
/// From this size on, Earley's cache stays cold for more short inputs than a batch tends to have.
pub(super) const WIDE_GRAMMAR: usize = 10_000;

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
    /// In the elements that places count.
    pub(super) length: usize,
    /// A guess, where a step can be several elements. For a wide grammar and a short input it is exact.
    pub(super) steps: usize,
    /// Whether Earley has failed a trial on this grammar. A batch need not pay for one each time.
    pub(super) earley_has_lost: bool,
}

impl Choice {
    /// The work at which Earley should pause for the next look.
    pub(super) fn allowance(&self, job: Job) -> u64 {
        let spent = self.marks[0].1;
        let trial = if job.earley_has_lost { TRIAL.min(self.cyk_cost(job) / 4.0) } else { TRIAL };
        (spent + spent / 2).max(trial as u64)
    }

    /// Notes where Earley paused.
    pub(super) fn mark(&mut self, place: usize, work: u64) {
        self.marks = [(place, work), self.marks[0]];
    }

    /// Why CYK should run, if it should.
    pub(super) fn case_for_cyk(&self, job: Job) -> Option<&'static str> {
        if job.grammar_size >= WIDE_GRAMMAR && job.steps as f64 <= SHORT && self.cyk_floor == 0.0 {
            return Some("the grammar is wide and the input is short");
        }
        let [(place, work), (earlier_place, earlier_work)] = self.marks;
        let pace = (work - earlier_work) as f64 / (place - earlier_place).max(1) as f64;
        let rest = pace * (job.length - place) as f64;
        (rest > self.cyk_cost(job)).then_some("at its pace, Earley would have taken longer")
    }

    /// How long CYK may run before the guess counts as wrong.
    pub(super) fn patience(&self, job: Job) -> Duration {
        let [(place, work), (earlier_place, earlier_work)] =
            self.marks.map(|(place, work)| (place as f64, work as f64));
        // Earley is cubic at worst. Until a lower degree shows, that is the way to bet.
        let degree = (work / earlier_work).ln() / (place / earlier_place).ln();
        let degree = if degree.is_nan() { 3.0 } else { degree.clamp(1.0, 3.0) };
        let earley = work * (job.length as f64 / place.max(1.0)).powf(degree);
        let cyk = LAYOUT * job.grammar_size as f64 + self.cyk_cost(job);
        let patience = earley.max(PATIENCE * cyk).max(SHORTEST_PATIENCE);
        Duration::from_nanos(patience as u64)
    }

    /// Notes that CYK did not finish in that time.
    pub(super) fn cyk_outlasted(&mut self, time: Duration) {
        self.cyk_floor = time.as_nanos() as f64;
    }

    /// The cost if the table is sparse. A hopeful guess is safe: where Earley has trouble with a
    /// dense table, its pace gets worse with every step.
    fn cyk_cost(&self, job: Job) -> f64 {
        let (size, steps) = (job.grammar_size as f64, job.steps as f64);
        (2e3 + size * steps * (8.0 + steps / 131_072.0)).max(self.cyk_floor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_grammar_has_the_time_to_lay_out_its_tables() {
        let patience = |grammar_size| {
            let job = Job { grammar_size, length: 2, steps: 2, earley_has_lost: false };
            Choice::default().patience(job)
        };
        assert_eq!(patience(WIDE_GRAMMAR), Duration::from_millis(500));
        assert!(patience(2_000_000) > Duration::from_secs(5));
    }
}
