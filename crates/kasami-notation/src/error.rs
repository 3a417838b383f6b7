//! The error of a grammar that does not load.

use std::fmt;

use kasami_limits::LimitError;

use crate::{Diagnostic, Sources};

/// Why a grammar does not load. It is displayed as all of its diagnostics, without colour.
#[derive(Clone)]
pub struct ReadError {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) sources: Sources,
    pub(crate) limit: Option<LimitError>,
}

impl ReadError {
    /// The faults, of which there is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The files that the diagnostics point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The limit that stopped the reader, if one did.
    pub fn limit(&self) -> Option<&LimitError> {
        self.limit.as_ref()
    }

    /// All diagnostics, as [`Sources::render`] shows them, with blank lines between.
    pub fn render(&self, colour: bool) -> String {
        let each = self.diagnostics.iter().map(|fault| self.sources.render(fault, colour));
        each.collect::<Vec<_>>().join("\n\n")
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

// `unwrap` and `?` in `main` print this form, so it is the readable one too.
impl fmt::Debug for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ReadError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.limit()?)
    }
}
