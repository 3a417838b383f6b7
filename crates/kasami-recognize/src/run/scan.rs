//! Drives the Earley machine over raw input.

use kasami_limits::{Budget, LimitError};

use super::Shared;
use super::steps::{Element, Rest, Steps};
use super::window::Window;
use crate::Unit;
use crate::earley::{Fed, Machine, Stop};
use crate::tables::Class;

/// Input is checked and scanned in blocks of this size, so that it is read from memory once.
const BLOCK: usize = 32 << 10;

/// Why a scan stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ScanEnd<'a> {
    /// It took all the whole steps.
    Before(Rest<'a>),
    /// The next step continues no sentence.
    Dead,
    /// It used up its allowance.
    Paused,
}

/// A machine, and what it needs to read words.
pub(super) struct Scan<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) classes: &'a mut Vec<Class>,
    pub(super) shared: &'a Shared,
    pub(super) budget: &'a Budget<'a>,
}

impl Scan<'_> {
    /// Feeds `input` from `place` on, and moves `place` past what the machine took.
    pub(super) fn advance<'i, T: Element>(
        &mut self,
        Window { input, text, is_last, .. }: Window<'i, T>,
        place: &mut usize,
        allowance: u64,
    ) -> Result<ScanEnd<'i>, LimitError> {
        let text = text.filter(|_| self.shared.tables.alphabet.unit == Unit::Text);
        loop {
            let end = input.len().min(*place + BLOCK + self.shared.longest_word);
            let at_end = end == input.len();
            let (steps, rest) = match text {
                Some(text) => {
                    (Steps::Text(&text[*place..text.floor_char_boundary(end)]), Rest::Nothing)
                }
                None => T::split(&input[*place..end], is_last && at_end, self.shared),
            };
            let fed = self.feed(steps, allowance)?;
            *place += fed.consumed;
            match (fed.stop, rest) {
                (Stop::Dead, _) => return Ok(ScanEnd::Dead),
                (Stop::Paused, _) => return Ok(ScanEnd::Paused),
                (Stop::End, Rest::Nothing | Rest::Unfinished(_)) if !at_end => {}
                (Stop::End, rest) => return Ok(ScanEnd::Before(rest)),
            }
            self.budget.check()?;
            if is_last {
                self.budget.report(*place as u64, input.len() as u64);
            }
        }
    }

    fn feed(&mut self, steps: Steps<'_>, allowance: u64) -> Result<Fed, LimitError> {
        match steps {
            Steps::Text(text) => self.machine.feed_text(text, allowance, self.budget),
            Steps::Bytes(bytes) => self.machine.feed_bytes(bytes, allowance, self.budget),
            Steps::Tokens(tokens) => self.machine.feed_classes(tokens, allowance, self.budget),
            Steps::Words(_) => {
                let alphabet = &self.shared.tables.alphabet;
                steps.classify(alphabet, self.classes);
                let Fed { consumed, stop } =
                    self.machine.feed_classes(self.classes, allowance, self.budget)?;
                let is_whole = consumed == self.classes.len();
                let consumed =
                    if is_whole { steps.len() } else { steps.offset_of(consumed, alphabet) };
                Ok(Fed { consumed, stop })
            }
        }
    }
}
