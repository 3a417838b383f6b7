//! Deals the strips out to threads, and keeps them in step.
//!
//! Strips are taken in order, and a thread that holds one never returns to the pool before it is
//! done. So whoever is waited for is running, even if the pool is busy with other inputs.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::block::Block;
use super::forecast::Forecast;
use super::worker::Worker;
use super::{Findings, Goal, Job};
use crate::cyk::meter::{Account, Buffer, Halt, Meter};
use crate::vector::{Row, Vector};

const SPINS: u32 = 200;
const YIELDS: u32 = 2_000;
const NAP: Duration = Duration::from_micros(100);

/// The threads of the current pool. Asking starts the pool.
pub(in crate::cyk) fn thread_count() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// A block, which the strips visit one after the other.
#[derive(Default)]
struct Station<R> {
    /// The number of strips that have been here.
    visits: AtomicUsize,
    /// With the block, the critical path up to the end of its latest tile.
    block: Mutex<(Block<R>, Duration)>,
}

/// What the threads share.
pub(super) struct Run<'a, R> {
    job: Job<'a>,
    stations: Buffer<Station<R>>,
    next_strip: AtomicUsize,
    tiles_done: AtomicU64,
    results: Mutex<(Findings, Forecast<R>)>,
}

impl<'a, R: Row> Run<'a, R> {
    /// Fills the table. Other threads join in once this one has taken `steps_alone`.
    pub(super) fn fill<V: Vector>(
        v: V,
        job: Job<'a>,
        workers: &mut Vec<Worker<R>>,
        steps_alone: u64,
    ) -> Findings {
        let (stations, next_strip, tiles_done, results) = Default::default();
        let mut run = Self { job, stations, next_strip, tiles_done, results };
        let meter = Meter::new(job.account, None);
        let mut blocks = 0..=job.input.len() / R::BITS;
        if blocks.all(|_| run.stations.push(Station::default(), &meter).is_ok()) {
            // A halt shows in the findings and the account.
            let _ = run.lead(v, workers, steps_alone);
        }
        run.results.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }

    fn lead<V: Vector>(
        &self,
        v: V,
        workers: &mut Vec<Worker<R>>,
        steps_alone: u64,
    ) -> Result<(), Halt> {
        let strips = self.stations.len();
        let tiles = strips as u64 * (strips as u64 + 1) / 2;
        let meter = &mut Meter::new(self.job.account, Some((&self.tiles_done, tiles)));
        workers.resize_with(workers.len().max(1), Worker::default);
        workers[0].prepare(&self.job, meter)?;
        loop {
            let left = strips.saturating_sub(self.next_strip.load(Ordering::Relaxed));
            if left >= 2 && meter.steps() >= steps_alone && self.job.goal != Goal::Schedule {
                let threads = thread_count().min(left);
                workers.resize_with(workers.len().max(threads), Worker::default);
                return self.work_together(v, &mut workers[..threads], meter);
            }
            if !self.fill_next_strip(v, &mut workers[0], meter)? {
                return Ok(());
            }
        }
    }

    fn work_together<V: Vector>(
        &self,
        v: V,
        workers: &mut [Worker<R>],
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let work = |worker: &mut Worker<R>, meter: &mut Meter<'_>| {
            let _guard = HaltOnPanic(self.job.account);
            while self.fill_next_strip(v, worker, meter)? {}
            Ok(())
        };
        match workers {
            #[cfg(feature = "parallel")]
            [first, helpers @ ..] if !helpers.is_empty() => rayon::in_place_scope(|scope| {
                for helper in helpers {
                    scope.spawn(move |_| {
                        let meter = &mut Meter::new(self.job.account, None);
                        if self.next_strip.load(Ordering::Relaxed) < self.stations.len() {
                            let _ =
                                helper.prepare(&self.job, meter).and_then(|()| work(helper, meter));
                        }
                    });
                }
                work(first, meter)
            }),
            _ => work(&mut workers[0], meter),
        }
    }

    /// Takes a strip and fills it, or returns false if none is left.
    fn fill_next_strip<V: Vector>(
        &self,
        v: V,
        worker: &mut Worker<R>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Halt> {
        let (job, strip) = (&self.job, self.next_strip.fetch_add(1, Ordering::Relaxed));
        let Some(stations) = self.stations.get(..=strip) else { return Ok(false) };
        let mut path = Duration::ZERO;
        for (number, station) in stations.iter().enumerate().rev() {
            let earlier = strip - number;
            wait_until(|| station.visits.load(Ordering::Acquire) == earlier, meter)?;
            let (block, block_path) = &mut *lock(&station.block);
            let started = (job.goal == Goal::Schedule).then(Instant::now);
            if number == strip {
                worker.fill_diagonal(v, job, strip, block, meter)?;
            } else {
                worker.fill_tile(v, job, number, block, meter)?;
            }
            if let Some(spent) = started.map(|started| started.elapsed()) {
                path = path.max(*block_path) + spent;
                *block_path = path;
                let schedule = &mut lock(&self.results).0.schedule;
                (schedule.work, schedule.critical_path) = (schedule.work + spent, path);
            }
            if number == 0 {
                // Before the next strip is let in, so that strips are concluded in order.
                self.conclude(worker, strip, meter)?;
            }
            station.visits.store(earlier + 1, Ordering::Release);
        }
        self.tiles_done.fetch_add(stations.len() as u64, Ordering::Relaxed);
        Ok(true)
    }

    fn conclude(
        &self,
        worker: &Worker<R>,
        strip: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let (findings, forecast) = &mut *lock(&self.results);
        if self.job.goal == Goal::Prefix {
            findings.prefix = forecast.advance(&self.job, strip, worker, meter)?;
            if findings.prefix.is_some() {
                return Err(self.job.account.halt());
            }
        } else if strip + 1 == self.stations.len() {
            findings.accepted = Some(worker.spans_input(&self.job));
        }
        Ok(())
    }
}

/// Most waits are shorter than a system call. A long one must leave the core to others.
fn wait_until(is_ready: impl Fn() -> bool, meter: &mut Meter<'_>) -> Result<(), Halt> {
    let mut tries = 0u32;
    while !is_ready() {
        tries = tries.saturating_add(1);
        if tries < SPINS {
            std::hint::spin_loop();
        } else if tries < YIELDS {
            std::thread::yield_now();
        } else {
            meter.check()?;
            std::thread::sleep(NAP);
        }
    }
    Ok(())
}

/// A panic is passed on when the threads are joined, so poison tells nothing new.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Frees the threads that wait for one that panics, as a progress callback may.
struct HaltOnPanic<'a>(&'a Account<'a>);

impl Drop for HaltOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.halt();
        }
    }
}
