//! Fills the tiles of all nodes at one place.
//!
//! A split in a block between the place's two is *far*: both parts are in finished tiles, so those
//! are matrix products. For the other splits, rows are filled from the bottom up.

use kasami_limits::{LimitError, Meter};

use super::packed::{Factor, Packed, Side};
use super::product::Product;
use super::schedule::{Join, Stage};
use super::scores::{SIDE, Tiled};
use super::table::{Place, Table};
use super::tile::{Tile, add_one, add_scaled, add_shifted, normalize};
use crate::vector::{Arena, Floats, Kernel, Task, Vector, ones};
use crate::weighted::plan::Node;

/// A product of tiles, in the meter's units of a few nanoseconds.
const WORK_OF_PRODUCT: usize = 2048;

/// The memory that one thread works in.
pub(super) struct Worker<S: Tiled> {
    /// By node.
    pub(super) tiles: Vec<Tile<S>>,
    /// By leaf, a bit for each row that starts with a step of it.
    first_steps: Vec<u64>,
    /// By leaf, 1 in each column that ends with a step of it.
    last_steps: Vec<S::Row>,
    arena: Arena<Packed<S>>,
}

impl<S: Tiled> Worker<S> {
    pub(super) fn new(node_count: usize, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        Ok(Self {
            tiles: meter.filled(node_count, Tile::EMPTY)?,
            first_steps: meter.filled(node_count, 0)?,
            last_steps: meter.filled(node_count, S::ZERO_ROW)?,
            arena: Arena::new(),
        })
    }

    /// Fills [`tiles`](Self::tiles), and puts the place into the table unless it is there. The
    /// places below and to the left must be there.
    pub(super) fn fill(
        &mut self,
        (table, kernel): (&Table<'_, S>, Kernel),
        place: Place,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        kernel.run(Fill { worker: self, table, place, meter })
    }
}

struct Fill<'a, 'm, S: Tiled> {
    worker: &'a mut Worker<S>,
    table: &'a Table<'a, S>,
    place: Place,
    meter: &'a mut Meter<'m>,
}

impl<S: Tiled> Task for Fill<'_, '_, S> {
    type Output = Result<(), LimitError>;

    fn run<V: Vector>(mut self, vector: V) -> Self::Output {
        self.worker.tiles.iter_mut().for_each(|tile| tile.live = 0);
        self.find_steps();
        self.add_far_splits(vector)?;
        vector.enter(
            #[inline(always)]
            || self.fill_rows(vector.floats()),
        )?;
        let Self { worker, table, place, meter } = self;
        if table.slot(place).get().is_none() {
            let kept = vector.enter(
                #[inline(always)]
                || table.keep(vector.floats(), place, &worker.tiles, (&mut worker.arena, meter)),
            )?;
            table.slot(place).get_or_init(|| kept);
        }
        Ok(())
    }
}

impl<S: Tiled> Fill<'_, '_, S> {
    /// Notes where leaves match, and adds the spans of one step.
    fn find_steps(&mut self) {
        let (Table { plan, weights, classes, side, .. }, place) = (self.table, self.place);
        let Worker { tiles, first_steps, last_steps, .. } = self.worker;
        for leaf in (0..tiles.len()).filter(|&node| plan.is_leaf(node as Node)) {
            (first_steps[leaf], last_steps[leaf]) = (0, S::ZERO_ROW);
        }
        let leaves = |step: Option<usize>| {
            let seeds = step.and_then(|step| classes.get(step)).map(|&class| plan.seeds(class));
            seeds.into_iter().flatten().filter(|seed| seed.1.is_none()).map(|seed| seed.0 as usize)
        };
        for offset in 0..*side {
            let (start, end) = (place.starts * side + offset, place.ends * side + offset);
            leaves(Some(start)).for_each(|leaf| first_steps[leaf] |= 1 << offset);
            leaves(end.checked_sub(1))
                .for_each(|leaf| S::set(&mut last_steps[leaf], offset, S::ONE));
            if let (Some(&class), true) = (classes.get(start), (start + 1) / side == place.ends) {
                for (node, score) in weights.seeds(plan, class) {
                    add_one(tiles[node as usize].row_mut(offset), (start + 1) % side, score);
                }
            }
        }
    }

