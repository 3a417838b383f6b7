//! The settings that all questions share.

use std::time::Duration;

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Limits};
use kasami_recognize::{Error, Recognizer, Unit};

use crate::Sentence;

/// Asks questions about the languages of grammars, from their start symbols.
///
/// A length counts characters, words or bytes, as the [unit](Self::unit) says. In a grammar with
/// a lexicon it counts tokens, and each sentence is a text that lexes to its tokens.
#[derive(Clone, Debug)]
pub struct Explorer {
    pub(crate) unit: Unit,
    pub(crate) limits: Limits,
    pub(crate) seed: u64,
    pub(crate) max_length: Option<usize>,
    pub(crate) search_time: Duration,
    pub(crate) samples: Option<usize>,
    /// Whether random sentences have random skipped text, and not one space, between tokens.
    pub(crate) varies_gaps: bool,
    /// Whether rules are rewritten to leave out the tokens that cannot stand side by side.
    pub(crate) checks_neighbours: bool,
}

impl Explorer {
    /// An explorer of text, with the default limits and the seed 0.
    pub fn new() -> Self {
        Self {
            unit: Unit::Text,
            limits: Limits::new(),
            seed: 0,
            max_length: None,
            search_time: Duration::from_secs(3),
            samples: None,
            varies_gaps: false,
            checks_neighbours: true,
        }
    }

    /// Sets what sentences are made of.
    #[must_use]
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Sets the limits of each call. A search reports each length that it completes as progress.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the seed of all that is random.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes listing and searching go exactly this far, however long that takes.
    #[must_use]
    pub fn max_length(self, length: usize) -> Self {
        Self { max_length: Some(length), ..self }
    }

    /// Sets how long a search without a [`max_length`](Self::max_length) goes on: 3 s by default.
    #[must_use]
    pub fn search_time(self, search_time: Duration) -> Self {
        Self { search_time, ..self }
    }

    /// Sets how many longer sentences of each grammar [`compare`](Self::compare) tries after its
    /// exhaustive search. By default it tries none if there is a [`max_length`](Self::max_length),
    /// and otherwise as many of 200 as a third of the [`search_time`](Self::search_time) allows.
    #[must_use]
    pub fn samples(self, count: usize) -> Self {
        Self { samples: Some(count), ..self }
    }

    /// The time after which an exhaustive search settles for the length that it has reached.
    pub(crate) fn patience(&self) -> Option<Duration> {
        self.max_length.is_none().then_some(self.search_time)
    }

    /// A compiler whose progress is not mistaken for that of the search.
    pub(crate) fn compiler(&self) -> Compiler {
        Compiler::new().unit(self.unit).limits(self.limits.clone().with_progress(|_, _| {}))
    }

    pub(crate) fn recognizer(&self, grammar: &Grammar) -> Result<Recognizer, LimitError> {
        self.compiler().compile(grammar)
    }
}

impl Default for Explorer {
    fn default() -> Self {
        Self::new()
    }
}

pub(crate) fn accepts(recognizer: &Recognizer, sentence: &Sentence) -> Result<bool, LimitError> {
    match recognizer.recognize(sentence) {
        Err(Error::Limit(error)) => Err(error),
        verdict => Ok(verdict.is_ok()),
    }
}
