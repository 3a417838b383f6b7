//! Puts the faults and splices of an input into words.

use std::ops::Range;

use super::errors::{Repair, SyntaxError, SyntaxErrors};
use super::repairer::{Fault, Repairs};
use super::source::Source;
use super::spelling::Spelling;
use super::trial::Splice;
use crate::error::Place;
use crate::next_step::NextStep;
use crate::run::{Element, describe, quote};
use crate::tables::Tables;
use crate::{Rejection, RejectionKind, Unit};

/// A message shows so many bytes of what is deleted, and so many items or characters inserted.
const SHOWN_BYTES: usize = 40;
const SHOWN_INSERTED: usize = 20;

/// The errors of `source`. `first` is the one that the engines gave.
pub(super) fn errors(
    tables: &Tables,
    source: &Source,
    repairs: &Repairs,
    first: Rejection,
) -> SyntaxErrors {
    let spelling = Spelling::new(tables);
    let mut reporter = Reporter { tables, source, spelling, place: Place::default() };
    let mut first = Some(first);
    let error = |(fault, splice): (&Fault, &Splice)| {
        let mut repair = reporter.repair(splice);
        let rejection = first.take().unwrap_or_else(|| reporter.rejection(fault));
        if splice.deleted.start < fault.at {
            let Place { line, column, .. } = reporter.place;
            repair.text += &match line == rejection.place.line {
                true => format!(" at column {}", column + 1),
                false => format!(" at line {}, column {}", line + 1, column + 1),
            };
        }
        SyntaxError { rejection, repair }
    };
    let errors = repairs.faults.iter().zip(&repairs.splices).map(error).collect();
    SyntaxErrors { errors, is_truncated: repairs.is_truncated }
}

struct Reporter<'r> {
    tables: &'r Tables,
    source: &'r Source<'r>,
    spelling: Spelling<'r>,
    /// The start of the latest repair. Nothing that is still to come lies before it.
    place: Place,
}

impl Reporter<'_> {
    fn rejection(&self, fault: &Fault) -> Rejection {
        let (source, bytes) = (self.source, self.source.input.bytes);
        let length = if self.has_text() { bytes.len() } else { source.end() };
        let span =
            source.step(fault.at).map_or(length..length, |it| source.span(fault.at..it.next));
        let found = bytes.get(span.clone()).filter(|_| self.unit() != Unit::Bytes);
        let chunk = found.and_then(|found| found.utf8_chunks().next());
        let kind = match chunk {
            _ if span.is_empty() => RejectionKind::EndOfInput,
            Some(chunk) if chunk.valid().is_empty() => RejectionKind::InvalidUtf8,
            _ if source.is_no_token(fault.at) => RejectionKind::NoToken,
            _ => RejectionKind::Unexpected,
        };
        let has_token = matches!(kind, RejectionKind::Unexpected | RejectionKind::NoToken);
        let classes = NextStep::classes(&fault.expected, &self.tables.rules);
        Rejection {
            kind,
            place: self.place_of(span.start),
            expected: describe(&classes, &fault.expected, self.tables),
            could_end: fault.could_end && kind != RejectionKind::EndOfInput,
            token_length: (has_token && self.tables.lexer.is_some()).then_some(span.len()),
        }
    }

    fn repair(&mut self, splice: &Splice) -> Repair {
        let deleted = self.source.span(splice.deleted.clone());
        self.place = self.place_of(deleted.start);
        let shown = &splice.inserted[..splice.inserted.len().min(SHOWN_INSERTED)];
        let more = if shown.len() < splice.inserted.len() { "…" } else { "" };
        let (old, new) = (self.cite(deleted.clone()), self.spelling.names(shown).join(" ") + more);
        let text = match (splice.deleted.is_empty(), shown.is_empty()) {
            (true, _) => format!("insert {new}"),
            (_, true) => format!("delete {old}"),
            _ => format!("replace {old} with {new}"),
        };
        Repair { deleted, inserted: self.spelling.names(&splice.inserted), text }
    }

    /// The start of some input, as a message shows it.
    fn cite(&self, span: Range<usize>) -> String {
        if !self.has_text() {
            return format!("{} token{}", span.len(), if span.len() == 1 { "" } else { "s" });
        }
        let end = (span.start + SHOWN_BYTES).min(span.end);
        let is_inside = |&at: &usize| self.source.input.bytes[at] & 0xC0 == 0x80;
        let end = end + (end..span.end).take(3).take_while(is_inside).count();
        let text = self.unit().text(&self.source.input.bytes[span.start..end]);
        quote(&text, self.unit()) + if end < span.end { "…" } else { "" }
    }

    fn place_of(&self, offset: usize) -> Place {
        match self.has_text() {
            true => u8::pass(
                &self.source.input.bytes[self.place.offset..offset],
                self.place,
                self.unit(),
            ),
            false => Place { offset, line: 0, column: offset },
        }
    }

    /// Tokens that a program has cut itself have none.
    fn has_text(&self) -> bool {
        !self.source.input.bytes.is_empty()
    }

    fn unit(&self) -> Unit {
        self.tables.alphabet.unit
    }
}
