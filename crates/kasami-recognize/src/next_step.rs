//! What a grammar allows at some place of an input.

use crate::tables::{Class, Rules};

/// A step of a terminal that can come next. Every engine finds the same ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NextStep {
    /// An index in [`Rules::class_sets`].
    pub(crate) set: u32,
    /// The terminal, if this is the first of its several steps.
    pub(crate) literal: Option<u32>,
}

impl NextStep {
    /// The steps of one terminal.
    pub(crate) fn of_terminal(
        terminal: u32,
        rules: &Rules,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        let sets = &rules.terminals[terminal as usize];
        sets.iter().enumerate().map(move |(index, &set)| Self {
            set,
            literal: (index == 0 && sets.len() > 1).then_some(terminal),
        })
    }

    /// The sorted classes that any of `steps` takes.
    pub fn classes(steps: &[Self], rules: &Rules) -> Vec<Class> {
        let mut sets: Vec<u32> = steps.iter().map(|step| step.set).collect();
        sets.dedup();
        let mut classes: Vec<Class> =
            sets.into_iter().flat_map(|set| &rules.class_sets[set as usize]).copied().collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}
