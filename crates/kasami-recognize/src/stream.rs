//! Recognition of input that arrives in chunks.

use std::fmt;

use kasami_limits::LimitError;

use crate::run::{Buffered, Goal, Run};
use crate::{Error, Outcome};

/// Input that is fed in chunks, which may be cut anywhere: inside a word or a character too.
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
pub struct Stream(pub(crate) Buffered<u8>);

impl Stream {
    /// Adds a chunk to the input.
    ///
    /// # Errors
    /// If the input is known to start no sentence, or a limit is reached; later calls then fail
    /// in the same way. `Ok` promises nothing: [`is_viable`](Self::is_viable) gives the answer.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        self.0.feed(chunk.as_ref())
    }

    /// Whether the input so far can still become a sentence.
    pub fn is_viable(&mut self) -> Result<bool, LimitError> {
        self.0.ask(|run, recognizer, window| match run.judge(recognizer, window, Goal::Prefix) {
            Err(Error::Limit(error)) => Err(error),
            verdict => Ok(verdict.is_ok()),
        })
    }

    /// Whether the input so far is a sentence.
    pub fn is_complete(&mut self) -> Result<bool, LimitError> {
        self.0.ask(Run::is_sentence)
    }

    /// What may come next, in the form of [`Rejection::expected`](crate::Rejection::expected).
    /// If the input ends inside a character, or in a word with no space after it, what that may become.
    pub fn expected(&mut self) -> Result<Vec<String>, LimitError> {
        self.0.ask(Run::expected)
    }

    /// Ends the input, and accepts it if it is a sentence.
    pub fn finish(self) -> Outcome {
        self.0.finish(Goal::Sentence)
    }

    /// Ends the input, and accepts it if some sentence starts with it.
    pub fn finish_prefix(self) -> Outcome {
        self.0.finish(Goal::Prefix)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}
