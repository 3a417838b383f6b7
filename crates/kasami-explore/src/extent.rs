//! How far an exhaustive search went.

use std::fmt;

use kasami_grammar::Terminal;
use kasami_limits::{LimitError, Meter};
use kasami_notation::{printable, quote};
use kasami_recognize::Unit;

/// The lengths at which a search looked at every sentence and found nothing.
#[derive(Clone, Debug)]
pub struct Extent {
    pub(crate) length: Option<usize>,
    pub(crate) covers_all: bool,
    pub(crate) stopped: Option<LimitError>,
    pub(crate) doubt: Option<Doubt>,
    pub(crate) counts_tokens: bool,
}

/// Why a search that has no witness cannot say that there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// There would be one, but for the rules with terminals that no input of this unit matches,
    /// such as this.
    DeadRules(Terminal, Unit),
    /// The tokens with these names would be one, but no text was found that lexes to them.
    NoText(String),
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DeadRules(terminal, unit) => write!(
                f,
                "no {} matches {}, and with the rules that need such terminals there is a witness",
                unit.noun(),
                quote(terminal)
            ),
            Self::NoText(names) => write!(
                f,
                "the tokens {} would be a witness, but no text was found that lexes to them",
                printable(names)
            ),
        }
    }
}

impl Extent {
    pub(crate) const NOTHING: Self =
        Self { length: None, covers_all: false, stopped: None, doubt: None, counts_tokens: false };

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

    /// What keeps the search from an answer, though no limit did.
    pub fn doubt(&self) -> Option<&Doubt> {
        self.doubt.as_ref()
    }

    /// Whether lengths count tokens. If not, they count as the explorer's unit says.
    pub fn counts_tokens(&self) -> bool {
        self.counts_tokens
    }

    /// Keeps only what also holds for the search with the dead rules alive, which came to `other`.
    pub(crate) fn allow_for(&mut self, other: &Self, doubt: Option<Doubt>) {
        if doubt.is_none() && !other.covers_all {
            self.length =
                if self.covers_all { other.length } else { self.length.min(other.length) };
        }
        self.covers_all &= other.covers_all && doubt.is_none();
        self.stopped = self.stopped.take().or_else(|| other.stopped.clone());
        self.doubt = self.doubt.take().or(doubt).or_else(|| other.doubt.clone());
    }

    /// Takes back the lengths from `length` on.
    pub(crate) fn end_before(&mut self, length: usize) {
        let last = length.checked_sub(1);
        self.length = if self.covers_all { last } else { self.length.min(last) };
        self.covers_all = false;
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
