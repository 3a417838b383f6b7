//! What input is made of.

use std::borrow::Cow;
use std::ops::Range;
use std::str::Utf8Error;

/// What one step of the input is, and so what a terminal matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Unicode characters. A terminal matches its characters.
    #[default]
    Text,
    /// Words between white space, or tokens. A terminal matches one whole word.
    Words,
    /// Raw bytes. A code point up to 255 in a terminal means that byte.
    Bytes,
}

impl Unit {
    /// The byte range of each step of `input`.
    ///
    /// ```
    /// let words: Vec<_> = kasami::Unit::Words.steps(b" to  be")?.collect();
    /// assert_eq!(words, [1..3, 5..7]);
    /// # Ok::<(), std::str::Utf8Error>(())
    /// ```
    ///
    /// # Errors
    /// If text or words are not UTF-8.
    pub fn steps(self, input: &[u8]) -> Result<impl Iterator<Item = Range<usize>>, Utf8Error> {
        let steps: Box<dyn Iterator<Item = Range<usize>>> = match self {
            Self::Bytes => Box::new((0..input.len()).map(|at| at..at + 1)),
            Self::Words => Box::new(words(str::from_utf8(input)?)),
            Self::Text => {
                Box::new(str::from_utf8(input)?.char_indices().map(|(at, c)| at..at + c.len_utf8()))
            }
        };
        Ok(steps)
    }

    /// Some steps as text. A raw byte is the character with its code, as in a grammar.
    pub fn text(self, steps: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Bytes => steps.iter().copied().map(char::from).collect(),
            Self::Text | Self::Words => String::from_utf8_lossy(steps),
        }
    }

    /// What one step is called: "character", "word" or "byte".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Text => "character",
            Self::Words => "word",
            Self::Bytes => "byte",
        }
    }

    /// Whether `c` stands between words, and so is never a part of one.
    #[doc(hidden)]
    #[inline]
    pub fn separates_words(c: char) -> bool {
        c.is_whitespace()
    }
}

/// The byte range of each word. All that splits input into words does it here.
#[inline]
pub(crate) fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split(Unit::separates_words).filter(|word| !word.is_empty()).map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    })
}
