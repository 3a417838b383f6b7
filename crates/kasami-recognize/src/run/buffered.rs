//! Input that arrives in pieces.

use kasami_limits::{Budget, LimitError};

use super::driver::{Detail, Run};
use super::steps::{Element, Rest};
use super::verdict::Goal;
use super::window::Window;
use crate::error::Place;
use crate::next_step::NextStep;
use crate::tables::Class;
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
        self.status()?;
        let fed = self.read(piece);
        self.keep_failure(fed)
    }

    /// The first error, if there was one.
    pub(crate) fn status(&self) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Makes an error the answer to every later question.
    pub(crate) fn keep_failure(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        result.inspect_err(|error| self.failure = Some(error.clone()))
    }

    /// The number of elements that no later rejection can lie within.
    pub(crate) fn known_viable(&self) -> usize {
        self.base.offset + self.run.as_ref().map_or(0, Run::scanned)
    }

    fn read(&mut self, piece: &[T]) -> Result<(), Error> {
        let (recognizer, run) = (&self.recognizer, self.run.as_mut().expect("it is not dropped"));
        let budget = &Budget::new(&recognizer.limits);
        for part in piece.chunks(PART) {
            budget.check()?;
            budget.reserve(&mut self.held, part.len())?;
            self.held.extend_from_slice(part);
            let window = Window { input: &self.held, text: None, base: self.base, is_last: false };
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
            Some(_) => Ok(A::default()),
            None => {
                let window =
                    Window { input: &self.held, text: None, base: self.base, is_last: false };
                let run = self.run.as_mut().expect("it is not dropped");
                question(run, &self.recognizer, window)
                    .inspect_err(|error| self.failure = Some(error.clone().into()))
            }
        }
    }

    /// The verdict on the input so far. For [`Goal::Sentence`], nothing may be fed after it.
    pub(crate) fn judge(&mut self, goal: Goal) -> Result<(), Error> {
        self.status()?;
        let window = Window {
            input: &self.held,
            text: None,
            base: self.base,
            is_last: goal == Goal::Sentence,
        };
        let run = self.run.as_mut().expect("it is not dropped");
        match run.judge(&self.recognizer, window, goal) {
            limit @ Err(Error::Limit(_)) => self.keep_failure(limit),
            verdict => verdict,
        }
    }

    pub(crate) fn outcome(&self, result: Result<(), Error>) -> Outcome {
        self.run.as_ref().expect("it is not dropped").outcome(result)
    }

    pub(crate) fn finish(mut self, goal: Goal) -> Outcome {
        let result = self.judge(goal);
        self.outcome(result)
    }
}

impl Buffered<Class> {
    /// The sorted classes that may follow the input and then `path`, and whether those are a
    /// sentence. It is `None` if they start none. The input stays as it is.
    pub(crate) fn peek(
        &mut self,
        path: &[Class],
    ) -> Result<Option<(Vec<Class>, bool)>, LimitError> {
        let ahead = self.ask(|run, recognizer, window| {
            let budget = &Budget::new(&recognizer.limits);
            let mut frontier = run.frontier(recognizer, window, Detail::Place, budget)?;
            if frontier.rest.is_some() && frontier.expected.is_none() {
                return run.machine().peek(path, budget);
            }
            let input = &[window.input, path].concat();
            if frontier.rest.is_some() && !path.is_empty() {
                frontier =
                    run.by_cyk(recognizer, Window { input, ..window }, Detail::Place, budget)?;
            }
            Ok(frontier.rest.and(frontier.expected).map(|next| (next, frontier.is_sentence)))
        })?;
        let rules = &self.recognizer.shared.tables.rules;
        Ok(ahead.map(|(next, is_sentence)| (NextStep::classes(&next, rules), is_sentence)))
    }
}

impl<T> Drop for Buffered<T> {
    fn drop(&mut self) {
        if let Some(run) = self.run.take() {
            run.close(&self.recognizer);
        }
    }
}
