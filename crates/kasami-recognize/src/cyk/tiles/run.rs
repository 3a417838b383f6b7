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
use crate::cyk::buffer::Buffer;
use crate::cyk::meter::{Account, Halt, Meter};
use crate::vector::{Row, Vector};

const SPINS: u32 = 200;
const YIELDS: u32 = 2_000;
const NAP: Duration = Duration::from_micros(100);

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
    /// Fills the table, with a thread for each worker. The first is the calling thread.
    pub(super) fn fill<V: Vector>(v: V, job: Job<'a>, workers: &mut [Worker<R>]) -> Findings {
        let (stations, next_strip, tiles_done, results) = Default::default();
        let mut run = Self { job, stations, next_strip, tiles_done, results };
        let meter = Meter::new(job.account, None);
        if (0..=job.last_strip::<R>())
            .all(|_| run.stations.push(Station::default(), &meter).is_ok())
        {
            run.share(v, workers);
        }
        run.results.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }

    fn share<V: Vector>(&self, v: V, workers: &mut [Worker<R>]) {
        let strips = self.stations.len() as u64;
        let progress = Some((&self.tiles_done, strips * (strips + 1) / 2));
        // A halt shows in the findings and in the account.
        match workers {
            #[cfg(feature = "parallel")]
            [first, helpers @ ..] if !helpers.is_empty() => rayon::in_place_scope(|scope| {
                for helper in helpers {
                    scope.spawn(move |_| _ = self.work(v, helper, None));
                }
                _ = self.work(v, first, progress);
            }),
            _ => _ = self.work(v, &mut workers[0], progress),
        }
    }

    fn work<V: Vector>(
        &self,
        v: V,
        worker: &mut Worker<R>,
        progress: Option<(&AtomicU64, u64)>,
    ) -> Result<(), Halt> {
        let _guard = HaltOnPanic(self.job.account);
        if self.next_strip.load(Ordering::Relaxed) < self.stations.len() {
            let meter = &mut Meter::new(self.job.account, progress);
            worker.prepare(&self.job, meter)?;
            while self.fill_next_strip(v, worker, meter)? {}
        }
        Ok(())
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
            let mut held = lock(&station.block);
            let (block, block_path) = &mut *held;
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
            drop(held);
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
fn wait_until(is_ready: impl Fn() -> bool, meter: &Meter<'_>) -> Result<(), Halt> {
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
