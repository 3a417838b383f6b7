//! The nodes of a tree as they are stored.
//!
//! A grammar of characters has two or three nodes for each byte, and writing them all would cost
//! more than parsing. But the subtree over one step is one of a few *shapes*, which trees share.
//! So a record is a shape, a run of one shape, such as the digits of a number, or an inner node.
//! A node on its own is a shape of one part.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::Arc;

use crate::tables::Rules;

/// What a node is: a rule, a terminal, or a mark of error recovery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    id: u32,
    /// For a rule, its head as the grammar names it. Every visit asks for that.
    nonterminal: u32,
}

impl Label {
    const TERMINAL: u32 = 1 << 29;
    const MARK: u32 = 1 << 31;

    pub(crate) fn of_rule(rules: &Rules, rule: u32) -> Self {
        let head = rules.rules[rule as usize].head;
        Self { id: rule, nonterminal: rules.nonterminals[head as usize].original }
    }

    pub(crate) fn of_terminal(terminal: u32) -> Self {
        Self { id: Self::TERMINAL | terminal, nonterminal: 0 }
    }

    #[inline]
    pub(crate) fn rule(self) -> Option<u32> {
        (self.id < Self::TERMINAL).then_some(self.id)
    }

    #[inline]
    pub(super) fn nonterminal(self) -> Option<u32> {
        self.rule().map(|_| self.nonterminal)
    }

    #[inline]
    pub(crate) fn terminal(self) -> Option<u32> {
        (Self::TERMINAL..Self::MARK).contains(&self.id).then(|| self.id - Self::TERMINAL)
    }

    pub(super) fn of_mark(index: u32) -> Self {
        Self { id: Self::MARK | index, nonterminal: 0 }
    }

    pub(super) fn mark(self) -> Option<u32> {
        self.id.checked_sub(Self::MARK)
    }
}

/// What a record stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Shape = 0,
    /// One shape for each character or byte of the span.
    Run = 1,
    /// Nodes, each the only child of the one before, down to one whose children are further
    /// records. They end where the last of those does.
    Inner = 2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    /// The kind in the low two bits, and above them the index of the shape's first part.
    tag: u32,
    pub(crate) start: u32,
    /// For an inner node, the index of its last descendant. Otherwise the end of the span.
    pub(crate) link: u32,
}

impl Record {
    #[inline]
    pub(crate) fn new(kind: Kind, shape: u32, start: u32, link: u32) -> Self {
        Self { tag: shape << 2 | kind as u32, start, link }
    }

    /// Whether it is this shape, once or in a run.
    #[inline]
    pub(crate) fn has_shape(self, shape: u32) -> bool {
        self.tag | Kind::Run as u32 == shape << 2 | Kind::Run as u32
    }

    #[inline]
    pub(super) fn is(self, kind: Kind) -> bool {
        self.tag & kind as u32 != 0
    }

    #[inline]
    pub(super) fn shape(self) -> u32 {
        self.tag >> 2
    }
}

/// A node of a shape. Its descendants follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Part {
    pub(crate) label: Label,
    /// How many nodes its subtree has.
    pub(crate) size: u32,
    /// How many parts of the shape are left, this one included.
    pub(crate) rest: u32,
    /// Whether it starts at the end of the shape's span, and whether it ends there. A part is
    /// the whole span, or is empty at one side of it.
    pub(crate) at_end: [bool; 2],
}

impl Part {
    /// A shape of its own.
    pub(crate) fn alone(label: Label) -> Self {
        Self { label, size: 1, rest: 1, at_end: [false, true] }
    }

    #[inline]
    pub(super) fn span(&self, at: Cursor) -> Range<u32> {
        let side = |is_end| select_unpredictable(is_end, at.end, at.start);
        side(self.at_end[0])..side(self.at_end[1])
    }
}

/// The place of a node, or the place after the last one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    /// How many records are still to come, this one included.
    left: u32,
    part: u32,
    /// The span of the shape, or of one step of the run.
    start: u32,
    end: u32,
}

