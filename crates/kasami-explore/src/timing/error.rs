//! Why nothing could be timed.

use std::fmt;
use std::str::Utf8Error;

use kasami_limits::LimitError;

/// Why nothing could be timed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TimingError {
    /// The grammar has no sentence, for this reason.
    EmptyLanguage(String),
    /// The input has no beginning to time.
    EmptyInput,
    /// The unit needs text, and the input is none.
    NotText(Utf8Error),
    /// Every sentence is shorter than the first length.
    TooShort,
    /// Drawing a sentence of this length reached a limit.
    NotDrawn(usize, LimitError),
    /// The whole measurement is out of time or cancelled.
    Limit(LimitError),
    /// The task cannot be done with this grammar, as when a sum diverges.
    Task(kasami_recognize::Error),
}

impl fmt::Display for TimingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyLanguage(cause) => write!(f, "the language is empty: {cause}"),
            Self::EmptyInput => f.write_str("the input is empty"),
            Self::NotText(error) => write!(f, "the input is not text: {error}"),
            Self::TooShort => f.write_str("every sentence is shorter than the first length"),
            Self::NotDrawn(length, error) => {
                write!(f, "cannot draw a sentence of length {length}: {error}")
            }
            Self::Limit(error) => error.fmt(f),
            Self::Task(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for TimingError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::NotText(error) => Some(error),
            Self::NotDrawn(_, error) | Self::Limit(error) => Some(error),
            Self::Task(error) => Some(error),
            Self::EmptyLanguage(_) | Self::EmptyInput | Self::TooShort => None,
        }
    }
}

impl From<LimitError> for TimingError {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}
