//! Runs input through the automaton.

use kasami_limits::{Budget, LimitError};

use super::automaton::Automaton;
use super::input::Input;
use super::link::Link;
use super::program::Program;

/// The most input between two looks at the limits.
const WINDOW: usize = 1 << 17;

/// How far a piece of input was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fed {
    /// The bytes or classes that were taken. In text it is the start of a character.
    pub consumed: usize,
    /// Why no more was taken.
    pub stop: Stop,
}

/// Why a machine stopped taking input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It took all.
    End,
    /// No sentence goes on with the next step. The machine stays in the state before it.
    Dead,
    /// Its work has passed the allowance. It took at least one step, and can take the rest.
    Paused,
}

impl Automaton {
    pub(super) fn feed<I: Input>(
        &mut self,
        program: &Program,
        input: I,
        allowance: u64,
        budget: &Budget<'_>,
    ) -> Result<Fed, LimitError> {
        let elements = input.elements();
        let (mut at, mut end) = (0, elements.len().min(WINDOW));
        loop {
            let (taken, link) = self.run::<I>(program, &elements[at..end], budget)?;
            at += taken;
            if let Some(link) = link {
                let work = self.sets.work.done();
                let alive = match link {
                    Link::UNKNOWN => self.step(program, input.class_at(program, at), budget)?,
                    _ => self.follow(program, link, budget)?,
                };
                if self.sets.work.done() > work {
                    self.make_room(program, budget)?;
                }
                if !alive {
                    return Ok(Fed { consumed: at, stop: Stop::Dead });
                }
                at = input.end_of_step(at);
                if self.sets.work.done() > allowance && at < elements.len() {
                    return Ok(Fed { consumed: at, stop: Stop::Paused });
                }
            }
            if at >= end {
                self.ensure_memory(budget)?;
                if at == elements.len() {
                    return Ok(Fed { consumed: at, stop: Stop::End });
                }
                budget.check()?;
                end = elements.len().min(at + WINDOW);
            }
        }
    }
}
