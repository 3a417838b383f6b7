//! Fills the tiles of one strip.

use kasami_limits::{LimitError, Meter};

use super::block::Block;
use super::closure::{Closure, Operands, Wanted};
use super::far::FarProducts;
use super::firsts::Firsts;
use super::ids::EMPTY_ROW;
use super::job::Job;
use super::log::Log;
use super::memo::{Hint, Memo, Partial, Results};
use super::pending::Pending;
use super::strip::Strip;
use crate::cyk::buffer::Buffer;
use crate::vector::{Row, Vector};

/// The memory of one strip under way.
#[derive(Default)]
pub(super) struct Worker<R> {
    pub(super) strip: Strip<R>,
    pub(super) firsts: Firsts<R>,
    pub(super) log: Log,
    closure: Closure<R>,
    far: FarProducts<R>,
    memo: Memo,
    /// Room for the partial rows of one start.
    partials: Buffer<Partial>,
}

/// A tile off the diagonal that is being filled.
struct Filling<'a, R> {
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
        self.partials.renew(job.plan.node_count, Partial::default(), meter)?;
        self.firsts.prepare(job.plan, meter)?;
        self.closure.prepare(job.plan, meter)
    }

    /// Whether the start symbol matches the whole input, once the last strip is filled.
    pub(super) fn spans_input(&self, job: &Job<'_>) -> bool {
        self.log.has_at_origin(job.origin::<R>(), (job.start, R::BITS as u32 - 1))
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
        // Picks serve the strips to come, and the last has none.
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
                    let Results { stores, effects, record } = self.closure.results();
                    self.strip.store((number, start), stores, meter)?;
                    if job.logs::<R>(position) {
                        self.log.starts.push((position as u32, record), meter)?;
                    }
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
        let Some(with_partials) = self.far.find(v, job.plan, block, &mut self.strip, meter)? else {
            // Every end in this strip stems from a partial row, so the tile is empty.
            return Ok(());
        };
        let room = self.far.partial_count() + block.most_near;
        self.partials.extend(
            room.saturating_sub(self.partials.len()),
            Partial::default(),
            meter,
        )?;
        let pending = Pending::new(
            &with_partials,
            &block.with_pick_rows,
            job.starts::<R>(number).start % R::BITS,
        );
        let filling = &mut Filling { job, number, block, pending };
        while let Some((start, partial_count)) = self.fill_from_memo(filling, meter)? {
            v.enter(
                #[inline(always)]
                || self.compute(v, filling, start, partial_count, meter),
            )?;
        }
        filling.block.add_matrices(&mut self.far.new_picks, &self.strip, meter)
    }

    fn is_last(&self, job: &Job<'_>) -> bool {
        self.strip.number == job.last_strip::<R>()
    }

    /// Fills starts from the memo. Stops at one that needs work on rows, with its number of partial rows.
    #[inline(never)]
    fn fill_from_memo(
        &mut self,
        filling: &mut Filling<'_, R>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(usize, usize)>, LimitError> {
        let Self { strip, log, far, memo, partials, .. } = self;
        let (partials, number, hint) = (&mut partials[..], filling.number, &mut Hint::default());
        let origin = filling.job.origin::<R>();
        while let Some(start) = filling.pending.pop() {
            let mut count = far.take(start, partials);
            let near = filling.block.near(start);
            for near_pick in near {
                let id = strip.id(number, near_pick.slot, usize::from(near_pick.pick));
                partials[count] = Partial::new(near_pick.head, id);
                count += usize::from(id != EMPTY_ROW);
            }
            meter.spend(2 + near.len())?;
            // The origin needs a record, which others with its partial rows may not have.
            if filling.block.with_pick_rows.has(start) || (number, start) == (0, origin) {
                return Ok(Some((start, count)));
            }
            if count > 0 {
                let Some(results) = memo.find(&partials[..count], hint) else {
                    return Ok(Some((start, count)));
                };
                filling.apply(start, results, (strip, far, log), meter)?;
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn compute<V: Vector>(
        &mut self,
        v: V,
        filling: &mut Filling<'_, R>,
        start: usize,
        mut partial_count: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (job, position) = (filling.job, filling.number * R::BITS + start);
        let mut known = None;
        if filling.block.with_pick_rows.has(start) {
            self.closure.add_partials(v, &self.strip, &self.partials[..partial_count]);
            for &(picker, picks) in filling.block.pick_rows(start) {
                let picks = (filling.number, start + 1, &filling.block.rows[picks as usize]);
                let products = job.plan.products.of(picker);
                self.closure.add_products(v, &mut self.strip, products, picks, meter)?;
            }
            partial_count = self.closure.drain(v, &mut self.strip, &mut self.partials, meter)?;
            if partial_count == 0 {
                return Ok(());
            }
            known = self
                .memo
                .find(&self.partials[..partial_count], &mut Hint::default())
                .filter(|_| position > job.origin::<R>());
        }
        let results = match known {
            Some(results) => results,
            None => {
                self.closure.add_partials(v, &self.strip, &self.partials[..partial_count]);
                self.close(v, job, position, meter)?;
                self.memo.insert(&self.partials[..partial_count], self.closure.results(), meter)?;
                self.closure.results()
            }
        };
        filling.apply(start, results, (&mut self.strip, &mut self.far, &mut self.log), meter)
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
                    picks: job.predicts() || !self.is_last(job),
                    record: job.logs::<R>(position),
                };
                let operands = Operands {
                    plan: job.plan,
                    firsts: &self.firsts,
                    strip: &mut self.strip,
                    log: &mut self.log,
                };
                self.closure.close(v, operands, wanted, meter)
            },
        )
    }
}

impl<R: Row> Filling<'_, R> {
    #[inline(always)]
    fn apply(
        &mut self,
        start: usize,
        Results { stores, effects, record }: Results<'_>,
        (strip, far, log): (&mut Strip<R>, &mut FarProducts<R>, &mut Log),
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        if !stores.is_empty() {
            strip.store((self.number, start), stores, meter)?;
            self.pending.add_dependents(start, self.block);
        }
        let position = self.number * R::BITS + start;
        if self.job.logs::<R>(position) {
            log.starts.push((position as u32, record), meter)?;
        }
        self.block.add_far(start, effects, strip.number, &mut far.new_picks, meter)
    }
}
