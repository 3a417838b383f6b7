//! The shortest way from a branch to a sentence, by Dijkstra's algorithm over its items.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_limits::{Limit, LimitError};
use rustc_hash::FxHashSet;

use super::branches::{Branch, Branches, StackId};
use super::link::ListId;
use super::lists::HOLES;
use super::slots::{Postdot, SlotId};

/// The work and the bytes that one visit takes.
const VISIT: usize = 60;

/// A part of a completion.
#[derive(Clone, Copy)]
pub(crate) enum Piece {
    /// One step from the set of classes with this index.
    Step(u32),
    /// A shortest sentence of this nonterminal.
    Nonterminal(u32),
}

/// An item, and the stack that fills the holes of its context.
type Place = (SlotId, ListId, StackId);

impl Branches<'_> {
    /// The length and the pieces of a shortest input after which `branch` accepts. `lengths` has
    /// that of each nonterminal's shortest sentence. It is `None` if there is no sentence.
    pub(crate) fn completion(
        &mut self,
        branch: Branch,
        lengths: &[u64],
    ) -> Result<Option<(u64, Vec<Piece>)>, LimitError> {
        let (program, mut seen) = (self.program, FxHashSet::default());
        // Each place that was reached, with the index of the one before it.
        let mut visits: Vec<(Place, Option<u32>)> = Vec::new();
        let mut queue = BinaryHeap::new();
        for item in self.automaton.sets.lists.items(self.set(branch)) {
            queue.push(Reverse((0, visits.len())));
            visits.push((self.place(item.slot, item.context, branch.stack), None));
        }
        while let Some(Reverse((length, index))) = queue.pop() {
            let (place @ (slot, context, stack), before) = visits[index];
            if !seen.insert(place) {
                continue;
            }
            let (slot, count) = (program.slot(slot), visits.len());
            let resumed = self.automaton.sets.lists.items(context).iter();
            let mut reach = |slot, context, more| {
                queue.push(Reverse((u64::saturating_add(length, more), visits.len())));
                visits.push((self.place(slot, context, stack), Some(index as u32)));
            };
            match slot.postdot {
                Postdot::Step(_) => reach(slot.next, context, 1),
                Postdot::Call(callee) => reach(slot.next, context, lengths[callee as usize]),
                Postdot::Return => resumed.for_each(|item| reach(item.slot, item.context, 0)),
                Postdot::End(head) => {
                    let waiting = resumed.filter(|it| it.goal == program.membership(head).member);
                    waiting.for_each(|item| reach(item.slot, item.context, 0));
                    program.loops.of(head).iter().for_each(|&slot| reach(slot, context, 0));
                }
                Postdot::Accept => {
                    let path = std::iter::successors(before, |&at| visits[at as usize].1);
                    let piece = |at: u32| match program.slot(visits[at as usize].0.0).postdot {
                        Postdot::Step(set) => Some(Piece::Step(set)),
                        Postdot::Call(callee) => Some(Piece::Nonterminal(callee)),
                        _ => None,
                    };
                    let mut pieces: Vec<Piece> = path.filter_map(piece).collect();
                    pieces.reverse();
                    return Ok((length < u64::MAX).then_some((length, pieces)));
                }
            }
            self.spend(VISIT * (visits.len() - count))?;
            self.budget.ensure(Limit::Memory, VISIT as u64 * visits.len() as u64)?;
        }
        Ok(None)
    }

    fn place(&self, slot: SlotId, mut context: ListId, mut stack: StackId) -> Place {
        let lists = &self.automaton.sets.lists;
        while context < HOLES {
            let (below, frame) = self.top(stack);
            (context, stack) = (lists.items(frame)[context as usize].context, below);
        }
        (slot, context, if lists.get(context).open { stack } else { 0 })
    }
}
