//! A grammar's decoded files, and diagnostics shown in them.

use std::fmt;

use std::ops::Range;
use std::sync::OnceLock;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use kasami_grammar::Span;

use crate::cite::is_hidden;
use crate::document::Extract;
use crate::{Diagnostic, Severity, printable};

/// How many bytes of a long line are shown before a place, in it, and after it.
const CONTEXT: usize = 2000;

/// The decoded files of a grammar, which its [`Span`]s point into.
#[derive(Clone, Default)]
pub struct Sources {
    files: Vec<File>,
}

#[derive(Clone)]
struct File {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
    /// If there is one, spans point into it, and offsets past its end stand for `text`.
    extract: Option<Extract>,
}

/// Where a [`Span`] starts. It is displayed as `name:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The name of the file.
    pub name: &'a str,
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
}

impl Sources {
    pub(crate) fn push(&mut self, name: &str, text: String, extract: Option<Extract>) {
        self.files.push(File {
            name: name.to_owned(),
            text,
            line_starts: OnceLock::new(),
            extract,
        });
    }

    pub(crate) fn count(&self) -> u32 {
        self.files.len() as u32
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.files.iter().map(|file| file.text.len() as u64).sum()
    }

    /// The text that the file's rules were read from.
    pub(crate) fn text(&self, source: u32) -> &str {
        let file = &self.files[source as usize];
        file.extract.as_ref().map_or(&file.text, |extract| &extract.text)
    }

    /// The span of a part of the file as it was written.
    pub(crate) fn written(&self, source: u32, range: Range<usize>) -> Span {
        let extract = self.files[source as usize].extract.as_ref();
        let past = extract.map_or(0, |extract| extract.text.len() + 1);
        let offset = |at: usize| u32::try_from(past + at).unwrap_or(u32::MAX);
        Span { source, start: offset(range.start), end: offset(range.end) }
    }

    /// The text in a span, which is empty if the span is not of these files.
    pub fn slice(&self, span: Span) -> &str {
        self.in_file(span).map_or("", |(text, range)| &text[range])
    }

    /// The decoded text of a span's file, and the bytes of it that the span stands for. They differ
    /// from the span's own if the rules were taken out of a document.
    #[doc(hidden)]
    pub fn in_file(&self, span: Span) -> Option<(&str, Range<usize>)> {
        let file = self.files.get(span.source as usize)?;
        let range = file.range(span);
        file.text.get(range.clone()).map(|_| (file.text.as_str(), range))
    }

    /// Where a span starts.
    ///
    /// # Panics
    /// If the span is in a file that this grammar does not have.
    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = &self.files[span.source as usize];
        let offset = file.text.floor_char_boundary(file.range(span).start);
        let (line, range) = file.line_at(offset);
        let column = file.text[range.start..offset].chars().count() + 1;
        Location { name: &file.name, line, column }
    }

    /// A diagnostic with the lines that it points at, and no final line end. Whatever the
    /// grammar holds, the only control characters are line feeds and, if asked for, colours.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
        for (index, (span, label)) in diagnostic.labels.iter().enumerate() {
            let Some(file) = self.files.get(span.source as usize) else { continue };
            let (text, marked) = file.excerpt(*span);
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let label = (!label.is_empty()).then(|| printable(label));
            let Location { name, line, column } = self.locate(*span);
            let is_cut = text[..marked.start].chars().count() + 1 != column;
            let snippet =
                Snippet::source(text).line_start(line).annotation(kind.span(marked).label(label));
            group = match is_cut {
                true => group
                    .element(Origin::path(printable(name)).line(line).char_column(column))
                    .element(snippet),
                false => group.element(snippet.path(printable(name))),
            };
        }
        let helps = diagnostic.helps.iter().map(|help| Level::HELP.message(printable(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(helps)])
    }
}

impl File {
    /// Where a span is in the file as it was written.
    fn range(&self, span: Span) -> Range<usize> {
        let (start, end) = (span.start as usize, span.end as usize);
        let Some(extract) = &self.extract else { return start..end };
        match start.checked_sub(extract.text.len() + 1) {
            Some(written) => written..written + end.saturating_sub(start),
            None => extract.origins.trace(start..end),
        }
    }

    /// The number and the extent of the line that holds `offset`.
    fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            let ends = memchr::memchr_iter(b'\n', self.text.as_bytes());
            std::iter::once(0).chain(ends.map(|end| end as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start as usize <= offset);
        let end = starts.get(line).map_or(self.text.len(), |&next| next as usize - 1);
        (line, starts[line - 1] as usize..end)
    }

    /// A span's first line, with one mark for each hidden character, and the span's part of it.
    fn excerpt(&self, span: Span) -> (String, Range<usize>) {
        let boundary = |offset: usize| self.text.floor_char_boundary(offset);
        let range = self.range(span);
        let start = boundary(range.start);
        let (_, line) = self.line_at(start);
        let end = boundary(range.end.clamp(start, line.end.min(start + CONTEXT)));
        let first = boundary(line.start.max(start.saturating_sub(CONTEXT)));
        let last = boundary(line.end.min(end + CONTEXT));
        let [before, marked, after] = [first..start, start..end, end..last]
            .map(|part| self.text[part].replace(|c| c != '\t' && is_hidden(c), "\u{fffd}"));
        let range = before.len()..before.len() + marked.len();
        (before + &marked + &after, range)
    }
}

impl fmt::Debug for Sources {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.files.iter().map(|file| &file.name)).finish()
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", printable(self.name), self.line, self.column)
    }
}
