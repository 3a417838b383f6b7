//! The CYK engine. `docs/cyk.md` explains the method.
//!
//! A *position* lies between two steps of the input. A *node* is a symbol of the binarized
//! grammar, and its *row* at a position is the set of positions where its matches from there end.

mod agenda;
mod binary;
mod buffer;
mod expected;
mod options;
mod plan;
mod tiles;
mod wide;

use kasami_limits::{Budget, LimitError, Limits, Meter};

pub use self::expected::Prefix;
pub use self::options::{Layout, Options};
use self::plan::Plan;
pub use self::tiles::Schedule;
use self::tiles::{Goal, Job};
use crate::tables::{Class, Rules};
pub use crate::vector::Kernel;

/// A run that took more than this gives its memory back.
const MOST_BYTES_KEPT: u64 = 64 << 20;

/// A grammar that is ready for CYK.
#[derive(Debug)]
pub struct Program {
    plan: Plan,
}

/// The tables of a run, which the next run uses again. It may serve several programs.
#[derive(Default)]
pub struct Scratch {
    wide: wide::Table,
    tiles: tiles::Workers,
    peak_memory: u64,
}

impl Program {
    /// Binarizes `rules`, in time and space linear in their size.
    pub fn new(rules: &Rules, limits: &Limits) -> Result<Self, LimitError> {
        Ok(Self { plan: Plan::new(rules, &Budget::new(limits))? })
    }

    /// Whether the nonterminal `start` derives `input`.
    pub fn recognize(
        &self,
        scratch: &mut Scratch,
        start: u32,
        input: &[Class],
        options: &Options,
        budget: &Budget<'_>,
    ) -> Result<bool, LimitError> {
        let grammar = &self.plan.grammar;
        if input.is_empty() || input.iter().any(|&class| grammar.leaves(class).is_empty()) {
            scratch.peak_memory = 0;
            return Ok(input.is_empty() && grammar.nullable[grammar.node_of(start) as usize]);
        }
        scratch.run(budget, |scratch, budget| {
            let job = self.job(start, input, Goal::Verdict, budget);
            match options.layout_for(&self.plan, input.len()) {
                Layout::Wide => {
                    scratch.wide.recognize(grammar, job.start, input, &mut Meter::within(budget))
                }
                _ => Ok(scratch.tiles.fill(job, options)?.accepted),
            }
        })
    }

    /// The longest prefix of `input` that a sentence of `start` begins with, and what may follow.
    pub fn prefix(
        &self,
        scratch: &mut Scratch,
        start: u32,
        input: &[Class],
        options: &Options,
        budget: &Budget<'_>,
    ) -> Result<Prefix, LimitError> {
        let prefix = self.place(scratch, start, input, Goal::Prefix, options, budget)?;
        Ok(prefix.expect("it was asked for"))
    }

    /// Like [`prefix`](Self::prefix), but `None` if `input` is a sentence.
    pub fn rejection(
        &self,
        scratch: &mut Scratch,
        start: u32,
        input: &[Class],
        options: &Options,
        budget: &Budget<'_>,
    ) -> Result<Option<Prefix>, LimitError> {
        self.place(scratch, start, input, Goal::Rejection, options, budget)
    }

    fn place(
        &self,
        scratch: &mut Scratch,
        start: u32,
        input: &[Class],
        goal: Goal,
        options: &Options,
        budget: &Budget<'_>,
    ) -> Result<Option<Prefix>, LimitError> {
        let grammar = &self.plan.grammar;
        // No viable prefix passes a step that nothing matches.
        let stray = input.iter().position(|&class| grammar.leaves(class).is_empty());
        let (input, goal) = stray.map_or((input, goal), |index| (&input[..index], Goal::Prefix));
        let prefix = scratch.run(budget, |scratch, budget| {
            let job = self.job(start, input, goal, budget);
            if options.layout_for(&self.plan, input.len()) != Layout::Wide {
                return Ok(scratch.tiles.fill(job, options)?.prefix);
            }
            let meter = &mut Meter::within(budget);
            if scratch.wide.recognize(grammar, job.start, input, meter)? && goal != Goal::Prefix {
                return Ok(None);
            }
            scratch.wide.prefix(grammar, job.start, meter).map(Some)
        })?;
        let is_rejection = |prefix: &Prefix| !prefix.is_sentence || prefix.viable < input.len();
        Ok(prefix.filter(|prefix| goal == Goal::Prefix || is_rejection(prefix)))
    }

    /// Fills the table on one thread, and times each tile.
    pub fn schedule(
        &self,
        scratch: &mut Scratch,
        start: u32,
        input: &[Class],
        options: &Options,
        budget: &Budget<'_>,
    ) -> Result<Schedule, LimitError> {
        scratch.run(budget, |scratch, budget| {
            let job = self.job(start, input, Goal::Schedule, budget);
            Ok(scratch.tiles.fill(job, options)?.schedule)
        })
    }

    fn job<'a>(
        &'a self,
        start: u32,
        input: &'a [Class],
        goal: Goal,
        budget: &'a Budget<'a>,
    ) -> Job<'a> {
        Job { plan: &self.plan, start: self.plan.grammar.node_of(start), input, goal, budget }
    }
}

impl Scratch {
    /// The bytes that the tables of the last run took, on all threads together.
    pub fn peak_memory(&self) -> u64 {
        self.peak_memory
    }

    /// Runs `work`, and keeps its tables for the next run unless they are large.
    fn run<T>(&mut self, budget: &Budget<'_>, work: impl FnOnce(&mut Self, &Budget<'_>) -> T) -> T {
        // Nothing is refunded during a run, so what it holds at the end is its peak.
        let (answer, peak) = budget.part(|part| (work(self, part), part.held() - budget.held()));
        if peak > MOST_BYTES_KEPT {
            *self = Self::default();
        }
        self.peak_memory = peak;
        answer
    }
}

impl std::fmt::Debug for Scratch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scratch").field("peak_memory", &self.peak_memory).finish_non_exhaustive()
    }
}
