//! The order in which places are filled, and the threads that fill them.
//!
//! Neighbouring places multiply the same tiles, so they are taken in square *patches*, whose
//! factors stay in the cache. Patches go diagonal by diagonal. The near ones are cheap and take as
//! much memory as any, so a table that is too large is found out early.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use kasami_limits::{Budget, LimitError, Meter};

use super::scores::Tiled;
use super::table::{Place, Table};
use super::worker::Worker;
use crate::vector::Kernel;

/// With fewer blocks, a run takes about as long as waking a thread.
const FEWEST_SHARED_BLOCKS: usize = 4;
/// The factors of a wider patch would not fit in the cache.
const WIDEST_PATCH: usize = 4;
/// Threads run out of patches near the end, which matters little if the first diagonal has this
/// many for each of them.
const PATCHES_PER_THREAD: usize = 8;

/// Fills every place of `table`, and returns the worker that holds the last: the whole input.
pub(super) fn fill_table<S: Tiled>(
    table: &Table<'_, S>,
    kernel: Kernel,
    budget: &Budget<'_>,
) -> Result<Worker<S>, LimitError> {
    let blocks = table.block_count();
    let threads = if blocks < FEWEST_SHARED_BLOCKS { 1 } else { crate::threads::available() };
    let width = (blocks / (PATCHES_PER_THREAD * threads)).clamp(1, WIDEST_PATCH);
    let finished = vec![0; blocks.div_ceil(width)];
    let board = Mutex::new(Board { next: Patch { row: 0, distance: 0 }, finished, outcome: None });
    let crew =
        Crew { table, kernel, budget, width, board, changed: Condvar::new(), done: 0.into() };
    #[cfg(feature = "parallel")]
    if threads > 1 {
        rayon::in_place_scope(|scope| {
            (1..threads.min(blocks / 2)).for_each(|_| scope.spawn(|_| crew.work()));
            crew.work();
        });
    }
    // With one thread this does it all, and after several it finds nothing left.
    crew.work();
    crew.board().outcome.take().expect("the last patch is filled, or one has failed")
}

/// What the threads of a run share.
struct Crew<'a, S: Tiled> {
    table: &'a Table<'a, S>,
    kernel: Kernel,
    budget: &'a Budget<'a>,
    /// The blocks along one side of a patch. It has no effect on any score.
    width: usize,
    board: Mutex<Board<S>>,
    changed: Condvar,
    /// The blocks of middles that the finished places have.
    done: AtomicU64,
}

/// A patch, by its row and its distance from the main diagonal.
#[derive(Clone, Copy)]
struct Patch {
    row: usize,
    distance: usize,
}

struct Board<S: Tiled> {
    next: Patch,
    /// By row, how many patches are filled.
    finished: Vec<usize>,
    outcome: Option<Result<Worker<S>, LimitError>>,
}

impl<S: Tiled> Crew<'_, S> {
    /// Fills patches until none is left.
    fn work(&self) {
        let _alarm = Alarm(self);
        if let Some(outcome) = self.try_work().transpose() {
            self.end(outcome);
        }
    }

    /// Returns its worker if that has filled the last patch.
    fn try_work(&self) -> Result<Option<Worker<S>>, LimitError> {
        let (mut meter, mut worker) = (Meter::within(self.budget), None);
        while let Some(patch) = self.take() {
            let own = match &mut worker {
                Some(own) => own,
                None => worker.insert(Worker::new(self.table.plan.node_count(), &mut meter)?),
            };
            self.fill(patch, own, &mut meter)?;
            let mut board = self.board();
            board.finished[patch.row] += 1;
            if board.finished[0] == board.finished.len() {
                return Ok(worker);
            }
            self.changed.notify_all();
        }
        Ok(None)
    }

    /// The next patch, once those below it and to its left are filled. They were taken before it,
    /// by threads that are running, so the wait ends however busy the pool is.
    fn take(&self) -> Option<Patch> {
        let mut board = self.board();
        let (patch @ Patch { row, distance }, rows) = (board.next, board.finished.len());
        if distance == rows {
            return None;
        }
        board.next = match row + 1 + distance < rows {
            true => Patch { row: row + 1, distance },
            false => Patch { row: 0, distance: distance + 1 },
        };
        let must_wait = |board: &mut Board<S>| {
            let lags = |row: usize| board.finished[row] < distance;
            board.outcome.is_none() && distance > 0 && (lags(row) || lags(row + 1))
        };
        let board =
            self.changed.wait_while(board, must_wait).unwrap_or_else(PoisonError::into_inner);
        board.outcome.is_none().then_some(patch)
    }

    fn fill(
        &self,
        patch: Patch,
        worker: &mut Worker<S>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let count = self.table.block_count();
        let total = count as u64 * (count as u64 + 1) * (count as u64 + 2) / 6;
        let blocks = |patch: usize| patch * self.width..count.min((patch + 1) * self.width);
        for starts in blocks(patch.row).rev() {
            for ends in blocks(patch.row + patch.distance).filter(|&ends| starts <= ends) {
                meter.set_progress(self.done.load(Relaxed), total);
                meter.check()?;
                worker.fill((self.table, self.kernel), Place { starts, ends }, meter)?;
                self.done.fetch_add((ends - starts + 1) as u64, Relaxed);
            }
        }
        Ok(())
    }

    /// The first outcome is the one that counts.
    fn end(&self, outcome: Result<Worker<S>, LimitError>) {
        self.board().outcome.get_or_insert(outcome);
        self.changed.notify_all();
    }

    fn board(&self) -> MutexGuard<'_, Board<S>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Releases the threads that wait for one that panics, as the caller's progress function may.
struct Alarm<'c, 'a, S: Tiled>(&'c Crew<'a, S>);

impl<S: Tiled> Drop for Alarm<'_, '_, S> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.end(Err(Meter::within(self.0.budget).exhausted()));
        }
    }
}
