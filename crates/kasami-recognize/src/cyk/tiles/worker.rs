//! Fills the tiles of one strip.

use super::block::{Block, FarPick};
use super::closure::{Closure, Scene, Wanted};
use super::far::FarSeeds;
use super::firsts::Firsts;
use super::memo::{Effect, Memo, Seed};
use super::strip::{EMPTY_ROW, RowId, Strip};
use super::{Goal, Job};
use crate::cyk::meter::{Buffer, Halt, Meter};
use crate::vector::{Row, Vector};

/// The memory of one thread.
#[derive(Default)]
pub(super) struct Worker<R> {
    pub(super) strip: Strip<R>,
    pub(super) firsts: Firsts<R>,
    /// The effects that an answer depends on, each with its start, from the last start down.
    pub(super) log: Buffer<(usize, Effect)>,
    closure: Closure<R>,
    far: FarSeeds<R>,
    memo: Memo,
    /// The seeds of the current start.
    seeds: Buffer<Seed>,
    /// The rows of picks that the current tile has made, each with its picker and start.
    sheets: Buffer<(u32, RowId, u16)>,
}

impl<R: Row> Worker<R> {
    /// Starts a run.
    pub(super) fn prepare(&mut self, job: &Job<'_>, meter: &Meter<'_>) -> Result<(), Halt> {
        self.strip.prepare(job.plan.slot_count);
        self.log.reset();
        self.far.reset();
        self.memo.reset();
        self.seeds.reset();
        self.sheets.reset();
        self.firsts.prepare(job.plan, meter)?;
        self.closure.prepare(job.plan, meter)
    }

    /// Whether the start symbol matches the whole input, once the last strip is filled.
    pub(super) fn spans_input(&self, job: &Job<'_>) -> bool {
        let whole = (job.start, (job.input.len() % R::BITS) as u32);
        self.log.iter().any(|entry| {
            matches!(*entry, (0, Effect::Reach { node, position }) if (node, position) == whole)
        })
    }

    /// Begins the strip `number` with its tile on the diagonal, where `block` begins too.
    pub(super) fn fill_diagonal<V: Vector>(
        &mut self,
        v: V,
        job: &Job<'_>,
        number: usize,
        block: &mut Block<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        self.strip.begin(number, meter)?;
        self.memo.clear();
        self.log.clear();
        let (plan, base, is_last) = (job.plan, number * R::BITS, self.is_last(job));
        let steps = &job.input[base..job.input.len().min(base + R::BITS)];
        if !is_last {
            block.open(meter)?;
        }
        v.enter(
            #[inline(always)]
            || {
                self.firsts.find(v, plan, steps, meter)?;
                for (start, &class) in steps.iter().enumerate().rev() {
                    for &leaf in plan.grammar.leaves(class) {
                        if start + 1 < R::BITS {
                            self.closure.add(v, leaf, &v.single(start + 1));
                        } else {
                            block.carries.push((start as u16, leaf), meter)?;
                        }
                    }
                    self.close(v, job, base + start, meter)?;
                    self.apply_on_diagonal(job, start, block, meter)?;
                    if !is_last {
                        block.finish_start(start);
                    }
                }
                Ok(())
            },
        )
    }

    /// Fills the tile of the block `number`. Those of all later blocks are filled.
    pub(super) fn fill_tile<V: Vector>(
        &mut self,
        v: V,
        job: &Job<'_>,
        number: usize,
        block: &mut Block<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        meter.spend(4)?;
        v.enter(
            #[inline(always)]
            || {
                self.far.find(v, job.plan, block, &mut self.strip, meter)?;
                if v.is_empty(&self.far.seeded) {
                    return Ok(());
                }
                // Only starts that have a seed, or pick a row that is not empty, are visited.
                let mut pending = v.or(&self.far.seeded, &block.bundled);
                for word in (0..R::WORDS).rev() {
                    while let Some(bit) = pending.words()[word].checked_ilog2() {
                        let start = word * 64 + bit as usize;
                        pending.unset(start);
                        if self.fill_start(v, job, (number, start), block, meter)? {
                            block.wake(start, &mut pending);
                        }
                    }
                }
                Ok(())
            },
        )?;
        if !self.sheets.is_empty() {
            block.add_sheets(&mut self.sheets, &self.strip, meter)?;
            self.sheets.clear();
        }
        Ok(())
    }

    fn is_last(&self, job: &Job<'_>) -> bool {
        self.strip.number == job.input.len() / R::BITS
    }

