//! A grammar with all that is worked out once for parsing it.

use kasami_limits::Limits;

use super::empties::Empties;
use super::lookahead::{Filter, Lookahead};
use super::plan::Plan;
use crate::tables::{Class, Rules};

#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub(super) rules: &'a Rules,
    pub(super) plan: &'a Plan,
    pub(super) lookahead: &'a Lookahead,
    pub(super) empties: &'a Empties,
}

impl<'a> Layout<'a> {
    /// What can happen before a class, or with `None` at the end of the input.
    pub(super) fn filter(self, class: Option<Class>, limits: &Limits) -> &'a Filter {
        let Self { rules, plan, lookahead, .. } = self;
        class.map_or(lookahead.open(), |class| lookahead.filter(class, rules, plan, limits))
    }

    /// How many steps a terminal takes.
    pub(super) fn length(self, terminal: u32) -> u32 {
        self.rules.terminals[terminal as usize].len() as u32
    }

    /// Whether one step of a terminal matches a class.
    pub(super) fn matches(self, terminal: u32, step: u32, class: Class) -> bool {
        let set = self.rules.terminals[terminal as usize][step as usize];
        self.rules.class_sets[set as usize].binary_search(&class).is_ok()
    }

    /// Whether a terminal matches at the start of some input.
    pub(super) fn matches_at(self, terminal: u32, input: &[Class]) -> bool {
        input.get(..self.length(terminal) as usize).is_some_and(|ahead| {
            (0..).zip(ahead).all(|(step, &class)| self.matches(terminal, step, class))
        })
    }
}
