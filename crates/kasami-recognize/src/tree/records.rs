//! The nodes of a tree as they are stored.
//!
//! A grammar of characters has two or three nodes for each byte, and writing them all would cost
//! more than parsing. But the subtree over one step is one of a few *shapes*, which trees share.
//! So a record is a node, a shape, or a run of one shape, such as the digits of a number.

use std::ops::Range;
use std::sync::Arc;

/// What a node is: a rule, or a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label(u32);

impl Label {
    const TERMINAL: u32 = 1 << 29;

    pub(crate) fn of_rule(rule: u32) -> Self {
        Self(rule)
    }

    pub(crate) fn of_terminal(terminal: u32) -> Self {
        Self(Self::TERMINAL | terminal)
    }

    #[inline]
    pub(crate) fn rule(self) -> Option<u32> {
        (self.0 < Self::TERMINAL).then_some(self.0)
    }

    pub(crate) fn terminal(self) -> Option<u32> {
        self.0.checked_sub(Self::TERMINAL)
    }
}

/// What a record stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A node with children. It ends where its last descendant does.
    Inner,
    Childless,
    Shape,
    /// One shape for each character or byte of the span.
    Run,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    /// The kind in the low two bits, and above them the label or the first part of the shape.
    tag: u32,
    pub(crate) start: u32,
    /// For an inner node, the index of its last descendant. Otherwise the end of the span.
    pub(crate) link: u32,
}

impl Record {
    #[inline]
    pub(crate) fn node(kind: Kind, label: Label, start: u32, link: u32) -> Self {
        Self::shape(kind, label.0, start, link)
    }

    #[inline]
    pub(crate) fn shape(kind: Kind, first_part: u32, start: u32, link: u32) -> Self {
        Self { tag: first_part << 2 | kind as u32, start, link }
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        [Kind::Inner, Kind::Childless, Kind::Shape, Kind::Run][self.tag as usize & 3]
    }

    /// The label of a record that is one node.
    #[inline]
    pub(crate) fn label(self) -> Label {
        Label(self.tag >> 2)
    }

    #[inline]
    fn first_part(self) -> Option<usize> {
        matches!(self.kind(), Kind::Shape | Kind::Run).then_some(self.tag as usize >> 2)
    }
}

/// A node of a shape. Its descendants follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Part {
    pub(crate) label: Label,
    /// How many nodes its subtree has.
    pub(crate) size: u32,
    pub(crate) extent: Extent,
}

/// Where a part lies in the span of its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extent {
    Whole,
    EmptyAtStart,
    EmptyAtEnd,
}

/// The place of a node, or the place after the last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cursor {
    /// How many records are still to come, this one included.
    pub(crate) left: u32,
    /// Which part of a shape.
    pub(crate) part: u32,
    /// How many bytes into a run.
    pub(crate) offset: u32,
}

impl Cursor {
    /// The first node of the last of so many records.
    #[inline]
    pub(crate) fn at(left: u32) -> Self {
        Self { left, part: 0, offset: 0 }
    }
}

/// All the nodes of a tree. Nothing about them is recursive.
#[derive(Clone)]
pub(crate) struct Records<'a> {
    /// In reverse preorder, as a trace from the end of the input finds them: the root is last.
    pub(crate) records: Vec<Record>,
    pub(crate) parts: Arc<Vec<Part>>,
    pub(crate) input: &'a [u8],
    /// Whether the steps of a run are characters, and not bytes.
    pub(crate) is_text: bool,
}

