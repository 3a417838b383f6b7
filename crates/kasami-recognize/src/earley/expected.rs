//! What may follow a set.

use rustc_hash::FxHashSet;

use super::lists::ListId;
use super::program::Program;
use super::slots::{ACCEPT, Wants};
use super::step::Sets;
use super::work::ITEM;
use crate::tables::Class;

impl Sets {
    pub(super) fn accepts(&self, set: ListId) -> bool {
        self.lists.items(set).first().is_some_and(|item| item.slot == ACCEPT)
    }

    /// The sorted classes that `set` takes. Every item can be finished, so each leads to a sentence.
    pub(super) fn expected(&mut self, program: &Program, set: ListId) -> Vec<Class> {
        let mut slots: Vec<_> = self.lists.items(set).iter().map(|item| item.slot).collect();
        let (mut groups, mut class_sets) = (FxHashSet::default(), FxHashSet::default());
        let mut classes = Vec::new();
        while let Some(slot) = slots.pop() {
            self.work.add(ITEM);
            match program.slot(slot).wants {
                Wants::Step(set) if class_sets.insert(set) => {
                    classes.extend(&program.class_sets[set as usize]);
                }
                Wants::Call(callee) if groups.insert(program.membership(callee).group) => {
                    slots.extend(program.openings.of(program.membership(callee).group));
                }
                _ => {}
            }
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}