    fn add_far_splits<V: Vector>(&mut self, vector: V) -> Result<(), LimitError> {
        let (table, Place { starts, ends }) = (self.table, self.place);
        let resolution = table.resolution;
        for (pair, join) in table.schedule.joins() {
            let Join::Product { left: (_, left), right: (_, right) } = join else { continue };
            let sum = &mut self.worker.tiles[pair as usize];
            let factors = (starts + 1..ends).map(|middle| {
                (&table.kept(starts, middle).lefts[left], &table.kept(middle, ends).rights[right])
            });
            // Listed first, so that the cache misses on the way to them overlap.
            let factors =
                factors.filter(|pair| !matches!(pair, (Factor::Zero, _) | (_, Factor::Zero)));
            let mut factors = Vec::from_iter(factors).into_iter().peekable();
            while let Some((left, right)) = factors.next() {
                self.meter.spend(WORK_OF_PRODUCT)?;
                if let (Factor::Packed(left), Factor::Packed(right)) = (left, right) {
                    let factors_now = [&**left, &**right];
                    let next = match factors.peek() {
                        Some((Factor::Packed(left), Factor::Packed(right))) => [&**left, &**right],
                        _ => factors_now,
                    };
                    S::multiply(vector, sum, Product { factors: factors_now, next, resolution });
                    continue;
                }
                let left = left.unpacked(Side::Left, resolution);
                let right = right.unpacked(Side::Right, resolution);
                vector.enter(
                    #[inline(always)]
                    || {
                        for row in ones(left.live) {
                            sum.add_row_product(
                                vector.floats(),
                                row,
                                (&left.rows[row], &right),
                                false,
                            );
                        }
                    },
                );
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn fill_rows<F: Floats>(&mut self, like: F) -> Result<(), LimitError> {
        let table = self.table;
        for row in (0..table.side).rev() {
            self.meter.spend(16 * table.plan.node_count())?;
            for stage in &table.schedule.stages {
                for &(pair, join) in &stage.joins {
                    self.join(like, row, pair, join, stage);
                }
                for step in &stage.entering {
                    let (sum, others) = single_out(&mut self.worker.tiles, step.target);
                    if let Some(source) = others.tile(step.source).row(row) {
                        add_scaled(like, sum.row_mut(row), (step.weight, source), 0);
                    }
                }
                let members = stage.nodes.start as usize..stage.nodes.end as usize;
                let is_recursive = !(stage.inner.is_empty() && stage.recursive.is_empty());
                if is_recursive
                    && self.worker.tiles[members.clone()].iter().any(|tile| tile.row(row).is_some())
                {
                    self.meter.spend(SIDE * (stage.inner.len() + stage.recursive.len()))?;
                    self.finish_columns(like, row, stage);
                }
                for tile in &mut self.worker.tiles[members] {
                    if tile.row(row).is_some() {
                        normalize::<S, F>(like, &mut tile.rows[row]);
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the splits of a pair's row that are not far, but for those whose left part is a row
    /// that `stage` has yet to finish.
    #[inline(always)]
    fn join<F: Floats>(&mut self, like: F, row: usize, pair: Node, join: Join, stage: &Stage<S>) {
        let (table, Place { starts, ends }) = (self.table, self.place);
        let Worker { tiles, first_steps, last_steps, .. } = self.worker;
        let (sum, others) = single_out(tiles, pair);
        let finished_row =
            |node: Node| others.tile(node).row(row).filter(|_| node < stage.nodes.start);
        match join {
            Join::Product { left: (left, left_index), right: (right, right_index) } => {
                let mut triangle = Some(others.tile(right));
                if starts < ends {
                    let near = table.kept(starts, starts).lefts[left_index].tile();
                    near.inspect(|tile| tile.prefetch_row(row.saturating_sub(2)));
                    if let Some(near) = near.and_then(|tile| tile.row(row)) {
                        sum.add_row_product(like, row, (near, others.tile(right)), false);
                    }
                    triangle = table.kept(ends, ends).rights[right_index].tile();
                }
                if let (Some(left), Some(triangle)) = (finished_row(left), triangle) {
                    sum.add_row_product(like, row, (left, triangle), true);
                }
            }
            Join::AfterLeaf { leaf, .. } if first_steps[leaf as usize] >> row & 1 == 0 => {}
            Join::AfterLeaf { right: (right, index), .. } => {
                let below = match row + 1 < table.side {
                    true => others.tile(right).row(row + 1),
                    false if starts < ends => table.kept(starts + 1, ends).tops[index].as_deref(),
                    false => None,
                };
                if let Some(below) = below {
                    add_scaled(like, sum.row_mut(row), (S::ONE, below), 0);
                }
            }
            Join::BeforeLeaf { left: (left, index), leaf } => {
                let steps = &last_steps[leaf as usize];
                if let Some(left) = finished_row(left) {
                    add_shifted::<S, F>(like, sum.row_mut(row), left, steps);
                }
                if starts < ends
                    && !S::get(steps, 0).is_zero()
                    && let Some(column) = &table.kept(starts, ends - 1).lasts[index]
                    && !S::get(column, row).is_zero()
                {
                    add_one(sum.row_mut(row), 0, S::get(column, row));
                }
            }
        }
    }

    /// Finishes the rows of a left-recursive stage, where each column depends on those before it.
    #[inline(always)]
    fn finish_columns<F: Floats>(&mut self, like: F, row: usize, stage: &Stage<S>) {
        let (table, Place { starts, ends }) = (self.table, self.place);
        let Worker { tiles, last_steps, .. } = self.worker;
        for node in stage.nodes.clone() {
            tiles[node as usize].row_mut(row);
        }
        for column in if starts < ends { 0 } else { row + 1 }..table.side {
            let score =
                |tiles: &[Tile<S>], node: Node| S::get(&tiles[node as usize].rows[row], column);
            for step in &stage.inner {
                let sum = step.apply(score(tiles, step.target), score(tiles, step.source));
                S::set(&mut tiles[step.target as usize].rows[row], column, sum);
            }
            if column + 1 == table.side {
                break;
            }
            for &(pair, join) in &stage.recursive {
                match join {
                    Join::Product { left: (left, _), right: (right, index) } => {
                        let left = score(tiles, left).normalized();
                        let (sum, others) = single_out(tiles, pair);
                        let triangle = match starts < ends {
                            true => table.kept(ends, ends).rights[index].tile(),
                            false => Some(others.tile(right)),
                        };
                        let right = triangle.and_then(|tile| tile.row(column));
                        if let Some(right) = right.filter(|_| !left.is_zero()) {
                            add_scaled(like, &mut sum.rows[row], (left, right), column + 1);
                        }
                    }
                    Join::BeforeLeaf { left: (left, _), leaf } => {
                        let step = S::get(&last_steps[leaf as usize], column + 1);
                        let added = score(tiles, left).times(step);
                        add_one(&mut tiles[pair as usize].rows[row], column + 1, added);
                    }
                    Join::AfterLeaf { .. } => {}
                }
            }
        }
    }
}

/// The tiles of all nodes but one.
struct Others<'a, S: Tiled> {
    before: &'a [Tile<S>],
    after: &'a [Tile<S>],
}

/// The tile of `node` to write, and the others to read.
#[inline(always)]
fn single_out<S: Tiled>(tiles: &mut [Tile<S>], node: Node) -> (&mut Tile<S>, Others<'_, S>) {
    let (before, rest) = tiles.split_at_mut(node as usize);
    let (tile, after) = rest.split_first_mut().expect("every node has a tile");
    (tile, Others { before, after })
}

impl<'a, S: Tiled> Others<'a, S> {
    #[inline(always)]
    fn tile(&self, node: Node) -> &'a Tile<S> {
        match self.before.get(node as usize) {
            Some(tile) => tile,
            None => &self.after[node as usize - self.before.len() - 1],
        }
    }
}
