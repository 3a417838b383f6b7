//! Messages about places in a grammar.

use kasami_grammar::Span;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// There is no result.
    Error,
    /// The result may not be what was meant.
    Warning,
    /// Something was ignored or chosen, and needs no action.
    Note,
}

/// A message, the places that it is about, and advice. [`Sources`](crate::Sources) renders it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) helps: Vec<String>,
}

impl Diagnostic {
    /// A message of [`Severity::Error`].
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    /// A message of [`Severity::Warning`].
    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    /// A message of [`Severity::Note`].
    #[doc(hidden)]
    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message)
    }

    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), labels: Vec::new(), helps: Vec::new() }
    }

    /// Points at a place, with a label that may be empty. The first place is the main one.
    #[must_use]
    #[doc(hidden)]
    pub fn at(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    /// Adds a line of advice.
    #[must_use]
    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is the matter, without places or advice.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The places that it is about, each with a label that may be empty. The main one is first.
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> {
        self.labels.iter().map(|(span, label)| (*span, label.as_str()))
    }

    /// The lines of advice.
    pub fn helps(&self) -> impl Iterator<Item = &str> {
        self.helps.iter().map(String::as_str)
    }

    /// The main place.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|&(span, _)| span)
    }
}
