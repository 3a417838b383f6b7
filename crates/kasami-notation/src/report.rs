//! What one reading has to say, and what it may still spend.

use kasami_grammar::Span;
use kasami_limits::{Budget, Limit, LimitError, Limits, Work};

use crate::{Diagnostic, ReadError, Severity, Sources};

const MOST_ERRORS: usize = 20;
const MOST_WARNINGS: usize = 100;

/// The reading cannot go on. The [`Report`] says why.
#[derive(Debug)]
pub(crate) struct Halt;

pub(crate) struct Report<'a> {
    budget: Budget<'a>,
    work: Work<4096>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    left_out: usize,
    limit: Option<LimitError>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Self {
        let budget = Budget::new(limits);
        Self {
            budget,
            work: Work::default(),
            errors: vec![],
            warnings: vec![],
            left_out: 0,
            limit: None,
        }
    }

    /// Records a fault, and halts if there are too many to be of use.
    pub(crate) fn error(&mut self, error: Diagnostic) -> Result<(), Halt> {
        if self.errors.len() == MOST_ERRORS {
            return Err(self.halt(Diagnostic::note(format!("stopped after {MOST_ERRORS} errors"))));
        }
        self.errors.push(error);
        Ok(())
    }

    /// Records a fault that ends the reading.
    pub(crate) fn halt(&mut self, error: Diagnostic) -> Halt {
        self.errors.push(error);
        Halt
    }

    /// Records a warning or a note, which is only made if there is room for it.
    pub(crate) fn warn(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(warning());
        } else {
            self.left_out += 1;
        }
    }

    /// Records a warning or a note, unless one with the same message is there.
    pub(crate) fn warn_once(&mut self, warning: Diagnostic) {
        if self.warnings.iter().all(|known| known.message != warning.message) {
            self.warn(|| warning);
        }
    }

    pub(crate) fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// Adds advice to the last fault.
    pub(crate) fn advise(&mut self, help: String) {
        let last = self.errors.iter_mut().rfind(|fault| fault.severity == Severity::Error);
        if let Some(last) = last.filter(|_| self.limit.is_none()) {
            last.helps.push(help);
        }
    }

    /// Halts if a fault was recorded.
    pub(crate) fn checkpoint(&self) -> Result<(), Halt> {
        if self.errors.is_empty() { Ok(()) } else { Err(Halt) }
    }

    /// Halts if `needed` passes `limit`, and now and then if time is up or the call is cancelled.
    #[inline]
    pub(crate) fn ensure(
        &mut self,
        limit: Limit,
        needed: u64,
        place: impl Into<Option<Span>>,
    ) -> Result<(), Halt> {
        let mut outcome = self.budget.ensure(limit, needed);
        // The first check starts the clock.
        if self.work.done() == 0 || self.work.take_check() {
            outcome = outcome.and_then(|()| self.budget.check());
        }
        self.work.add(1);
        outcome.map_err(|error| self.halt_at_limit(error, place.into()))
    }

    /// Counts work, which brings the next look at the clock nearer.
    pub(crate) fn spend(&mut self, work: usize) {
        if self.work.done() > 0 {
            self.work.add(work);
        }
    }

    #[cold]
    fn halt_at_limit(&mut self, error: LimitError, place: Option<Span>) -> Halt {
        let mut fault = Diagnostic::error(error.to_string());
        fault.labels.extend(place.map(|span| (span, String::new())));
        self.limit = Some(error);
        self.halt(fault)
    }

    pub(crate) fn into_warnings(mut self) -> Vec<Diagnostic> {
        if self.left_out > 0 {
            let message = format!("{} more warnings are not shown", self.left_out);
            self.warnings.push(Diagnostic::warning(message));
        }
        self.warnings
    }

    pub(crate) fn into_error(self, sources: Sources) -> ReadError {
        ReadError { diagnostics: self.errors, sources, limit: self.limit }
    }
}
