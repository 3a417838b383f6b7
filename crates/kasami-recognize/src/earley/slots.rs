//! The places in the rules' bodies.

use rustc_hash::FxHashMap;

use super::recursion::{Recursion, Sharing};
use crate::next_step::NextStep;
use crate::tables::{Rules, Symbol};

/// A place in a body. Places with the same rest are one slot, even in different rules.
pub(super) type SlotId = u32;
/// The slot after the start symbol. It sorts first in a set.
pub(super) const ACCEPT: SlotId = 0;
/// The end of every rule whose head is not left-recursive.
pub(super) const RETURN: SlotId = 1;

/// What stands after the dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Postdot {
    Accept,
    /// One step of input, from the set of classes with this index.
    Step(u32),
    Call(u32),
    Return,
    /// The end of a rule of this left-recursive nonterminal.
    End(u32),
}

/// A slot's part in the tail of a right-recursive rule, which `tails` explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tail {
    Outside,
    /// In an [optional tail](Recursion::optional_tail). Its strict twin has the next id.
    Optional,
    /// Where another rule may end, as in `S → "if" S | "if" S "else" S`. It has a twin too.
    Branch,
    /// A twin. It stands only in contexts that also hold all that leaving out the tail leads to.
    Strict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub(super) postdot: Postdot,
    /// The slot after that symbol.
    pub(super) next: SlotId,
    /// Whether that symbol can be skipped.
    pub(super) optional: bool,
    pub(super) tail: Tail,
    /// The least sharing at which the context of an item at this slot goes to the stack.
    pub(super) shared_from: Option<Sharing>,
}

impl Slot {
    fn new(postdot: Postdot, next: SlotId, shared_from: Option<Sharing>) -> Self {
        Self { postdot, next, optional: false, tail: Tail::Outside, shared_from }
    }

    fn call(id: u32, next: SlotId, shared_from: Option<Sharing>, rules: &Rules) -> Self {
        let optional = rules.nonterminals[id as usize].nullable;
        Self { optional, ..Self::new(Postdot::Call(id), next, shared_from) }
    }
}

/// Interns slots, from the end of each body to its start.
pub(super) struct Slots {
    pub(super) all: Vec<Slot>,
    /// For each slot, the literal that starts there.
    pub(super) literals: Vec<Option<u32>>,
    ids: FxHashMap<(Slot, Option<u32>), SlotId>,
}

impl Slots {
    /// Room for a small grammar's `places`. Those of a large one share so many slots that it would
    /// be wasted.
    pub(super) fn for_places(places: usize) -> Self {
        let count = places.min(1024);
        let ids = FxHashMap::with_capacity_and_hasher(count, Default::default());
        Self { all: Vec::with_capacity(count), literals: Vec::with_capacity(count), ids }
    }

    /// The first slot of a rule.
    pub(super) fn body(&mut self, head: u32, body: &[Symbol], recursion: &Recursion<'_>) -> SlotId {
        let (rules, shared_from) = (recursion.rules, Some(recursion.sharing_of(head, body)));
        let tail_start = body.len() - recursion.optional_tail(head, body);
        let is_left_recursive = recursion.left_recursive[head as usize];
        let mut next = if is_left_recursive { self.end(Postdot::End(head)) } else { RETURN };
        for (index, symbol) in body.iter().enumerate().rev() {
            let tail = match index {
                _ if index >= tail_start => Tail::Optional,
                2.. if recursion.recurses_right(head, &body[index - 1]) => Tail::Branch,
                _ => Tail::Outside,
            };
            match *symbol {
                _ if !recursion.takes_input(symbol) => {}
                Symbol::Nonterminal(id) => {
                    next =
                        self.add(Slot { tail, ..Slot::call(id, next, shared_from, rules) }, None);
                }
                Symbol::Terminal(id) => {
                    for (offset, step) in NextStep::of_terminal(id, rules).enumerate().rev() {
                        let slot = Slot::new(Postdot::Step(step.set), next, shared_from);
                        let tail = if offset == 0 { tail } else { Tail::Outside };
                        next = self.add(Slot { tail, ..slot }, step.literal);
                    }
                }
            }
        }
        next
    }

    /// The slot that wants a start symbol, and then accepts.
    pub(super) fn start(&mut self, id: u32, rules: &Rules) -> SlotId {
        self.add(Slot::call(id, ACCEPT, None, rules), None)
    }

    pub(super) fn end(&mut self, postdot: Postdot) -> SlotId {
        self.add(Slot::new(postdot, ACCEPT, None), None)
    }

    fn add(&mut self, slot: Slot, literal: Option<u32>) -> SlotId {
        *self.ids.entry((slot, literal)).or_insert_with(|| {
            let id = self.all.len() as SlotId;
            self.all.push(slot);
            if slot.tail != Tail::Outside {
                // What skipping an optional tail leads to has items of its own beside the twin.
                let optional = slot.optional && slot.tail != Tail::Optional;
                self.all.push(Slot { tail: Tail::Strict, optional, ..slot });
            }
            self.literals.resize(self.all.len(), literal);
            id
        })
    }
}
