//! Deals the strips out to threads, and keeps them in step.
//!
//! Strips are begun in order, and no thread returns to the pool while one is parked. So the first
//! unfinished strip always has a thread or gets one, even if the pool is busy with other inputs.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kasami_limits::{Budget, Limit, LimitError, Meter};

use super::block::Block;
use super::job::{Findings, Goal, Job};
use super::prediction::Predictor;
use super::queue::{ActiveStrip, Queue};
use super::worker::Worker;
use crate::cyk::buffer::Buffer;
use crate::vector::{Row, Vector};

/// A spare worker is started only while the run holds less than this part of the memory limit.
const SHARE_FOR_SPARES: u64 = 8;

const SPINS: u32 = 200;
const YIELDS: u32 = 2_000;
const SLEEP: Duration = Duration::from_micros(100);

/// A block, which the strips visit one after the other.
#[derive(Default)]
struct SharedBlock<R> {
    /// The number of strips that have been here.
    visits: AtomicUsize,
    /// With the block, the critical path up to the end of its latest tile.
    block: Mutex<(Block<R>, Duration)>,
}

/// What the threads share.
pub(super) struct Run<'a, 'w, R> {
    job: Job<'a>,
    blocks: Buffer<SharedBlock<R>>,
    queue: Mutex<Queue<'w, R>>,
    tiles_done: AtomicU64,
    results: Mutex<(Findings, Predictor<R>)>,
}

impl<'a, 'w, R: Row> Run<'a, 'w, R> {
    /// Fills the table on `threads` threads, the first of which is the calling one.
    pub(super) fn fill<V: Vector>(
        v: V,
        job: Job<'a>,
        workers: &'w mut [Worker<R>],
        threads: usize,
    ) -> Result<Findings, LimitError> {
        let strips = job.last_strip::<R>() + 1;
        let queue = Mutex::new(Queue::new(strips, workers, threads));
        let (blocks, tiles_done, results) = Default::default();
        let mut run = Self { job, blocks, queue, tiles_done, results };
        let meter = Meter::within(job.budget);
        for _ in 0..strips {
            run.blocks.push(SharedBlock::default(), &meter)?;
        }
        run.share(v, threads);
        let (findings, _) = run.results.into_inner().unwrap_or_else(PoisonError::into_inner);
        match job.budget.stopped() {
            Some(error) if findings.prefix.is_none() => Err(error),
            _ => Ok(findings),
        }
    }

    fn share<V: Vector>(&self, v: V, threads: usize) {
        let work = |reports| {
            if let Err(error) = self.work(v, reports) {
                self.job.budget.stop(error);
            }
        };
        match threads {
            #[cfg(feature = "parallel")]
            2.. => rayon::in_place_scope(|scope| {
                for _ in 1..threads {
                    scope.spawn(move |_| work(false));
                }
                work(true);
            }),
            _ => work(true),
        }
    }

    /// Fills strips until none is left. One thread `reports` the progress of all.
    fn work<V: Vector>(&self, v: V, reports: bool) -> Result<(), LimitError> {
        let _guard = StopOnPanic(self.job.budget);
        let (meter, strips) = (&mut Meter::within(self.job.budget), self.blocks.len() as u64);
        while let Some(mut active) = self.next_strip(meter)? {
            if reports {
                let done = self.tiles_done.load(Ordering::Relaxed);
                meter.set_progress(done, strips * (strips + 1) / 2);
            }
            if std::mem::take(&mut active.is_new) {
                active.worker.prepare(&self.job, meter)?;
            }
            match self.advance(v, &mut active, meter)? {
                true => lock(&self.queue).retire(active),
                false => lock(&self.queue).park(active),
            }
        }
        Ok(())
    }

    /// Waits for a strip that can go on, unless none is left. A long wait leaves the core to others.
    fn next_strip(&self, meter: &Meter<'_>) -> Result<Option<ActiveStrip<'w, R>>, LimitError> {
        let budget = self.job.budget;
        let mut tries = 0u32;
        loop {
            let has_room = budget.held() < budget.limits().get(Limit::Memory) / SHARE_FOR_SPARES;
            let mut queue = lock(&self.queue);
            if queue.is_empty() {
                return Ok(None);
            }
            if let Some(active) = queue.take(|active| self.is_ready(active), has_room) {
                return Ok(Some(active));
            }
            drop(queue);
            tries = tries.saturating_add(1);
            if tries < YIELDS {
                std::thread::yield_now();
            } else {
                meter.check()?;
                std::thread::sleep(SLEEP);
            }
        }
    }

    /// Whether all earlier strips have been at the block of the strip's next tile.
    fn is_ready(&self, active: &ActiveStrip<'w, R>) -> bool {
        self.blocks[active.block].visits.load(Ordering::Acquire) == active.strip - active.block
    }

    /// Fills tiles until it has to wait, and returns whether the strip is done.
    fn advance<V: Vector>(
        &self,
        v: V,
        active: &mut ActiveStrip<'w, R>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, LimitError> {
        while spin_until(|| self.is_ready(active)) {
            self.fill_tile(v, active, meter)?;
            let Some(block) = active.block.checked_sub(1) else {
                self.tiles_done.fetch_add(active.strip as u64 + 1, Ordering::Relaxed);
                return Ok(true);
            };
            active.block = block;
        }
        Ok(false)
    }

    fn fill_tile<V: Vector>(
        &self,
        v: V,
        active: &mut ActiveStrip<'w, R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (job, strip, number) = (&self.job, active.strip, active.block);
        let shared = &self.blocks[number];
        let mut held = lock(&shared.block);
        let (block, block_path) = &mut *held;
        let started = (job.goal == Goal::Schedule).then(|| job.budget.now());
        if number == strip {
            active.worker.fill_diagonal(v, job, strip, block, meter)?;
        } else {
            active.worker.fill_tile(v, job, number, block, meter)?;
        }
        if let Some(spent) = started.map(|started| job.budget.now().saturating_sub(started)) {
            active.path = active.path.max(*block_path) + spent;
            *block_path = active.path;
            let schedule = &mut lock(&self.results).0.schedule;
            (schedule.work, schedule.critical_path) = (schedule.work + spent, active.path);
        }
        if number == 0 {
            // Before the next strip is let in, so that strips are concluded in order.
            self.conclude(active.worker, strip, meter)?;
        }
        drop(held);
        shared.visits.store(strip - number + 1, Ordering::Release);
        Ok(())
    }

    fn conclude(
        &self,
        worker: &Worker<R>,
        strip: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (findings, predictor) = &mut *lock(&self.results);
        findings.accepted = strip + 1 == self.blocks.len() && worker.spans_input(&self.job);
        if self.job.goal == Goal::Prefix || self.job.predicts() && !findings.accepted {
            findings.prefix = predictor.advance(&self.job, strip, worker, meter)?;
            if findings.prefix.is_some() {
                // The later strips cannot change it.
                return Err(LimitError::cancelled());
            }
        }
        Ok(())
    }
}

/// Most waits are shorter than a system call. Returns whether this one was.
fn spin_until(is_ready: impl Fn() -> bool) -> bool {
    for _ in 0..SPINS {
        if is_ready() {
            return true;
        }
        std::hint::spin_loop();
    }
    false
}

/// A panic is passed on when the threads are joined, so poison tells nothing new.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Frees the threads that wait for one that panics, as a progress callback may.
struct StopOnPanic<'a>(&'a Budget<'a>);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(LimitError::cancelled());
        }
    }
}