impl Records<'_> {
    pub(crate) fn root(&self) -> Cursor {
        Cursor::at(self.records.len() as u32)
    }

    #[inline]
    pub(crate) fn label(&self, at: Cursor) -> Label {
        let record = self.record(at);
        match record.first_part() {
            Some(first) => self.parts[first + at.part as usize].label,
            None => record.label(),
        }
    }

    #[inline]
    pub(crate) fn span(&self, at: Cursor) -> Range<u32> {
        let record = self.record(at);
        let start = record.start + at.offset;
        let end = match record.kind() {
            Kind::Inner => self.records[record.link as usize].link,
            Kind::Childless | Kind::Shape => record.link,
            Kind::Run => start + self.width(start),
        };
        match record.first_part().map(|first| self.parts[first + at.part as usize].extent) {
            None | Some(Extent::Whole) => start..end,
            Some(Extent::EmptyAtStart) => start..start,
            Some(Extent::EmptyAtEnd) => end..end,
        }
    }

    /// The next node in preorder.
    #[inline]
    pub(crate) fn next(&self, at: Cursor) -> Cursor {
        let record = self.record(at);
        match record.first_part() {
            Some(first) => self.skip_parts(at, record, first, 1),
            None => Cursor::at(at.left - 1),
        }
    }

    /// The node that follows the last descendant.
    #[inline]
    pub(crate) fn after(&self, at: Cursor) -> Cursor {
        let record = self.record(at);
        match record.first_part() {
            Some(first) => {
                self.skip_parts(at, record, first, self.parts[first + at.part as usize].size)
            }
            None if record.kind() == Kind::Inner => Cursor::at(record.link),
            None => Cursor::at(at.left - 1),
        }
    }

    /// The node before in preorder.
    pub(crate) fn previous(&self, at: Cursor) -> Cursor {
        if at.part > 0 {
            return Cursor { part: at.part - 1, ..at };
        }
        let left = at.left + u32::from(at.offset == 0);
        let record = self.record(Cursor::at(left));
        let mut offset = 0;
        if record.kind() == Kind::Run {
            let end = if at.offset == 0 { record.link } else { record.start + at.offset };
            offset = step_before(self.input, end, self.is_text) - record.start;
        }
        Cursor { left, part: self.size(record) - 1, offset }
    }

    /// How many nodes there are from one place up to another.
    pub(crate) fn distance(&self, from: Cursor, to: Cursor) -> usize {
        let whole = self.records[to.left as usize..from.left as usize].iter().map(|&record| {
            let steps = match record.kind() {
                Kind::Run => self.steps(record.start..record.link),
                _ => 1,
            };
            steps * self.size(record) as usize
        });
        whole.sum::<usize>() + self.before_in_record(to) - self.before_in_record(from)
    }

    fn before_in_record(&self, at: Cursor) -> usize {
        if at.offset == 0 {
            return at.part as usize;
        }
        let record = self.record(at);
        self.steps(record.start..record.start + at.offset) * self.size(record) as usize
            + at.part as usize
    }

    #[inline]
    fn skip_parts(&self, at: Cursor, record: Record, first: usize, count: u32) -> Cursor {
        if at.part + count < self.parts[first].size {
            return Cursor { part: at.part + count, ..at };
        }
        if record.kind() == Kind::Run {
            let offset = at.offset + self.width(record.start + at.offset);
            if record.start + offset < record.link {
                return Cursor { left: at.left, part: 0, offset };
            }
        }
        Cursor::at(at.left - 1)
    }

    #[inline]
    fn record(&self, at: Cursor) -> Record {
        self.records[at.left as usize - 1]
    }

    /// The nodes in a record, or in one step of a run.
    fn size(&self, record: Record) -> u32 {
        record.first_part().map_or(1, |first| self.parts[first].size)
    }

    #[inline]
    fn width(&self, at: u32) -> u32 {
        step_width(self.input[at as usize], self.is_text)
    }

    fn steps(&self, span: Range<u32>) -> usize {
        let bytes = &self.input[span.start as usize..span.end as usize];
        bytes.iter().filter(|&&byte| !self.is_text || starts_character(byte)).count()
    }
}

/// The length of the character, or byte, that starts with `first`.
#[inline]
pub(crate) fn step_width(first: u8, is_text: bool) -> u32 {
    if first < 0xC0 || !is_text { 1 } else { first.leading_ones() }
}

/// Where the character, or byte, that ends at `end` starts.
#[inline]
pub(crate) fn step_before(input: &[u8], end: u32, is_text: bool) -> u32 {
    let mut start = end - 1;
    while is_text && !starts_character(input[start as usize]) {
        start -= 1;
    }
    start
}

#[inline]
fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}
