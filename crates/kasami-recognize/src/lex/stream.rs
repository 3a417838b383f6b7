//! Lexes and recognizes an input that arrives in chunks.

use kasami_limits::{LimitError, Meter};

use super::Scanner;
use super::cursor::{Lexeme, NO_PATTERN, SKIPPED};
use super::outlook::{self, Outlook};
use super::rejection::Text;
use super::whole::valid_length;
use crate::error::Place;
use crate::run::{Buffered, Element, Goal};
use crate::tables::{Class, Lexer, NO_CLASS};
use crate::{Error, Outcome, Recognizer};

/// A long chunk is copied and read in parts of this size.
const PART: usize = 64 << 10;

/// A lexer in front of the engines, and the text that either may still need.
pub(crate) struct TokenStream {
    recognizer: Recognizer,
    /// It also keeps the first error, which is the answer to every later question.
    tokens: Buffered<Class>,
    scanner: Box<Scanner>,
    text: Vec<u8>,
    /// Where `text` starts in the input.
    base: Place,
    /// The length of the whole characters in `text`.
    valid: usize,
    /// The tokens that an engine may yet reject, and the number of those before them.
    unsettled: Vec<Lexeme>,
    settled: usize,
}

fn lexer(recognizer: &Recognizer) -> &Lexer {
    recognizer.lexer().expect("a stream of tokens has a lexer")
}

impl TokenStream {
    pub(crate) fn new(recognizer: &Recognizer) -> Self {
        Self {
            recognizer: recognizer.clone(),
            tokens: Buffered::new(recognizer),
            scanner: Scanner::open(recognizer, lexer(recognizer)),
            text: Vec::new(),
            base: Place::default(),
            valid: 0,
            unsettled: Vec::new(),
            settled: 0,
        }
    }

    pub(crate) fn feed(&mut self, chunk: &[u8]) -> Result<(), Error> {
        self.tokens.status()?;
        let limits = self.recognizer.limits.clone();
        let meter = &mut Meter::new(&limits, 0);
        let fed = chunk.chunks(PART).try_for_each(|part| {
            meter.budget().reserve(&mut self.text, part.len())?;
            self.text.extend_from_slice(part);
            let (valid, invalid) = valid_length(&self.text[self.valid..], self.recognizer.unit());
            self.valid += valid;
            self.read(invalid.is_some(), meter)?;
            self.let_go();
            Ok(())
        });
        self.tokens.keep_failure(fed)
    }

    /// Lexes what has come, and gives the tokens to the engines.
    fn read(&mut self, is_last: bool, meter: &mut Meter) -> Result<(), Error> {
        let (text, known) = (&self.text[..self.valid], self.unsettled.len());
        meter.budget().reserve(&mut self.unsettled, PART.min(text.len()))?;
        let mut is_open =
            self.scanner.scan(lexer(&self.recognizer), text, is_last, meter, &mut |it| {
                self.unsettled.extend((it.class != SKIPPED).then_some(it));
                it.class != NO_CLASS
            })?;
        if is_open && is_last && self.valid < self.text.len() {
            let (start, end) = (self.valid, self.text.len());
            self.unsettled.push(Lexeme { class: NO_CLASS, pattern: NO_PATTERN, start, end });
            is_open = false;
        }
        let classes = &mut self.scanner.classes;
        classes.clear();
        classes.extend(self.unsettled[known..].iter().map(|token| token.class));
        let mut fed = self.tokens.feed(classes);
        if fed.is_ok() && !is_open {
            // CYK has not looked yet, but it will not get past the last token.
            fed = self.tokens.judge(Goal::Prefix);
        }
        fed.map_err(|error| self.place(error, is_last))
    }

    /// Drops the text that no message can point into, once that is most of it.
    fn let_go(&mut self) {
        let viable = self.tokens.known_viable();
        self.unsettled.drain(..viable - self.settled);
        self.settled = viable;
        let cursor = &mut self.scanner.cursor;
        let count = self.unsettled.first().map_or(cursor.token_start(), |token| token.start);
        if count <= self.text.len() / 2 || cursor.failures.end() > cursor.at {
            return;
        }
        cursor.shift(&self.text[..count]);
        self.base = u8::pass(&self.text[..count], self.base, self.recognizer.unit());
        self.text.drain(..count);
        self.valid -= count;
        for token in &mut self.unsettled {
            (token.start, token.end) = (token.start - count, token.end - count);
        }
    }

    fn place(&self, error: Error, is_last: bool) -> Error {
        let Error::Rejected(rejection) = error else { return error };
        let token = self.unsettled.get(rejection.offset() - self.settled).copied();
        let (bytes, base, unit) = (&self.text[..], self.base, self.recognizer.unit());
        let valid = if is_last { self.valid } else { bytes.len() };
        Text { bytes, base, valid, ran_out: self.scanner.ran_out, unit }.place(rejection, token)
    }

    pub(crate) fn is_complete(&mut self) -> Result<bool, LimitError> {
        self.ask(outlook::is_sentence)
    }

    pub(crate) fn is_viable(&mut self) -> Result<bool, LimitError> {
        Ok(self.is_complete()? || self.ask(outlook::goes_on)?)
    }

    pub(crate) fn expected(&mut self) -> Result<Vec<String>, LimitError> {
        let classes = self.ask(outlook::expected)?;
        Ok(lexer(&self.recognizer).names(&classes))
    }

    /// Puts a question about the end of the text. After a rejection the answer is the default one.
    fn ask<A: Default>(
        &mut self,
        question: fn(&mut Outlook, &mut Scanner, &mut Meter) -> Result<A, LimitError>,
    ) -> Result<A, LimitError> {
        match self.tokens.status() {
            Err(Error::Limit(error)) => return Err(error),
            Err(_) => return Ok(A::default()),
            Ok(()) => {}
        }
        let (text, partial) = self.text.split_at(self.valid);
        let (lexer, tokens) = (lexer(&self.recognizer), &mut self.tokens);
        let outlook = &mut Outlook { lexer, tokens, text, partial };
        let fork = self.scanner.cursor.fork();
        let cursor = std::mem::replace(&mut self.scanner.cursor, fork);
        let answer =
            question(outlook, &mut self.scanner, &mut Meter::new(&self.recognizer.limits, 0));
        self.scanner.cursor = cursor;
        answer.inspect_err(|error| _ = self.tokens.keep_failure(Err(error.clone().into())))
    }

    pub(crate) fn finish(mut self, goal: Goal) -> Outcome {
        let is_done = goal == Goal::Prefix && self.is_viable() == Ok(true);
        let result =
            self.tokens.status().and_then(|()| if is_done { Ok(()) } else { self.end(goal) });
        self.scanner.close(&self.recognizer);
        self.tokens.outcome(result)
    }

    fn end(&mut self, goal: Goal) -> Result<(), Error> {
        let limits = self.recognizer.limits.clone();
        self.read(true, &mut Meter::new(&limits, 0))?;
        self.tokens.judge(goal).map_err(|error| self.place(error, true))
    }
}
