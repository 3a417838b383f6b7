//! The words of each node of a grammar, length by length.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_limits::{LimitError, Meter};

use super::union::{Union, Walk};
use super::{Diagram, Diagrams};
use crate::binary::{ENDLESS, Node};
use crate::by_length::ByLength;
use crate::circuit::{Circuit, Term};
use crate::letters::Letter;

/// Which words are wanted: those of at most `part` letters that fit in a sentence of `whole`.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub(crate) part: usize,
    pub(crate) whole: usize,
}

impl Reach {
    /// All that the sentences of one length need. Such a sentence must fit in memory.
    pub(crate) fn sentences(length: usize, meter: &Meter) -> Result<Self, LimitError> {
        meter.ensure_room(length, 4 * size_of::<Letter>())?;
        Ok(Self { part: ENDLESS, whole: length })
    }
}

pub(crate) struct Slices {
    pub(crate) circuit: Circuit,
    table: ByLength<Diagram>,
    walk: Walk,
}

impl Slices {
    pub(crate) fn new(circuit: Circuit) -> Self {
        Self { table: ByLength::new(&circuit.binary), circuit, walk: Walk::default() }
    }

    /// The least length, from `length` on, that a sentence may have.
    pub(crate) fn next_length(&self, length: usize) -> Option<usize> {
        let binary = &self.circuit.binary;
        let length = length.max(binary.shortest(binary.start()));
        (length <= binary.longest(binary.start())).then_some(length)
    }

    pub(crate) fn sentences(
        &mut self,
        length: usize,
        diagrams: &mut Diagrams,
        meter: &mut Meter,
    ) -> Result<Diagram, LimitError> {
        self.fill(Reach::sentences(length, meter)?, diagrams, meter)?;
        Ok(self.table.get(self.circuit.binary.start(), length))
    }

    /// Builds the wanted words. If the diagrams seek overlap, it stops at a word that a node
    /// derives in two ways.
    pub(crate) fn fill(
        &mut self,
        reach: Reach,
        diagrams: &mut Diagrams,
        meter: &mut Meter,
    ) -> Result<Option<(Node, Vec<Letter>)>, LimitError> {
        meter.spend(1 + self.circuit.order.len())?;
        let ranks = 0..self.circuit.order.len();
        let mut jobs: BinaryHeap<_> = ranks.filter_map(|rank| self.job(rank, reach)).collect();
        while let Some(Reverse((length, rank))) = jobs.pop() {
            let node = self.circuit.order[rank];
            self.add_products(node, length, diagrams, meter)?;
            match diagrams.union(&mut self.walk, self.table.bytes(), meter)? {
                Union::Words(words) => self.table.push(node, words),
                Union::Overlap(word) => return Ok(Some((node, word))),
            }
            jobs.extend(self.job(rank, reach));
        }
        Ok(None)
    }

    /// The next length of a node, if it is wanted. What a job reads comes earlier in the heap.
    fn job(&self, rank: usize, reach: Reach) -> Option<Reverse<(usize, usize)>> {
        let (binary, node) = (&self.circuit.binary, self.circuit.order[rank]);
        let room = reach.whole.checked_sub(binary.context(node))?;
        let length = self.table.next_length(node);
        (length <= room.min(reach.part).min(binary.longest(node)))
            .then_some(Reverse((length, rank)))
    }

    fn add_products(
        &mut self,
        node: Node,
        length: usize,
        diagrams: &mut Diagrams,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let Self { circuit, table, walk } = self;
        walk.clear();
        meter.ensure_room(diagrams.bytes().saturating_add(table.bytes()), 1)?;
        if length == 0 {
            walk.add(Diagram::END, Diagram::END);
            return Ok(());
        }
        for &(term, _) in circuit.terms(node) {
            match term {
                Term::Step(set) => {
                    walk.add(diagrams.letters(&circuit.binary.sets[set.index()]), Diagram::END);
                }
                Term::Copy { of, .. } => walk.add(table.get(of, length), Diagram::END),
                Term::Split(left, right) => {
                    let cuts = circuit.cuts(left, right, length);
                    meter.spend(1 + cuts.len())?;
                    cuts.for_each(|cut| {
                        walk.add(table.get(left, cut), table.get(right, length - cut))
                    });
                }
            }
        }
        Ok(())
    }
}
