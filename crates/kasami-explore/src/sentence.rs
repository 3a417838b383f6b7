//! The input that exploring yields.

use std::borrow::Cow;
use std::fmt;

use kasami_recognize::Unit;

/// A sequence of characters, words or bytes, which a recognizer takes as it is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sentence {
    bytes: Vec<u8>,
    length: usize,
    unit: Unit,
}

impl Sentence {
    pub(crate) fn new(unit: Unit, steps: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut sentence = Self { bytes: Vec::new(), length: 0, unit };
        for step in steps {
            if unit == Unit::Words && !sentence.is_empty() {
                sentence.bytes.push(b' ');
            }
            match unit {
                Unit::Bytes => sentence.bytes.extend(step.as_ref().chars().map(|code| code as u8)),
                _ => sentence.bytes.extend(step.as_ref().bytes()),
            }
            sentence.length += 1;
        }
        sentence
    }

    /// The same input, which has `length` steps of another kind.
    pub(crate) fn with_length(self, length: usize) -> Self {
        Self { length, ..self }
    }

    /// The input: UTF-8 text, words with one space between them, or raw bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The input as text. A raw byte becomes the character with its code.
    pub fn text(&self) -> Cow<'_, str> {
        match self.unit {
            Unit::Bytes => self.bytes.iter().copied().map(char::from).collect(),
            _ => String::from_utf8_lossy(&self.bytes),
        }
    }

    /// The number of characters, words, bytes or tokens.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether it is the empty input.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }
}

impl AsRef<[u8]> for Sentence {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text())
    }
}

impl fmt::Debug for Sentence {
    /// Writes it in quotes, with escapes for what does not print.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unit {
            Unit::Bytes => write!(f, "\"{}\"", self.bytes.escape_ascii()),
            _ => fmt::Debug::fmt(&self.text(), f),
        }
    }
}
