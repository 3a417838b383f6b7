//! Why an input was not accepted.

use std::fmt;

use kasami_limits::LimitError;

use crate::Divergence;

/// The most alternatives that a message lists.
const MOST_SHOWN: usize = 16;

/// Why an input was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is not a sentence.
    Rejected(Rejection),
    /// There is no answer: a limit was reached, or the call was cancelled.
    Limit(LimitError),
    /// There is no best tree, or no finite sum over the trees.
    Diverges(Divergence),
}

/// The first place of an input where no sentence can continue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub(crate) kind: RejectionKind,
    pub(crate) place: Place,
    pub(crate) expected: Vec<String>,
    pub(crate) could_end: bool,
    pub(crate) token_length: Option<usize>,
}

/// What stands at the place of a [`Rejection`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RejectionKind {
    /// A character, byte, word or token that cannot come there.
    Unexpected,
    /// The end of the input, which comes too early.
    EndOfInput,
    /// Bytes that are not UTF-8.
    InvalidUtf8,
    /// Text that no token matches, under a grammar of tokens.
    NoToken,
}

/// A place in the input, with all three counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Error {
    /// The rejection, or `None` if there is no answer.
    pub fn rejection(&self) -> Option<&Rejection> {
        match self {
            Self::Rejected(rejection) => Some(rejection),
            _ => None,
        }
    }

    /// The cycle that diverges, if that is why there is no answer.
    pub fn divergence(&self) -> Option<&Divergence> {
        match self {
            Self::Diverges(divergence) => Some(divergence),
            _ => None,
        }
    }
}

impl Rejection {
    /// What stands at the place.
    pub fn kind(&self) -> RejectionKind {
        self.kind
    }

    /// The bytes before the place. For token input, the tokens before it.
    pub fn offset(&self) -> usize {
        self.place.offset
    }

    /// The line, from 1. A line ends with a line feed.
    pub fn line(&self) -> usize {
        self.place.line + 1
    }

    /// The column, from 1: in characters, or in bytes or tokens if the input is made of those.
    pub fn column(&self) -> usize {
        self.place.column + 1
    }

    /// What could have come there: text in double quotes, a range such as `[0-9]`, or a token's name.
    pub fn expected(&self) -> &[String] {
        &self.expected
    }

    /// Under a grammar of tokens, the bytes of the token at the place, or of the text that is none.
    pub fn token_length(&self) -> Option<usize> {
        self.token_length
    }

    /// Whether the input before the place is a sentence.
    pub fn could_end(&self) -> bool {
        self.could_end
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = match self.kind {
            RejectionKind::Unexpected => "unexpected input",
            RejectionKind::EndOfInput => "unexpected end of input",
            RejectionKind::InvalidUtf8 => "invalid UTF-8",
            RejectionKind::NoToken => "no token matches the text",
        };
        write!(f, "{found} at line {}, column {}: ", self.line(), self.column())?;
        let mut items: Vec<String> = self.expected.iter().take(MOST_SHOWN).cloned().collect();
        if self.expected.len() > MOST_SHOWN {
            items.push(format!("{} more", self.expected.len() - MOST_SHOWN));
        }
        items.extend(self.could_end.then(|| "the end".to_owned()));
        match items.split_last() {
            None => f.write_str("the grammar has no sentence"),
            Some((only, [])) => write!(f, "expected {only}"),
            Some((last, others)) => write!(f, "expected {} or {last}", others.join(", ")),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(rejection) => rejection.fmt(f),
            Self::Limit(error) => error.fmt(f),
            Self::Diverges(divergence) => divergence.fmt(f),
        }
    }
}

impl std::error::Error for Rejection {}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Rejected(rejection) => Some(rejection),
            Self::Limit(error) => Some(error),
            Self::Diverges(divergence) => Some(divergence),
        }
    }
}

impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}
