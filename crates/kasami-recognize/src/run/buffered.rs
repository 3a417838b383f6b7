//! Input that arrives in pieces.

use kasami_limits::{Budget, LimitError};

use super::driver::{Run, Window};
use super::steps::{Element, Rest};
use super::verdict::Goal;
use crate::error::Place;
use crate::{Engine, Error, Outcome, Recognizer};

/// A long piece is copied and read in parts of this size.
const PART: usize = 64 << 10;
/// Once Earley has read this much at a good pace, CYK is out of the question and the input is let go.
const HISTORY: usize = 2 << 20;

/// A run, and the input that it may still need.
pub(crate) struct Buffered<T> {
    recognizer: Recognizer,
    /// `None` only while it is dropped.
    run: Option<Run>,
    held: Vec<T>,
    base: Place,
    /// The first error, which is the answer to every later question.
    failure: Option<Error>,
}

impl<T: Element> Buffered<T> {
    pub(crate) fn new(recognizer: &Recognizer) -> Self {
        let run = Some(Run::open(recognizer));
        Self {
            recognizer: recognizer.clone(),
            run,
            held: Vec::new(),
            base: Place::default(),
            failure: None,
        }
    }

    pub(crate) fn feed(&mut self, piece: &[T]) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let fed = self.read(piece);
        self.failure = fed.clone().err();
        fed
    }

    fn read(&mut self, piece: &[T]) -> Result<(), Error> {
        let (recognizer, run) = (&self.recognizer, self.run.as_mut().expect("it is not dropped"));
        let budget = &Budget::new(&recognizer.limits);
        for part in piece.chunks(PART) {
            budget.check()?;
            budget.reserve(&mut self.held, part.len())?;
            self.held.extend_from_slice(part);
            let window = Window { input: &self.held, base: self.base, is_last: false };
            let Some(frontier) = run.by_earley(recognizer, window, budget)? else { continue };
            if matches!(frontier.rest, None | Some(Rest::Invalid(_))) {
                return run.judge(recognizer, window, Goal::Prefix);
            }
            let read = frontier.place;
            if recognizer.engine == Engine::Earley || self.base.offset > 0 || read > HISTORY {
                self.base = T::pass(&self.held[..read], self.base, recognizer.unit());
                self.held.drain(..read);
                run.forget_scanned();
            }
        }
        Ok(())
    }

    /// Puts a question to the run. After a rejection the answer is the default one.
    pub(crate) fn ask<A: Default>(
        &mut self,
        question: impl FnOnce(&mut Run, &Recognizer, Window<'_, T>) -> Result<A, LimitError>,
    ) -> Result<A, LimitError> {
        match &self.failure {
            Some(Error::Limit(error)) => Err(error.clone()),
            Some(Error::Rejected(_)) => Ok(A::default()),
            None => {
                let window = Window { input: &self.held, base: self.base, is_last: false };
                let run = self.run.as_mut().expect("it is not dropped");
                question(run, &self.recognizer, window)
                    .inspect_err(|error| self.failure = Some(error.clone().into()))
            }
        }
    }

    pub(crate) fn finish(mut self, goal: Goal) -> Outcome {
        let window = Window { input: &self.held, base: self.base, is_last: goal == Goal::Sentence };
        let run = self.run.as_mut().expect("it is not dropped");
        let result =
            self.failure.take().map_or_else(|| run.judge(&self.recognizer, window, goal), Err);
        run.outcome(result)
    }
}

impl<T> Drop for Buffered<T> {
    fn drop(&mut self) {
        if let Some(run) = self.run.take() {
            run.close(&self.recognizer);
        }
    }
}
