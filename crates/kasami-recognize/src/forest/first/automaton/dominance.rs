//! Drops the items that cannot be part of the first tree.
//!
//! Under `ws ws`, the second `ws` can start at every space, so the sets would grow with the gap.
//! Take two items that differ only in their origins, and suppose that every waiter which the older
//! can resume also waits at the newer origin. Then whatever tree the older goes on to, the newer
//! goes on to the same one but for a later division, and that comes first.

use super::state::{Levels, Rivals, View, Waiter};

/// The most newer items that one is compared with.
const MOST_TRIES: usize = 4;

/// What pruning needs to know of an item.
pub(super) struct Contender<'a> {
    /// Items compete if this is equal.
    pub(super) place: (u32, u32),
    pub(super) head: u32,
    /// Where 0 is the level that this step makes.
    pub(super) depth: u32,
    pub(super) rivals: &'a mut Rivals,
}

/// Prunes items that are sorted by place and depth. `new` holds the waiters at depth 0.
pub(super) fn prune<T>(
    items: &mut Vec<T>,
    contender: impl Fn(&mut T) -> Contender<'_>,
    new: &[Waiter],
    levels: &Levels,
    view: &mut View<'_>,
) {
    let mut kept = 0;
    for index in 0..items.len() {
        let (before, rest) = items.split_at_mut(index);
        let older = contender(&mut rest[0]);
        let mut waiters = |depth: u32| match depth.checked_sub(1) {
            Some(depth) => levels.waiters(view.level(depth)),
            None => new,
        };
        let newer = before[..kept].iter_mut().rev().map(&contender);
        let mut newer = newer.take_while(|newer| newer.place == older.place).take(MOST_TRIES);
        let is_dominated = newer.any(|newer| {
            let resumed = waiters(older.depth).iter();
            let mut resumed =
                resumed.filter(|waiter| levels.predicted(waiter).contains(older.head as usize));
            let others = waiters(newer.depth);
            let rivals = resumed.try_fold(0, |rivals, waiter| {
                let twin = others.iter().find(|other| {
                    (other.slot, newer.depth + other.depth)
                        == (waiter.slot, older.depth + waiter.depth)
                        && waiter.rivals & !other.rivals == 0
                })?;
                Some(rivals | 1u32.checked_shl(twin.id)?)
            });
            rivals.map(|rivals| *newer.rivals |= rivals).is_some()
        });
        if !is_dominated {
            items.swap(kept, index);
            kept += 1;
        }
    }
    items.truncate(kept);
}
