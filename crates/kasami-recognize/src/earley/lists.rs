//! Interned lists of items: contexts, sets and frames.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::link::{Link, ListId, Row};
use super::slots::SlotId;

/// The ids below this are holes: hole `i` stands for context `i` of the frame on top of the stack.
pub(super) const HOLES: ListId = 64;
/// The list of no items.
pub(super) const EMPTY: ListId = HOLES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Item {
    /// In a context, the member of the group after whose end this item goes on. Otherwise 0.
    pub(super) goal: u32,
    pub(super) slot: SlotId,
    pub(super) context: ListId,
}

impl Item {
    pub(super) fn new(slot: SlotId, context: ListId) -> Self {
        Self { goal: 0, slot, context }
    }

    pub(super) fn key(self) -> u64 {
        u64::from(self.slot) << 32 | u64::from(self.context)
    }
}

/// Puts items in the order in which they are interned, each once.
pub(super) fn make_canonical(items: &mut Vec<Item>) {
    items.sort_unstable_by_key(|item| u128::from(item.goal) << 64 | u128::from(item.key()));
    items.dedup();
}

impl Hash for Item {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.key() ^ u64::from(self.goal) << 48);
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    start: u32,
    len: u32,
    hash: u32,
    /// Whether it is a hole or leads to one.
    pub(super) open: bool,
    /// Whether it is a context with an item at a strict slot.
    pub(super) has_strict: bool,
    /// The walk that last left a `mark` here.
    walk: u32,
    mark: u32,
    /// Where the automaton goes when a step yields this set.
    pub(super) link: Link,
    /// The state that this set is.
    pub(super) row: Option<Row>,
}

impl List {
    const HOLE: Self = Self {
        start: 0,
        len: 0,
        hash: 0,
        open: true,
        has_strict: false,
        walk: 0,
        mark: 0,
        link: Link::UNKNOWN,
        row: None,
    };

    fn range(&self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

#[derive(Debug)]
pub(super) struct Lists {
    lists: Vec<List>,
    items: Vec<Item>,
    ids: HashTable<ListId>,
    walk: u32,
}

impl Lists {
    pub(super) fn new() -> Self {
        let lists = vec![List::HOLE; HOLES as usize];
        let mut new = Self { lists, items: Vec::new(), ids: HashTable::new(), walk: 0 };
        new.intern(&[]);
        new
    }

    pub(super) fn get(&self, id: ListId) -> &List {
        &self.lists[id as usize]
    }

    pub(super) fn get_mut(&mut self, id: ListId) -> &mut List {
        &mut self.lists[id as usize]
    }

    pub(super) fn items(&self, id: ListId) -> &[Item] {
        &self.items[self.get(id).range()]
    }

    pub(super) fn intern(&mut self, items: &[Item]) -> ListId {
        let hash = hash_of(items);
        let same = |&id: &ListId| self.get(id).hash == hash && self.items(id) == items;
        if let Some(&id) = self.ids.find(spread(hash), same) {
            return id;
        }
        let (id, start, len) =
            (self.lists.len() as u32, self.items.len() as u32, items.len() as u32);
        let open = items.iter().any(|item| self.get(item.context).open);
        self.items.extend_from_slice(items);
        self.lists.push(List { start, len, hash, open, ..List::HOLE });
        self.register(id);
        id
    }

    fn register(&mut self, id: ListId) {
        let hash = |&id: &ListId| spread(self.lists[id as usize].hash);
        self.ids.insert_unique(hash(&id), id, hash);
    }

    /// Forgets all marks.
    pub(super) fn start_walk(&mut self) {
        if self.walk == u32::MAX {
            self.lists.iter_mut().for_each(|list| list.walk = 0);
            self.walk = 0;
        }
        self.walk += 1;
    }

    pub(super) fn mark(&self, id: ListId) -> Option<u32> {
        let list = self.get(id);
        (list.walk == self.walk).then_some(list.mark)
    }

    pub(super) fn set_mark(&mut self, id: ListId, mark: u32) {
        let list = &mut self.lists[id as usize];
        (list.walk, list.mark) = (self.walk, mark);
    }

    /// Copies the items of a list, with each context that has a mark replaced by it.
    pub(super) fn copy_replacing_marked(&self, id: ListId, copy: &mut Vec<Item>) {
        let replaced = |&item: &Item| Item {
            context: self.mark(item.context).unwrap_or(item.context),
            ..item
        };
        copy.clear();
        copy.extend(self.items(id).iter().map(replaced));
    }

    /// Drops, in place, all that `roots` do not lead to, and gives the roots their new ids.
    /// The order of ids stays, and so lists stay sorted.
    pub(super) fn keep_only(&mut self, roots: &mut [ListId]) {
        let mut new_ids = vec![0; self.lists.len()];
        let first = EMPTY as usize + 1;
        roots.iter().for_each(|&root| new_ids[root as usize] = 1);
        // Lists refer only to older ones, so one pass from the youngest finds all that are live.
        for id in (first..self.lists.len()).rev() {
            if new_ids[id] != 0 {
                self.items(id as u32).iter().for_each(|item| new_ids[item.context as usize] = 1);
            }
        }
        (0..=EMPTY).for_each(|id| new_ids[id as usize] = id);

        let (mut kept, mut end) = (first, 0);
        for id in first..self.lists.len() {
            if new_ids[id] == 0 {
                continue;
            }
            let old = self.lists[id];
            self.items.copy_within(old.range(), end);
            let items = &mut self.items[end..end + old.len as usize];
            items.iter_mut().for_each(|item| item.context = new_ids[item.context as usize]);
            let (start, hash) = (end as u32, hash_of(items));
            self.lists[kept] = List { start, hash, link: Link::UNKNOWN, row: None, ..old };
            new_ids[id] = kept as u32;
            (kept, end) = (kept + 1, end + old.len as usize);
        }
        // Room stays for a refill like the last one, but not for one of long ago.
        self.lists.shrink_to(2 * self.lists.len());
        self.items.shrink_to(2 * self.items.len());
        self.ids.clear();
        self.ids.shrink_to(2 * self.lists.len(), |_| 0);
        self.lists.truncate(kept);
        self.items.truncate(end);
        (EMPTY..kept as u32).for_each(|id| self.register(id));
        roots.iter_mut().for_each(|root| *root = new_ids[*root as usize]);
    }

    pub(super) fn bytes(&self) -> usize {
        (self.lists.len() - HOLES as usize) * (size_of::<List>() + 2 * size_of::<ListId>())
            + size_of_val(&self.items[..])
    }
}

fn hash_of(items: &[Item]) -> u32 {
    let hash = FxBuildHasher.hash_one(items);
    (hash ^ hash >> 32) as u32
}

/// The table takes bits from both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
