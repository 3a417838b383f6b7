//! The places in the rules' bodies.

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::program::Sharing;
use crate::tables::{Rules, Symbol};

/// A place in a body. Places with the same rest are one slot, even in different rules.
pub(super) type SlotId = u32;
/// The slot after the start symbol. It sorts first in a set.
pub(super) const ACCEPT: SlotId = 0;
/// The end of every rule whose head is not left-recursive.
pub(super) const RETURN: SlotId = 1;

/// What comes next at a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wants {
    Accept,
    /// One step of input, from the set of classes with this index.
    Step(u32),
    Call(u32),
    Return,
    /// The end of a rule of this left-recursive nonterminal.
    End(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub(super) wants: Wants,
    /// The slot after what is wanted.
    pub(super) next: SlotId,
    /// Whether what is wanted can be empty.
    pub(super) optional: bool,
    /// The least sharing at which the context of an item at this slot goes to the stack.
    pub(super) shared_from: Option<Sharing>,
}

/// Interns slots, from the end of each body to its start.
#[derive(Default)]
pub(super) struct Slots {
    pub(super) all: Vec<Slot>,
    ids: FxHashMap<Slot, SlotId>,
}

impl Slots {
    /// The first slot of a rule.
    pub(super) fn body(&mut self, head: u32, body: &[Symbol], facts: &Facts<'_>) -> SlotId {
        let shared_from = Some(facts.sharing_of(head, body));
        let mut next =
            if facts.left_recursive[head as usize] { self.end(Wants::End(head)) } else { RETURN };
        for symbol in body.iter().rev().filter(|symbol| facts.is_solid(symbol)) {
            match *symbol {
                Symbol::Nonterminal(id) => next = self.call(id, next, shared_from, facts.rules),
                Symbol::Terminal(id) => {
                    for &set in facts.rules.terminals[id as usize].iter().rev() {
                        let wants = Wants::Step(set);
                        next = self.add(Slot { wants, next, optional: false, shared_from });
                    }
                }
            }
        }
        next
    }

    pub(super) fn call(
        &mut self,
        id: u32,
        next: SlotId,
        shared_from: Option<Sharing>,
        rules: &Rules,
    ) -> u32 {
        let optional = rules.nonterminals[id as usize].nullable;
        self.add(Slot { wants: Wants::Call(id), next, optional, shared_from })
    }

    pub(super) fn end(&mut self, wants: Wants) -> SlotId {
        self.add(Slot { wants, next: ACCEPT, optional: false, shared_from: None })
    }

    fn add(&mut self, slot: Slot) -> SlotId {
        *self.ids.entry(slot).or_insert_with(|| {
            self.all.push(slot);
            self.all.len() as SlotId - 1
        })
    }
}
