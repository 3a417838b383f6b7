//! What a lexer finds, and where it stands.

use kasami_automata::ModeChange;

use super::failures::Failures;
use crate::tables::Class;

/// The class of skipped text, which never reaches an engine.
pub const SKIPPED: Class = Class::MAX;

/// The pattern of text that is no token.
pub const NO_PATTERN: u32 = u32::MAX;

/// A token, some skipped text, or text that is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// What the engines read, or [`SKIPPED`]. It is `NO_CLASS` if no rule can take the text.
    pub class: Class,
    /// The index of the pattern that matched, or [`NO_PATTERN`].
    pub pattern: u32,
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

/// A lexer's place in one input. Offsets count from the start of the text that is at hand.
#[derive(Default)]
pub(super) struct Cursor {
    /// Where the next match starts.
    pub(super) at: usize,
    /// Where the next token starts, if matches before `at` are a part of it.
    pub(super) begun: Option<usize>,
    /// The match that ran into the end of the text.
    pub(super) attempt: Option<Attempt>,
    pub(super) mode: u32,
    pub(super) saved_modes: Vec<u32>,
    /// Whether the text at hand starts within a line.
    pub(super) is_mid_line: bool,
    /// The empty matches at `at` that may go round in a circle.
    pub(super) empty_matches: usize,
    pub(super) failures: Failures,
}

/// A search for the longest match, as far as it has come.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub(super) state: u32,
    /// The automaton's generation, in which `state` has its meaning.
    pub(super) generation: u64,
    pub(super) reached: usize,
    pub(super) longest: Option<Match>,
}

/// A pattern that matches from the cursor to `end`.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) class: Class,
    pub(super) pattern: u32,
    pub(super) end: usize,
}

impl Cursor {
    /// A copy to try another end of the input with.
    pub(super) fn fork(&self) -> Self {
        Self { saved_modes: self.saved_modes.clone(), failures: Failures::default(), ..*self }
    }

    /// Where the next token starts.
    pub(super) fn token_start(&self) -> usize {
        self.begun.unwrap_or(self.at)
    }

    pub(super) fn is_at_line_start(&self, text: &[u8]) -> bool {
        text[..self.at].last().map_or(!self.is_mid_line, |&byte| byte == b'\n')
    }

    /// Notes that the text at hand no longer starts with `dropped`, which has been read.
    pub(super) fn shift(&mut self, dropped: &[u8]) {
        let count = dropped.len();
        self.is_mid_line = dropped.last().map_or(self.is_mid_line, |&byte| byte != b'\n');
        self.at -= count;
        self.begun = self.begun.map(|start| start - count);
        if let Some(attempt) = &mut self.attempt {
            attempt.reached -= count;
            attempt.longest.iter_mut().for_each(|longest| longest.end -= count);
        }
        self.failures = Failures::default();
    }

    /// Changes the mode, unless there is none to go back to.
    pub(super) fn change_mode(&mut self, changes: &[ModeChange]) -> Option<()> {
        for &change in changes {
            self.mode = match change {
                ModeChange::Set(mode) => mode,
                ModeChange::Push(mode) => {
                    self.saved_modes.push(self.mode);
                    mode
                }
                ModeChange::Pop => self.saved_modes.pop()?,
            };
        }
        Some(())
    }
}
