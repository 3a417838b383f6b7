//! A deterministic automaton over bytes, for a start rule that is regular as a whole.

use std::borrow::Cow;

/// A DFA over bytes. A state is the index of its row in `next`.
///
/// State 0 is dead, and the accepting states come last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    byte_classes: Cow<'static, [u8; 256]>,
    next: Cow<'static, [u16]>,
    start: u16,
    first_accepting: u16,
}

impl Dfa {
    /// A DFA in static memory.
    pub const fn new(
        byte_classes: &'static [u8; 256],
        next: &'static [u16],
        start: u16,
        first_accepting: u16,
    ) -> Self {
        let (byte_classes, next) = (Cow::Borrowed(byte_classes), Cow::Borrowed(next));
        Self { byte_classes, next, start, first_accepting }
    }

    /// A DFA that owns its table.
    pub fn owned(
        byte_classes: [u8; 256],
        next: Vec<u16>,
        start: u16,
        first_accepting: u16,
    ) -> Self {
        Self { byte_classes: Cow::Owned(byte_classes), next: next.into(), start, first_accepting }
    }

    /// The column of each byte.
    pub fn byte_classes(&self) -> &[u8; 256] {
        &self.byte_classes
    }

    /// The rows, one after another.
    pub fn next(&self) -> &[u16] {
        &self.next
    }

    /// The state before the first byte.
    pub fn start(&self) -> u16 {
        self.start
    }

    /// The lowest state that accepts.
    pub fn first_accepting(&self) -> u16 {
        self.first_accepting
    }

    /// Whether `input` is a sentence.
    #[inline]
    pub fn is_match(&self, input: &[u8]) -> bool {
        let (columns, next) = (self.byte_classes(), self.next());
        let mut state = usize::from(self.start);
        // The dead state leads to itself, so it is enough to look for it now and then.
        for block in input.chunks(256) {
            for &byte in block {
                // Slicing by column first keeps the addition out of the chain of dependent loads.
                state = usize::from(next[usize::from(columns[usize::from(byte)])..][state]);
            }
            if state == 0 {
                return false;
            }
        }
        state >= usize::from(self.first_accepting)
    }
}
