//! Lexes and recognizes an input that is all at hand.

use kasami_limits::{LimitError, Meter};

use super::Scanner;
use super::cursor::{Lexeme, NO_PATTERN, SKIPPED};
use super::rejection::Text;
use crate::run::{Buffered, Goal, Window};
use crate::tables::{Class, Lexer, NO_CLASS};
use crate::{Error, Outcome, Recognizer, Rejection, Unit};

/// An input of more tokens reaches the engines as a stream, in pieces of this many.
const MOST_AT_ONCE: usize = 1 << 20;

/// The tokens of an input, up to the first that no rule can take.
enum Tokens<'c> {
    Few(&'c [Class]),
    Many(&'c mut Buffered<Class>),
}

impl Recognizer {
    /// Hands each token, each piece of skipped text and each piece that is no token to `emit`, for
    /// as long as it returns `true`. Together they cover the input.
    ///
    /// # Panics
    /// If the grammar has no lexicon.
    #[doc(hidden)]
    #[inline]
    pub fn lex(
        &self,
        input: &[u8],
        meter: &mut Meter,
        mut emit: impl FnMut(Lexeme) -> bool,
    ) -> Result<(), LimitError> {
        let lexer = self.lexer().expect("the grammar has tokens");
        let mut scanner = Scanner::open(self, lexer);
        let lexed = scanner.scan_whole(lexer, input, self.unit(), meter, &mut emit);
        scanner.close(self);
        lexed
    }

    /// The lexer, if the grammar has tokens and the input is text or bytes.
    #[doc(hidden)]
    #[inline]
    pub fn lexer(&self) -> Option<&Lexer> {
        self.shared.tables.lexer.as_ref()
    }

    pub(crate) fn matches_tokens(&self, lexer: &Lexer, input: &[u8]) -> bool {
        let verdict = self.with_tokens(lexer, input, |tokens| match tokens {
            Tokens::Few([.., NO_CLASS]) => false,
            Tokens::Few(all) => {
                self.with_run(|run| run.is_sentence(self, Window::whole(all))) == Ok(true)
            }
            Tokens::Many(fed) => fed.ask(crate::run::Run::is_sentence) == Ok(true),
        });
        verdict == Ok(true)
    }

    pub(crate) fn judge_tokens(&self, lexer: &Lexer, input: &[u8]) -> Outcome {
        let judged = self.with_tokens(lexer, input, |tokens| match tokens {
            Tokens::Few(all) => self.with_run(|run| {
                let result = run.judge(self, Window::whole(all), Goal::Sentence);
                run.outcome(result)
            }),
            Tokens::Many(fed) => {
                let result = fed.judge(Goal::Sentence);
                fed.outcome(result)
            }
        });
        let mut outcome =
            judged.unwrap_or_else(|limit| self.with_run(|run| run.outcome(Err(limit.into()))));
        if let Err(Error::Rejected(rejection)) = outcome.result {
            outcome.result = Err(self.place(lexer, input, rejection).unwrap_or_else(Error::Limit));
        }
        outcome
    }

    fn with_tokens<A>(
        &self,
        lexer: &Lexer,
        input: &[u8],
        judge: impl FnOnce(Tokens<'_>) -> A,
    ) -> Result<A, LimitError> {
        let mut scanner = Scanner::open(self, lexer);
        let (mut classes, mut fed) = (std::mem::take(&mut scanner.classes), None::<Buffered<_>>);
        let room = MOST_AT_ONCE.min(input.len() + 1);
        if classes.len() < room {
            // Zeroed pages cost nothing until they are written.
            classes = vec![NO_CLASS; room.next_power_of_two()];
        }
        let (slots, mut count) = (&mut classes[..], 0);
        let meter = &mut Meter::new(&self.limits, 0);
        let lexed = scanner.scan_whole(lexer, input, self.unit(), meter, &mut |lexeme| {
            if count == slots.len() {
                count = 0;
                if !feed(self, &mut fed, slots) {
                    return false;
                }
            }
            slots[count] = lexeme.class;
            count += usize::from(lexeme.class != SKIPPED);
            lexeme.class != NO_CLASS
        });
        let answer = lexed.map(|()| match fed {
            None => judge(Tokens::Few(&classes[..count])),
            Some(mut fed) => {
                _ = fed.feed(&classes[..count]);
                judge(Tokens::Many(&mut fed))
            }
        });
        scanner.classes = classes;
        scanner.close(self);
        answer
    }

    /// Lexes again to find the token that `rejection` counts, so that a sentence pays for no places.
    fn place(
        &self,
        lexer: &Lexer,
        input: &[u8],
        rejection: Rejection,
    ) -> Result<Error, LimitError> {
        let (mut scanner, unit) = (Scanner::open(self, lexer), self.unit());
        let (mut token, mut before) = (None, 0..rejection.offset());
        let meter = &mut Meter::new(&self.limits, 0);
        let lexed = scanner.scan_whole(lexer, input, unit, meter, &mut |lexeme| {
            if lexeme.class != SKIPPED && before.next().is_none() {
                token = Some(lexeme);
            }
            token.is_none()
        });
        let (valid, ran_out) = (valid_length(input, unit).0, scanner.ran_out);
        scanner.close(self);
        let text = Text { bytes: input, base: Default::default(), valid, ran_out, unit };
        lexed.map(|()| text.place(rejection, token))
    }
}

/// Whether the tokens so far may start a sentence. If not, `fed` keeps the error.
#[cold]
fn feed(recognizer: &Recognizer, fed: &mut Option<Buffered<Class>>, classes: &[Class]) -> bool {
    fed.get_or_insert_with(|| Buffered::new(recognizer)).feed(classes).is_ok()
}

impl Scanner {
    /// Bytes that are not UTF-8 end the text before them, and are no token.
    #[inline(always)]
    fn scan_whole(
        &mut self,
        lexer: &Lexer,
        input: &[u8],
        unit: Unit,
        meter: &mut Meter,
        emit: &mut impl FnMut(Lexeme) -> bool,
    ) -> Result<(), LimitError> {
        loop {
            let (valid, invalid) = valid_length(&input[self.cursor.at..], unit);
            let start = self.cursor.at + valid;
            if !self.scan(lexer, &input[..start], true, meter, emit)? || start == input.len() {
                return Ok(());
            }
            let end = invalid.map_or(input.len(), |length| start + length);
            self.cursor.at = end;
            if !emit(Lexeme { class: NO_CLASS, pattern: NO_PATTERN, start, end }) {
                return Ok(());
            }
        }
    }
}

/// The length of the whole steps that `input` starts with, and that of the bytes after them that
/// can never become one.
pub(super) fn valid_length(input: &[u8], unit: Unit) -> (usize, Option<usize>) {
    if unit == Unit::Bytes {
        return (input.len(), None);
    }
    let error = simdutf8::compat::from_utf8(input).err();
    error.map_or((input.len(), None), |error| (error.valid_up_to(), error.error_len()))
}
