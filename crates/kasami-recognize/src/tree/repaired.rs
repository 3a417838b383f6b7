//! Moves the tree of a repaired input onto the input as it was given.
//!
//! Subtrees that no edit touches are copied as they are stored. The others are taken apart, and
//! get a leaf for what was deleted and an empty one for what was inserted.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::records::{Cursor, Kind, Label, Part, Record, Records};

/// The bytes that were deleted from the input, and those in their place in the repaired input.
pub(crate) struct Edit {
    pub(crate) deleted: Range<u32>,
    pub(crate) inserted: Range<u32>,
}

/// A leaf that recovery made.
#[derive(Clone, Debug)]
pub(super) enum Mark {
    Skipped,
    /// What was inserted, and the terminal that starts with it, if one does.
    Missing(Box<str>, Option<u32>),
    /// More of a literal, after an edit inside it.
    Rest,
}

/// The new tree, as it grows in preorder.
pub(super) struct Mover<'m, 'b> {
    edits: &'m [Edit],
    /// Names some inserted bytes of the edit with an index.
    name: &'m dyn Fn(usize, Range<u32>) -> String,
    meter: &'m mut Meter<'b>,
    /// The first edit that is not passed, and whether its deletion is.
    edit: usize,
    is_inside: bool,
    /// From an offset before that edit to the offset in the input. It wraps.
    shift: u32,
    shapes: FxHashMap<Label, u32>,
    pub(super) records: Vec<Record>,
    pub(super) parts: Vec<Part>,
    pub(super) marks: Vec<Mark>,
    /// The record and the part of the node that has the tree's first split.
    pub(super) split: Option<(u32, u32)>,
}

impl<'m, 'b> Mover<'m, 'b> {
    pub(super) fn new(
        edits: &'m [Edit],
        name: &'m dyn Fn(usize, Range<u32>) -> String,
        meter: &'m mut Meter<'b>,
    ) -> Self {
        let (shapes, records, parts, marks, split) = Default::default();
        Self {
            edits,
            name,
            meter,
            edit: 0,
            is_inside: false,
            shift: 0,
            shapes,
            records,
            parts,
            marks,
            split,
        }
    }

    pub(super) fn run(mut self, old: &Records, split: Option<Cursor>) -> Result<Self, LimitError> {
        self.parts = old.parts.to_vec();
        self.meter.reserve(&mut self.records, old.records.len() + 256 * self.edits.len())?;
        let (root, end) = (old.root(), old.after(old.root()));
        // Each open node's new record, and the place after its descendants.
        let (mut at, mut open) = (root, Vec::new());
        while at != end {
            self.meter.tick()?;
            let (span, is_root) = (old.part(at).span(at), at == root);
            if !is_root && !span.is_empty() {
                self.pass(span.start)?;
            }
            at = match old.subtree(at) {
                Some((records, end)) if !is_root && self.is_untouched(end) => {
                    let split = split.map(|split| old.locate(split));
                    self.copy(old, records.clone(), split)?;
                    old.after_records(records)
                }
                _ => {
                    if let Some(terminal) = old.part(at).label.terminal() {
                        self.leaf(terminal, span)?;
                    } else {
                        let start = self.offset(span.start);
                        let record = self.push(old.part(at).label, start..start)?;
                        self.split = self.split.or((split == Some(at)).then_some((record, 0)));
                        self.meter.push(&mut open, (record, old.after(at)))?;
                        if is_root {
                            self.pass(span.start)?;
                        }
                    }
                    old.next(at)
                }
            };
            while let Some((record, _)) = open.pop_if(|open| open.0 > 0 && open.1 == at) {
                self.close(record);
            }
        }
        self.pass(u32::MAX)?;
        self.close(0);
        // The root holds all that was skipped, even before its first token.
        self.records[0].start = self.records.get(1).unwrap_or(&self.records[0]).start;
        self.reverse();
        Ok(self)
    }

    fn is_untouched(&self, end: u32) -> bool {
        !self.is_inside && self.edits.get(self.edit).is_none_or(|edit| end <= edit.inserted.start)
    }

