//! The layout for long inputs: square tiles, filled in parallel.
//!
//! The starts are cut into *blocks* and the ends into *strips*, both as many as a row has bits.
//! A worker takes a strip and fills its tiles from the diagonal up to block 0. A tile reads the
//! rows below it in its strip, which only that worker holds, and the picks of its block, which
//! the tiles to its left have left there. So the workers follow each other through the blocks,
//! and the rows of a strip are dropped when the strip is done.
//!
//! Each layer uses only those before it:
//!
//! | Layer | Modules | Job |
//! |---|---|---|
//! | rows | `ids`, `containment`, `summary`, `strip`, `gather` | Stores the rows of a strip, and unites many of them. |
//! | one start | `firsts`, `memo`, `log`, `closure` | Applies the rules at one start, or recalls the result. |
//! | one tile | `job`, `block`, `far`, `pending`, `worker` | Visits the starts that have work. |
//! | the table | `node_sets`, `prediction`, `queue`, `run` | Deals strips to threads, and reads the answer. |

mod block;
mod closure;
mod containment;
mod far;
mod firsts;
mod gather;
mod ids;
mod job;
mod log;
mod memo;
mod node_sets;
mod pending;
mod prediction;
mod queue;
mod run;
mod strip;
mod summary;
mod worker;

use kasami_limits::LimitError;

use self::job::Findings;
pub use self::job::Schedule;
pub(super) use self::job::{Goal, Job};
use self::run::Run;
use self::worker::Worker;
use super::options::{Layout, Options};
use crate::vector::{Portable, Row, Row64, Row512, Row2048, Task, Vector};

/// With this many strips for each thread, a spare worker repays the memory that it has to touch.
const STRIPS_FOR_SPARES: usize = 12;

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
