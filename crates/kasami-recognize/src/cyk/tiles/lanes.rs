//! The strips that are under way, and the workers that hold their rows.
//!
//! A strip cannot overtake the one before it. So a thread that has caught up with a slower one
//! parks its strip and takes another, and the faster core ends up doing more of the work.

use std::ops::Range;
use std::slice::IterMut;
use std::time::Duration;

use super::worker::Worker;

/// A strip that is being filled.
pub(super) struct Lane<'w, R> {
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
pub(super) struct Lanes<'w, R> {
    strips: Range<usize>,
    /// Sorted by strip.
    parked: Vec<Lane<'w, R>>,
    idle: Vec<&'w mut Worker<R>>,
    unused: IterMut<'w, Worker<R>>,
    spares: usize,
}

impl<'w, R> Lanes<'w, R> {
    /// The workers beyond one for each thread are spares.
    pub(super) fn new(strips: usize, workers: &'w mut [Worker<R>], threads: usize) -> Self {
        let (spares, unused) = (workers.len() - threads, workers.iter_mut());
        Self { strips: 0..strips, parked: Vec::new(), idle: Vec::new(), unused, spares }
    }

    /// The first parked strip that can go on, or else a new one if there is a worker for it.
    pub(super) fn take(
        &mut self,
        is_ready: impl Fn(&Lane<'w, R>) -> bool,
        may_use_spare: bool,
    ) -> Option<Lane<'w, R>> {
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
        Some(Lane { worker, is_new, strip, block: strip, path: Duration::ZERO })
    }

    pub(super) fn park(&mut self, lane: Lane<'w, R>) {
        let index = self.parked.partition_point(|other| other.strip < lane.strip);
        self.parked.insert(index, lane);
    }

    /// Frees the worker of a strip that is done.
    pub(super) fn retire(&mut self, lane: Lane<'w, R>) {
        self.idle.push(lane.worker);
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
    fn a_spare_is_begun_only_with_leave() {
        let mut workers: [Worker<Row64>; 3] = Default::default();
        let mut lanes = Lanes::new(9, &mut workers, 2);
        let begun = [false, false, false, true, true]
            .map(|may_use_spare| lanes.take(|_| true, may_use_spare).map(|lane| lane.strip));
        assert_eq!(begun, [Some(0), Some(1), None, Some(2), None]);
    }

    #[test]
    fn the_earliest_strip_that_can_go_on_comes_first() {
        let mut workers: [Worker<Row64>; 3] = Default::default();
        let mut lanes = Lanes::new(4, &mut workers, 3);
        let begun = [(); 3].map(|()| lanes.take(|_| true, false).unwrap());
        begun.into_iter().rev().for_each(|lane| lanes.park(lane));
        let second = lanes.take(|lane| lane.strip > 0, false).unwrap();
        assert_eq!(second.strip, 1);

        lanes.retire(second);
        let last = lanes.take(|_| false, false).unwrap();
        assert_eq!((last.strip, last.is_new, lanes.is_empty()), (3, false, false));
        let rest = [(); 2].map(|()| lanes.take(|_| true, false).unwrap().strip);
        assert_eq!((rest, lanes.is_empty()), ([0, 2], true));
    }
}
