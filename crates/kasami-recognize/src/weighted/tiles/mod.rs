//! The table as tiles, for long inputs. With weights no work can be skipped, so nearly all of it is
//! arranged as products of dense matrices.
//!
//! Each `worker` of the `crew` fills exact `tile`s by the `schedule`. The `table` keeps only what
//! later tiles need, `packed` into narrow numbers for the `product`.

mod crew;
mod packed;
mod product;
mod schedule;
mod scores;
mod table;
mod tile;
mod worker;

use std::sync::OnceLock;

use kasami_limits::{Budget, LimitError, Meter};

use self::packed::Side;
use self::schedule::{Join, Schedule};
use self::scores::{SIDE, Tiled};
use self::table::{Place, Table};
use self::worker::Worker;
use super::chart::{Chart, Span};
use super::plan::{Node, Plan};
use super::semiring::{Best, Semiring};
use super::weights::Weights;
use crate::tables::Class;
use crate::vector::Kernel;

/// How tiles are filled.
#[derive(Clone, Copy)]
pub(super) struct Tiling {
    pub(super) kernel: Kernel,
    /// The positions in a block.
    pub(super) side: usize,
    /// Packed best scores are rounded to this power of two.
    pub(super) resolution: f64,
}

impl Tiling {
    pub(super) const FULL_SIDE: usize = SIDE;
}

/// A filled table.
pub(super) struct Tiles<'a, S: Tiled> {
    table: Table<'a, S>,
    kernel: Kernel,
    /// Most scores are not kept. It fills one place again when they are asked for.
    worker: Worker<S>,
    place: Place,
    /// By pair.
    joins: Vec<Option<Join>>,
}

impl<'a, S: Tiled> Tiles<'a, S> {
    /// The table of `classes`, turned to the whole input.
    pub(super) fn fill(
        (plan, weights): (&'a Plan, &'a Weights<S>),
        classes: &[Class],
        Tiling { kernel, side, resolution }: Tiling,
        budget: &Budget<'_>,
    ) -> Result<Self, LimitError> {
        let mut meter = Meter::within(budget);
        meter.charge(size_of_val(classes) as u64)?;
        let (schedule, classes) = (Schedule::new(plan, weights), classes.to_vec());
        let places = Vec::new();
        let mut table = Table { plan, weights, schedule, classes, side, resolution, places };
        let blocks = table.block_count();
        let count = blocks.saturating_mul(blocks + 1) / 2;
        meter.reserve(&mut table.places, count)?;
        table.places.resize_with(count, OnceLock::new);
        let worker = crew::fill_table(&table, kernel, budget)?;
        let place = Place { starts: 0, ends: blocks - 1 };
        let mut joins = vec![None; plan.node_count()];
        table.schedule.joins().for_each(|(pair, join)| joins[pair as usize] = Some(join));
        Ok(Self { table, kernel, worker, place, joins })
    }

    /// The score of a node over a span in the place that the table is turned to.
    #[inline(always)]
    pub(super) fn score(&self, node: Node, span: Span) -> S {
        let ((starts, row), (ends, column)) =
            (self.table.locate(span.start), self.table.locate(span.end));
        debug_assert!(self.place == Place { starts, ends });
        self.worker.tiles[node as usize].get(row, column)
    }
}

impl Chart for Tiles<'_, Best> {
    fn region(&self, span: Span) -> (u32, u32) {
        let (starts, ends) = (self.table.locate(span.start).0, self.table.locate(span.end).0);
        ((ends - starts) as u32, starts as u32)
    }

    fn turn_to(&mut self, span: Span, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let place =
            Place { starts: self.table.locate(span.start).0, ends: self.table.locate(span.end).0 };
        if std::mem::replace(&mut self.place, place) != place {
            self.worker.fill((&self.table, self.kernel), place, meter)?;
        }
        Ok(())
    }

    fn score(&self, node: Node, span: Span) -> Best {
        Tiles::score(self, node, span)
    }

    fn splits(&self, pair: Node, span: Span, first: u32, scores: &mut [Best]) {
        let (table, Place { starts, ends }) = (&self.table, self.place);
        let (block, offset) = table.locate(first);
        let is_far = starts < block && block < ends && offset + scores.len() <= table.side;
        let Some(Join::Product { left, right }) = self.joins[pair as usize].filter(|_| is_far)
        else {
            let middles = (first..).zip(scores);
            return middles.for_each(|(middle, score)| *score = self.split(pair, span, middle));
        };
        let (row, column) = (table.locate(span.start).1, table.locate(span.end).1);
        let left = &table.kept(starts, block).lefts[left.1];
        let right = &table.kept(block, ends).rights[right.1];
        for (middle, score) in (offset..).zip(scores) {
            let left = left.get(Side::Left, (row, middle), table.resolution);
            *score = left.times(right.get(Side::Right, (middle, column), table.resolution));
        }
    }

    /// It reads the very numbers that the worker added up, so that equal scores are equal.
    fn split(&self, pair: Node, span: Span, middle: u32) -> Best {
        let (table, Place { starts, ends }) = (&self.table, self.place);
        let (row, column) = (table.locate(span.start).1, table.locate(span.end).1);
        let (block, offset) = table.locate(middle);
        let here = |node: Node, row, column| self.worker.tiles[node as usize].get(row, column);
        let border = |row: &table::Border<Best>, at| {
            row.as_ref().map_or(Best::ZERO, |row| Best::get(row, at))
        };
        let step = |leaf: Node, at: u32| {
            let mut seeds = table.plan.seeds(table.classes[at as usize]);
            if seeds.any(|(node, _)| node == leaf) { Best::ONE } else { Best::ZERO }
        };
        match self.joins[pair as usize].expect("a pair has a join") {
            Join::Product { left, right } => {
                let left = match block == ends {
                    true => here(left.0, row, offset),
                    false => table.kept(starts, block).lefts[left.1].get(
                        Side::Left,
                        (row, offset),
                        table.resolution,
                    ),
                };
                let right = match block == starts {
                    true => here(right.0, offset, column),
                    false => table.kept(block, ends).rights[right.1].get(
                        Side::Right,
                        (offset, column),
                        table.resolution,
                    ),
                };
                left.times(right)
            }
            Join::AfterLeaf { .. } if middle != span.start + 1 => Best::ZERO,
            Join::AfterLeaf { leaf, right } => {
                step(leaf, span.start).times(match block == starts {
                    true => here(right.0, offset, column),
                    false => border(&table.kept(block, ends).tops[right.1], column),
                })
            }
            Join::BeforeLeaf { .. } if middle + 1 != span.end => Best::ZERO,
            Join::BeforeLeaf { left, leaf } => step(leaf, middle).times(match block == ends {
                true => here(left.0, row, offset),
                false => border(&table.kept(starts, block).lasts[left.1], row),
            }),
        }
    }
}