    fn offset(&self, at: u32) -> u32 {
        if self.is_inside { self.edits[self.edit].deleted.end } else { at.wrapping_add(self.shift) }
    }

    /// Adds what was deleted up to an offset, and passes the edits that end there.
    fn pass(&mut self, at: u32) -> Result<(), LimitError> {
        while let Some(edit) = self.edits.get(self.edit).filter(|edit| edit.inserted.start <= at) {
            if !self.is_inside && !edit.deleted.is_empty() {
                self.mark(Mark::Skipped, edit.deleted.clone())?;
            }
            self.is_inside = at < edit.inserted.end;
            if self.is_inside {
                break;
            }
            (self.edit, self.shift) =
                (self.edit + 1, edit.deleted.end.wrapping_sub(edit.inserted.end));
        }
        Ok(())
    }

    /// Adds a terminal, in pieces if there are edits inside it.
    fn leaf(&mut self, terminal: u32, span: Range<u32>) -> Result<(), LimitError> {
        let (mut at, mut terminal) = (span.start, Some(terminal));
        while at < span.end {
            self.pass(at)?;
            let inserted =
                self.edits.get(self.edit).map_or(span.end..span.end, |it| it.inserted.clone());
            let end = span.end.min(if self.is_inside { inserted.end } else { inserted.start });
            let piece = self.offset(at)..self.offset(end);
            match terminal.take() {
                terminal if self.is_inside => self
                    .mark(Mark::Missing((self.name)(self.edit, at..end).into(), terminal), piece)?,
                Some(terminal) => self.push(Label::of_terminal(terminal), piece)?,
                None => self.mark(Mark::Rest, piece)?,
            };
            at = end;
        }
        Ok(())
    }

    fn mark(&mut self, mark: Mark, span: Range<u32>) -> Result<u32, LimitError> {
        let index = self.meter.push(&mut self.marks, mark)?;
        let shape = self.meter.push(&mut self.parts, Part::alone(Label::of_mark(index)))?;
        self.meter.push(&mut self.records, Record::new(Kind::Shape, shape, span.start, span.end))
    }

    fn push(&mut self, label: Label, span: Range<u32>) -> Result<u32, LimitError> {
        let shape = *self.shapes.entry(label).or_insert_with(|| {
            self.parts.push(Part::alone(label));
            self.parts.len() as u32 - 1
        });
        self.meter.push(&mut self.records, Record::new(Kind::Shape, shape, span.start, span.end))
    }

    /// Makes all later records the descendants of one.
    fn close(&mut self, index: u32) {
        let (record, last) = (self.records[index as usize], self.records.len() as u32 - 1);
        if last > index {
            self.records[index as usize] =
                Record::new(Kind::Inner, record.shape(), record.start, last);
        }
    }

    fn copy(
        &mut self,
        old: &Records,
        indices: Range<u32>,
        split: Option<(u32, u32)>,
    ) -> Result<(), LimitError> {
        if self.records.capacity() - self.records.len() < indices.len() {
            let more = indices.len().max(self.records.len() / 4);
            self.meter.reserve(&mut self.records, more)?;
        }
        let (first, shift) = (self.records.len() as u32, self.shift);
        let moved = |index: u32| first + (indices.end - 1 - index);
        let records = &old.records[indices.start as usize..indices.end as usize];
        self.records.extend(records.iter().rev().copied().map(|mut record| {
            record.start = record.start.wrapping_add(shift);
            record.link = if record.is(Kind::Inner) {
                moved(record.link)
            } else {
                record.link.wrapping_add(shift)
            };
            record
        }));
        let split = split.filter(|(record, _)| indices.contains(record));
        self.split = self.split.or(split.map(|(record, part)| (moved(record), part)));
        Ok(())
    }

    /// Trees keep their records in reverse.
    fn reverse(&mut self) {
        let last = self.records.len() as u32 - 1;
        self.records.reverse();
        for record in self.records.iter_mut().filter(|record| record.is(Kind::Inner)) {
            record.link = last - record.link;
        }
        self.split = self.split.map(|(record, part)| (last - record, part));
    }
}
