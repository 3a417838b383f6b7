//! Lists derivations from the best down, by Lawler's method.
//!
//! A derivation is a way for each of its items, in preorder. Every one but the best is an earlier
//! one with a *detour*: a lesser way at one place after the earlier one's last detour. Losses add
//! up, so the next derivation is always one of a few that the listed ones lead to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_limits::{LimitError, Meter};

use super::choices::Choices;
use super::ways::{Item, Loss, Ways};

/// The derivation `base`, with the way of `rank` at one place.
#[derive(Clone, Copy)]
struct Detour {
    /// An index in [`Ranking::detours`], or `None` for the best derivation.
    base: Option<u32>,
    /// An index among the items in preorder.
    place: u32,
    item: Item,
    rank: usize,
    /// Of the way, and of the whole derivation.
    own_loss: Loss,
    loss: Loss,
}

/// The derivations of one item.
pub(super) struct Ranking<'a> {
    choices: Choices<'a>,
    root: Item,
    detours: Vec<Detour>,
    /// The detours that are not listed yet. Among equals the oldest is first.
    queue: BinaryHeap<Reverse<(Loss, u32)>>,
    /// The derivation that was listed last. What it leads to is queued only if more are wanted.
    last: Option<Option<u32>>,
}

impl<'a> Ranking<'a> {
    /// `root` must have a score.
    pub(super) fn new(ways: Ways<'a>, root: Item) -> Self {
        let (detours, queue) = (Vec::new(), BinaryHeap::new());
        Self { choices: Choices::new(ways), root, detours, queue, last: None }
    }

    /// The rules of the next derivation, in preorder. It must not be called after `None`.
    pub(super) fn next(&mut self, meter: &mut Meter<'_>) -> Result<Option<Vec<u32>>, LimitError> {
        let mut next = None;
        if let Some(last) = self.last {
            self.queue_successors(last, meter)?;
            let Some(Reverse((_, detour))) = self.queue.pop() else { return Ok(None) };
            next = Some(detour);
        }
        self.last = Some(next);
        let (items, rules) = self.unfold(next, meter)?;
        meter.release(items);
        Ok(Some(rules))
    }

    /// The items and the rules of a derivation, in preorder.
    fn unfold(
        &mut self,
        derivation: Option<u32>,
        meter: &mut Meter<'_>,
    ) -> Result<(Vec<Item>, Vec<u32>), LimitError> {
        let detour = |index: u32| self.detours[index as usize];
        let chain = std::iter::successors(derivation.map(detour), |later| later.base.map(detour));
        let mut ahead = Vec::from_iter(chain);
        let (mut items, mut rules, mut open) = (Vec::new(), Vec::new(), Vec::new());
        meter.push(&mut open, self.root)?;
        while let Some(item) = open.pop() {
            meter.spend(8)?;
            let place = meter.push(&mut items, item)?;
            let rank = ahead.pop_if(|next| next.place == place).map_or(0, |next| next.rank);
            let (_, way) = self.choices.way(item, rank, meter)?.expect("a detour has a way");
            if let Some(rule) = self.choices.ways().rule(item, way) {
                meter.push(&mut rules, rule)?;
            }
            for child in self.choices.ways().children(item, way).rev() {
                meter.push(&mut open, child)?;
            }
        }
        meter.release(open);
        Ok((items, rules))
    }

    fn queue_successors(
        &mut self,
        listed: Option<u32>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        if let Some(detour) = listed.map(|index| self.detours[index as usize]) {
            if detour.rank == 1 {
                self.queue_next_place(detour.base, Some((detour.own_loss, detour.place)), meter)?;
            }
            let rank = detour.rank + 1;
            if let Some((own_loss, _)) = self.choices.way(detour.item, rank, meter)? {
                self.queue(detour.base, (detour.place, detour.item), (rank, own_loss), meter)?;
            }
        }
        self.queue_next_place(listed, None, meter)
    }

    /// Queues the least detour from `base` to a second way, of those that come after `done`.
    fn queue_next_place(
        &mut self,
        base: Option<u32>,
        done: Option<(Loss, u32)>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (items, rules) = self.unfold(base, meter)?;
        let first = base.map_or(0, |index| self.detours[index as usize].place + 1);
        let open = &items[first as usize..];
        self.choices.prepare_seconds(open.iter().copied(), meter)?;
        let mut least = None;
        for (place, &item) in (first..).zip(open) {
            let key = self.choices.way(item, 1, meter)?.map(|(loss, _)| (loss, place));
            if key > done && (least.is_none() || key < least) {
                least = key;
            }
        }
        if let Some((own_loss, place)) = least {
            self.queue(base, (place, items[place as usize]), (1, own_loss), meter)?;
        }
        meter.release(items);
        meter.release(rules);
        Ok(())
    }

    fn queue(
        &mut self,
        base: Option<u32>,
        (place, item): (u32, Item),
        (rank, own_loss): (usize, Loss),
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let loss = own_loss + base.map_or(Loss::NONE, |index| self.detours[index as usize].loss);
        let index =
            meter.push(&mut self.detours, Detour { base, place, item, rank, own_loss, loss })?;
        meter.charge(2 * size_of::<(Loss, u32)>() as u64)?;
        self.queue.push(Reverse((loss, index)));
        Ok(())
    }
}
