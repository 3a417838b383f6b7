//! What one reading has to say, and what it may still spend.

use kasami_grammar::Span;
use kasami_limits::{Budget, Limit, LimitError, Limits, Meter, Work};

use crate::{Diagnostic, ReadError, Severity, Sources};

const MOST_ERRORS: usize = 20;
const MOST_WARNINGS: usize = 100;

/// The reading cannot go on. The [`Report`] says why.
#[derive(Debug)]
pub(crate) struct Halt;

pub(crate) struct Report<'a> {
    budget: Budget<'a>,
    work: Work<4096>,
    found: Findings,
}

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) left_out: usize,
    pub(crate) limit: Option<LimitError>,
    /// Whether the file was understood and refused, so that no other reading is of use.
    pub(crate) is_final: bool,
}

impl Findings {
    /// Whether there are faults that another reading may not have. Prose can pass for a huge count
    /// or for deep brackets, but every reading is as large and as late.
    pub(crate) fn may_be_mended(&self) -> bool {
        let is_local =
            |limit: &LimitError| matches!(limit.limit(), Some(Limit::Repeat | Limit::Nesting));
        !self.errors.is_empty() && !self.is_final && self.limit.as_ref().is_none_or(is_local)
    }

    pub(crate) fn warning_count(&self) -> usize {
        self.warnings.iter().filter(|warning| warning.severity == Severity::Warning).count()
    }

    /// Adds advice to the last fault.
    pub(crate) fn advise(&mut self, help: String) {
        let last = self.errors.iter_mut().rfind(|fault| fault.severity == Severity::Error);
        if let Some(last) = last.filter(|_| self.limit.is_none()) {
            last.helps.push(help);
        }
    }
}

impl<'a> Report<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Self {
        Self { budget: Budget::new(limits), work: Work::default(), found: Findings::default() }
    }

    /// Records a fault, and halts if there are too many to be of use.
    pub(crate) fn error(&mut self, error: Diagnostic) -> Result<(), Halt> {
        if self.found.errors.len() == MOST_ERRORS {
            return Err(self.halt(Diagnostic::note(format!("stopped after {MOST_ERRORS} errors"))));
        }
        self.found.errors.push(error);
        Ok(())
    }

    /// Records a fault that ends the reading.
    pub(crate) fn halt(&mut self, error: Diagnostic) -> Halt {
        self.found.errors.push(error);
        Halt
    }

    /// Records that the file is understood, and is no context-free grammar, which explains any
    /// faults so far.
    pub(crate) fn refuse(&mut self, error: Diagnostic) -> Halt {
        self.found.is_final = true;
        self.found.errors.clear();
        self.halt(error)
    }

    /// Records a warning or a note, which is only made if there is room for it.
    pub(crate) fn warn(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.found.warnings.len() < MOST_WARNINGS {
            self.found.warnings.push(warning());
        } else {
            self.found.left_out += 1;
        }
    }

    /// Records a warning or a note, unless one with the same message is there.
    pub(crate) fn warn_once(&mut self, warning: Diagnostic) {
        if self.found.warnings.iter().all(|known| known.message != warning.message) {
            self.warn(|| warning);
        }
    }

    pub(crate) fn has_warnings(&self) -> bool {
        self.found.warning_count() > 0
    }

    pub(crate) fn error_count(&self) -> usize {
        self.found.errors.len()
    }

    /// Adds advice to the last fault.
    pub(crate) fn advise(&mut self, help: String) {
        self.found.advise(help);
    }

    /// What `read` finds, kept out of this report. Only its time is spent.
    pub(crate) fn apart(&mut self, read: impl FnOnce(&mut Self) -> Result<(), Halt>) -> Findings {
        let outer = std::mem::take(&mut self.found);
        // A halt is among the errors.
        let _ = read(self);
        std::mem::replace(&mut self.found, outer)
    }

    /// Takes them in after all, and halts if they reached a limit.
    pub(crate) fn adopt(&mut self, findings: Findings) -> Result<(), Halt> {
        self.found.errors.extend(findings.errors);
        findings.warnings.into_iter().for_each(|warning| self.warn(|| warning));
        self.found.left_out += findings.left_out;
        self.found.limit = findings.limit;
        if self.found.limit.is_none() { Ok(()) } else { Err(Halt) }
    }

    /// Halts if a fault was recorded.
    pub(crate) fn checkpoint(&self) -> Result<(), Halt> {
        if self.found.errors.is_empty() { Ok(()) } else { Err(Halt) }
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

    /// Runs a step that charges a meter, and halts if it reaches a limit.
    pub(crate) fn metered<T>(
        &mut self,
        step: impl FnOnce(&mut Meter) -> Result<T, LimitError>,
    ) -> Result<T, Halt> {
        let outcome = step(&mut Meter::within(&self.budget));
        outcome.map_err(|error| self.halt_at_limit(error, None))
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
        self.found.limit = Some(error);
        self.halt(fault)
    }

    pub(crate) fn into_warnings(mut self) -> Vec<Diagnostic> {
        if self.found.left_out > 0 {
            let message = format!("{} more warnings are not shown", self.found.left_out);
            self.found.warnings.push(Diagnostic::warning(message));
        }
        self.found.warnings
    }

    pub(crate) fn into_error(self, sources: Sources) -> ReadError {
        ReadError { diagnostics: self.found.errors, sources, limit: self.found.limit }
    }
}
