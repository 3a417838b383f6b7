//! One open file or text, read whole, in pieces or in blocks of lines.

use anyhow::{Context, Result};
use kasami::{Limit, Limits};
use kasami_limits::Budget;
use kasami_render::Input;

use crate::input::cannot_read;
use crate::input::decoding::Text;

/// An origin that is being read.
pub(crate) struct Reading<'a> {
    name: String,
    text: Text<'a>,
    size: Option<u64>,
    lines_taken: u64,
    /// The bytes of the window that the last block of lines covers.
    block: usize,
}

impl<'a> Reading<'a> {
    pub(super) fn new(name: String, text: Text<'a>, size: Option<u64>) -> Self {
        Self { name, text, size, lines_taken: 0, block: 0 }
    }

    /// The size before decoding, unless it is a pipe.
    pub(crate) fn size(&self) -> Option<u64> {
        self.size
    }

    /// What has been read and not discarded.
    pub(crate) fn input(&self) -> Input<'_> {
        let mut input = Input::new(&self.name, self.text.window());
        input.offset = self.text.offset();
        input.has_ended = self.text.has_ended();
        input.encoding = self.text.encoding().name();
        input
    }

    /// Waits for more bytes, and returns whether yet more may follow.
    pub(crate) fn advance(&mut self) -> Result<bool> {
        self.text.advance().with_context(|| cannot_read(&self.name))
    }

    /// Forgets all but the last `kept` bytes.
    pub(crate) fn keep_last(&mut self, kept: usize) {
        self.text.discard(self.text.window().len().saturating_sub(kept));
    }

    pub(crate) fn read_to_end(&mut self, limits: &Limits) -> Result<()> {
        while self.advance()? {
            self.ensure_room(limits)?;
        }
        Ok(())
    }

    /// The whole lines that have arrived since the last call, which are at least one.
    pub(crate) fn next_lines(&mut self, limits: &Limits) -> Result<Option<Vec<Input<'_>>>> {
        self.text.discard(self.block);
        self.block = loop {
            let searched = self.text.window().len();
            if !self.advance()? {
                break self.text.window().len();
            }
            if let Some(last) = memchr::memrchr(b'\n', &self.text.window()[searched..]) {
                break searched + last + 1;
            }
            self.ensure_room(limits)?;
        };

        let first = self.lines_taken + 1;
        self.lines_taken += memchr::memchr_iter(b'\n', self.text.window()).count() as u64;
        let whole = self.input();
        let lines = split_lines(&whole.bytes[..self.block]).zip(first..);
        let lines = lines.map(|(bytes, line)| whole.of_line(line, bytes));
        Ok((self.block > 0).then(|| lines.collect()))
    }

    fn ensure_room(&self, limits: &Limits) -> Result<()> {
        let held = self.text.window().len() as u64;
        Budget::new(limits).ensure(Limit::Memory, held).with_context(|| cannot_read(&self.name))
    }
}

/// The lines without their LF or CRLF.
fn split_lines(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let Some(end) = memchr::memchr(b'\n', rest) else {
            return Some(std::mem::take(&mut rest)).filter(|last| !last.is_empty());
        };
        let line = &rest[..end];
        rest = &rest[end + 1..];
        Some(line.strip_suffix(b"\r").unwrap_or(line))
    })
}
