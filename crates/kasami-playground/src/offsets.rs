//! The library counts bytes, and JavaScript counts UTF-16 code units.

use std::ops::Range;

use kasami::notation::Sources;

/// A range of UTF-16 offsets.
pub(crate) type Span = [usize; 2];

/// Converts the offsets of one text.
pub(crate) struct Offsets {
    /// After each character that is not ASCII: its end in bytes, and in code units.
    ends: Vec<(usize, usize)>,
}

impl Offsets {
    pub(crate) fn of(text: &str) -> Self {
        let mut saved = 0;
        let ends = text.char_indices().filter(|(_, c)| !c.is_ascii()).map(|(at, c)| {
            saved += c.len_utf8() - c.len_utf16();
            (at + c.len_utf8(), at + c.len_utf8() - saved)
        });
        Self { ends: ends.collect() }
    }

    pub(crate) fn span(&self, bytes: Range<usize>) -> Span {
        [bytes.start, bytes.end].map(|at| {
            let before = &self.ends[..self.ends.partition_point(|&(end, _)| end <= at)];
            before.last().map_or(at, |(end, units)| units + (at - end))
        })
    }
}

/// Where a part of a grammar is in its editor, which holds the first file.
pub(crate) fn in_editor(sources: &Sources, span: kasami::Span) -> Option<Span> {
    let (text, range) = sources.in_file(span).filter(|_| span.source == 0)?;
    Some([range.start, range.end].map(|at| text[..at].encode_utf16().count()))
}
