//! The input of a parse.

use std::ops::Range;

use kasami_limits::{LimitError, Limits};

use crate::meter::{Meter, bytes_of};
use crate::tables::{Alphabet, Class};

/// An input as classes, with the place of each in its bytes.
#[derive(Debug)]
pub struct Input<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) classes: Vec<Class>,
    /// The bytes of each step. Empty if step n is byte n.
    spans: Vec<Range<u32>>,
}

impl<'a> Input<'a> {
    /// Classifies `bytes`.
    pub fn new(alphabet: &Alphabet, bytes: &'a [u8], limits: &Limits) -> Result<Self, LimitError> {
        let mut meter = Meter::new(limits, 0);
        if u32::try_from(bytes.len()).is_err() {
            meter.charge(bytes.len() as u64)?;
            return Err(meter.exhausted());
        }
        let (mut classes, mut spans, mut outcome) = (Vec::new(), Vec::new(), Ok(()));
        alphabet.for_each_step(bytes, |class, span| {
            if outcome.is_ok() {
                let span = span.start as u32..span.end as u32;
                let pushed =
                    meter.push(&mut classes, class).and_then(|_| meter.push(&mut spans, span));
                outcome = pushed.map(drop);
            }
        });
        outcome?;
        if spans.len() == bytes.len() {
            spans = Vec::new();
        }
        Ok(Self { bytes, classes, spans })
    }

    /// An input without text: the spans of its trees count steps, and their texts are empty.
    pub(crate) fn of_classes(classes: &[Class]) -> Self {
        Self { bytes: &[], classes: classes.to_vec(), spans: Vec::new() }
    }

    /// The bytes of some steps. If there are none, the place where the step before them ends.
    pub(super) fn span(&self, steps: Range<u32>) -> Range<u32> {
        if self.spans.is_empty() {
            return steps;
        }
        let end = steps.end.checked_sub(1).map_or(0, |last| self.spans[last as usize].end);
        if steps.is_empty() { end..end } else { self.spans[steps.start as usize].start..end }
    }

    pub(super) fn memory(&self) -> u64 {
        bytes_of(&self.classes) + bytes_of(&self.spans)
    }
}
