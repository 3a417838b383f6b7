//! The partial rows that a tile gets from the tiles to its left and below it.

use kasami_limits::{LimitError, Meter};

use super::block::{Block, FarPick, PickMatrix};
use super::ids::{EMPTY_ROW, FIRST_END, RowId};
use super::memo::Partial;
use super::strip::Strip;
use crate::cyk::binary::Node;
use crate::cyk::buffer::Buffer;
use crate::cyk::plan::{Plan, Product, Slot};
use crate::vector::{Row, Vector, ones};

/// A product, and the range of its picker's matrices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    head: Node,
    slot: Slot,
    matrices: (usize, usize),
}

#[derive(Default)]
pub(super) struct FarProducts<R> {
    /// The starts that have a partial row.
    with_partials: R,
    /// For each start, the index plus one of its latest partial row.
    latest: Buffer<u32>,
    /// Each with the index plus one of the start's partial row before it.
    partials: Buffer<(Partial, u32)>,
    tasks: Buffer<Task>,
    /// For each start, the row of the head whose tasks are running. Between heads all are empty.
    sums: Buffer<R>,
    summed: R,
    /// The rows of picks that the tile makes in turn, each with its picker and start.
    pub(super) new_picks: Buffer<(u32, RowId, u16)>,
}

impl<R: Row> FarProducts<R> {
    pub(super) fn reset(&mut self) {
        self.latest.reset();
        self.partials.reset();
        self.tasks.reset();
        self.sums.reset();
        self.new_picks.reset();
        (self.with_partials, self.summed) = (R::EMPTY, R::EMPTY);
    }

    pub(super) fn partial_count(&self) -> usize {
        self.partials.len()
    }

    /// Moves the partial rows of `start` to `partials`, and counts them. A tile must take all.
    #[inline(always)]
    pub(super) fn take(&mut self, start: usize, partials: &mut [Partial]) -> usize {
        let (mut next, mut count) = (std::mem::take(&mut self.latest[start]), 0);
        while next != 0 {
            (partials[count], next) = self.partials[next as usize - 1];
            count += 1;
        }
        count
    }

    #[inline(always)]
    fn add(&mut self, start: usize, partial: Partial, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.with_partials.set(start);
        self.latest[start] = self.partials.push((partial, self.latest[start]), meter)? + 1;
        Ok(())
    }

    /// Finds the partial rows of the tile where `block` meets `strip`, and the starts that have one.
    pub(super) fn find<V: Vector>(
        &mut self,
        v: V,
        plan: &Plan,
        block: &mut Block<R>,
        strip: &mut Strip<R>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<R>, LimitError> {
        self.new_picks.clear();
        self.partials.clear();
        self.latest.extend(R::BITS - self.latest.len(), 0, meter)?;
        while let Some((start, node)) = block.carries.pop() {
            self.add(usize::from(start), Partial::new(node, FIRST_END), meter)?;
        }
        for &FarPick { picker, block, pick, start } in block.far.iter() {
            let products = plan.products.of(picker);
            meter.spend(products.len())?;
            for &Product { head, slot, .. } in products {
                let id = strip.id(block as usize, slot, usize::from(pick));
                if id != EMPTY_ROW {
                    self.add(usize::from(start), Partial::new(head, id), meter)?;
                }
            }
        }
        if !block.matrices.is_empty() {
            v.enter(
                #[inline(always)]
                || self.multiply(v, plan, block, strip, meter),
            )?;
        }
        Ok((!self.partials.is_empty()).then(|| std::mem::take(&mut self.with_partials)))
    }

    /// The matrix products of the block's matrices with the strip's tiles, one head at a time.
    #[inline(always)]
    fn multiply<V: Vector>(
        &mut self,
        v: V,
        plan: &Plan,
        block: &Block<R>,
        strip: &mut Strip<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.sums.extend(R::BITS - self.sums.len(), R::EMPTY, meter)?;
        self.tasks.clear();
        let mut from = 0;
        for matrices in block.matrices.chunk_by(|a, b| a.picker == b.picker) {
            for &Product { head, slot, .. } in plan.products.of(matrices[0].picker) {
                self.tasks
                    .push(Task { head, slot, matrices: (from, from + matrices.len()) }, meter)?;
            }
            from += matrices.len();
        }
        self.tasks.sort_unstable();
        for index in 0..self.tasks.len() {
            let Task { head, slot, matrices: (from, to) } = self.tasks[index];
            self.add_products(v, (block, &block.matrices[from..to]), strip, slot, meter)?;
            if self.tasks.get(index + 1).is_none_or(|next| next.head != head) {
                self.emit_sums(v, head, strip, meter)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn add_products<V: Vector>(
        &mut self,
        v: V,
        (block, matrices): (&Block<R>, &[PickMatrix]),
        strip: &mut Strip<R>,
        slot: Slot,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        // A start whose sum has reached the union of all that it could pick is full.
        let (mut bound, mut full) = (R::EMPTY, R::EMPTY);
        meter.spend(matrices.len())?;
        for matrix in matrices {
            let place = (matrix.block as usize, strip.tile(matrix.block as usize, slot));
            if place.1 != 0 {
                let tile = strip.summarize(v, place, 0, meter)?;
                bound = v.or(&bound, strip.union(tile));
            }
        }
        for matrix in matrices {
            let place = (matrix.block as usize, strip.tile(matrix.block as usize, slot));
            let starts = &block.rows[matrix.starts as usize];
            if place.1 == 0 || v.contains(&full, starts) {
                continue;
            }
            let tile = strip.summarize(v, place, 0, meter)?;
            self.summed = v.or(&self.summed, starts);
            for group in &block.groups[matrix.groups.clone()] {
                let picks = &block.rows[group.picks as usize];
                let members =
                    &block.members[group.members.start as usize..group.members.end as usize];
                meter.spend(members.len())?;
                // What all members have already need not be gathered.
                let mut sum = self.sums[usize::from(members[0])];
                for &start in &members[1..] {
                    sum = v.and(&sum, &self.sums[usize::from(start)]);
                }
                sum = strip.gather(v, tile, picks, sum, meter)?;
                for &start in members {
                    let known = &mut self.sums[usize::from(start)];
                    *known = v.or(known, &sum);
                    if v.contains(known, &bound) {
                        full.set(usize::from(start));
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn emit_sums<V: Vector>(
        &mut self,
        v: V,
        head: Node,
        strip: &mut Strip<R>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let (summed, mut id) = (std::mem::take(&mut self.summed), EMPTY_ROW);
        for word in ones(v.occupied(&summed)) {
            for bit in ones(summed.words()[word]) {
                let sum = &mut self.sums[word * 64 + bit];
                if v.is_empty(sum) {
                    continue;
                }
                // Neighbours tend to be equal, and a comparison is cheaper than a hash.
                if !v.equal(sum, strip.row(id)) {
                    id = strip.intern(v, sum, meter)?;
                }
                *sum = R::EMPTY;
                self.add(word * 64 + bit, Partial::new(head, id), meter)?;
            }
        }
        Ok(())
    }
}
