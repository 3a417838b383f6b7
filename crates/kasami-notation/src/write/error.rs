//! Why a grammar was not written.

use std::fmt;

use kasami_limits::LimitError;

use crate::{Notation, ReadError, printable};

/// A notation cannot express a grammar, or its text would be too large.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteError {
    notation: Notation,
    reason: Reason,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    OnlyRead,
    Limit(LimitError),
    /// The grammar had to be rewritten for the notation.
    Rewriting(LimitError),
    /// The objection is not to any one rule.
    Whole(&'static str),
    Lexicon,
    SplitWord(String),
    /// The reader's message, and the limit behind it.
    Unreadable(String, Option<LimitError>),
    Terminal {
        terminal: String,
        rule: String,
        why: &'static str,
    },
    TooManyNames(usize),
    Misread {
        rule: String,
    },
}

impl Reason {
    pub(super) fn unreadable(error: ReadError) -> Self {
        Self::Unreadable(error.to_string(), error.limit().cloned())
    }
}

impl WriteError {
    pub(super) fn new(notation: Notation, reason: Reason) -> Self {
        Self { notation, reason }
    }

    /// The limit that was reached, if that is the cause.
    pub fn limit(&self) -> Option<&LimitError> {
        match &self.reason {
            Reason::Limit(error) | Reason::Rewriting(error) => Some(error),
            Reason::Unreadable(_, limit) => limit.as_ref(),
            _ => None,
        }
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notation = self.notation;
        match &self.reason {
            Reason::OnlyRead => write!(f, "{notation} can be read but not written"),
            Reason::Limit(error) => write!(f, "the {notation} text is too large: {error}"),
            Reason::Rewriting(error) => {
                write!(f, "cannot rewrite the rules for {notation}: {error}")
            }
            Reason::Whole(why) => write!(f, "{notation} cannot write this grammar: {why}"),
            Reason::Lexicon => write!(
                f,
                "{notation} cannot say how text is cut into tokens; cfg can, and `--rules-only` \
                 writes each token as the word that names it"
            ),
            Reason::SplitWord(terminal) => write!(
                f,
                "{notation} cannot write {terminal} as one word; with --chars it is written in parts"
            ),
            Reason::Unreadable(error, _) => write!(f, "cannot check the output: {error}"),
            Reason::Terminal { terminal, rule, why } => {
                write!(f, "{notation} cannot write {terminal} in `{}`: {why}", printable(rule))
            }
            Reason::TooManyNames(count) => write!(
                f,
                "{notation} has only the 26 nonterminals A to Z, and this grammar needs {count}"
            ),
            Reason::Misread { rule } => write!(
                f,
                "{notation} cannot write `{}`: without quotes, its terminals would mean something else",
                printable(rule)
            ),
        }
    }
}

impl std::error::Error for WriteError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.limit()?)
    }
}
