//! Charges the work of a pass to its limits.

use kasami_limits::{Budget, Limit, LimitError, Work};

pub(crate) struct Meter<'a> {
    budget: &'a Budget<'a>,
    work: Work<{ 1 << 14 }>,
    promised: u64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(budget: &'a Budget<'a>) -> Self {
        Self { budget, work: Work::default(), promised: 0 }
    }

    /// Counts work, and looks at the clock now and then.
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), LimitError> {
        self.work.add(work);
        if self.work.take_check() { self.budget.check() } else { Ok(()) }
    }

    /// Counts symbols that are about to be made, all of which must fit the size limit together.
    pub(crate) fn promise(&mut self, symbols: usize) -> Result<(), LimitError> {
        self.promised = self.promised.saturating_add(symbols as u64);
        self.ensure_size(self.promised)?;
        self.spend(symbols.min(u32::MAX as usize))
    }

    pub(crate) fn ensure_size(&self, symbols: u64) -> Result<(), LimitError> {
        self.budget.ensure(Limit::NormalFormSize, symbols)
    }
}
