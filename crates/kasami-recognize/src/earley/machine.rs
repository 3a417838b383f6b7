//! The engine as its callers see it.

use std::sync::Arc;

use kasami_limits::{Budget, LimitError};

use super::automaton::Automaton;
use super::branches::Branches;
use super::feed::Fed;
use super::program::Program;
use super::recursion::Sharing;
use super::work::check_if_due;
use crate::next_step::NextStep;
use crate::tables::Class;

/// Recognizes one input at a time, and keeps its cache from one to the next.
///
/// After an error, only [`begin`](Self::begin) may come next.
#[derive(Debug)]
pub struct Machine {
    program: Arc<Program>,
    automaton: Automaton,
}

impl Machine {
    /// A machine with a cold cache. It takes no input before [`begin`](Self::begin).
    pub fn new(program: Arc<Program>) -> Self {
        Self { automaton: Automaton::new(&program), program }
    }

    /// Starts at a sharing that a machine otherwise reaches only when it has many states.
    #[must_use]
    pub fn with_sharing(mut self, least: Sharing) -> Self {
        self.automaton.least_sharing = least;
        self
    }

    /// Starts a new input, to be matched against the nonterminal `start`.
    #[inline]
    pub fn begin(&mut self, start: u32, budget: &Budget<'_>) -> Result<(), LimitError> {
        self.automaton.begin(&self.program, start, budget)
    }

    /// Takes characters, until [`work`](Self::work) passes `allowance`.
    pub fn feed_text(
        &mut self,
        text: &str,
        allowance: u64,
        budget: &Budget<'_>,
    ) -> Result<Fed, LimitError> {
        self.automaton.feed(&self.program, text, allowance, budget)
    }

    /// Like [`feed_text`](Self::feed_text), where each byte is a step.
    pub fn feed_bytes(
        &mut self,
        bytes: &[u8],
        allowance: u64,
        budget: &Budget<'_>,
    ) -> Result<Fed, LimitError> {
        self.automaton.feed(&self.program, bytes, allowance, budget)
    }

    /// Like [`feed_text`](Self::feed_text), for steps that are classified already.
    pub fn feed_classes(
        &mut self,
        classes: &[Class],
        allowance: u64,
        budget: &Budget<'_>,
    ) -> Result<Fed, LimitError> {
        self.automaton.feed(&self.program, classes, allowance, budget)
    }

    /// Roughly the nanoseconds spent on cache misses since [`begin`](Self::begin). It is counted,
    /// not timed.
    pub fn work(&self) -> u64 {
        self.automaton.sets.work.done()
    }

    /// The bytes in the cache and the live state.
    pub fn memory(&self) -> u64 {
        self.automaton.bytes() as u64
    }

    /// Whether the input so far is a sentence.
    #[inline]
    pub fn is_sentence(&self) -> bool {
        self.automaton.sets.accepts(self.automaton.set(&self.program))
    }

    /// The sorted steps with which some sentence goes on.
    pub fn expected(&mut self, budget: &Budget<'_>) -> Result<Vec<NextStep>, LimitError> {
        let set = self.automaton.set(&self.program);
        let sets = &mut self.automaton.sets;
        let steps = sets.expected(&self.program, set);
        check_if_due(&mut sets.work, budget, || 0)?;
        Ok(steps)
    }

    /// What [`expected`](Self::expected) and [`is_sentence`](Self::is_sentence) would say after
    /// also `classes`, or `None` if no sentence goes on with them. The machine does not move.
    pub fn peek(
        &mut self,
        classes: &[Class],
        budget: &Budget<'_>,
    ) -> Result<Option<(Vec<NextStep>, bool)>, LimitError> {
        // A rebuild would change the ids that are put back, so it comes before and not between.
        self.automaton.make_room(&self.program, budget)?;
        let row = self.automaton.row;
        self.automaton.stack.checkpoint();
        let answer = self.answer_after(classes, budget);
        self.automaton.stack.roll_back();
        self.automaton.row = row;
        answer
    }

    /// Continuations from here, which leave the machine anywhere until one is committed.
    pub(crate) fn branches<'m>(&'m mut self, budget: &'m Budget<'m>) -> Branches<'m> {
        Branches::new(&self.program, &mut self.automaton, budget)
    }

    /// Saves the state, and returns the height of its stack. The latest two are kept.
    pub(crate) fn save(&mut self) -> usize {
        let set = self.automaton.set(&self.program);
        let Automaton { saved, stack, .. } = &mut self.automaton;
        if saved.len() == 2 {
            saved.remove(0);
        }
        saved.push([&stack.frames[..], &[set]].concat());
        stack.frames.len()
    }

    /// Goes back to the older saved state, and forgets both.
    pub(crate) fn rewind(&mut self) {
        let mut frames = self.automaton.saved.drain(..).next().expect("a state was saved");
        let set = frames.pop().expect("its set comes last");
        self.automaton.stack.frames = frames;
        self.automaton.row = self.automaton.row_of(&self.program, set);
    }

    fn answer_after(
        &mut self,
        classes: &[Class],
        budget: &Budget<'_>,
    ) -> Result<Option<(Vec<NextStep>, bool)>, LimitError> {
        for &class in classes {
            if !self.automaton.step(&self.program, class, budget)? {
                return Ok(None);
            }
        }
        Ok(Some((self.expected(budget)?, self.is_sentence())))
    }
}
