//! Fills the tiles of one strip.

use kasami_limits::{LimitError, Meter};

use super::block::Block;
use super::closure::{Closure, Scene, Wanted};
use super::far::FarSeeds;
use super::firsts::Firsts;
use super::memo::{Effect, Hint, Memo, Results, Seed};
use super::pending::Pending;
use super::strip::{EMPTY_ROW, Strip};
use super::{Goal, Job};
use crate::cyk::buffer::Buffer;
use crate::vector::{Row, Vector};

/// The memory of one strip under way.
#[derive(Default)]
pub(super) struct Worker<R> {
    pub(super) strip: Strip<R>,
    pub(super) firsts: Firsts<R>,
    /// The effects that an answer depends on, each with its start, from the last start down.
    pub(super) log: Buffer<(usize, Effect)>,
    closure: Closure<R>,
    far: FarSeeds<R>,
    memo: Memo,
    /// Room for the seeds of one start.
    seeds: Buffer<Seed>,
}

/// A tile off the diagonal that is being filled.
struct Visit<'a, R> {
    job: &'a Job<'a>,
    number: usize,
    block: &'a mut Block<R>,
    pending: Pending<R>,
}

impl<R: Row> Worker<R> {
    /// Starts a run.
    pub(super) fn prepare(&mut self, job: &Job<'_>, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.strip.prepare(job.plan.slot_count);
        self.log.reset();
        self.far.reset();
        self.memo.reset();
        self.seeds.renew(job.plan.node_count, Seed::default(), meter)?;
        self.firsts.prepare(job.plan, meter)?;
        self.closure.prepare(job.plan, meter)
    }

