//! The limits that a caller sets.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::clock::Clock;

/// One thing that is bounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in the files of one grammar. The default is 64 MiB.
    GrammarBytes,
    /// Rules plus body symbols, once EBNF is lowered. The default is 10 million.
    GrammarSize,
    /// Depth of nested groups in a grammar. The default is 1,000.
    Nesting,
    /// The largest count in a repetition. The default is 100,000.
    Repeat,
    /// Rules plus body symbols of a normal form. The default is 10 million.
    NormalFormSize,
    /// Bytes in a CYK table, a live Earley set, a forest, a search or a text that is made.
    /// The default is 4 GiB.
    Memory,
    /// Bytes in the Earley cache, which is rebuilt when full. The default is 64 MiB.
    Cache,
    /// Milliseconds for one call. The default is an hour.
    Time,
}

const DEFAULTS: [u64; Limit::Time as usize + 1] =
    [64 << 20, 10_000_000, 1_000, 100_000, 10_000_000, 4 << 30, 64 << 20, 3_600_000];

/// What a call may spend, and how its caller watches or stops it.
///
/// ```
/// use kasami::{Limit, Limits};
///
/// let limits = Limits::new().with(Limit::Memory, 1 << 30);
/// assert_eq!(limits.get(Limit::Memory), 1 << 30);
/// ```
#[derive(Clone)]
pub struct Limits {
    values: [u64; DEFAULTS.len()],
    pub(crate) clock: Clock,
    /// A time on that clock.
    pub(crate) deadline: Option<Duration>,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) progress: Option<Arc<dyn Fn(u64, u64) + Send + Sync>>,
}

impl Limits {
    /// The defaults that [`Limit`] states.
    pub const fn new() -> Self {
        Self {
            values: DEFAULTS,
            clock: Clock::System,
            deadline: None,
            cancel: None,
            progress: None,
        }
    }

    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.values[limit as usize]
    }

    /// Changes one limit.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.values[limit as usize] = value;
        self
    }

    /// Gives all calls under these limits `time` together, counted from now.
    #[must_use]
    pub fn with_deadline_in(mut self, time: Duration) -> Self {
        self.deadline = self.clock.now().checked_add(time);
        self.with(Limit::Time, u64::try_from(time.as_millis()).unwrap_or(u64::MAX))
    }

    /// Reads the time from `now`, which tells how long ago some fixed moment was.
    ///
    /// On `wasm32-unknown-unknown`, time stands still unless the host gives a clock this way.
    #[must_use]
    pub fn with_clock(mut self, now: impl Fn() -> Duration + Send + Sync + 'static) -> Self {
        let left = self.deadline.map(|deadline| deadline.saturating_sub(self.clock.now()));
        self.deadline = left.and_then(|left| now().checked_add(left));
        self.clock = Clock::Given(Arc::new(now));
        self
    }

    /// Lets another thread stop a call.
    #[must_use]
    pub fn with_cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = Some(cancel);
        self
    }

    /// Has long calls report the steps done and the steps in all (0 if unknown), from any thread.
    #[must_use]
    pub fn with_progress(mut self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(report));
        self
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits").field("values", &self.values).finish_non_exhaustive()
    }
}

/// A switch that stops the calls whose [`Limits`] hold a clone of it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that is off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the calls at their next check.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
