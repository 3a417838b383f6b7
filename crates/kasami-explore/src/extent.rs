//! How far an exhaustive search went.

use kasami_limits::{LimitError, Meter};

/// The lengths at which a search looked at every sentence and found nothing.
#[derive(Clone, Debug)]
pub struct Extent {
    pub(crate) length: Option<usize>,
    pub(crate) covers_all: bool,
    pub(crate) stopped: Option<LimitError>,
}

impl Extent {
    pub(crate) const NOTHING: Self = Self { length: None, covers_all: false, stopped: None };

    /// The length up to which there is no witness. It is `None` only if the empty sentence is one.
    pub fn length(&self) -> Option<usize> {
        self.length
    }

    /// Whether there is no witness of any length, as when no sentence is longer.
    pub fn covers_all(&self) -> bool {
        self.covers_all
    }

    /// The limit or cancellation that cut the search short. The end of the search time is none.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.stopped.as_ref()
    }

    /// The first length that is not covered.
    pub(crate) fn next(&self) -> usize {
        self.length.map_or(0, |length| length.saturating_add(1))
    }

    /// Covers the lengths before `candidate`, the next that a sentence may have, and gives it
    /// back if it is within `max_length`.
    pub(crate) fn skip_to(
        &mut self,
        candidate: Option<usize>,
        max_length: Option<usize>,
    ) -> Option<usize> {
        let wanted = candidate.filter(|&length| max_length.is_none_or(|most| length <= most));
        self.covers_all = candidate.is_none();
        self.length = match wanted {
            Some(length) => length.checked_sub(1),
            None => max_length.or(self.length).or(Some(0)),
        };
        wanted
    }

    /// Records how a search ended. An error is passed on only if there is nothing to report.
    pub(crate) fn end(
        &mut self,
        outcome: Result<(), LimitError>,
        meter: &Meter,
    ) -> Result<(), LimitError> {
        match outcome {
            Err(error) if self.length.is_none() => return Err(error),
            Err(error) => self.stopped = meter.blame(error).or(self.stopped.take()),
            Ok(()) => {}
        }
        Ok(())
    }
}
