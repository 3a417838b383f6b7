//! One step of Earley's algorithm, from a set of items with contexts to the next.

use std::collections::BinaryHeap;

use kasami_limits::{Budget, LimitError};
use rustc_hash::FxHashSet;

use super::contexts::Contexts;
use super::lists::{HOLES, Item, ListId, Lists};
use super::openers::{Openers, of_group};
use super::program::{GroupId, Program, bit_of};
use super::slots::{Slot, Wants};
use super::work::{ITEM, LIST, Work, check_if_due};
use crate::tables::Class;

/// The sets, and all that computing them takes.
#[derive(Debug)]
pub(super) struct Sets {
    pub(super) lists: Lists,
    pub(super) openers: Openers,
    pub(super) work: Work,
    /// The items that [`close`](Self::close) starts from.
    pub(super) kernel: Vec<Item>,
    pub(super) contexts: Contexts,
    /// The lists that a walk has met.
    pub(super) walked: Vec<ListId>,
    calls: Calls,
    closed: Vec<Item>,
    seen: FxHashSet<u64>,
}

impl Sets {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            lists: Lists::new(),
            openers: Openers::default(),
            work: Work::default(),
            kernel: Vec::new(),
            contexts: Contexts::default(),
            walked: Vec::new(),
            calls: Calls { latest: vec![0; program.memberships.len()], ..Calls::default() },
            closed: Vec::new(),
            seen: FxHashSet::default(),
        }
    }

    /// Makes the kernel of the items of `set`, and of those that it predicts, that take `class`.
    pub(super) fn scan(&mut self, program: &Program, set: ListId, class: Class) {
        let Self { lists, openers, work, kernel, contexts, calls, .. } = self;
        let openers = openers.of(program, class, work);
        kernel.clear();
        work.add(lists.items(set).len());
        let has_class = |set: u32| program.class_sets[set as usize].binary_search(&class).is_ok();
        let may_take = |item: &&Item| program.first_bits[item.slot as usize] & bit_of(class) != 0;
        for &Item { slot, context, .. } in lists.items(set).iter().filter(may_take) {
            let Slot { wants, next, .. } = program.slot(slot);
            match wants {
                Wants::Step(set) if has_class(set) => {
                    kernel.push(Item::new(next, context));
                }
                Wants::Call(callee) => {
                    let membership = program.membership(callee);
                    if calls.has(membership.group)
                        || of_group(openers, membership.group).next().is_some()
                    {
                        calls.add(
                            membership.group,
                            Item { goal: membership.member, slot: next, context },
                        );
                    }
                }
                _ => {}
            }
        }
        while let Some(group) = calls.take_outermost(&mut contexts.items) {
            let context = contexts.finish(program, Some(group), lists, work);
            for opener in of_group(openers, group) {
                work.add(ITEM);
                let Slot { wants, next, .. } = program.slot(opener.slot);
                if let Wants::Call(callee) = wants {
                    let membership = program.membership(callee);
                    calls.add(
                        membership.group,
                        Item { goal: membership.member, slot: next, context },
                    );
                } else {
                    kernel.push(Item::new(next, context));
                }
            }
        }
    }

    /// Completes the kernel into a set. Also says if the set has a rule that ends into a hole,
    /// and so is not whole until a frame is popped.
    pub(super) fn close(
        &mut self,
        program: &Program,
        budget: &Budget<'_>,
    ) -> Result<(ListId, bool), LimitError> {
        let Self { lists, work, kernel, closed, seen, .. } = self;
        closed.clear();
        let recent = seen.len();
        seen.clear();
        seen.shrink_to(4 * recent + 64);
        lists.start_walk();
        let mut needs_frame = false;
        while let Some(mut item) = kernel.pop() {
            item.goal = 0;
            work.add(ITEM / 2);
            // Most contexts come with one slot, and a note of it saves hashing.
            match lists.note(item.context) {
                None => lists.set_note(item.context, item.slot),
                Some(slot) if slot == item.slot || !seen.insert(item.key()) => continue,
                Some(_) => {}
            }
            let Slot { wants, next, optional, .. } = program.slot(item.slot);
            match wants {
                Wants::Return | Wants::End(_) if item.context < HOLES => {
                    needs_frame = true;
                    closed.push(item);
                }
                Wants::Return => kernel.extend(lists.items(item.context)),
                Wants::End(head) => {
                    let (waiting, goal) =
                        (lists.items(item.context), program.membership(head).member);
                    let first = waiting.partition_point(|item| item.goal < goal);
                    kernel.extend(waiting[first..].iter().take_while(|item| item.goal == goal));
                    let loops = program.loops.of(head).iter();
                    kernel.extend(loops.map(|&slot| Item::new(slot, item.context)));
                }
                _ => {
                    closed.push(item);
                    if optional {
                        kernel.push(Item::new(next, item.context));
                    }
                }
            }
            let scratch = kernel.len() + 2 * closed.len() + seen.len();
            check_if_due(work, budget, || lists.bytes() + scratch * size_of::<Item>())?;
        }
        closed.sort_unstable_by_key(|item| item.key());
        work.add(LIST + 2 * ITEM * closed.len());
        Ok((lists.intern(closed), needs_frame))
    }

    pub(super) fn bytes(&self) -> usize {
        self.lists.bytes() + self.openers.bytes()
    }
}

/// The items that wait for each group, during a scan.
#[derive(Debug, Default)]
struct Calls {
    groups: BinaryHeap<GroupId>,
    /// For each group, one more than the index in `chained` of its latest item, or 0.
    latest: Vec<u32>,
    /// Items, each with the like index of the one before it.
    chained: Vec<(Item, u32)>,
}

impl Calls {
    fn has(&self, group: GroupId) -> bool {
        self.latest[group as usize] != 0
    }

    fn add(&mut self, group: GroupId, item: Item) {
        let latest = &mut self.latest[group as usize];
        if *latest == 0 {
            self.groups.push(group);
        }
        self.chained.push((item, *latest));
        *latest = self.chained.len() as u32;
    }

    /// Takes the items of a group that none of the others can call.
    fn take_outermost(&mut self, items: &mut Vec<Item>) -> Option<GroupId> {
        let Some(group) = self.groups.pop() else {
            self.chained.clear();
            return None;
        };
        items.clear();
        let mut at = std::mem::take(&mut self.latest[group as usize]);
        while at != 0 {
            let (item, before) = self.chained[at as usize - 1];
            items.push(item);
            at = before;
        }
        Some(group)
    }
}
