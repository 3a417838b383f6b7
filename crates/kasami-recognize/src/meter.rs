//! Charges a call's memory and time to its limits.

use kasami_limits::{Budget, Limit, LimitError, Limits, Work};

/// The most elements in one table, so that indices leave a bit free.
pub(crate) const MAX_LEN: usize = i32::MAX as usize;

/// Grows tables only within the memory limit, and looks at the clock now and then.
pub(crate) struct Meter<'a> {
    budget: Budget<'a>,
    held: u64,
    work: Work<{ 1 << 14 }>,
}

impl<'a> Meter<'a> {
    /// Starts a call for which `held` bytes are in use already.
    pub(crate) fn new(limits: &'a Limits, held: u64) -> Self {
        Self { budget: Budget::new(limits), held, work: Work::default() }
    }

    pub(crate) fn budget(&self) -> &Budget<'a> {
        &self.budget
    }

    pub(crate) fn held(&self) -> u64 {
        self.held
    }

    /// Fails unless there is room for `bytes` more.
    pub(crate) fn afford(&self, bytes: u64) -> Result<(), LimitError> {
        self.budget.ensure(Limit::Memory, self.held.saturating_add(bytes))
    }

    pub(crate) fn charge(&mut self, bytes: u64) -> Result<(), LimitError> {
        self.afford(bytes)?;
        self.held += bytes;
        Ok(())
    }

    pub(crate) fn refund(&mut self, bytes: u64) {
        self.held -= bytes;
    }

    /// Drops a table that this meter grew.
    pub(crate) fn release<T>(&mut self, table: Vec<T>) {
        self.refund(bytes_of(&table));
    }

    /// Counts one small step of work.
    #[inline]
    pub(crate) fn tick(&mut self) -> Result<(), LimitError> {
        self.work.add(1);
        if self.work.take_check() { self.budget.check() } else { Ok(()) }
    }

    /// Appends to a table, and returns the new element's index.
    #[inline]
    pub(crate) fn push<T>(&mut self, table: &mut Vec<T>, value: T) -> Result<u32, LimitError> {
        let index = table.len();
        if index == table.capacity() {
            // Spare capacity counts against the limit, so a large table grows in smaller steps.
            self.reserve(table, index.clamp(16, 1 << 16).max(index / 4))?;
        }
        table.push(value);
        Ok(index as u32)
    }

    /// A table of `len` equal elements.
    pub(crate) fn filled<T: Clone>(&mut self, len: usize, value: T) -> Result<Vec<T>, LimitError> {
        let mut table = Vec::new();
        self.reserve(&mut table, len)?;
        table.resize(len, value);
        Ok(table)
    }

    /// Makes room for `more` elements in a table that is full.
    #[cold]
    pub(crate) fn reserve<T>(&mut self, table: &mut Vec<T>, more: usize) -> Result<(), LimitError> {
        self.charge(more as u64 * size_of::<T>() as u64)?;
        if table.len() + more > MAX_LEN || table.try_reserve_exact(more).is_err() {
            return Err(self.exhausted());
        }
        Ok(())
    }

    /// The error for what neither the system nor 32-bit indices can hold, whatever the limit is.
    pub(crate) fn exhausted(&self) -> LimitError {
        LimitError::reached(Limit::Memory, self.held)
    }
}

/// The memory that a table takes.
pub(crate) fn bytes_of<T>(table: &Vec<T>) -> u64 {
    (table.capacity() * size_of::<T>()) as u64
}
