//! Finishes the rows of one start within a strip, by applying rules until nothing grows.

use kasami_limits::{LimitError, Meter};

use super::firsts::Firsts;
use super::ids::RowId;
use super::log::{LastEnd, Log};
use super::memo::{Effect, Partial, RecordId, Results};
use super::strip::Strip;
use crate::cyk::agenda::Agenda;
use crate::cyk::binary::{Node, Pair};
use crate::cyk::buffer::Buffer;
use crate::cyk::plan::{Picker, Plan, Product, Slot};
use crate::vector::{Row, Vector, ones};

/// Up to this many picks are handled one by one, and more as a row.
const FEW: usize = 4;

/// What the rules are applied to.
pub(super) struct Operands<'a, R> {
    pub(super) plan: &'a Plan,
    pub(super) firsts: &'a Firsts<R>,
    pub(super) strip: &'a mut Strip<R>,
    pub(super) log: &'a mut Log,
}

/// Which effects are needed.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    /// Whether rows are interned. On the diagonal they are nearly all different.
    pub(super) interned: bool,
    pub(super) picks: bool,
    /// Whether the results get a record in the log.
    pub(super) record: bool,
}

/// The rows of the current start. Between starts they are all empty.
#[derive(Default)]
pub(super) struct Closure<R> {
    /// By node.
    ends: Buffer<R>,
    /// By picker.
    picked: Buffer<R>,
    agenda: Agenda,
    touched: Agenda,
    stores: Buffer<(Slot, RowId)>,
    effects: Buffer<Effect>,
    last_ends: Buffer<LastEnd>,
    record: RecordId,
}

impl<R: Row> Closure<R> {
    pub(super) fn prepare(&mut self, plan: &Plan, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.stores.reset();
        self.effects.reset();
        self.last_ends.reset();
        self.ends.renew(plan.node_count, R::EMPTY, meter)?;
        self.picked.renew(plan.products.key_count(), R::EMPTY, meter)?;
        self.agenda.prepare(plan.node_count, meter)?;
        self.touched.prepare(plan.node_count, meter)
    }

    #[inline(always)]
    pub(super) fn add<V: Vector>(&mut self, v: V, node: Node, ends: &R) {
        let row = &mut self.ends[node as usize];
        if !v.contains(row, ends) {
            *row = v.or(row, ends);
            self.agenda.insert(node);
        }
    }

    #[inline(always)]
    pub(super) fn add_partials<V: Vector>(&mut self, v: V, strip: &Strip<R>, partials: &[Partial]) {
        for partial in partials {
            self.add(v, partial.node(), strip.row(partial.id()));
        }
    }

