//! An input, with what messages say of where it comes from.

use std::fmt;

/// One input, or the part of a streamed one that is still at hand.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Input<'a> {
    /// The name of its file. It is escaped when it is shown.
    pub file: &'a str,
    /// Its line in that file, if each line is an input.
    pub line: Option<u64>,
    /// The decoded text.
    pub bytes: &'a [u8],
    /// The offset of `bytes` in the input: 0 unless it is streamed.
    pub offset: u64,
    /// Whether `bytes` reaches the end of the input.
    pub has_ended: bool,
    /// The name of the encoding that it was decoded from.
    pub encoding: &'a str,
}

impl<'a> Input<'a> {
    pub(crate) const UTF_8: &'static str = "UTF-8";

    /// A whole input that needed no decoding.
    pub fn new(file: &'a str, bytes: &'a [u8]) -> Self {
        Self { file, line: None, bytes, offset: 0, has_ended: true, encoding: Self::UTF_8 }
    }

    /// The input that one line of this file is.
    #[must_use]
    pub fn of_line(self, line: u64, bytes: &'a [u8]) -> Self {
        Self { line: Some(line), bytes, offset: 0, has_ended: true, ..self }
    }

    /// `a.txt`, or `a.txt:3` for a line. It is not escaped.
    pub fn name(&self) -> impl fmt::Display {
        fmt::from_fn(|f| match self.line {
            Some(line) => write!(f, "{}:{line}", self.file),
            None => f.write_str(self.file),
        })
    }
}
