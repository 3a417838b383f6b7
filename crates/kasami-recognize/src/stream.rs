//! Recognition of input that arrives in chunks.

use std::fmt;

use kasami_limits::LimitError;

use crate::lex::TokenStream;
use crate::run::{Buffered, Goal, Run};
use crate::{Error, Outcome, Recognizer};

/// Input that is fed in chunks, which may be cut anywhere: inside a token, a word or a character too.
/// [`Recognizer::stream`](crate::Recognizer::stream) makes one.
///
/// Earley reads each chunk as it comes, in memory that grows only with the nesting. CYK has to
/// keep the input, and runs when a question is put. The time limit holds for each call.
///
/// ```
/// let grammar = kasami::notation::read("S -> aSb | ε")?;
/// let mut stream = kasami::Compiler::new().compile(&grammar)?.stream();
/// stream.feed("aab")?;
/// assert!(stream.is_viable()? && !stream.is_complete()?);
/// stream.feed("b")?;
/// stream.finish().into_result()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stream(Input);

enum Input {
    Steps(Box<Buffered<u8>>),
    Tokens(Box<TokenStream>),
}

impl Stream {
    pub(crate) fn new(recognizer: &Recognizer) -> Self {
        Self(match recognizer.lexer() {
            Some(_) => Input::Tokens(Box::new(TokenStream::new(recognizer))),
            None => Input::Steps(Box::new(Buffered::new(recognizer))),
        })
    }

    /// Adds a chunk to the input.
    ///
    /// # Errors
    /// If the input is known to start no sentence, or a limit is reached; later calls then fail
    /// in the same way. `Ok` promises nothing: [`is_viable`](Self::is_viable) gives the answer.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        match &mut self.0 {
            Input::Steps(input) => input.feed(chunk.as_ref()),
            Input::Tokens(input) => input.feed(chunk.as_ref()),
        }
    }

    /// Whether the input so far can still become a sentence.
    pub fn is_viable(&mut self) -> Result<bool, LimitError> {
        match &mut self.0 {
            Input::Steps(input) => match input.judge(Goal::Prefix) {
                Err(Error::Limit(error)) => Err(error),
                verdict => Ok(verdict.is_ok()),
            },
            Input::Tokens(input) => input.is_viable(),
        }
    }

    /// Whether the input so far is a sentence.
    pub fn is_complete(&mut self) -> Result<bool, LimitError> {
        match &mut self.0 {
            Input::Steps(input) => input.ask(Run::is_sentence),
            Input::Tokens(input) => input.is_complete(),
        }
    }

    /// What may come next, in the form of [`Rejection::expected`](crate::Rejection::expected).
    /// If the input ends inside a character, in a word with no space after it, or in a token that
    /// could go on, what that may become.
    pub fn expected(&mut self) -> Result<Vec<String>, LimitError> {
        match &mut self.0 {
            Input::Steps(input) => input.ask(Run::expected),
            Input::Tokens(input) => input.expected(),
        }
    }

    /// Ends the input, and accepts it if it is a sentence.
    pub fn finish(self) -> Outcome {
        self.end(Goal::Sentence)
    }

    /// Ends the input, and accepts it if some sentence starts with it.
    pub fn finish_prefix(self) -> Outcome {
        self.end(Goal::Prefix)
    }

    fn end(self, goal: Goal) -> Outcome {
        match self.0 {
            Input::Steps(input) => input.finish(goal),
            Input::Tokens(input) => input.finish(goal),
        }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}