    /// Whether the start symbol matches the whole input, once the last strip is filled.
    pub(super) fn spans_input(&self, job: &Job<'_>) -> bool {
        let whole = (job.start, R::BITS as u32 - 1);
        self.log.iter().any(|&(_, effect)| {
            matches!(effect, Effect::Reach { node, position } if (node, position) == whole)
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
    ) -> Result<(), LimitError> {
        self.strip.begin(number, meter)?;
        self.memo.clear();
        self.log.clear();
        let (plan, base, is_last) = (job.plan, number * R::BITS, self.is_last(job));
        let (starts, origin) = (job.starts::<R>(number), job.origin::<R>());
        let steps = &job.input[starts.start - origin..starts.end - origin];
        if !is_last {
            block.open(meter)?;
        }
        v.enter(
            #[inline(always)]
            || {
                self.firsts.find(v, plan, (starts.start - base, steps), meter)?;
                for position in starts.rev() {
                    let start = position - base;
                    for &leaf in plan.grammar.leaves(job.input[position - origin]) {
                        if start + 1 < R::BITS {
                            self.closure.add(v, leaf, &v.single(start + 1));
                        } else {
                            block.carries.push((start as u16, leaf), meter)?;
                        }
                    }
                    self.close(v, job, position, meter)?;
                    let Results { stores, effects } = self.closure.results();
                    self.strip.store((number, start), stores, meter)?;
                    record::<R>(&mut self.log, job, position, effects, meter)?;
                    if !is_last {
                        block.add_near(start, effects, plan, &self.firsts, &self.strip, meter)?;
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
    ) -> Result<(), LimitError> {
        meter.spend(4)?;
        let Some(seeded) = self.far.find(v, job.plan, block, &mut self.strip, meter)? else {
            return Ok(());
        };
        let room = self.far.seed_count() + block.most_links;
        self.seeds.extend(room.saturating_sub(self.seeds.len()), Seed::default(), meter)?;
        let pending =
            Pending::new(&seeded, &block.bundled, job.starts::<R>(number).start % R::BITS);
        let visit = &mut Visit { job, number, block, pending };
        while let Some((start, seed_count)) = self.replay(visit, meter)? {
            v.enter(
                #[inline(always)]
                || self.work_out(v, visit, start, seed_count, meter),
            )?;
        }
        visit.block.add_sheets(&mut self.far.sheets, &self.strip, meter)
    }

    fn is_last(&self, job: &Job<'_>) -> bool {
        self.strip.number == job.last_strip::<R>()
    }

    /// Fills starts from the memo. Stops at one that needs work on rows, with its number of seeds.
    #[inline(never)]
    fn replay(
        &mut self,
        visit: &mut Visit<'_, R>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(usize, usize)>, LimitError> {
        let Self { strip, log, far, memo, seeds, .. } = self;
        let (seeds, number, hint) = (&mut seeds[..], visit.number, &mut Hint::default());
        let origin = visit.job.origin::<R>();
        while let Some(start) = visit.pending.pop() {
            let mut count = far.take(start, seeds);
            let links = visit.block.links(start);
            for link in links {
                let id = strip.id(number, link.slot, usize::from(link.pick));
                seeds[count] = Seed::new(link.head, id);
                count += usize::from(id != EMPTY_ROW);
            }
            meter.spend(2 + links.len())?;
            // The origin has more effects than others with its seeds.
            if visit.block.bundled.has(start) || (number, start) == (0, origin) {
                return Ok(Some((start, count)));
            }
            if count > 0 {
                let Some(results) = memo.find(&seeds[..count], hint) else {
                    return Ok(Some((start, count)));
                };
                visit.apply(start, results, (strip, far, log), meter)?;
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn work_out<V: Vector>(
        &mut self,
        v: V,
        visit: &mut Visit<'_, R>,
        start: usize,
        mut seed_count: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (job, position) = (visit.job, visit.number * R::BITS + start);
        let mut known = None;
        if visit.block.bundled.has(start) {
            self.closure.sow(v, &self.strip, &self.seeds[..seed_count]);
            for &(picker, picks) in visit.block.bundles(start) {
                let picks = (visit.number, start + 1, &visit.block.rows[picks as usize]);
                let products = job.plan.products.of(picker);
                self.closure.add_products(v, &mut self.strip, products, picks, meter)?;
            }
            seed_count = self.closure.drain(v, &mut self.strip, &mut self.seeds, meter)?;
            if seed_count == 0 {
                return Ok(());
            }
            known = self
                .memo
                .find(&self.seeds[..seed_count], &mut Hint::default())
                .filter(|_| position > job.origin::<R>());
        }
        let results = match known {
            Some(results) => results,
            None => {
                self.closure.sow(v, &self.strip, &self.seeds[..seed_count]);
                self.close(v, job, position, meter)?;
                self.memo.insert(&self.seeds[..seed_count], self.closure.results(), meter)?;
                self.closure.results()
            }
        };
        visit.apply(start, results, (&mut self.strip, &mut self.far, &mut self.log), meter)
    }

    #[inline(always)]
    fn close<V: Vector>(
        &mut self,
        v: V,
        job: &Job<'_>,
        position: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        v.enter(
            #[inline(always)]
            || {
                let wanted = Wanted {
                    interned: position / R::BITS != self.strip.number,
                    picks: job.goal == Goal::Prefix || !self.is_last(job),
                    reach: job.goal == Goal::Prefix || position == job.origin::<R>(),
                };
                let scene = Scene { plan: job.plan, firsts: &self.firsts, strip: &mut self.strip };
                self.closure.close(v, scene, wanted, meter)
            },
        )
    }
}

impl<R: Row> Visit<'_, R> {
    #[inline(always)]
    fn apply(
        &mut self,
        start: usize,
        Results { stores, effects }: Results<'_>,
        (strip, far, log): (&mut Strip<R>, &mut FarSeeds<R>, &mut Buffer<(usize, Effect)>),
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        if !stores.is_empty() {
            strip.store((self.number, start), stores, meter)?;
            self.pending.wake(start, self.block);
        }
        if effects.is_empty() {
            return Ok(());
        }
        self.block.add_far(start, effects, strip.number, &mut far.sheets, meter)?;
        record::<R>(log, self.job, self.number * R::BITS + start, effects, meter)
    }
}

/// Logs the effects of the start at `position`, if the answer depends on them.
#[inline(always)]
fn record<R: Row>(
    log: &mut Buffer<(usize, Effect)>,
    job: &Job<'_>,
    position: usize,
    effects: &[Effect],
    meter: &Meter<'_>,
) -> Result<(), LimitError> {
    if job.goal == Goal::Prefix || position == job.origin::<R>() {
        for &effect in effects {
            log.push((position, effect), meter)?;
        }
    }
    Ok(())
}
