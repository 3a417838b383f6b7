//! Runs many inputs, on all threads once that pays, and prints their results in order.

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::Result;
use kasami::{Limit, Limits, Recognizer};
use kasami_limits::Budget;
use rayon::prelude::*;

use crate::commands::recognize::report::Report;
use crate::output::Output;
use crate::status::Status;

/// Work that is over sooner than this does not repay starting threads.
const ALONE: Duration = Duration::from_millis(1);
/// Inputs are taken in rounds of about this long, so that results appear as they come.
const ROUND: Duration = Duration::from_millis(100);
/// Enough pieces of a round to even out inputs of different cost.
const PIECES_A_THREAD: usize = 16;

pub(super) struct Batch<'a> {
    out: Output,
    recognizer: &'a Recognizer,
    limits: &'a Limits,
    status: Status,
    may_spread: bool,
    spent: Duration,
    round: usize,
    /// The recognizer with one thread's share of the memory limit.
    sharing: Option<Recognizer>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(out: Output, recognizer: &'a Recognizer, limits: &'a Limits) -> Self {
        let (status, spent) = (Status::Yes, Duration::ZERO);
        Self { out, recognizer, limits, status, may_spread: true, spent, round: 1, sharing: None }
    }

    pub(super) fn recognizer(&self) -> &'a Recognizer {
        self.recognizer
    }

    /// For items that cannot be judged twice, as one is that outgrows its share of the memory.
    pub(super) fn stay_on_one_thread(&mut self) {
        self.may_spread = false;
    }

    /// Uses the threads from the first item on.
    pub(super) fn expect_long_items(&mut self) {
        self.spent += ALONE;
    }

    /// Judges and prints every item. `progress` hears how many of several are done.
    pub(super) fn run<T: Sync>(
        &mut self,
        items: &[T],
        judge: impl Fn(&Recognizer, &T, &mut Report) + Sync,
        progress: impl Fn(usize),
    ) -> Result<()> {
        let judge_all = |recognizer: &Recognizer, piece: &[T]| {
            let mut report = Report::default();
            for item in piece {
                if !report.has_reached(Limit::Time) {
                    judge(recognizer, item, &mut report);
                }
            }
            report
        };
        let mut rest = items;
        while !rest.is_empty() {
            Budget::new(self.limits).check()?;
            if items.len() > 1 {
                progress(items.len() - rest.len());
            }
            let spreads = self.may_spread && rest.len() > 1 && self.spent >= ALONE;
            let threads = if spreads { kasami_recognize::threads::available() } else { 1 };
            let pieces = if threads > 1 { threads * PIECES_A_THREAD } else { 1 };
            let round = rest.split_off(..self.round.max(pieces).min(rest.len())).unwrap_or(&[]);

            let started = Instant::now();
            if threads > 1 {
                let length = round.len().div_ceil(pieces);
                let sharing = self.sharing(threads);
                let pieces = round.par_chunks(length).with_max_len(1);
                let reports: Vec<_> = pieces.map(|piece| judge_all(sharing, piece)).collect();
                for (piece, report) in round.chunks(length).zip(reports) {
                    let starved = report.has_reached(Limit::Memory);
                    self.emit(if starved { judge_all(self.recognizer, piece) } else { report })?;
                }
            } else {
                self.emit(judge_all(self.recognizer, round))?;
            }
            let took = started.elapsed();
            self.spent += took;
            self.round = if took < ROUND { round.len() * 2 } else { round.len().div_ceil(2) };
            if took >= ALONE || rest.is_empty() {
                self.out.flush()?;
            }
        }
        Ok(())
    }

    pub(super) fn emit(&mut self, report: Report) -> Result<()> {
        self.status = self.status.max(report.status);
        report.print(&mut self.out)
    }

    /// The status of all inputs so far.
    pub(super) fn finish(self) -> Result<Status> {
        self.out.finish()?;
        Ok(self.status)
    }

    fn sharing(&mut self, threads: usize) -> &Recognizer {
        self.sharing.get_or_insert_with(|| {
            let share = self.limits.get(Limit::Memory) / threads as u64;
            self.recognizer.clone().with_limits(self.limits.clone().with(Limit::Memory, share))
        })
    }
}
