//! Finishes the rows of one start within a strip, by applying rules until nothing grows.

use kasami_limits::{LimitError, Meter};

use super::firsts::Firsts;
use super::memo::{Effect, Results, Seed};
use super::strip::{RowId, Strip};
use crate::cyk::agenda::Agenda;
use crate::cyk::binary::{Node, Pair};
use crate::cyk::buffer::Buffer;
use crate::cyk::plan::{Picker, Plan, Product, Slot};
use crate::vector::{Row, Vector, ones};

/// Up to this many picks are handled one by one, and more as a row.
const FEW: usize = 4;

/// What the rules are applied to.
pub(super) struct Scene<'a, R> {
    pub(super) plan: &'a Plan,
    pub(super) firsts: &'a Firsts<R>,
    pub(super) strip: &'a mut Strip<R>,
}

/// Which effects are needed.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    /// Whether rows are interned. On the diagonal they are nearly all different.
    pub(super) interned: bool,
    pub(super) picks: bool,
    pub(super) reach: bool,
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
}

impl<R: Row> Closure<R> {
    pub(super) fn prepare(&mut self, plan: &Plan, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.stores.reset();
        self.effects.reset();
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
    pub(super) fn sow<V: Vector>(&mut self, v: V, strip: &Strip<R>, seeds: &[Seed]) {
        for seed in seeds {
            self.add(v, seed.node(), strip.row(seed.id()));
        }
    }

    /// The results of the latest [`close`](Self::close).
    #[inline(always)]
    pub(super) fn results(&self) -> Results<'_> {
        Results { stores: &self.stores, effects: &self.effects }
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
                if !v.contains(known, strip.union(tile)) {
                    let sum = strip.gather(v, tile, picks, *known, meter)?;
                    self.add(v, head, &sum);
                }
            }
        }
        meter.spend(products.len())
    }

    /// Takes all that was added out again, as one seed for each node, and counts them.
    #[inline(always)]
    pub(super) fn drain<V: Vector>(
        &mut self,
        v: V,
        strip: &mut Strip<R>,
        seeds: &mut [Seed],
        meter: &Meter<'_>,
    ) -> Result<usize, LimitError> {
        let mut count = 0;
        while let Some(node) = self.agenda.pop() {
            let row = &mut self.ends[node as usize];
            seeds[count] = Seed::new(node, strip.intern(v, row, meter)?);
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
        mut scene: Scene<'_, R>,
        wanted: Wanted,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (plan, scene) = (scene.plan, &mut scene);
        while let Some(node) = self.agenda.pop() {
            self.touched.insert(node);
            let ends = self.ends[node as usize];
            let (units, shifts) = (plan.units.of(node), plan.shifts.of(node));
            meter.spend(self.agenda.sweep_cost() + units.len() + shifts.len())?;
            for &head in units {
                self.add(v, head, &ends);
            }
            for &Pair { right, head } in shifts {
                self.add(v, head, &v.shifted(&v.and(&ends, scene.firsts.of(right))));
            }
            for &picker in plan.pickers.of(node) {
                self.pick(v, scene, picker, &ends, meter)?;
            }
        }
        self.stores.clear();
        self.effects.clear();
        while let Some(node) = self.touched.pop() {
            self.file(v, scene, node, wanted, meter)?;
        }
        Ok(())
    }

    /// Picks those of `ends` that are new to `picker`, from the diagonal tile.
    #[inline(always)]
    fn pick<V: Vector>(
        &mut self,
        v: V,
        scene: &mut Scene<'_, R>,
        Picker { number, skipped }: Picker,
        ends: &R,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (products, block) = (scene.plan.products.of(number), scene.strip.number);
        let dealt_with = match skipped {
            Some(skipped) => &self.ends[skipped as usize],
            None => &self.picked[number as usize],
        };
        let mut open = v.and(&v.minus(ends, dealt_with), scene.firsts.of_picker(number));
        let mut taken = 0;
        while let Some(pick) = v.first(&open) {
            let picked = &mut self.picked[number as usize];
            // Where a cover is known, the first picks tend to make the others needless.
            if taken == FEW || (skipped.is_none() && taken == 1 && !is_few(v, &open)) {
                *picked = v.or(picked, &open);
                self.add_products(v, scene.strip, products, (block, pick, &open), meter)?;
                break;
            }
            let single = v.single(pick);
            *picked = v.or(picked, &single);
            for &Product { head, slot, .. } in products {
                self.add(v, head, scene.strip.row(scene.strip.id(block, slot, pick)));
            }
            open = v.minus(&open, &single);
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
    fn file<V: Vector>(
        &mut self,
        v: V,
        Scene { plan, firsts, strip }: &mut Scene<'_, R>,
        node: Node,
        wanted: Wanted,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let ends = &mut self.ends[node as usize];
        if let Some(slot) = plan.slots[node as usize] {
            let id = keep(v, strip, ends, wanted, meter)?;
            self.stores.push((slot, id), meter)?;
        }
        if ends.has(R::BITS - 1) {
            for &Pair { right, head } in plan.shifts.of(node) {
                if firsts.of(right).has(R::BITS - 1) {
                    self.effects.push(Effect::Carry { node: head }, meter)?;
                }
            }
        }
        if wanted.reach
            && let Some(last) = v.last(ends)
        {
            self.effects.push(Effect::Reach { node, position: last as u32 }, meter)?;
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
