//! Measures how the time of a grammar grows with its input.
//!
//! ```
//! use kasami::Engine;
//! use kasami::explore::{Explorer, timing::Task};
//!
//! let grammar = kasami::notation::read("S -> SS | ab")?;
//! let timer = Explorer::new().max_length(16).timer(&grammar)?.min_length(4);
//! let inputs = timer.sentences()?;
//!
//! let mut curve = timer.curve(Task::Recognize(Engine::Cyk), &inputs);
//! while let Some(point) = curve.measure()? {
//!     println!("{} letters take {} s", point.length, point.seconds);
//! }
//! assert_eq!(Vec::from_iter(curve.points().iter().map(|point| point.length)), [4, 8, 16]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod curve;
mod error;
mod inputs;
mod task;

use std::time::Duration;

use kasami_grammar::Grammar;

pub use self::curve::{Curve, Point, Stop};
pub use self::error::TimingError;
pub use self::inputs::Inputs;
pub use self::task::Task;
use crate::Explorer;

/// Makes inputs of doubling length, and times tasks on them by the clock of the limits.
#[derive(Clone, Debug)]
pub struct Timer<'g> {
    explorer: Explorer,
    grammar: &'g Grammar,
    min_length: usize,
    max_run_millis: u64,
}

impl Explorer {
    /// A timer for inputs of up to [`max_length`](Self::max_length).
    ///
    /// # Errors
    /// If the language is empty.
    pub fn timer<'g>(&self, grammar: &'g Grammar) -> Result<Timer<'g>, TimingError> {
        match self.why_empty(grammar) {
            Some(cause) => Err(TimingError::EmptyLanguage(cause)),
            None => {
                Ok(Timer { explorer: self.clone(), grammar, min_length: 64, max_run_millis: 2_000 })
            }
        }
    }
}

impl Timer<'_> {
    /// Sets the first length: 64 by default, and at least 1.
    #[must_use]
    pub fn min_length(self, length: usize) -> Self {
        Self { min_length: length.max(1), ..self }
    }

    /// Ends a curve before one run takes this long: 2 s by default.
    #[must_use]
    pub fn max_run(self, time: Duration) -> Self {
        Self { max_run_millis: u64::try_from(time.as_millis()).unwrap_or(u64::MAX), ..self }
    }
}
