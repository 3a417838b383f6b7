//! Takes one match after another, and does what their patterns say.

use kasami_automata::{Action, ModeChange};
use kasami_limits::{LimitError, Meter};

use super::automaton::Automaton;
use super::cursor::{Cursor, Lexeme, Match, NO_PATTERN};
use super::longest::{Found, Longest};
use super::plain;
use crate::tables::{Class, Lexer, NO_CLASS};
use crate::{Recognizer, Unit};

/// The most text between two looks at the limits.
const WINDOW: usize = 1 << 20;
/// A scanner whose calls took more memory than this is not kept for the next input.
const MOST_FRAME_BYTES: usize = 1 << 20;

/// A lexer at work on one input. It keeps its automaton from one input to the next.
pub(crate) struct Scanner {
    pub(super) automaton: Automaton,
    pub(super) cursor: Cursor,
    /// Whether the latest text that was no token might have become one, had the text gone on.
    pub(super) ran_out: bool,
    /// Room for the classes of the tokens.
    pub(super) classes: Vec<Class>,
    /// Whether some pattern matches only at the start of a line.
    minds_lines: bool,
}

/// What one attempt gives.
enum Step {
    Lexeme(Lexeme),
    /// The start of a token.
    More,
    /// Nothing, since the text is used up.
    Done,
}

impl Scanner {
    /// Borrows a scanner from the recognizer. It is at the start of an input.
    pub(super) fn open(recognizer: &Recognizer, lexer: &Lexer) -> Box<Self> {
        recognizer.shared.scanners.take().unwrap_or_else(|| {
            Box::new(Self {
                automaton: Automaton::new(lexer, recognizer.unit() == Unit::Bytes),
                cursor: Cursor::default(),
                ran_out: false,
                classes: Vec::new(),
                minds_lines: lexer.patterns.patterns.iter().any(|pattern| pattern.at_line_start),
            })
        })
    }

    /// Gives it back.
    pub(super) fn close(mut self: Box<Self>, recognizer: &Recognizer) {
        if self.automaton.subsets.frame_bytes() <= MOST_FRAME_BYTES {
            (self.cursor, self.ran_out) = (Cursor::default(), false);
            recognizer.shared.scanners.put(Some(self));
        }
    }

    /// Emits the lexemes of `text` from the cursor on, until `emit` says no. Returns whether it
    /// never did. Text must be whole UTF-8, and unless `is_last`, more may come after it.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        lexer: &Lexer,
        text: &[u8],
        is_last: bool,
        meter: &mut Meter,
        emit: &mut impl FnMut(Lexeme) -> bool,
    ) -> Result<bool, LimitError> {
        loop {
            let Cursor { at, mode, .. } = self.cursor;
            if self.is_plain() {
                let (rows, start) = (&self.automaton.rows, self.automaton.starts[mode as usize][0]);
                let window = &text[..text.len().min(at.saturating_add(WINDOW))];
                let (end, goes_on) = plain::run(rows, start, window, at, emit);
                self.cursor.at = end;
                if !goes_on {
                    return Ok(false);
                }
                meter.spend(end - at)?;
            }
            match self.step(lexer, text, is_last, meter)? {
                Step::Lexeme(lexeme) if !emit(lexeme) => return Ok(false),
                Step::Lexeme(lexeme) if lexeme.start == text.len() => return Ok(true),
                Step::Lexeme(_) | Step::More => {}
                Step::Done => return Ok(true),
            }
        }
    }

    /// Whether nothing but the mode bears on the next token.
    #[inline]
    fn is_plain(&self) -> bool {
        let Cursor { at, begun, attempt, empty_matches, failures, .. } = &self.cursor;
        let is_fresh = begun.is_none() && attempt.is_none() && *empty_matches == 0;
        is_fresh && *at >= failures.end() && !self.minds_lines
    }

    #[inline(never)]
    fn step(
        &mut self,
        lexer: &Lexer,
        text: &[u8],
        is_last: bool,
        meter: &mut Meter,
    ) -> Result<Step, LimitError> {
        let is_used_up = self.cursor.at == text.len();
        if is_used_up && !is_last {
            return Ok(Step::Done);
        }
        let Self { automaton, cursor, .. } = self;
        let found = Longest { lexer, automaton, cursor, text, meter }.find(is_last)?;
        let rejects = |found: &Match| lexer.patterns.get(found.pattern).action == Action::Reject;
        let lexeme = match found {
            Found::Pending => return Ok(Step::Done),
            // At the end there is no further token, but a pattern may say that it comes too early.
            Found::Match(found) if rejects(&found) => Some(self.no_token(found.end, is_used_up)),
            _ if is_used_up && self.cursor.begun.is_none() => return Ok(Step::Done),
            Found::Match(found) => self.take(lexer, text, found, meter)?,
            Found::Nothing { ran_out } => Some(self.no_token(self.after_step(text), ran_out)),
        };
        Ok(lexeme.map_or(Step::More, Step::Lexeme))
    }

    /// Moves past a match. Returns its lexeme, unless it is only the start of one.
    pub(super) fn take(
        &mut self,
        lexer: &Lexer,
        text: &[u8],
        mut found: Match,
        meter: &mut Meter,
    ) -> Result<Option<Lexeme>, LimitError> {
        let pattern = lexer.patterns.get(found.pattern);
        if let Some(parts) = pattern.parts {
            let Self { automaton, cursor, .. } = self;
            found.end =
                Longest { lexer, automaton, cursor, text, meter }.before_context(found, parts)?;
        }
        let cursor = &mut self.cursor;
        // Pops alone come to an end with the stack.
        cursor.empty_matches = match found.end == cursor.at {
            true => cursor.empty_matches + usize::from(pattern.mode_changes != [ModeChange::Pop]),
            false => 0,
        };
        let goes_round = cursor.empty_matches > 4 * lexer.patterns.modes.len();
        if goes_round || cursor.change_mode(&pattern.mode_changes).is_none() {
            return Ok(Some(self.no_token(found.end.max(self.after_step(text)), false)));
        }
        meter.ensure_room(cursor.saved_modes.capacity(), size_of::<u32>())?;
        let start = cursor.token_start();
        (cursor.at, cursor.begun) = (found.end, (pattern.action == Action::More).then_some(start));
        let Match { class, pattern, end } = found;
        Ok(cursor.begun.is_none().then_some(Lexeme { class, pattern, start, end }))
    }

    /// The end of the character at the cursor.
    fn after_step(&self, text: &[u8]) -> usize {
        self.cursor.at + text.get(self.cursor.at).map_or(0, |&byte| self.automaton.width(byte))
    }

    /// Gives up on the token that is begun, and goes on at `end`.
    fn no_token(&mut self, end: usize, ran_out: bool) -> Lexeme {
        let start = self.cursor.token_start();
        (self.cursor.at, self.cursor.begun, self.cursor.empty_matches) = (end, None, 0);
        self.ran_out = ran_out;
        Lexeme { class: NO_CLASS, pattern: NO_PATTERN, start, end }
    }
}
