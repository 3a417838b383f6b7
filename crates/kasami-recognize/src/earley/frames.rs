//! Moves contexts between a set and the stack.
//!
//! A frame is a list of contexts. The holes of a set stand for those of the top frame, whose own
//! holes stand for those of the frame below. Where a set is cut changes only the speed.

use kasami_limits::{Budget, LimitError};

use super::link::ListId;
use super::lists::{HOLES, Item, make_canonical};
use super::program::Program;
use super::recursion::Sharing;
use super::slots::ACCEPT;
use super::step::Sets;
use super::work::{ITEM, LIST, check_if_due};

impl Sets {
    /// Cuts `set` below the first shared slot on each of its paths, into a set with holes and the
    /// frame that fills them. It declines while the set itself uses the top frame.
    pub(super) fn split(
        &mut self,
        program: &Program,
        set: ListId,
        sharing: Sharing,
    ) -> Option<(ListId, ListId)> {
        let is_shared =
            |item: &Item| program.slot(item.slot).shared_from.is_some_and(|from| from <= sharing);
        self.walk(set, program.most_rewritten, |item, _| match item.context < HOLES {
            true => Follow::GiveUp,
            false if is_shared(item) => Follow::No,
            false => Follow::Yes,
        })?;

        // The contexts that the walk did not enter are cut off. The mark of each is its hole.
        let Self { lists, walked, kernel: frame, .. } = self;
        frame.clear();
        for &list in walked.iter() {
            for index in 0..lists.items(list).len() {
                let context = lists.items(list)[index].context;
                if lists.mark(context).is_none() {
                    lists.set_mark(context, frame.len() as u32);
                    frame.push(Item::new(ACCEPT, context));
                }
            }
        }
        if !(1..=HOLES as usize).contains(&frame.len()) {
            return None;
        }
        let frame = lists.intern(frame);
        self.rewrite(program, set);
        make_canonical(&mut self.kernel);
        self.work.add(2 * LIST);
        Some((self.lists.intern(&self.kernel), frame))
    }

    /// Makes the kernel of the items of `list`, with the contexts of `frame` in the holes.
    /// It declines if that would rewrite more than `most_rewritten` items.
    pub(super) fn fill(
        &mut self,
        program: &Program,
        list: ListId,
        frame: ListId,
        most_rewritten: usize,
    ) -> Option<()> {
        self.walk(list, most_rewritten, |item, open| match open && item.context >= HOLES {
            true => Follow::Yes,
            false => Follow::No,
        })?;
        for hole in 0..self.lists.items(frame).len() {
            self.lists.set_mark(hole as u32, self.lists.items(frame)[hole].context);
        }
        self.rewrite(program, list);
        Some(())
    }

    /// Like [`fill`](Self::fill) with a whole stack of frames, given from the bottom up. No hole
    /// is left, so a large set is rewritten once, and not again for each frame.
    pub(super) fn flatten(
        &mut self,
        program: &Program,
        set: ListId,
        frames: &[ListId],
        budget: &Budget<'_>,
    ) -> Result<(), LimitError> {
        let mut below = frames[0];
        for &frame in &frames[1..] {
            self.fill(program, frame, below, usize::MAX);
            below = self.lists.intern(&self.kernel);
            self.work.add(LIST);
            check_if_due(&mut self.work, budget, || self.lists.bytes())?;
        }
        self.fill(program, set, below, usize::MAX);
        Ok(())
    }

    /// Finds the lists that `root` leads to by the items that `follow` picks, and marks each as
    /// its own replacement. `follow` is told if the item's context is open.
    fn walk(
        &mut self,
        root: ListId,
        mut most_rewritten: usize,
        follow: impl Fn(&Item, bool) -> Follow,
    ) -> Option<()> {
        let Self { lists, walked, work, .. } = self;
        lists.start_walk();
        walked.clear();
        walked.push(root);
        let mut done = 0;
        while let Some(&list) = walked.get(done) {
            done += 1;
            let len = lists.items(list).len();
            most_rewritten = most_rewritten.checked_sub(len)?;
            work.add(ITEM * len);
            for index in 0..len {
                let item = lists.items(list)[index];
                match follow(&item, lists.get(item.context).open) {
                    Follow::GiveUp => return None,
                    Follow::Yes if lists.mark(item.context).is_none() => {
                        lists.set_mark(item.context, item.context);
                        walked.push(item.context);
                    }
                    _ => {}
                }
            }
        }
        Some(())
    }

    /// Rebuilds the lists of the last walk from the bottom up, with each context replaced by its
    /// mark. The items of `root` become the kernel.
    fn rewrite(&mut self, program: &Program, root: ListId) {
        let Self { lists, walked, work, kernel, contexts, .. } = self;
        // In the order of ids, each list comes after the contexts of its items.
        walked[1..].sort_unstable();
        for &list in &walked[1..] {
            lists.copy_replacing_marked(list, &mut contexts.items);
            let new = contexts.finish(program, None, lists, work);
            lists.set_mark(list, new);
        }
        lists.copy_replacing_marked(root, kernel);
    }
}

enum Follow {
    Yes,
    No,
    GiveUp,
}