    /// Fills the rows of one start off the diagonal, and tells whether it stored any.
    #[inline(always)]
    fn fill_start<V: Vector>(
        &mut self,
        v: V,
        job: &Job<'_>,
        (number, start): (usize, usize),
        block: &mut Block<R>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Halt> {
        let (links, bundles) = block.near(start);
        self.seeds.clear();
        self.far.take(start, &mut self.seeds, meter)?;
        for link in links {
            let id = self.strip.id(number, link.slot, usize::from(link.pick));
            if id != EMPTY_ROW {
                self.seeds.push(Seed::new(link.head, id), meter)?;
            }
        }
        meter.spend(2 + links.len())?;
        if !bundles.is_empty() {
            v.enter(
                #[inline(always)]
                || {
                    self.sow(v);
                    for &(picker, picks) in bundles {
                        let products = job.plan.products.of(picker);
                        let picks = (number, start + 1, &block.rows[picks as usize]);
                        self.closure.add_products(v, &mut self.strip, products, picks, meter)?;
                    }
                    self.closure.drain(v, &mut self.strip, &mut self.seeds, meter)
                },
            )?;
        }
        if self.seeds.is_empty() {
            return Ok(false);
        }
        // Position 0 has more effects than others with its seeds. It comes last in the strip.
        let position = number * R::BITS + start;
        if position == 0 || !self.memo.find(&self.seeds) {
            self.close(v, job, position, meter)?;
            self.memo.insert(&self.seeds, &self.closure.effects, meter)?;
        }
        self.apply(job, (number, start), block, meter)
    }

    #[inline(always)]
    fn sow<V: Vector>(&mut self, v: V) {
        for seed in self.seeds.iter() {
            self.closure.add(v, seed.node(), self.strip.row(seed.id()));
        }
    }

    #[inline(always)]
    fn close<V: Vector>(
        &mut self,
        v: V,
        job: &Job<'_>,
        position: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        v.enter(
            #[inline(always)]
            || {
                let wanted = Wanted {
                    interned: position / R::BITS != self.strip.number,
                    picks: job.goal == Goal::Prefix || !self.is_last(job),
                    reach: job.goal == Goal::Prefix || position == 0,
                };
                if wanted.interned {
                    self.sow(v);
                }
                let mut scene =
                    Scene { plan: job.plan, firsts: &self.firsts, strip: &mut self.strip };
                self.closure.close(v, &mut scene, wanted, meter)
            },
        )
    }

    #[inline(always)]
    fn apply_on_diagonal(
        &mut self,
        job: &Job<'_>,
        start: usize,
        block: &mut Block<R>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let (number, is_last) = (self.strip.number, self.is_last(job));
        for &effect in self.closure.effects.iter() {
            match effect {
                Effect::Store { slot, id } => self.strip.set((number, slot, start), id, meter)?,
                _ if is_last => {}
                Effect::Pick { picker, position } => {
                    for product in job.plan.products.of(picker) {
                        if self.firsts.of(product.right).has(position as usize) {
                            block.add_link(start, position as usize, product, meter)?;
                        }
                    }
                }
                Effect::Picks { picker, id } => {
                    block.add_bundle(start, picker, self.strip.row(id), meter)?;
                }
                Effect::Carry { node } => _ = block.carries.push((start as u16, node), meter)?,
                Effect::Reach { .. } => {}
            }
        }
        record(&mut self.log, job, number * R::BITS + start, &self.closure.effects, meter)
    }

    /// Applies the memo's latest effects, and tells whether they stored a row.
    #[inline(always)]
    fn apply(
        &mut self,
        job: &Job<'_>,
        (number, start): (usize, usize),
        block: &mut Block<R>,
        meter: &Meter<'_>,
    ) -> Result<bool, Halt> {
        let (effects, mut stored) = (self.memo.latest(), false);
        for &effect in effects {
            if let Effect::Store { slot, id } = effect {
                self.strip.set((number, slot, start), id, meter)?;
                stored = true;
                continue;
            }
            let (strip, start) = (self.strip.number as u32, start as u16);
            match effect {
                Effect::Pick { picker, position } => {
                    block.far.push(
                        FarPick { picker, block: strip, pick: position as u16, start },
                        meter,
                    )?;
                }
                Effect::Picks { picker, id } => _ = self.sheets.push((picker, id, start), meter)?,
                Effect::Carry { node } => _ = block.carries.push((start, node), meter)?,
                Effect::Store { .. } | Effect::Reach { .. } => {}
            }
        }
        record(&mut self.log, job, number * R::BITS + start, effects, meter)?;
        Ok(stored)
    }
}

/// Logs the effects of the start at `position`, if the answer depends on them.
#[inline(always)]
fn record(
    log: &mut Buffer<(usize, Effect)>,
    job: &Job<'_>,
    position: usize,
    effects: &[Effect],
    meter: &Meter<'_>,
) -> Result<(), Halt> {
    if job.goal == Goal::Prefix || position == 0 {
        for &effect in effects {
            if !matches!(effect, Effect::Store { .. } | Effect::Carry { .. }) {
                log.push((position, effect), meter)?;
            }
        }
    }
    Ok(())
}
