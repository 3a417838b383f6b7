//! Interns contexts, and collapses their tail calls.

use super::link::ListId;
use super::lists::{Item, Lists, make_canonical};
use super::program::Program;
use super::recursion::GroupId;
use super::slots::{Postdot, RETURN, Slot, Tail};
use super::tails;
use super::work::{ITEM, LIST, Work};

/// The longest context that a tail call copies. It refers to a longer one, so that copies of
/// copies cannot take quadratic room.
const MOST_COPIED: usize = 64;

/// Makes contexts.
#[derive(Debug, Default)]
pub(super) struct Contexts {
    /// The items of the next one, in any order.
    pub(super) items: Vec<Item>,
    spare: Vec<Item>,
    expanded: Vec<Item>,
    subsumed: Vec<ListId>,
}

impl Contexts {
    /// Interns the items, which wait for members of `group`.
    pub(super) fn finish(
        &mut self,
        program: &Program,
        group: Option<GroupId>,
        lists: &mut Lists,
        work: &mut Work,
    ) -> ListId {
        for index in 0..self.items.len() {
            self.enter_repetition(index, program, lists, work);
        }
        self.intern(program, group, lists, work)
    }

    /// Moves an item that stands before a repetition to the end of that repetition's empty rule,
    /// from where it can do the same: go round, or go on. In `List → Value ("," Value)*`, the first
    /// value then has the context of the others. Else each level would double the possible stacks.
    fn enter_repetition(
        &mut self,
        index: usize,
        program: &Program,
        lists: &mut Lists,
        work: &mut Work,
    ) {
        let Item { goal, slot, context } = self.items[index];
        let Slot { postdot: Postdot::Call(callee), next, tail: Tail::Outside, .. } =
            program.slot(slot)
        else {
            return;
        };
        let Some(end) = program.repetitions[callee as usize] else { return };
        let mut inner = std::mem::take(&mut self.spare);
        inner.clear();
        inner.push(Item::new(next, context));
        let outer = std::mem::replace(&mut self.items, inner);
        let context = self.intern(program, Some(program.membership(callee).group), lists, work);
        self.spare = std::mem::replace(&mut self.items, outer);
        self.items[index] = Item { goal, slot: end, context };
    }

    /// An item that would only end its own rule gives way to the items of its context, which is
    /// Leo's optimization.
    fn intern(
        &mut self,
        program: &Program,
        group: Option<GroupId>,
        lists: &mut Lists,
        work: &mut Work,
    ) -> ListId {
        let Self { items, expanded, subsumed, .. } = self;
        if program.has_tails {
            tails::expand(items, program);
        }
        work.add(ITEM * items.len());
        make_canonical(items);
        if let [only] = items[..]
            && (only.slot != RETURN || only.goal == 0)
            && is_tail_call(program, group, lists, only)
        {
            return only.context;
        }
        expanded.clear();
        let mut copied = false;
        for &item in items.iter() {
            let outer = lists.items(item.context);
            if (1..=MOST_COPIED).contains(&outer.len()) && is_tail_call(program, group, lists, item)
            {
                expanded.extend(outer.iter().map(|&outer| Item { goal: item.goal, ..outer }));
                copied = true;
            } else {
                expanded.push(item);
            }
        }
        if copied {
            make_canonical(expanded);
        }
        work.add(LIST + ITEM * expanded.len());
        if !program.has_tails {
            return lists.intern(expanded);
        }
        work.add(tails::drop_subsumed(expanded, program, lists, subsumed));
        let context = lists.intern(expanded);
        lists.get_mut(context).has_strict =
            expanded.iter().any(|item| program.slot(item.slot).tail == Tail::Strict);
        context
    }

    /// Drops the items of a sorted set that others in it make needless.
    pub(super) fn drop_subsumed(
        &mut self,
        set: &mut Vec<Item>,
        program: &Program,
        lists: &Lists,
        work: &mut Work,
    ) {
        if program.has_tails {
            work.add(tails::drop_subsumed(set, program, lists, &mut self.subsumed));
        }
    }
}

/// Whether going on with `item` is the same as going on with all the items of its context.
///
/// The end of a left-recursive rule also goes round its loops. But if its head is what the item
/// waits for, as in `E -> E + E`, then the inner `E` has been round the same loops already.
fn is_tail_call(program: &Program, group: Option<GroupId>, lists: &Lists, item: Item) -> bool {
    match program.slot(item.slot).postdot {
        Postdot::Return => true,
        Postdot::End(head) => {
            let (membership, outer) = (program.membership(head), lists.items(item.context));
            let is_goal = |end: Option<&Item>| end.is_some_and(|end| end.goal == item.goal);
            (Some(membership.group), membership.member) == (group, item.goal)
                && (membership.alone || is_goal(outer.first()) && is_goal(outer.last()))
        }
        _ => false,
    }
}
