//! The error of a call that stopped early.

use std::fmt;

use crate::Limit;

/// A call stopped without an answer, because it reached a limit or was cancelled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitError {
    reached: Option<(Limit, u64)>,
}

impl LimitError {
    /// The error for reaching `allowed`, which may be a bound of the system and not the caller's.
    #[doc(hidden)]
    pub fn reached(limit: Limit, allowed: u64) -> Self {
        Self { reached: Some((limit, allowed)) }
    }

    /// The error of a call that was told to stop.
    #[doc(hidden)]
    pub fn cancelled() -> Self {
        Self { reached: None }
    }

    /// The limit that was reached, or `None` if the call was cancelled.
    pub fn limit(&self) -> Option<Limit> {
        self.reached.map(|(limit, _)| limit)
    }

    /// Whether a [`Cancel`](crate::Cancel) stopped the call.
    pub fn is_cancelled(&self) -> bool {
        self.reached.is_none()
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((limit, allowed)) = self.reached else {
            return f.write_str("cancelled");
        };
        let (name, value) = match limit {
            Limit::GrammarBytes => ("grammar file size", bytes(allowed)),
            Limit::GrammarSize => ("grammar size", format!("{allowed} symbols")),
            Limit::Nesting => ("nesting", format!("{allowed} levels")),
            Limit::Repeat => ("repeat", allowed.to_string()),
            Limit::NormalFormSize => ("normal form size", format!("{allowed} symbols")),
            Limit::Memory => ("memory", bytes(allowed)),
            Limit::Cache => ("cache", bytes(allowed)),
            Limit::Time => ("time", format!("{} s", allowed as f64 / 1000.0)),
        };
        write!(f, "the {name} limit of {value} was reached")
    }
}

impl std::error::Error for LimitError {}

fn bytes(count: u64) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|(shift, _)| count >> shift > 0) {
        Some((shift, unit)) => {
            let tenths = (count as f64 * 10.0 / (1u64 << shift) as f64).round();
            format!("{} {unit}", tenths / 10.0)
        }
        None => format!("{count} bytes"),
    }
}
