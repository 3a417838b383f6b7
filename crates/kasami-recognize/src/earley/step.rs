//! One step of Earley's algorithm, from a set of items with contexts to the next.

use std::collections::BinaryHeap;

use kasami_limits::{Budget, LimitError};
use rustc_hash::FxHashSet;

use super::contexts::Contexts;
use super::link::ListId;
use super::lists::{HOLES, Item, Lists};
use super::predictions::{Predictions, of_group};
use super::program::{Program, bit_of};
use super::recursion::GroupId;
use super::slots::{Postdot, Slot};
use super::work::{ITEM, LIST, Work, check_if_due};
use crate::tables::Class;

/// The sets, and all that computing them takes.
#[derive(Debug)]
pub(super) struct Sets {
    pub(super) lists: Lists,
    pub(super) predictions: Predictions,
    pub(super) work: Work,
    /// The items that [`close`](Self::close) starts from.
    pub(super) kernel: Vec<Item>,
    pub(super) contexts: Contexts,
    /// The lists that a walk has met.
    pub(super) walked: Vec<ListId>,
    waiting: Waiting,
    closed: Vec<Item>,
    seen: FxHashSet<u64>,
}

impl Sets {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            lists: Lists::new(),
            predictions: Predictions::default(),
            work: Work::default(),
            kernel: Vec::new(),
            contexts: Contexts::default(),
            walked: Vec::new(),
            waiting: Waiting { latest: vec![0; program.memberships.len()], ..Waiting::default() },
            closed: Vec::new(),
            seen: FxHashSet::default(),
        }
    }

    /// Makes the kernel of the items of `set`, and of those that it predicts, that take `class`.
    pub(super) fn scan(&mut self, program: &Program, set: ListId, class: Class) {
        let Self { lists, predictions, work, kernel, contexts, waiting, .. } = self;
        let predictions = predictions.of(program, class, work);
        kernel.clear();
        work.add(lists.items(set).len());
        let has_class = |set: u32| program.class_sets[set as usize].binary_search(&class).is_ok();
        // The bits may let too many items through, but never too few.
        let may_take = |item: &&Item| program.first_bits[item.slot as usize] & bit_of(class) != 0;
        for &Item { slot, context, .. } in lists.items(set).iter().filter(may_take) {
            let Slot { postdot, next, .. } = program.slot(slot);
            match postdot {
                Postdot::Step(set) if has_class(set) => {
                    kernel.push(Item::new(next, context));
                }
                Postdot::Call(callee) => {
                    let membership = program.membership(callee);
                    if waiting.has(membership.group)
                        || of_group(predictions, membership.group).next().is_some()
                    {
                        waiting.add(
                            membership.group,
                            Item { goal: membership.member, slot: next, context },
                        );
                    }
                }
                _ => {}
            }
        }
        // A group is predicted after all that can call it, so its context is whole when interned.
        while let Some(group) = waiting.take_outermost(&mut contexts.items) {
            let context = contexts.finish(program, Some(group), lists, work);
            for initial in of_group(predictions, group) {
                work.add(ITEM);
                let Slot { postdot, next, .. } = program.slot(initial.slot);
                if let Postdot::Call(callee) = postdot {
                    let membership = program.membership(callee);
                    waiting.add(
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
        let Self { lists, work, kernel, closed, seen, contexts, .. } = self;
        closed.clear();
        let recent = seen.len();
        seen.clear();
        seen.shrink_to(4 * recent + 64);
        lists.start_walk();
        let mut needs_frame = false;
        while let Some(mut item) = kernel.pop() {
            item.goal = 0;
            work.add(ITEM / 2);
            // Most contexts come with one slot, and a mark of it saves hashing.
            match lists.mark(item.context) {
                None => lists.set_mark(item.context, item.slot),
                Some(slot) if slot == item.slot || !seen.insert(item.key()) => continue,
                Some(_) => {}
            }
            let Slot { postdot, next, optional, .. } = program.slot(item.slot);
            match postdot {
                Postdot::Return | Postdot::End(_) if item.context < HOLES => {
                    needs_frame = true;
                    closed.push(item);
                }
                Postdot::Return => kernel.extend(lists.items(item.context)),
                Postdot::End(head) => {
                    let (resumed, goal) =
                        (lists.items(item.context), program.membership(head).member);
                    let first = resumed.partition_point(|item| item.goal < goal);
                    kernel.extend(resumed[first..].iter().take_while(|item| item.goal == goal));
                    // Left recursion: the head can start its own rules again, in the same context.
                    let loops = program.loops.of(head).iter();
                    kernel.extend(loops.map(|&slot| Item::new(slot, item.context)));
                }
                _ => {
                    closed.push(item);
                    // Skipping here means that no empty match is ever completed (Aycock, Horspool).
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
        contexts.drop_subsumed(closed, program, lists, work);
        Ok((lists.intern(closed), needs_frame))
    }

    pub(super) fn bytes(&self) -> usize {
        self.lists.bytes() + self.predictions.bytes()
    }
}

/// The items that wait for each group, during a scan.
#[derive(Debug, Default)]
struct Waiting {
    groups: BinaryHeap<GroupId>,
    /// For each group, one more than the index in `chained` of its latest item, or 0.
    latest: Vec<u32>,
    /// Items, each with the like index of the one before it.
    chained: Vec<(Item, u32)>,
}

impl Waiting {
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
