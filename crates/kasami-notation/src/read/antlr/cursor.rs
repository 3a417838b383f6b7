//! A place in a `.g4` file. What a bracket begins depends on the rule, so the parser asks for each
//! kind of token where it expects one.

use kasami_grammar::Span;

use super::unit::Word;
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::is_name_char;

#[derive(Clone)]
pub(super) struct Cursor<'t> {
    text: &'t str,
    source: u32,
    /// Always at a token, at a comment that is never closed, or at the end.
    offset: usize,
    /// The end of the last token.
    passed: usize,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str, source: u32) -> Self {
        let mut cursor = Self { text, source, offset: 0, passed: 0 };
        cursor.advance(0);
        cursor
    }

    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    /// From `start` to the end of the last token.
    pub(super) fn since(&self, start: usize) -> Span {
        let start = start.min(self.passed);
        Span { source: self.source, start: start as u32, end: self.passed as u32 }
    }

    /// The next `length` bytes.
    pub(super) fn ahead(&self, length: usize) -> Span {
        Span { source: self.source, start: self.offset as u32, end: (self.offset + length) as u32 }
    }

    /// Passes a token of this length, and the white space and comments after it.
    pub(super) fn advance(&mut self, length: usize) -> Span {
        let span = self.ahead(length);
        self.passed = self.offset + length;
        let mut rest = self.text[self.passed..].trim_start();
        while let Some(length) = comment_length(rest) {
            rest = rest[length..].trim_start();
        }
        self.offset = self.text.len() - rest.len();
        span
    }

    pub(super) fn is_at(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub(super) fn take(&mut self, sign: &str) -> bool {
        self.is_at(sign).then(|| self.advance(sign.len())).is_some()
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), Diagnostic> {
        if self.take(sign) { Ok(()) } else { Err(self.expected(&cite(sign))) }
    }

    /// The name or number that comes next, which may be empty.
    pub(super) fn peek_word(&self) -> &'t str {
        let rest = self.rest();
        &rest[..rest.find(|c| !is_name_char(c) && c != '·').unwrap_or(rest.len())]
    }

    pub(super) fn take_keyword(&mut self, keyword: &str) -> bool {
        self.peek_word() == keyword && self.take(keyword)
    }

    /// Takes a keyword and a `{`. Without the brace, the same word is a name.
    pub(super) fn take_opening(&mut self, keyword: &str) -> bool {
        let mut after = self.clone();
        let is_there = after.take_keyword(keyword) && after.take("{");
        if is_there {
            *self = after;
        }
        is_there
    }

    pub(super) fn word(&mut self, what: &str) -> Result<Word, Diagnostic> {
        match self.peek_word() {
            "" => Err(self.expected(what)),
            text => Ok(Word { text: text.into(), span: self.advance(text.len()) }),
        }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        if self.is_at("/*") {
            return Diagnostic::error("this comment is never closed").at(self.ahead(2), "");
        }
        let first = &self.rest()[..self.rest().ceil_char_boundary(1)];
        match Some(self.peek_word()).filter(|word| !word.is_empty()).unwrap_or(first) {
            "" => Diagnostic::error(format!("expected {what}, but the file ends"))
                .at(self.since(self.passed), ""),
            found => Diagnostic::error(format!("expected {what}, found {}", cite(found)))
                .at(self.ahead(found.len()), ""),
        }
    }

    /// Passes the brackets that open here, with the code in them, which may be in any language.
    pub(super) fn code(&mut self, open: char, close: char) -> Result<Span, Diagnostic> {
        let (mut rest, mut depth) = (self.rest(), 0usize);
        // One search that fails stands for all later ones.
        let mut has_comment_end = true;
        while let Some(first) = rest.chars().next() {
            depth = depth + usize::from(first == open) - usize::from(first == close);
            let length = match first {
                '\\' => Some(rest.ceil_char_boundary(2)),
                '"' | '\'' => quoted_length(rest),
                '/' if rest.starts_with("/*") && has_comment_end => {
                    comment_length(rest).or_else(|| {
                        has_comment_end = false;
                        None
                    })
                }
                '/' if rest.starts_with("//") && open == '{' => comment_length(rest),
                _ => None,
            };
            rest = &rest[length.unwrap_or(first.len_utf8())..];
            if depth == 0 {
                return Ok(self.advance(self.rest().len() - rest.len()));
            }
        }
        Err(Diagnostic::error("this bracket is never closed").at(self.ahead(1), ""))
    }

    /// Goes on after a fault, at the next line that follows a `;`.
    pub(super) fn recover(&mut self) {
        let mut length = 0;
        for line in self.rest().split_inclusive('\n') {
            length += line.len();
            if line.trim_end().ends_with(';') {
                break;
            }
        }
        self.advance(length);
    }
}

fn comment_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(text.find(['\n', '\r']).unwrap_or(text.len())),
        [b'/', b'*', ..] => text[2..].find("*/").map(|end| end + 4),
        _ => None,
    }
}

/// The length of the string that `text` begins with. An apostrophe in code need not begin one, so
/// a string in single quotes must end in its line.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    let (_, quote) = bytes.next()?;
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'\n' if quote == b'\'' => break,
            _ if byte == quote => return Some(index + 1),
            _ => {}
        }
    }
    None
}
