//! Runs input through the automaton.

use kasami_limits::{Budget, LimitError};

use super::automaton::Automaton;
use super::program::Program;
use super::table::{Action, Link};
use crate::tables::Class;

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
    Tired,
}

/// A piece of input.
pub(super) trait Input: Copy {
    type Element: Copy;

    fn elements(&self) -> &[Self::Element];

    fn column(program: &Program, element: Self::Element) -> usize;

    /// The class of the step that starts at `at`.
    fn class_at(self, program: &Program, at: usize) -> Class;

    /// Where the step that starts at `at` ends.
    fn end_of_step(self, at: usize) -> usize {
        at + 1
    }
}

impl Input for &str {
    type Element = u8;

    fn elements(&self) -> &[u8] {
        self.as_bytes()
    }

    fn column(program: &Program, byte: u8) -> usize {
        program.columns.of_utf8[usize::from(byte)].into()
    }

    fn class_at(self, program: &Program, at: usize) -> Class {
        program.alphabet.class_of_char(self[at..].chars().next().expect("a step starts here"))
    }

    fn end_of_step(self, at: usize) -> usize {
        self.ceil_char_boundary(at + 1)
    }
}

impl Input for &[u8] {
    type Element = u8;

    fn elements(&self) -> &[u8] {
        self
    }

    fn column(program: &Program, byte: u8) -> usize {
        program.columns.of_byte[usize::from(byte)].into()
    }

    fn class_at(self, program: &Program, at: usize) -> Class {
        program.alphabet.class_of_char(self[at].into())
    }
}

impl Input for &[Class] {
    type Element = Class;

    fn elements(&self) -> &[Class] {
        self
    }

    fn column(program: &Program, class: Class) -> usize {
        program.columns.of_class(class)
    }

    fn class_at(self, _: &Program, at: usize) -> Class {
        self[at]
    }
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
            let (taken, link) = self.run::<I>(program, &elements[at..end]);
            at += taken;
            if let Some(link) = link {
                let alive = match link {
                    Link::UNKNOWN => self.step(program, input.class_at(program, at), budget)?,
                    _ => self.follow(program, link, budget)?,
                };
                self.make_room(program, budget)?;
                if !alive {
                    return Ok(Fed { consumed: at, stop: Stop::Dead });
                }
                at = input.end_of_step(at);
                if self.sets.work.done() > allowance && at < elements.len() {
                    return Ok(Fed { consumed: at, stop: Stop::Tired });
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

    /// Takes cached steps. Returns how many, and the link at which the next one is stuck.
    #[inline(never)]
    fn run<I: Input>(&mut self, program: &Program, input: &[I::Element]) -> (usize, Option<Link>) {
        let Self { table, stack, .. } = self;
        let cells = &table.cells[..];
        let mut row = self.row;
        for (at, &element) in input.iter().enumerate() {
            // The column is found first, so that only one load waits for the last state.
            let mut link = cells[I::column(program, element)..][row as usize];
            row = loop {
                let known = match link.action() {
                    Action::Move(row) => break row,
                    Action::Push(index) => {
                        let (frame, row) = table.pushes[index];
                        stack.frames.push(frame);
                        break row;
                    }
                    Action::Pop(set) => {
                        stack.frames.last().and_then(|&frame| table.pop(set, frame))
                    }
                    Action::Dead | Action::Unknown => None,
                };
                let Some(next) = known else {
                    self.row = row;
                    return (at, Some(link));
                };
                stack.frames.pop();
                link = next;
            };
        }
        self.row = row;
        (input.len(), None)
    }
}
