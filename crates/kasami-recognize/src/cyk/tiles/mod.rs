//! The layout for long inputs: square tiles, filled in parallel.
//!
//! The starts are cut into *blocks* and the ends into *strips*, both as many as a row has bits.
//! A worker takes a strip and fills its tiles from the diagonal up to block 0. A tile reads the
//! rows below it in its strip, which only that worker holds, and the picks of its block, which
//! the tiles to its left have left there. So the workers follow each other through the blocks,
//! and the rows of a strip are dropped when the strip is done.

mod block;
mod closure;
mod containment;
mod far;
mod firsts;
mod forecast;
mod gather;
mod lanes;
mod memo;
mod pending;
mod run;
mod strip;
mod worker;

use std::ops::Range;

use kasami_limits::{Budget, LimitError};

use self::run::Run;
use self::worker::Worker;
use super::binary::Node;
use super::plan::Plan;
use super::{Layout, Options, Prefix, Schedule};
use crate::tables::Class;
use crate::vector::{Portable, Row, Row64, Row512, Row2048, Task, Vector};

/// With this many strips for each thread, a spare worker repays the memory that it has to touch.
const STRIPS_FOR_SPARES: usize = 12;

/// What a table is filled for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Verdict,
    Prefix,
    Schedule,
}

/// One input to work on.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) plan: &'a Plan,
    pub(super) start: Node,
    pub(super) input: &'a [Class],
    pub(super) goal: Goal,
    pub(super) budget: &'a Budget<'a>,
}

impl Job<'_> {
    /// The position of the input's first step. Positions are counted so that the input ends with
    /// a strip: a block that is not full costs little, but a strip as much as any.
    fn origin<R: Row>(&self) -> usize {
        R::BITS - 1 - self.input.len() % R::BITS
    }

    fn last_strip<R: Row>(&self) -> usize {
        self.input.len() / R::BITS
    }

    /// The positions of a block that have a step.
    fn starts<R: Row>(&self, block: usize) -> Range<usize> {
        let (origin, base) = (self.origin::<R>(), block * R::BITS);
        origin.max(base)..(origin + self.input.len()).min(base + R::BITS)
    }
}

/// The answers. Only those that the goal asks for are filled in.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) accepted: bool,
    pub(super) prefix: Option<Prefix>,
    pub(super) schedule: Schedule,
}

/// The memory of each strip under way, for each size of tile.
#[derive(Default)]
pub(super) struct Workers {
    small: Vec<Worker<Row64>>,
    medium: Vec<Worker<Row512>>,
    large: Vec<Worker<Row2048>>,
}

impl Workers {
    pub(super) fn fill(&mut self, job: Job<'_>, options: &Options) -> Result<Findings, LimitError> {
        let (plan, length) = (job.plan, job.input.len());
        let threads = options.threads_for(plan, length);
        match options.layout_for(plan, length) {
            Layout::Tiles512 => options.kernel.run(Fill(job, &mut self.medium, threads)),
            Layout::Tiles2048 => options.kernel.run(Fill(job, &mut self.large, threads)),
            _ => Fill(job, &mut self.small, threads).run(Portable),
        }
    }
}

/// A job, the memory for it, and the most threads that it may use.
struct Fill<'a, 'w, R>(Job<'a>, &'w mut Vec<Worker<R>>, usize);

impl<R: Row> Task for Fill<'_, '_, R> {
    type Output = Result<Findings, LimitError>;

    fn run<V: Vector>(self, vector: V) -> Result<Findings, LimitError> {
        let Self(job, workers, threads) = self;
        let threads =
            if job.goal == Goal::Schedule { 1 } else { threads.min(job.last_strip::<R>() + 1) };
        // The smallest tiles always have spares, so that short inputs test them.
        let has_spares = job.last_strip::<R>() >= STRIPS_FOR_SPARES * threads || R::BITS == 64;
        let count = threads + if has_spares { threads / 2 } else { 0 };
        workers.resize_with(workers.len().max(count), Worker::default);
        Run::fill(vector, job, &mut workers[..count], threads)
    }
}
