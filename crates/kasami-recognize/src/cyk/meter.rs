//! Charges the memory and time of a run, on all its threads, to its limits.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use kasami_limits::{Budget, Limit, LimitError, Work};

/// A step is about one operation on a row, so this is well under a millisecond.
const STEPS_PER_CHECK: u64 = 1 << 15;
/// The run is over. The [`Account`] knows why.
pub(super) struct Halt;

/// What the threads of a run have spent together.
pub(super) struct Account<'a> {
    budget: &'a Budget<'a>,
    held: AtomicU64,
    halted: AtomicBool,
    error: OnceLock<LimitError>,
}

impl<'a> Account<'a> {
    pub(super) fn new(budget: &'a Budget<'a>) -> Self {
        Self { budget, held: 0.into(), halted: false.into(), error: OnceLock::new() }
    }

    pub(super) fn budget(&self) -> &Budget<'a> {
        self.budget
    }

    /// The bytes charged. Nothing is given back during a run, so this is also the peak.
    pub(super) fn held(&self) -> u64 {
        self.held.load(Relaxed)
    }

    /// Stops every thread at its next check.
    pub(super) fn halt(&self) -> Halt {
        self.halted.store(true, Relaxed);
        Halt
    }

    pub(super) fn check(&self) -> Result<(), Halt> {
        if self.halted.load(Relaxed) {
            return Err(Halt);
        }
        self.budget.check().map_err(|error| self.fail(error))
    }

    /// Why a run has no answer.
    pub(super) fn into_error(self) -> LimitError {
        self.error.into_inner().expect("a run without an answer has failed")
    }

    fn fail(&self, error: LimitError) -> Halt {
        self.error.get_or_init(|| error);
        self.halt()
    }

    pub(super) fn charge(&self, bytes: u64) -> Result<(), Halt> {
        let needed = self.held.fetch_add(bytes, Relaxed).saturating_add(bytes);
        self.budget.ensure(Limit::Memory, needed).map_err(|error| {
            self.held.fetch_sub(bytes, Relaxed);
            self.fail(error)
        })
    }

    /// Fails for `bytes` that the limit allows, but not the system or 32-bit indices.
    pub(super) fn exhausted(&self, bytes: u64) -> Halt {
        let held = self.held.fetch_sub(bytes, Relaxed) - bytes;
        self.fail(LimitError::reached(Limit::Memory, held))
    }
}

/// One thread's view of the account.
pub(super) struct Meter<'a> {
    pub(super) account: &'a Account<'a>,
    work: Work<STEPS_PER_CHECK>,
    /// The count of finished tiles and the number of all, if this thread reports them.
    progress: Option<(&'a AtomicU64, u64)>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(account: &'a Account<'a>, progress: Option<(&'a AtomicU64, u64)>) -> Self {
        Self { account, work: Work::default(), progress }
    }

    /// Counts work, and looks at the clock now and then.
    #[inline(always)]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.work.add(steps);
        if self.work.take_check() { self.check() } else { Ok(()) }
    }

    #[cold]
    pub(super) fn check(&self) -> Result<(), Halt> {
        if let Some((done, total)) = self.progress {
            self.account.budget().report(done.load(Relaxed), total);
        }
        self.account.check()
    }
}
