//! What a terminal matches.

use crate::CharSet;

/// A matcher of input. In text it matches characters; among words it matches one whole word.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Terminal {
    /// Exactly this string, which is not empty.
    Literal(Box<str>),
    /// This string with its ASCII letters in either case, as ABNF reads a quoted string.
    /// In a grammar it is in lower case, and has two characters or more.
    Caseless(Box<str>),
    /// Any one character of the set. An empty set matches nothing.
    Set(CharSet),
}

impl Terminal {
    /// A terminal that matches exactly `text`.
    pub fn literal(text: &str) -> Self {
        Self::Literal(text.into())
    }

    /// Whether it matches all of `text`.
    pub fn matches(&self, text: &str) -> bool {
        match self {
            Self::Literal(own) => own.as_ref() == text,
            Self::Caseless(own) => own.eq_ignore_ascii_case(text),
            Self::Set(set) => text.parse().is_ok_and(|only| set.contains(only)),
        }
    }

    /// Whether no input matches.
    pub fn matches_nothing(&self) -> bool {
        matches!(self, Self::Set(set) if set.is_empty())
    }

    /// The characters that may stand at each position of a match.
    pub fn char_sets(&self) -> Vec<CharSet> {
        match self {
            Self::Literal(text) => text.chars().map(CharSet::single).collect(),
            Self::Caseless(text) => text.chars().map(either_case).collect(),
            Self::Set(set) => vec![set.clone()],
        }
    }

    pub(crate) fn canonical(self) -> Self {
        match self {
            Self::Literal(text) => {
                assert!(!text.is_empty(), "the empty word is an empty body, not a terminal");
                Self::Literal(text)
            }
            Self::Caseless(text) if !text.bytes().any(|byte| byte.is_ascii_alphabetic()) => {
                Self::Literal(text).canonical()
            }
            Self::Caseless(text) if text.len() == 1 => {
                Self::Set(either_case(char::from(text.as_bytes()[0])))
            }
            Self::Caseless(text) => Self::Caseless(text.to_ascii_lowercase().into()),
            Self::Set(set) => match *set.ranges() {
                [(low, high)] if low == high => Self::Literal(low.to_string().into()),
                _ => Self::Set(set),
            },
        }
    }
}

fn either_case(letter: char) -> CharSet {
    CharSet::from_ranges([letter.to_ascii_lowercase(), letter.to_ascii_uppercase()].map(|c| (c, c)))
}
