//! The input of a parse.

use std::borrow::Cow;
use std::ops::Range;

use kasami_limits::{LimitError, Limits, Meter, bytes_of};

use super::records::{step_before, step_width};
use super::skipped::Lexed;
use crate::Unit;
use crate::tables::{Alphabet, Class};

/// An input, and the way to its steps.
#[derive(Debug)]
pub struct Input<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) steps: Steps<'a>,
    /// If the steps are tokens that were cut from the bytes.
    pub(crate) lexed: Option<Lexed<'a>>,
}

/// A *position* is a place between steps: a byte offset, or an index among listed steps.
#[derive(Debug)]
pub(crate) enum Steps<'a> {
    /// Characters or bytes, which are classified as they are read.
    Raw(&'a Alphabet),
    Listed(Listed),
}

/// Words or tokens.
#[derive(Debug, Default)]
pub(crate) struct Listed {
    pub(crate) classes: Vec<Class>,
    /// The bytes of each step.
    pub(crate) spans: Vec<Range<u32>>,
}

impl Listed {
    #[inline]
    pub(crate) fn push(
        &mut self,
        class: Class,
        span: Range<usize>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        meter.push(&mut self.classes, class)?;
        meter.push(&mut self.spans, span.start as u32..span.end as u32).map(drop)
    }
}

/// From positions to bytes, in an input that is a sentence.
pub(crate) trait Positions {
    /// Whether there can be bytes between steps.
    const HAS_GAPS: bool;

    /// The position one step back.
    fn before(&self, position: u32) -> u32;

    /// Where the step at a position starts.
    fn start_at(&self, position: u32) -> u32;

    /// Where the step before a position ends. That is also the place of an empty node.
    fn end_before(&self, position: u32) -> u32;
}

impl Positions for Listed {
    const HAS_GAPS: bool = true;

    #[inline]
    fn before(&self, position: u32) -> u32 {
        position - 1
    }

    #[inline]
    fn start_at(&self, position: u32) -> u32 {
        self.spans[position as usize].start
    }

    #[inline]
    fn end_before(&self, position: u32) -> u32 {
        position.checked_sub(1).map_or(0, |last| self.spans[last as usize].end)
    }
}

/// Characters or bytes, whose positions are offsets.
pub(crate) struct Raw<'a> {
    bytes: &'a [u8],
    is_text: bool,
}

impl<'a> Raw<'a> {
    pub(crate) fn new(input: &Input<'a>) -> Self {
        Self { bytes: input.bytes, is_text: input.is_text() }
    }
}

impl Positions for Raw<'_> {
    const HAS_GAPS: bool = false;

    #[inline]
    fn before(&self, position: u32) -> u32 {
        step_before(self.bytes, position, self.is_text)
    }

    #[inline]
    fn start_at(&self, position: u32) -> u32 {
        position
    }

    #[inline]
    fn end_before(&self, position: u32) -> u32 {
        position
    }
}

impl<'a> Input<'a> {
    /// The steps of `bytes` in an alphabet.
    pub fn new(
        alphabet: &'a Alphabet,
        bytes: &'a [u8],
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let mut meter = Meter::new(limits, 0);
        Self::ensure_fits(bytes, &mut meter)?;
        if alphabet.unit != Unit::Words {
            return Ok(Self { bytes, steps: Steps::Raw(alphabet), lexed: None });
        }
        let (mut listed, mut outcome) = (Listed::default(), Ok(()));
        alphabet.for_each_step(bytes, |class, span| {
            if outcome.is_ok() {
                outcome = listed.push(class, span, &mut meter);
            }
        });
        outcome.map(|()| Self { bytes, steps: Steps::Listed(listed), lexed: None })
    }

    /// Offsets in a tree have 32 bits.
    pub(crate) fn ensure_fits(bytes: &[u8], meter: &mut Meter<'_>) -> Result<(), LimitError> {
        if u32::try_from(bytes.len()).is_err() {
            meter.charge(bytes.len() as u64)?;
            return Err(meter.exhausted());
        }
        Ok(())
    }

    /// An input without text: the spans of its trees count steps, and their texts are empty.
    pub(crate) fn of_classes(classes: Vec<Class>) -> Self {
        let spans = (0..classes.len() as u32).map(|step| step..step + 1).collect();
        Self { bytes: &[], steps: Steps::Listed(Listed { classes, spans }), lexed: None }
    }

    /// The class of each step. A list that has to be made is charged to `meter`.
    pub(crate) fn classes(&self, meter: &mut Meter<'_>) -> Result<Cow<'_, [Class]>, LimitError> {
        match &self.steps {
            Steps::Listed(listed) => Ok(Cow::Borrowed(&listed.classes)),
            Steps::Raw(alphabet) => {
                let mut classes = Vec::new();
                meter.reserve(&mut classes, self.bytes.len())?;
                alphabet.for_each_step(self.bytes, |class, _| classes.push(class));
                Ok(Cow::Owned(classes))
            }
        }
    }

    /// The position at the end.
    pub(crate) fn end(&self) -> u32 {
        match &self.steps {
            Steps::Raw(_) => self.bytes.len() as u32,
            Steps::Listed(listed) => listed.classes.len() as u32,
        }
    }

    /// Whether a step can be several bytes without being listed.
    pub(crate) fn is_text(&self) -> bool {
        matches!(self.steps, Steps::Raw(alphabet) if alphabet.unit == Unit::Text)
    }

    /// The position one step on, in an input that is a sentence.
    pub(crate) fn after(&self, position: u32) -> u32 {
        let first = self.bytes.get(position as usize).copied().unwrap_or_default();
        position + step_width(first, self.is_text())
    }

    /// Where the step at a position starts.
    #[inline]
    pub(crate) fn start_at(&self, position: u32) -> u32 {
        match &self.steps {
            Steps::Raw(_) => position,
            Steps::Listed(listed) => listed.spans[position as usize].start,
        }
    }

    /// Where the step before a position ends. That is also the place of an empty node.
    #[inline]
    pub(crate) fn end_before(&self, position: u32) -> u32 {
        match &self.steps {
            Steps::Raw(_) => position,
            Steps::Listed(listed) => listed.end_before(position),
        }
    }

    pub(crate) fn memory(&self) -> u64 {
        let Steps::Listed(Listed { classes, spans }) = &self.steps else { return 0 };
        let gaps = self.lexed.as_ref().map_or(0, |lexed| bytes_of(&lexed.gaps));
        bytes_of(classes) + bytes_of(spans) + gaps
    }
}
