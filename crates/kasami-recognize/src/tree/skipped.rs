//! The text between tokens.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::tables::Lexer;

/// One match of a `%skip` token, such as a comment.
#[derive(Clone, Copy)]
pub struct Skipped<'a> {
    token: Option<&'a str>,
    start: usize,
    bytes: &'a [u8],
}

impl<'a> Skipped<'a> {
    /// The name of the token, unless the grammar gives it none.
    pub fn token(self) -> Option<&'a str> {
        self.token
    }

    /// The byte range in the input.
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.bytes.len()
    }

    /// The input in the span. It is borrowed, unless raw bytes that are not UTF-8 need replacing.
    pub fn text(self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.bytes)
    }
}

impl fmt::Debug for Skipped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({:?})", self.token.unwrap_or_default().escape_debug(), self.text())
    }
}

/// Skipped text as it is stored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) pattern: u32,
}

/// What lexing an input leaves for all its trees.
#[derive(Clone, Debug)]
pub(crate) struct Lexed<'a> {
    pub(crate) lexer: &'a Lexer,
    pub(crate) gaps: Arc<Vec<Gap>>,
}

impl<'a> Lexed<'a> {
    pub(super) fn skipped(&self, gap: Gap, input: &'a [u8]) -> Skipped<'a> {
        let token = self.lexer.patterns.patterns[gap.pattern as usize].name.as_deref();
        let bytes = &input[gap.start as usize..gap.end as usize];
        Skipped { token, start: gap.start as usize, bytes }
    }

    /// The gaps that lead up to an offset with no token between.
    pub(super) fn gaps_before(&self, offset: u32) -> &[Gap] {
        let before = &self.gaps[..self.gaps.partition_point(|gap| gap.end <= offset)];
        let mut end = offset;
        let adjoins = |gap: &&Gap| std::mem::replace(&mut end, gap.start) == gap.end;
        &before[before.len() - before.iter().rev().take_while(adjoins).count()..]
    }
}