    /// The results of the latest [`close`](Self::close).
    #[inline(always)]
    pub(super) fn results(&self) -> Results<'_> {
        Results { stores: &self.stores, effects: &self.effects, record: self.record }
    }

    /// Applies `products` to many `picks` in `block`, whose rows from `lowest` on are finished.
    #[inline(always)]
    pub(super) fn add_products<V: Vector>(
        &mut self,
        v: V,
        strip: &mut Strip<R>,
        products: &[Product],
        (block, lowest, picks): (usize, usize, &R),
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        for &Product { head, slot, .. } in products {
            let tile = strip.tile(block, slot);
            if tile != 0 {
                let tile = strip.summarize(v, (block, tile), lowest, meter)?;
                let known = &self.ends[head as usize];
                // Any picks take a part of the union, so a row that holds it cannot grow.
                if !v.contains(known, strip.union(tile)) {
                    let sum = strip.gather(v, tile, picks, *known, meter)?;
                    self.add(v, head, &sum);
                }
            }
        }
        meter.spend(products.len())
    }

    /// Takes all that was added out again, as one partial row for each node, and counts them.
    #[inline(always)]
    pub(super) fn drain<V: Vector>(
        &mut self,
        v: V,
        strip: &mut Strip<R>,
        partials: &mut [Partial],
        meter: &Meter<'_>,
    ) -> Result<usize, LimitError> {
        let mut count = 0;
        while let Some(node) = self.agenda.pop() {
            let row = &mut self.ends[node as usize];
            partials[count] = Partial::new(node, strip.intern(v, row, meter)?);
            *row = R::EMPTY;
            count += 1;
        }
        Ok(count)
    }

    /// Finishes the rows, and turns them into [`results`](Self::results).
    #[inline(always)]
    pub(super) fn close<V: Vector>(
        &mut self,
        v: V,
        mut operands: Operands<'_, R>,
        wanted: Wanted,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (plan, operands) = (operands.plan, &mut operands);
        while let Some(node) = self.agenda.pop() {
            self.touched.insert(node);
            let ends = self.ends[node as usize];
            let (units, shifts) = (plan.units.of(node), plan.shifts.of(node));
            meter.spend(self.agenda.sweep_cost() + units.len() + shifts.len())?;
            for &head in units {
                self.add(v, head, &ends);
            }
            for &Pair { right, head } in shifts {
                self.add(v, head, &v.shifted(&v.and(&ends, operands.firsts.of(right))));
            }
            for &picker in plan.pickers.of(node) {
                self.pick(v, operands, picker, &ends, meter)?;
            }
        }
        self.stores.clear();
        self.effects.clear();
        self.last_ends.clear();
        while let Some(node) = self.touched.pop() {
            self.emit(v, operands, node, wanted, meter)?;
        }
        if wanted.record {
            self.record = operands.log.add_record(&self.effects, &self.last_ends, meter)?;
        }
        Ok(())
    }

    /// Picks those of `ends` that are new to `picker`, from the diagonal tile.
    #[inline(always)]
    fn pick<V: Vector>(
        &mut self,
        v: V,
        operands: &mut Operands<'_, R>,
        Picker { number, skipped }: Picker,
        ends: &R,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (products, block) = (operands.plan.products.of(number), operands.strip.number);
        let dealt_with = match skipped {
            Some(skipped) => &self.ends[skipped as usize],
            None => &self.picked[number as usize],
        };
        // Where no right child can start, all the rows that a pick would take are empty.
        let mut open = v.and(&v.minus(ends, dealt_with), operands.firsts.of_picker(number));
        let mut taken = 0;
        while let Some(pick) = v.first(&open) {
            let picked = &mut self.picked[number as usize];
            // Where a cover is known, the first picks tend to make the others needless.
            if taken == FEW || (skipped.is_none() && taken == 1 && !is_few(v, &open)) {
                *picked = v.or(picked, &open);
                self.add_products(v, operands.strip, products, (block, pick, &open), meter)?;
                break;
            }
            let single = v.single(pick);
            *picked = v.or(picked, &single);
            for &Product { head, slot, .. } in products {
                self.add(v, head, operands.strip.row(operands.strip.id(block, slot, pick)));
            }
            open = v.minus(&open, &single);
            // The pick has just added its cover, whose rows lie inside the one that was taken.
            if let Some(skipped) = skipped {
                open = v.minus(&open, &self.ends[skipped as usize]);
            }
            taken += 1;
        }
        if let Some(skipped) = skipped {
            self.add(v, skipped, ends);
        }
        meter.spend(1 + taken * products.len())
    }

    /// Notes the effects of a finished row, and empties it.
    #[inline(always)]
    fn emit<V: Vector>(
        &mut self,
        v: V,
        Operands { plan, firsts, strip, .. }: &mut Operands<'_, R>,
        node: Node,
        wanted: Wanted,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let ends = &mut self.ends[node as usize];
        if let Some(slot) = plan.slots[node as usize] {
            let id = keep(v, strip, ends, wanted, meter)?;
            self.stores.push((slot, id), meter)?;
        }
        // The shift of the last position falls into the next strip.
        if ends.has(R::BITS - 1) {
            for &Pair { right, head } in plan.shifts.of(node) {
                if firsts.of(right).has(R::BITS - 1) {
                    self.effects.push(Effect::Carry { node: head }, meter)?;
                }
            }
        }
        if wanted.record
            && let Some(last) = v.last(ends)
        {
            self.last_ends.push((node, last as u32), meter)?;
        }
        *ends = R::EMPTY;

        for &Picker { number: picker, .. } in plan.pickers.of(node) {
            let picks = &mut self.picked[picker as usize];
            if wanted.picks && is_few(v, picks) {
                for word in ones(v.occupied(picks)) {
                    for bit in ones(picks.words()[word]) {
                        let position = (word * 64 + bit) as u32;
                        self.effects.push(Effect::Pick { picker, position }, meter)?;
                    }
                }
            } else if wanted.picks {
                let id = keep(v, strip, picks, wanted, meter)?;
                self.effects.push(Effect::Picks { picker, id }, meter)?;
            }
            *picks = R::EMPTY;
        }
        Ok(())
    }
}

#[inline(always)]
fn keep<V: Vector, R: Row>(
    v: V,
    strip: &mut Strip<R>,
    row: &R,
    wanted: Wanted,
    meter: &Meter<'_>,
) -> Result<RowId, LimitError> {
    if wanted.interned { strip.intern(v, row, meter) } else { strip.rows.push(*row, meter) }
}

#[inline(always)]
fn is_few<V: Vector, R: Row>(v: V, picks: &R) -> bool {
    let mut count = 0;
    for word in ones(v.occupied(picks)) {
        count += picks.words()[word].count_ones() as usize;
        if count > FEW {
            return false;
        }
    }
    true
}
