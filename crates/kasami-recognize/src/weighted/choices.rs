//! Sorts the ways of an item, as far as they are asked for.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use kasami_limits::{LimitError, Meter};
use rustc_hash::{FxHashMap, FxHashSet};

use super::chart::Span;
use super::plan::Node;
use super::semiring::Semiring;
use super::ways::{Item, Loss, Way, Ways};
use crate::multimap::Multimap;

/// About what an item takes in the hash table of choices, and in the queue before it.
const BYTES_PER_ITEM: u64 = 160;

/// The ways of the items that have been asked about. Following the first ways always ends.
pub(super) struct Choices<'a> {
    ways: Ways<'a>,
    first: FxHashMap<Item, Way>,
    others: FxHashMap<Item, Others>,
}

/// The next best ways of an item.
struct Others {
    sorted: Vec<(Loss, Way)>,
    are_all: bool,
}

impl<'a> Choices<'a> {
    pub(super) fn new(ways: Ways<'a>) -> Self {
        Self { ways, first: FxHashMap::default(), others: FxHashMap::default() }
    }

    pub(super) fn ways(&self) -> &Ways<'a> {
        &self.ways
    }

    /// The way of this rank, from 0, with its loss.
    pub(super) fn way(
        &mut self,
        item: Item,
        rank: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(Loss, Way)>, LimitError> {
        if !self.first.contains_key(&item) {
            self.choose_below(item, meter)?;
        }
        let first = self.first[&item];
        let Some(index) = rank.checked_sub(1) else { return Ok(Some((Loss::NONE, first))) };
        if !self.others.get(&item).is_some_and(|known| known.are_all || index < known.sorted.len())
        {
            // An item can have as many ways as steps, so only a few more than are needed are kept.
            let (mut heap, wanted) = (BinaryHeap::new(), 2 * rank);
            meter.charge(BYTES_PER_ITEM + (wanted * size_of::<(Loss, Way)>()) as u64)?;
            self.ways.visit(item, meter, |_, way, loss| {
                let is_wanted = heap.len() < wanted || heap.peek() > Some(&(loss, way));
                if way != first && is_wanted {
                    heap.push((loss, way));
                    (heap.len() > wanted).then(|| heap.pop());
                }
                ControlFlow::Continue(())
            })?;
            let are_all = heap.len() < wanted;
            self.others.insert(item, Others { sorted: heap.into_sorted_vec(), are_all });
        }
        Ok(self.others[&item].sorted.get(index).copied())
    }

    /// Finds the second way of each of `items`, in the order that suits the table.
    pub(super) fn prepare_seconds(
        &mut self,
        items: impl Iterator<Item = Item>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let mut items = Vec::from_iter(items.filter(|item| !self.others.contains_key(item)));
        items.sort_by_key(|item| self.ways.chart.region(item.span));
        items.into_iter().try_for_each(|item| self.way(item, 1, meter).map(drop))
    }

    /// Chooses the first ways of a whole best subtree, turning to each region once.
    fn choose_below(&mut self, root: Item, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let mut queue = BinaryHeap::from([((0, 0), root)]);
        while let Some((_, item)) = queue.pop() {
            if self.first.contains_key(&item) {
                continue;
            }
            if item.span == Span::EMPTY {
                self.choose_empties(meter)?;
                continue;
            }
            for (item, way) in self.way_out(item, meter)? {
                meter.charge(BYTES_PER_ITEM)?;
                self.first.insert(item, way);
                let children = self.ways.children(item, way);
                queue.extend(children.map(|child| (self.ways.chart.region(child.span), child)));
            }
        }
        Ok(())
    }

    /// The first way of `start` and, if that stays in a cycle of units, those that lead out of it.
    /// A cycle can weigh 1, so they are a shortest path, by loss and then by length.
    fn way_out(
        &mut self,
        start: Item,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<(Item, Way)>, LimitError> {
        let (plan, first) = (self.ways.plan, &self.first);
        let group = |item: Item| (plan.groups[item.node as usize], item.span);
        // Each link is a way of an item, after another link. It leads to an item, or out.
        let mut links: Vec<(Option<usize>, Item, Way)> = Vec::new();
        let (mut queue, mut seen) = (BinaryHeap::new(), FxHashSet::default());
        let (mut loss, mut last, mut next) = (Loss::NONE, None, Some(start));
        while let Some(item) = next {
            if seen.insert(item) {
                let mut exit: Option<(Loss, Way)> = None;
                let mut follow = |(more, way), onward: Option<Item>| {
                    queue.push(Reverse((loss + more, onward.is_some(), links.len(), onward)));
                    links.push((last, item, way));
                };
                self.ways.visit(item, meter, |ways, way, more| {
                    if exit.is_some_and(|(least, _)| least <= more) {
                        return ControlFlow::Continue(());
                    }
                    let is_inside =
                        |child: &Item| group(*child) == group(start) && !first.contains_key(child);
                    match ways.children(item, way).find(is_inside) {
                        Some(child) => follow((more, way), Some(child)),
                        None => exit = Some((more, way)),
                    }
                    match exit {
                        Some((Loss::NONE, _)) => ControlFlow::Break(()),
                        _ => ControlFlow::Continue(()),
                    }
                })?;
                exit.inspect(|&exit| follow(exit, None));
            }
            let Reverse((total, _, link, onward)) = queue.pop().expect("a score has a derivation");
            (loss, last, next) = (total, Some(link), onward);
        }
        let path = std::iter::successors(last, |&link| links[link].0);
        Ok(path.map(|link| (links[link].1, links[link].2)).collect())
    }

    /// Chooses for all empty items, each after the items below it, by Knuth's generalization of
    /// Dijkstra's algorithm.
    fn choose_empties(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let (plan, weights) = (self.ways.plan, self.ways.weights);
        let (mut queue, mut uses) = (BinaryHeap::new(), Vec::new());
        for node in
            (0..plan.node_count() as Node).filter(|&at| !weights.empty[at as usize].is_zero())
        {
            meter.charge(BYTES_PER_ITEM)?;
            let item = Item { node, span: Span::EMPTY };
            self.ways.visit(item, meter, |ways, way, loss| {
                let entry = Reverse((plan.groups[node as usize], loss, way, item));
                uses.extend(ways.children(item, way).map(|child| (child.node, entry)));
                queue.push(entry);
                ControlFlow::Continue(())
            })?;
        }
        let uses = Multimap::in_order(plan.node_count(), uses);
        while let Some(Reverse((_, _, way, item))) = queue.pop() {
            meter.tick()?;
            let is_chosen = |item: Item| self.first.contains_key(&item);
            if !is_chosen(item) && self.ways.children(item, way).all(is_chosen) {
                self.first.insert(item, way);
                queue.extend(uses.of(item.node));
            }
        }
        Ok(())
    }
}
