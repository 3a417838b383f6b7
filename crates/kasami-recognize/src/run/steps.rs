//! Cuts the raw input into the whole steps that an engine can take.

use std::ops::Range;

use super::Shared;
use crate::Unit;
use crate::error::Place;
use crate::tables::{Alphabet, Class};

/// The bytes from which the steps of an input are estimated.
const SAMPLE: usize = 2048;

/// What input arrives as: bytes, or the classes of tokens.
pub(crate) trait Element: Copy {
    /// The whole steps at the start of `input`, and what comes after them.
    fn split<'a>(input: &'a [Self], is_last: bool, shared: &Shared) -> (Steps<'a>, Rest<'a>);

    /// The place after `input`, which starts at `place`.
    fn pass(input: &[Self], place: Place, unit: Unit) -> Place;

    /// About how many make a step.
    fn per_step(unit: Unit) -> usize;

    /// The steps in `input`. For a long one it is an estimate from how it starts.
    fn count_steps(input: &[Self], unit: Unit) -> usize;
}

/// Whole characters, bytes, words or tokens.
#[derive(Clone, Copy)]
pub(crate) enum Steps<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
    Words(&'a str),
    Tokens(&'a [Class]),
}

/// What follows some [`Steps`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest<'a> {
    Nothing,
    /// The start of a word, of a character, or of both, which more input may finish.
    Unfinished(&'a [u8]),
    /// Bytes that are not UTF-8, this far after the steps.
    Invalid(usize),
}

impl Element for u8 {
    fn count_steps(input: &[u8], unit: Unit) -> usize {
        let sample = &input[..input.len().min(SAMPLE)];
        let text = sample.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let steps = match unit {
            Unit::Bytes => sample.len(),
            Unit::Text => text.chars().count(),
            Unit::Words => crate::unit::words(text).count(),
        } as u64;
        (steps * input.len() as u64 / sample.len().max(1) as u64) as usize
    }

    fn per_step(unit: Unit) -> usize {
        if unit == Unit::Words { 4 } else { 1 }
    }

    fn split<'a>(input: &'a [u8], is_last: bool, shared: &Shared) -> (Steps<'a>, Rest<'a>) {
        let unit = shared.tables.alphabet.unit;
        if unit == Unit::Bytes {
            return (Steps::Bytes(input), Rest::Nothing);
        }
        let (valid, is_broken) = valid_prefix(input, is_last);
        let mut whole = valid;
        if unit == Unit::Words && !(is_last && valid.len() == input.len()) {
            let before_last = valid.trim_end_matches(|c: char| !Unit::separates_words(c));
            // A word that is too long to be known need not be waited for.
            if valid.len() - before_last.len() <= shared.longest_word {
                whole = before_last;
            }
        }
        let rest = match &input[whole.len()..] {
            [] => Rest::Nothing,
            _ if is_broken => Rest::Invalid(valid.len() - whole.len()),
            bytes => Rest::Unfinished(bytes),
        };
        (if unit == Unit::Words { Steps::Words(whole) } else { Steps::Text(whole) }, rest)
    }

    fn pass(input: &[u8], place: Place, unit: Unit) -> Place {
        let last_line = memchr::memrchr(b'\n', input).map(|end| &input[end + 1..]);
        let width = |bytes: &[u8]| match unit {
            Unit::Bytes => bytes.len(),
            _ => bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count(),
        };
        // A stream may outlast a 32-bit count.
        Place {
            offset: place.offset.saturating_add(input.len()),
            line: place.line.saturating_add(memchr::memchr_iter(b'\n', input).count()),
            column: last_line.map_or_else(|| place.column.saturating_add(width(input)), width),
        }
    }
}

impl Element for Class {
    fn count_steps(input: &[Class], _: Unit) -> usize {
        input.len()
    }

    fn per_step(_: Unit) -> usize {
        1
    }

    fn split<'a>(input: &'a [Class], _: bool, _: &Shared) -> (Steps<'a>, Rest<'a>) {
        (Steps::Tokens(input), Rest::Nothing)
    }

    fn pass(input: &[Class], place: Place, _: Unit) -> Place {
        let offset = place.offset.saturating_add(input.len());
        Place { offset, line: 0, column: offset }
    }
}

/// The UTF-8 that `input` starts with, and whether what follows can never become UTF-8.
pub(crate) fn valid_prefix(input: &[u8], is_last: bool) -> (&str, bool) {
    match simdutf8::compat::from_utf8(input) {
        Ok(text) => (text, false),
        Err(error) => {
            let valid = simdutf8::basic::from_utf8(&input[..error.valid_up_to()]);
            (valid.expect("it was just checked"), is_last || error.error_len().is_some())
        }
    }
}

impl Steps<'_> {
    /// The elements that the steps take up.
    pub(super) fn len(self) -> usize {
        match self {
            Self::Text(text) | Self::Words(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::Tokens(tokens) => tokens.len(),
        }
    }

    /// Replaces `classes` with the class of each step.
    pub(super) fn classify(self, alphabet: &Alphabet, classes: &mut Vec<Class>) {
        classes.clear();
        self.for_each(alphabet, |class, _| classes.push(class));
    }

    /// The elements before the step with this index, or all of them if there is no such step.
    pub(super) fn offset_of(self, step: usize, alphabet: &Alphabet) -> usize {
        let (mut index, mut offset) = (0, self.len());
        self.for_each(alphabet, |_, span| {
            if index == step {
                offset = span.start;
            }
            index += 1;
        });
        offset
    }

    fn for_each(self, alphabet: &Alphabet, mut visit: impl FnMut(Class, Range<usize>)) {
        match self {
            Self::Text(text) | Self::Words(text) => alphabet.for_each_step(text.as_bytes(), visit),
            Self::Bytes(bytes) => alphabet.for_each_step(bytes, visit),
            Self::Tokens(tokens) => {
                tokens.iter().enumerate().for_each(|(index, &class)| visit(class, index..index + 1))
            }
        }
    }
}
