//! Items, the levels that hold the waiting ones, and the states of the automaton.

use rustc_hash::FxHashMap;

use super::interner::Interner;
use crate::forest::bits::Bits;
use crate::forest::ids::SlotId;
use crate::forest::layout::Layout;

pub(super) type LevelId = u32;

/// The slot of the item that waits for the start symbol.
pub(super) const ROOT: SlotId = SlotId(u32::MAX);

/// The waiters of an item's origin that a dropped, equal item would have resumed as well, each as
/// the bit of its id. Where one of them is resumed through this item, the input is ambiguous.
pub(super) type Rivals = u32;

/// An item that is inside a terminal, or just past it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Scanned {
    /// The slot before the terminal.
    pub(super) slot: SlotId,
    pub(super) steps: u32,
    /// The depth of its origin, where 0 is the newest level.
    pub(super) depth: u32,
    pub(super) rivals: Rivals,
}

/// An item before a nonterminal. Predicted ones are not listed, as they follow from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Waiter {
    pub(super) slot: SlotId,
    pub(super) awaited: u32,
    /// How far below its own level its origin is.
    pub(super) depth: u32,
    pub(super) rivals: Rivals,
    /// Its index when the level was made, which it keeps when others are dropped.
    pub(super) id: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) scanned: Vec<Scanned>,
    /// The newest few levels, the newest first. A step that needs no others is one table read.
    pub(super) levels: Vec<LevelId>,
    /// Whether the newest level is of the position just before, so its items span one step.
    pub(super) is_fresh: bool,
    /// The start symbol, before the first step.
    pub(super) start: Option<u32>,
}

/// All the levels that have been seen.
#[derive(Default)]
pub(super) struct Levels {
    waiters: Interner<Vec<Waiter>>,
    /// For each nonterminal that has been awaited, those that it predicts.
    left_corners: FxHashMap<u32, Bits>,
    pub(super) bytes: u64,
}

impl Levels {
    pub(super) fn intern(&mut self, waiters: Vec<Waiter>) -> LevelId {
        let bytes = 64 + kasami_limits::bytes_of(&waiters);
        let (id, is_new) = self.waiters.intern(waiters);
        self.bytes += u64::from(is_new) * bytes;
        id
    }

    pub(super) fn waiters(&self, level: LevelId) -> &[Waiter] {
        self.waiters.get(level)
    }

    /// The nonterminals that a waiter predicts. They must have been worked out.
    pub(super) fn predicted(&self, waiter: &Waiter) -> &Bits {
        &self.left_corners[&waiter.awaited]
    }

    /// Works out what waiting for a nonterminal predicts, and returns the work that it took.
    pub(super) fn predict(
        &mut self,
        Layout { rules, plan, .. }: Layout<'_>,
        awaited: u32,
    ) -> usize {
        if self.left_corners.contains_key(&awaited) {
            return 0;
        }
        let mut corners = Bits::none(rules.nonterminals.len());
        let (mut pending, mut work) = (vec![awaited], 0);
        while let Some(nonterminal) = pending.pop() {
            work += 1;
            if corners.insert(nonterminal as usize) {
                let entries = plan.entries[nonterminal as usize].iter();
                let slots = entries.flat_map(|&entry| plan.opening(entry));
                pending.extend(slots.filter_map(|slot| plan.awaited(slot)));
            }
        }
        self.bytes += 64 + corners.bytes();
        self.left_corners.insert(awaited, corners);
        work
    }
}

/// The levels that one step can see, and which of those on the stack it has looked at.
pub(super) struct View<'a> {
    in_state: &'a [LevelId],
    stack: &'a [LevelId],
    /// The depths in the stack, in the order in which they were first read.
    pub(super) probes: Vec<u32>,
    is_read: rustc_hash::FxHashSet<u32>,
    /// How many levels there are down to the deepest one that is known.
    pub(super) reach: u32,
}

impl<'a> View<'a> {
    pub(super) fn new(in_state: &'a [LevelId], stack: &'a [LevelId]) -> Self {
        let (probes, is_read) = Default::default();
        Self { in_state, stack, probes, is_read, reach: in_state.len() as u32 }
    }

    pub(super) fn level(&mut self, depth: u32) -> LevelId {
        let Some(in_stack) = depth.checked_sub(self.in_state.len() as u32) else {
            return self.in_state[depth as usize];
        };
        if self.is_read.insert(in_stack) {
            self.probes.push(in_stack);
            self.reach = self.reach.max(depth + 1);
        }
        self.stack[self.stack.len() - 1 - in_stack as usize]
    }
}
