//! The layout for long inputs: square tiles, filled in parallel.
//!
//! The starts are cut into *blocks* and the ends into *strips*, both as many as a row has bits.
//! A worker takes a strip and fills its tiles from the diagonal up to block 0. A tile reads the
//! rows below it in its strip, which only that worker holds, and the picks of its block, which
//! the tiles to its left have left there. So the workers follow each other through the blocks,
//! and the rows of a strip are dropped when the strip is done.

mod block;
mod closure;
mod far;
mod firsts;
mod forecast;
mod gather;
mod memo;
mod run;
mod strip;
mod worker;

use self::run::Run;
pub(super) use self::run::thread_count;
use self::worker::Worker;
use super::binary::Node;
use super::meter::Account;
use super::plan::Plan;
use super::{Layout, Options, Prefix, Schedule};
use crate::tables::Class;
use crate::vector::{Portable, Row, Row64, Row512, Row2048, Task, Vector};

/// The steps that the calling thread takes alone, about as long as waking a pool takes.
const STEPS_ALONE: u64 = 30_000;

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
    pub(super) account: &'a Account<'a>,
}

/// The answers. Those that the goal does not ask for, or that a limit cut short, are missing.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) accepted: Option<bool>,
    pub(super) prefix: Option<Prefix>,
    pub(super) schedule: Schedule,
}

/// The memory of each thread, for each size of tile.
#[derive(Default)]
pub(super) struct Workers {
    small: Vec<Worker<Row64>>,
    medium: Vec<Worker<Row512>>,
    large: Vec<Worker<Row2048>>,
}

impl Workers {
    pub(super) fn fill(&mut self, job: Job<'_>, options: &Options) -> Findings {
        match options.layout_for(job.plan, job.input.len()) {
            Layout::Tiles512 => options.kernel.run(Fill(job, &mut self.medium)),
            Layout::Tiles2048 => options.kernel.run(Fill(job, &mut self.large)),
            _ => Run::fill(Portable, job, &mut self.small, 0),
        }
    }
}

struct Fill<'a, 'w, R>(Job<'a>, &'w mut Vec<Worker<R>>);

impl<R: Row> Task for Fill<'_, '_, R> {
    type Output = Findings;

    fn run<V: Vector>(self, vector: V) -> Findings {
        Run::fill(vector, self.0, self.1, STEPS_ALONE)
    }
}
