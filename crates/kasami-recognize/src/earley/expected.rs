//! What may follow a set.

use rustc_hash::FxHashSet;

use super::link::ListId;
use super::program::Program;
use super::slots::{ACCEPT, Postdot};
use super::step::Sets;
use super::work::ITEM;
use crate::next_step::NextStep;

impl Sets {
    pub(super) fn accepts(&self, set: ListId) -> bool {
        self.lists.items(set).first().is_some_and(|item| item.slot == ACCEPT)
    }

    /// The sorted steps that `set` takes. Every item can be finished, so each leads to a sentence.
    pub(super) fn expected(&mut self, program: &Program, set: ListId) -> Vec<NextStep> {
        let mut slots: Vec<_> = self.lists.items(set).iter().map(|item| item.slot).collect();
        let (mut groups, mut steps) = (FxHashSet::default(), Vec::new());
        while let Some(slot) = slots.pop() {
            self.work.add(ITEM);
            match program.slot(slot).postdot {
                Postdot::Step(set) => {
                    steps.push(NextStep { set, literal: program.literals[slot as usize] });
                }
                Postdot::Call(callee) if groups.insert(program.membership(callee).group) => {
                    slots.extend(program.initials.of(program.membership(callee).group));
                }
                _ => {}
            }
        }
        steps.sort_unstable();
        steps.dedup();
        steps
    }
}
