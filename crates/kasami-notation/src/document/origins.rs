//! A text that is made of pieces of another, and the way back.

use std::ops::Range;

use super::range_in;
use crate::Diagnostic;

/// A step says no more than this, however long the document.
const MOST_REMARKS: usize = 20;

/// The rules of a file that holds more than rules.
#[derive(Clone)]
pub(crate) struct Extract {
    pub(crate) text: String,
    pub(crate) origins: Origins,
}

/// For each step that led to a text, where its pieces came from.
#[derive(Clone, Default)]
pub(crate) struct Origins(Vec<Vec<Piece>>);

#[derive(Clone)]
pub(super) struct Piece {
    /// Where it starts in the new text.
    start: usize,
    origin: Range<usize>,
    is_copy: bool,
}

impl Origins {
    pub(super) fn then(&self, pieces: Vec<Piece>) -> Self {
        Self(self.0.iter().cloned().chain([pieces]).collect())
    }

    /// The part of the file as it was written that a range of the last text stands for.
    pub(crate) fn trace(&self, range: Range<usize>) -> Range<usize> {
        self.0.iter().rev().fold(range, |range, pieces| {
            let at = |offset: usize| {
                let piece =
                    &pieces[pieces.partition_point(|p| p.start <= offset).checked_sub(1)?];
                let copied = piece.origin.start + (offset - piece.start);
                Some(if piece.is_copy { copied..copied + 1 } else { piece.origin.clone() })
            };
            let start = at(range.start).map_or(0, |origin| origin.start);
            let last = range.clone().next_back().and_then(at);
            start..last.map_or(start, |origin| origin.end.max(start))
        })
    }
}

/// One step's new text as it grows. Its methods take slices of the old text, to know their place.
pub(super) struct Rewrite<'s> {
    source: &'s str,
    pub(super) text: String,
    pub(super) pieces: Vec<Piece>,
    pub(super) remarks: Vec<(Diagnostic, Range<usize>)>,
    pub(super) skipped: Option<(Range<usize>, usize)>,
}

impl<'s> Rewrite<'s> {
    pub(super) fn of(source: &'s str) -> Self {
        Self { source, text: String::new(), pieces: vec![], remarks: vec![], skipped: None }
    }

    pub(super) fn source(&self) -> &'s str {
        self.source
    }

    pub(super) fn keep(&mut self, part: &'s str) {
        let origin = range_in(self.source, part);
        match self.pieces.last_mut() {
            Some(last) if last.is_copy && last.origin.end == origin.start => {
                last.origin.end = origin.end;
            }
            _ => self.pieces.push(Piece { start: self.text.len(), origin, is_copy: true }),
        }
        self.text.push_str(part);
    }

    pub(super) fn keep_line(&mut self, line: &'s str) {
        self.keep(line);
        self.replace(&line[line.len()..], "\n");
    }

    pub(super) fn replace(&mut self, part: &'s str, with: &str) {
        if !with.is_empty() {
            let origin = range_in(self.source, part);
            self.pieces.push(Piece { start: self.text.len(), origin, is_copy: false });
            self.text.push_str(with);
        }
    }

    /// Drops the spaces at the end of the text so far.
    pub(super) fn trim_end(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        while self.pieces.pop_if(|piece| piece.start >= self.text.len()).is_some() {}
        if let Some(last) = self.pieces.last_mut().filter(|last| last.is_copy) {
            last.origin.end = last.origin.start + (self.text.len() - last.start);
        }
    }

    /// Counts a line as prose that is left out, unless it is blank.
    pub(super) fn skip(&mut self, line: &'s str) {
        if !line.trim().is_empty() {
            self.skipped.get_or_insert((range_in(self.source, line.trim()), 0)).1 += 1;
        }
    }

    pub(super) fn remark(&mut self, remark: Diagnostic, part: &'s str) {
        if self.remarks.len() < MOST_REMARKS {
            self.remarks.push((remark, range_in(self.source, part.trim())));
        }
    }
}
