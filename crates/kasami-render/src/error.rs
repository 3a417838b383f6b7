//! Why something was not shown.

use std::{fmt, io};

use kasami::LimitError;
use kasami::notation::WriteError;

/// Why something was not shown. The cause, if there is one, is its
/// [`source`](std::error::Error::source).
#[derive(Debug)]
pub struct Error {
    context: Option<String>,
    cause: Option<Box<dyn std::error::Error + Send + Sync>>,
}

impl Error {
    /// What was asked for cannot be shown.
    pub(crate) fn refusal(why: impl Into<String>) -> Self {
        Self { context: Some(why.into()), cause: None }
    }

    pub(crate) fn context(self, context: &str) -> Self {
        Self { context: Some(context.to_owned()), ..self }
    }

    /// The limit that was reached, if that is the cause.
    pub fn limit(&self) -> Option<&LimitError> {
        let first = std::error::Error::source(self);
        std::iter::successors(first, |cause| cause.source()).find_map(|cause| cause.downcast_ref())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = self.cause.as_ref().map(ToString::to_string);
        let parts: Vec<&str> = self.context.iter().chain(&cause).map(String::as_str).collect();
        f.write_str(&parts.join(": "))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.cause.as_deref()?)
    }
}

macro_rules! from_causes {
    ($($cause:ty),*) => {$(
        impl From<$cause> for Error {
            fn from(cause: $cause) -> Self {
                Self { context: None, cause: Some(Box::new(cause)) }
            }
        }
    )*};
}

from_causes!(io::Error, LimitError, WriteError, kasami::Error);