impl PartialEq for Cursor {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.left == other.left && self.part == other.part && self.start == other.start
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
        self.first_of(self.records.len() as u32)
    }

    /// A part of the record with an index, and in a run, of its first step.
    pub(crate) fn find(&self, record: u32, part: u32) -> Cursor {
        let first = self.first_of(record + 1);
        Cursor { part: first.part + part, ..first }
    }

    /// The index of a node's record, and of its part there.
    pub(super) fn locate(&self, at: Cursor) -> (u32, u32) {
        (at.left - 1, at.part - self.first_of(at.left).part)
    }

    /// If a record starts at this node: the indices of it and its descendants, and where they end.
    pub(super) fn subtree(&self, at: Cursor) -> Option<(Range<u32>, u32)> {
        let record = self.record(at.left);
        let last = if record.is(Kind::Inner) { record.link } else { at.left - 1 };
        (at == self.first_of(at.left)).then(|| (last..at.left, self.records[last as usize].link))
    }

    /// The node that follows the records with these indices.
    pub(super) fn after_records(&self, indices: Range<u32>) -> Cursor {
        self.first_of(indices.start)
    }

    #[inline]
    pub(super) fn part(&self, at: Cursor) -> &Part {
        &self.parts[at.part as usize]
    }

    /// The next node in preorder.
    #[inline]
    pub(crate) fn next(&self, at: Cursor) -> Cursor {
        self.next_after(at, self.part(at))
    }

    /// The same, for a caller that has the node's part at hand.
    #[inline]
    pub(super) fn next_after(&self, at: Cursor, part: &Part) -> Cursor {
        if part.rest > 1 {
            return Cursor { part: at.part + 1, ..at };
        }
        self.next_shape(at, self.record(at.left))
    }

    /// The node that follows the last descendant.
    #[inline]
    pub(crate) fn after(&self, at: Cursor) -> Cursor {
        let Part { size, rest, .. } = self.parts[at.part as usize];
        match self.record(at.left) {
            _ if size < rest => Cursor { part: at.part + size, ..at },
            record if record.is(Kind::Inner) => self.first_of(record.link),
            record => self.next_shape(at, record),
        }
    }

    /// The node before in preorder.
    pub(crate) fn previous(&self, at: Cursor) -> Cursor {
        let first = self.first_of(at.left);
        if at.part > first.part {
            return Cursor { part: at.part - 1, ..at };
        }
        let mut before = if at == first { self.first_of(at.left + 1) } else { first };
        let record = self.record(before.left);
        if record.is(Kind::Run) {
            before.end = if at == first { record.link } else { at.start };
            before.start = step_before(self.input, before.end, self.is_text);
        }
        Cursor { part: before.part + self.size(record) as u32 - 1, ..before }
    }

    /// How many nodes there are from one place up to another.
    pub(crate) fn distance(&self, from: Cursor, to: Cursor) -> usize {
        let whole = self.records[to.left as usize..from.left as usize].iter().map(|&record| {
            let steps =
                if record.is(Kind::Run) { self.steps(record.start..record.link) } else { 1 };
            steps * self.size(record)
        });
        let before_in_record = |at: Cursor| match self.first_of(at.left) {
            first if first.start == at.start => (at.part - first.part) as usize,
            first => {
                let earlier_steps = self.steps(first.start..at.start);
                earlier_steps * self.size(self.record(at.left)) + (at.part - first.part) as usize
            }
        };
        whole.sum::<usize>() + before_in_record(to) - before_in_record(from)
    }

    #[inline]
    fn next_shape(&self, at: Cursor, record: Record) -> Cursor {
        if record.is(Kind::Run) && at.end < record.link {
            let end = at.end + self.width(at.end);
            return Cursor { left: at.left, part: record.shape(), start: at.end, end };
        }
        self.first_of(at.left - 1)
    }

    /// The first node of the last of so many records.
    #[inline]
    fn first_of(&self, left: u32) -> Cursor {
        let Some(index) = left.checked_sub(1) else { return Cursor::default() };
        let record = self.records[index as usize];
        let end = if record.is(Kind::Run) {
            record.start + self.width(record.start)
        } else {
            self.records[select_unpredictable(record.is(Kind::Inner), record.link, index) as usize]
                .link
        };
        Cursor { left, part: record.shape(), start: record.start, end }
    }

    #[inline]
    fn record(&self, left: u32) -> Record {
        self.records[left as usize - 1]
    }

    /// The nodes in a record, or in one step of a run.
    fn size(&self, record: Record) -> usize {
        self.parts[record.shape() as usize].size as usize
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
    if first < 0xC0 || !is_text {
        return 1;
    }
    // As a branch, so that the next position does not wait for this byte.
    std::hint::cold_path();
    first.leading_ones()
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
