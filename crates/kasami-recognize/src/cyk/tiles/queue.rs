//! The strips that are under way, and the workers that hold their rows.
//!
//! A strip cannot overtake the one before it. So a thread that has caught up with a slower one
//! parks its strip and takes another, and the faster core ends up doing more of the work.

use std::ops::Range;
use std::slice::IterMut;
use std::time::Duration;

use super::worker::Worker;

/// A strip that is being filled.
pub(super) struct ActiveStrip<'w, R> {
    pub(super) worker: &'w mut Worker<R>,
    /// Whether the worker has yet to be made ready for this run.
    pub(super) is_new: bool,
    pub(super) strip: usize,
    /// The block of the next tile.
    pub(super) block: usize,
    /// The critical path up to the end of its latest tile.
    pub(super) path: Duration,
}

/// All that no thread is working on.
pub(super) struct Queue<'w, R> {
    strips: Range<usize>,
    /// Sorted by strip.
    parked: Vec<ActiveStrip<'w, R>>,
    idle: Vec<&'w mut Worker<R>>,
    unused: IterMut<'w, Worker<R>>,
    spares: usize,
}

impl<'w, R> Queue<'w, R> {
    /// The workers beyond one for each thread are spares.
    pub(super) fn new(strips: usize, workers: &'w mut [Worker<R>], threads: usize) -> Self {
        let (spares, unused) = (workers.len() - threads, workers.iter_mut());
        Self { strips: 0..strips, parked: Vec::new(), idle: Vec::new(), unused, spares }
    }

    /// The first parked strip that can go on, or else a new one if there is a worker for it.
    pub(super) fn take(
        &mut self,
        is_ready: impl Fn(&ActiveStrip<'w, R>) -> bool,
        may_use_spare: bool,
    ) -> Option<ActiveStrip<'w, R>> {
        if let Some(index) = self.parked.iter().position(is_ready) {
            return Some(self.parked.remove(index));
        }
        let has_worker = !self.idle.is_empty() || may_use_spare || self.unused.len() > self.spares;
        if self.strips.is_empty() || !has_worker {
            return None;
        }
        let is_new = self.idle.is_empty();
        let worker = self.idle.pop().or_else(|| self.unused.next())?;
        let strip = self.strips.next()?;
        Some(ActiveStrip { worker, is_new, strip, block: strip, path: Duration::ZERO })
    }

    pub(super) fn park(&mut self, active: ActiveStrip<'w, R>) {
        let index = self.parked.partition_point(|other| other.strip < active.strip);
        self.parked.insert(index, active);
    }

    /// Frees the worker of a strip that is done.
    pub(super) fn retire(&mut self, active: ActiveStrip<'w, R>) {
        self.idle.push(active.worker);
    }

    /// Whether every strip is done or has a thread.
    pub(super) fn is_empty(&self) -> bool {
        self.strips.is_empty() && self.parked.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::Row64;

    #[test]
    fn a_spare_is_begun_only_when_allowed() {
        let mut workers: [Worker<Row64>; 3] = Default::default();
        let mut queue = Queue::new(9, &mut workers, 2);
        let begun = [false, false, false, true, true]
            .map(|may_use_spare| queue.take(|_| true, may_use_spare).map(|active| active.strip));
        assert_eq!(begun, [Some(0), Some(1), None, Some(2), None]);
    }

    #[test]
    fn the_earliest_strip_that_can_go_on_comes_first() {
        let mut workers: [Worker<Row64>; 3] = Default::default();
        let mut queue = Queue::new(4, &mut workers, 3);
        let begun = [(); 3].map(|()| queue.take(|_| true, false).unwrap());
        begun.into_iter().rev().for_each(|active| queue.park(active));
        let second = queue.take(|active| active.strip > 0, false).unwrap();
        assert_eq!(second.strip, 1);

        queue.retire(second);
        let last = queue.take(|_| false, false).unwrap();
        assert_eq!((last.strip, last.is_new, queue.is_empty()), (3, false, false));
        let rest = [(); 2].map(|()| queue.take(|_| true, false).unwrap().strip);
        assert_eq!((rest, queue.is_empty()), ([0, 2], true));
    }
}
