//! An input with errors, as steps that can be read from any position.
//!
//! A position is a byte offset among characters and bytes, and an index among words and tokens.
//! A run of what no terminal matches is one step, since every repair deletes all of it.

use std::ops::Range;
use std::sync::Arc;

use kasami_limits::{Budget, LimitError, Meter};

use crate::earley::Machine;
use crate::lex::{Lexeme, NO_PATTERN, SKIPPED};
use crate::tables::{Alphabet, Class, NO_CLASS};
use crate::tree::{Gap, Input, Lexed, Listed, Steps};
use crate::{Recognizer, Unit};

/// A longer run of characters that nothing matches is several steps, so that a step is quick.
const LONGEST_RUN: usize = 256;

pub(super) struct Source<'a> {
    pub(super) input: Input<'a>,
    /// The sorted positions of text that is no token.
    no_tokens: Vec<usize>,
    /// Among characters and bytes, the class of each code below 256.
    first_classes: Vec<Class>,
}

/// One step.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) class: Class,
    /// The position after it.
    pub(super) next: usize,
    /// Whether it is a character of white space.
    pub(super) is_blank: bool,
}

impl<'a> Source<'a> {
    /// Only a tree needs the `gaps` between tokens.
    pub(super) fn new(
        recognizer: &'a Recognizer,
        bytes: &'a [u8],
        gaps: bool,
    ) -> Result<Self, LimitError> {
        if recognizer.lexer().is_some() {
            return Self::of_tokens(recognizer, bytes, gaps);
        }
        let alphabet = &recognizer.shared.tables.alphabet;
        let first_classes = (0..=u8::MAX).map(|code| alphabet.class_of_char(code.into())).collect();
        let input = Input::new(alphabet, bytes, &recognizer.limits)?;
        Ok(Self { input, no_tokens: Vec::new(), first_classes })
    }

    pub(super) fn of_classes(classes: Vec<Class>) -> Self {
        Self { input: Input::of_classes(classes), no_tokens: Vec::new(), first_classes: Vec::new() }
    }

    fn of_tokens(
        recognizer: &'a Recognizer,
        bytes: &'a [u8],
        keeps_gaps: bool,
    ) -> Result<Self, LimitError> {
        let meter = &mut Meter::new(&recognizer.limits, 0);
        Input::ensure_fits(bytes, meter)?;
        let (mut listed, mut gaps, mut no_tokens) = (Listed::default(), Vec::new(), Vec::new());
        let mut outcome = Ok(());
        recognizer.lex(
            bytes,
            &mut Meter::new(&recognizer.limits, 0),
            #[inline(always)]
            |lexeme| {
                let Lexeme { class, pattern, start, end } = lexeme;
                // Most lexemes only need a store, and the lexer's loop stays small for them.
                if class == SKIPPED && !keeps_gaps {
                    return true;
                }
                let Listed { classes, spans } = &mut listed;
                let has_room = classes.len() < classes.capacity() && spans.len() < spans.capacity();
                if class != SKIPPED && pattern != NO_PATTERN && has_room {
                    classes.push(class);
                    spans.push(start as u32..end as u32);
                    return true;
                }
                let added = add(lexeme, &mut listed, &mut gaps, &mut no_tokens, meter);
                added.map_err(|error| outcome = Err(error)).is_ok()
            },
        )?;
        let lexed = recognizer.lexer().map(|lexer| Lexed { lexer, gaps: Arc::new(gaps) });
        let input = Input { bytes, steps: Steps::Listed(listed), lexed };
        outcome.map(|()| Self { input, no_tokens, first_classes: Vec::new() })
    }

    pub(super) fn end(&self) -> usize {
        self.input.end() as usize
    }

    /// The step at a position, unless that is the end.
    #[inline]
    pub(super) fn step(&self, at: usize) -> Option<Step> {
        let alphabet = match &self.input.steps {
            Steps::Raw(alphabet) => alphabet,
            Steps::Listed(listed) => {
                return Some(Step {
                    class: *listed.classes.get(at)?,
                    next: at + 1,
                    is_blank: false,
                });
            }
        };
        let (class, mut next) = self.character(alphabet, at)?;
        while class == NO_CLASS
            && next - at < LONGEST_RUN
            && let Some((NO_CLASS, end)) = self.character(alphabet, next)
        {
            next = end;
        }
        Some(Step { class, next, is_blank: self.input.bytes[at].is_ascii_whitespace() })
    }

    /// The class and the end of a character, of a byte, or of bytes that are not UTF-8.
    #[inline]
    fn character(&self, alphabet: &Alphabet, at: usize) -> Option<(Class, usize)> {
        let bytes = self.input.bytes;
        let first = *bytes.get(at)?;
        if first.is_ascii() || alphabet.unit == Unit::Bytes {
            return Some((self.first_classes[usize::from(first)], at + 1));
        }
        let chunk = bytes[at..bytes.len().min(at + 4)].utf8_chunks().next()?;
        Some(match chunk.valid().chars().next() {
            Some(character) => (alphabet.class_of_char(character), at + character.len_utf8()),
            None => (NO_CLASS, at + chunk.invalid().len()),
        })
    }

    /// The first position from `at` on that is not inside a character.
    pub(super) fn boundary(&self, at: usize) -> usize {
        let at = at.min(self.end());
        let following = if self.input.is_text() { &self.input.bytes[at..] } else { &[] };
        at + following.iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count()
    }

    /// Feeds `machine` as much of a range as it takes, and returns the position where it stands.
    pub(super) fn feed(
        &self,
        machine: &mut Machine,
        range: Range<usize>,
        budget: &Budget<'_>,
    ) -> Result<usize, LimitError> {
        let (start, bytes) = (range.start, self.input.bytes);
        let fed = match &self.input.steps {
            Steps::Listed(listed) => machine.feed_classes(&listed.classes[range], u64::MAX, budget),
            Steps::Raw(_) if !self.input.is_text() => {
                machine.feed_bytes(&bytes[range], u64::MAX, budget)
            }
            Steps::Raw(_) => {
                machine.feed_text(crate::run::valid_prefix(&bytes[range], true).0, u64::MAX, budget)
            }
        };
        Ok(start + fed?.consumed)
    }

    /// The bytes of some steps. Without steps, it is the place just after the step before.
    pub(super) fn span(&self, steps: Range<usize>) -> Range<usize> {
        let end = self.input.end_before(steps.end as u32) as usize;
        if steps.is_empty() {
            end..end
        } else {
            self.input.start_at(steps.start as u32) as usize..end
        }
    }

    pub(super) fn is_no_token(&self, at: usize) -> bool {
        self.no_tokens.binary_search(&at).is_ok()
    }
}

/// Adds any lexeme. Adjacent pieces of text that is no token become one.
#[inline(never)]
fn add(
    Lexeme { class, pattern, start, end }: Lexeme,
    listed: &mut Listed,
    gaps: &mut Vec<Gap>,
    no_tokens: &mut Vec<usize>,
    meter: &mut Meter<'_>,
) -> Result<(), LimitError> {
    if class == SKIPPED {
        return meter.push(gaps, Gap { start: start as u32, end: end as u32, pattern }).map(drop);
    }
    if pattern == NO_PATTERN {
        let (count, previous) = (listed.spans.len(), listed.spans.last_mut());
        let follows_another = no_tokens.last().is_some_and(|last| last + 1 == count);
        if let Some(previous) = previous.filter(|it| follows_another && it.end as usize == start) {
            previous.end = end as u32;
            return Ok(());
        }
        meter.push(no_tokens, count)?;
    }
    listed.push(class, start..end, meter)
}
