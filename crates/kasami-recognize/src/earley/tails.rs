//! Keeps right recursion before an optional tail, such as the dangling `else`, linear.
//!
//! Under `S → "if" S Else` with a nullable `Else`, any of `n` open `if`s can take an `else`, so a
//! textbook set has `n` items. But the innermost can do all that the others can, because it may
//! skip its own tail. So the others are dropped, and a context holds what skipping leads to, so
//! that no step has to walk down the chain to find it.

use super::link::ListId;
use super::lists::{Item, Lists, make_canonical};
use super::program::Program;
use super::slots::{RETURN, Tail};

/// The most contexts that are read for one item. To miss a subsumed item costs only time.
const MOST_FOLLOWED: usize = 16;

/// Replaces each item in an optional tail by an item for each symbol of the tail that can take
/// the next step, and one for the end of the rule. An item that branches off from a rule that ends
/// becomes strict too.
pub(super) fn expand(items: &mut Vec<Item>, program: &Program) {
    for index in 0..items.len() {
        let mut item = items[index];
        while program.slot(item.slot).tail == Tail::Optional {
            items.push(Item { slot: item.slot + 1, ..item });
            item.slot = program.slot(item.slot).next;
        }
        items[index] = item;
    }
    make_canonical(items);
    for alike in items.chunk_by_mut(|a, b| a.goal == b.goal) {
        let (ends, others) = alike.split_at_mut(alike.partition_point(|item| item.slot <= RETURN));
        for item in others.iter_mut().filter(|item| program.slot(item.slot).tail == Tail::Branch) {
            let end = Item::new(RETURN, item.context).key();
            item.slot += u32::from(ends.binary_search_by_key(&end, |it| it.key()).is_ok());
        }
    }
}

/// Drops the sorted items that can do no more than another at the same slot, and returns how many
/// items it looked at.
pub(super) fn drop_subsumed(
    items: &mut Vec<Item>,
    program: &Program,
    lists: &Lists,
    subsumed: &mut Vec<ListId>,
) -> usize {
    let (mut start, mut kept, mut seen) = (0, 0, 0);
    while let Some(&first) = items.get(start) {
        let is_alike = |item: &&Item| (item.goal, item.slot) == (first.goal, first.slot);
        let alike = start..start + items[start..].iter().take_while(is_alike).count();
        seen += find_subsumed(&items[alike.clone()], program, lists, subsumed);
        start = alike.end;
        for index in alike {
            if subsumed.binary_search(&items[index].context).is_err() {
                items[kept] = items[index];
                kept += 1;
            }
        }
    }
    items.truncate(kept);
    seen
}

/// Finds, sorted, contexts that those of `items` subsume, and returns how many items it looked at.
///
/// A context with a strict item also holds all that this item's own context does. So whatever
/// goes on in the latter can go on in the former, and so on down the chain.
fn find_subsumed(
    items: &[Item],
    program: &Program,
    lists: &Lists,
    found: &mut Vec<ListId>,
) -> usize {
    found.clear();
    let (oldest, mut seen) = (items[0].context, 0);
    for item in &items[1..] {
        let (first, mut context) = (found.len(), item.context);
        for done in first..first + MOST_FOLLOWED {
            // A context is younger than all that it subsumes, so the search can stop at the oldest.
            let outer = if lists.get(context).has_strict { lists.items(context) } else { &[] };
            for item in outer.iter().filter(|item| item.goal == 0 && item.context >= oldest) {
                let is_strict = program.slot(item.slot).tail == Tail::Strict;
                if is_strict && found.last() != Some(&item.context) {
                    found.push(item.context);
                }
            }
            seen += outer.len();
            let Some(&next) = found.get(done) else { break };
            context = next;
        }
    }
    found.sort_unstable();
    seen
}
