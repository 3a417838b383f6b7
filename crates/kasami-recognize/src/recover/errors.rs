//! What recovery reports.

use std::fmt;
use std::ops::{Deref, Range};

use crate::{Rejection, Tree};

/// The tree of an input that may have errors, and those errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered<'a, R = &'a str> {
    /// The first tree of the repaired input. Its spans are those of the input as it was given.
    pub tree: Tree<'a, R>,
    /// It is empty if the input is a sentence.
    pub errors: SyntaxErrors,
}

/// The errors of one input, in order. It dereferences to a slice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SyntaxErrors {
    pub(super) errors: Vec<SyntaxError>,
    pub(super) is_truncated: bool,
}

/// A place where no sentence can continue, and the way past it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub(super) rejection: Rejection,
    pub(super) repair: Repair,
}

/// A piece of the input, and what takes its place. Either may be empty.
///
/// It is shown as `insert ";"`, `delete ")"` or `replace "=" with ":"`, and with its own place
/// if it comes before the rejection.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(super) deleted: Range<usize>,
    pub(super) inserted: Vec<String>,
    pub(super) text: String,
}

impl<'a> Recovered<'a> {
    pub(crate) fn relabel<R>(self) -> Recovered<'a, R> {
        Recovered { tree: self.tree.relabel(), errors: self.errors }
    }
}

impl SyntaxErrors {
    /// Whether there are more errors than
    /// [`with_max_errors`](crate::Recognizer::with_max_errors) allows. A tree then has all from
    /// the next error on as skipped.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }
}

impl SyntaxError {
    /// The place, and what was expected there once the earlier errors were repaired.
    pub fn rejection(&self) -> &Rejection {
        &self.rejection
    }

    /// The change after which parsing went on.
    pub fn repair(&self) -> &Repair {
        &self.repair
    }
}

impl Repair {
    /// The bytes that are deleted, or for token input the tokens. If none are, it is an empty
    /// range at the place of the insertion.
    pub fn deleted(&self) -> Range<usize> {
        self.deleted.clone()
    }

    /// What is inserted: text in double quotes, or the name of a token that has several
    /// texts. Each word or token is one item, and so is a run of characters.
    pub fn inserted(&self) -> &[String] {
        &self.inserted
    }
}

impl Deref for SyntaxErrors {
    type Target = [SyntaxError];

    fn deref(&self) -> &[SyntaxError] {
        &self.errors
    }
}

impl<'e> IntoIterator for &'e SyntaxErrors {
    type Item = &'e SyntaxError;
    type IntoIter = std::slice::Iter<'e, SyntaxError>;

    fn into_iter(self) -> Self::IntoIter {
        self.errors.iter()
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.rejection, self.repair)
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for SyntaxError {}
