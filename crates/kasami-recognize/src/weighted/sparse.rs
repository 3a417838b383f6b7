//! The table as sparse cells, for large grammars and short inputs.
//!
//! Starts are filled from the last to the first. So when a cell is done, all that starts at its
//! end is known, and it lists just the pairs that can go on from there, by right child. A split
//! then does no work but for the pairs whose two children both match.

use std::ops::Range;

use kasami_limits::{LimitError, Meter, bytes_of};

use super::chart::{Chart, Span};
use super::closure::take_steps;
use super::plan::{Kind, Node, Plan};
use super::semiring::{Best, Semiring};
use super::weights::Weights;
use crate::tables::Class;
use crate::vector::ones;

/// A filled table.
pub(super) struct Cells<'a, S> {
    plan: &'a Plan,
    /// By start.
    rows: Vec<Row<S>>,
}

/// The cells with one start.
#[derive(Clone)]
struct Row<S> {
    /// Those that are not empty, by end.
    cells: Vec<Cell>,
    /// The right children that match in some cell. An index here is a slot.
    slots: Vec<Node>,
    /// The slots of the right children, with their scores.
    rights: Vec<(u32, S)>,
    /// The nodes that are kept, sorted within each cell, with their scores.
    kept: Vec<(Node, S)>,
}

#[derive(Clone)]
struct Cell {
    end: u32,
    rights: Range<u32>,
    kept: Range<u32>,
}

/// Which scores can be read from the table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    All,
    WholeInput,
}

impl<'a, S: Semiring> Cells<'a, S> {
    pub(super) fn fill(
        grammar: (&'a Plan, &Weights<S>),
        classes: &[Class],
        keep: Keep,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let cells = Self::fill_at_pace(grammar, classes, keep, u64::MAX, meter)?;
        Ok(cells.expect("any pace will do"))
    }

    /// Gives up once the starts so far have taken more work each than `pace`.
    pub(super) fn fill_at_pace(
        (plan, weights): (&'a Plan, &Weights<S>),
        classes: &[Class],
        keep: Keep,
        pace: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, LimitError> {
        let (length, work_before) = (classes.len(), meter.work());
        let mut rows = meter.filled(length + 1, Row::new())?;
        let mut filler = Filler::new(plan, weights, meter)?;
        let cube = |count: usize| (count as u64).saturating_pow(3) / 6;
        for (start, &class) in classes.iter().enumerate().rev() {
            meter.set_progress(cube(length - 1 - start), cube(length));
            weights.seeds(plan, class).for_each(|(node, score)| filler.add(node, score, S::ONE));
            let (mut row, mut next) = (Row::new(), Some(start as u32 + 1));
            while let Some(end) = next {
                filler.combine(end, &rows, meter)?;
                let is_kept = keep == Keep::All || (start, end as usize) == (0, length);
                filler.finish_cell((&mut row, end), &rows[end as usize], is_kept, meter)?;
                next = filler.next_end(&rows);
            }
            filler.finish_row(&row);
            row.shrink(meter);
            rows[start] = row;
            if meter.work() - work_before > pace.saturating_mul((length - start) as u64) {
                return Ok(None);
            }
        }
        Ok(Some(Self { plan, rows }))
    }

    /// The score of a node over a span that is not empty.
    pub(super) fn score(&self, node: Node, Span { start, end }: Span) -> S {
        let row = &self.rows[start as usize];
        let Ok(at) = row.cells.binary_search_by_key(&end, |cell| cell.end) else { return S::ZERO };
        let kept = slice(&row.kept, &row.cells[at].kept);
        kept.binary_search_by_key(&node, |&(node, _)| node).map_or(S::ZERO, |at| kept[at].1)
    }
}

impl Chart for Cells<'_, Best> {
    fn score(&self, node: Node, span: Span) -> Best {
        Cells::score(self, node, span)
    }

    fn split(&self, pair: Node, Span { start, end }: Span, middle: u32) -> Best {
        let Kind::Pair(left, right) = self.plan.kind(pair) else { return Best::ZERO };
        let right = self.score(right, Span { start: middle, end });
        if right.is_zero() {
            right
        } else {
            right.times(self.score(left, Span { start, end: middle }))
        }
    }
}

impl<S> Row<S> {
    fn new() -> Self {
        Self { cells: Vec::new(), slots: Vec::new(), rights: Vec::new(), kept: Vec::new() }
    }

    /// Where few spans match, spare room would be most of the table.
    fn shrink(&mut self, meter: &mut Meter<'_>) {
        fn shrink<T>(table: &mut Vec<T>, meter: &mut Meter<'_>) {
            let before = bytes_of(table);
            table.shrink_to_fit();
            meter.refund(before - bytes_of(table));
        }
        shrink(&mut self.cells, meter);
        shrink(&mut self.slots, meter);
        shrink(&mut self.rights, meter);
        shrink(&mut self.kept, meter);
    }
}

fn slice<'a, T>(table: &'a [T], range: &Range<u32>) -> &'a [T] {
    &table[range.start as usize..range.end as usize]
}

/// A finished cell of the present row, as the left part of splits.
struct Left {
    end: u32,
    /// The next cell to meet, in the row that starts at `end`.
    next: usize,
    /// Where its part of [`Filler::bounds`] starts.
    bounds: usize,
}

/// The cell that is being filled, and what the earlier cells of its row wait for.
struct Filler<'a, S> {
    plan: &'a Plan,
    weights: &'a Weights<S>,
    /// By node.
    scores: Vec<S>,
    /// A bit for each node that has a score.
    live: Vec<u64>,
    /// The nodes of the finished cell.
    found: Vec<Node>,
    /// By node, its slot in the present row.
    slots: Vec<Option<u32>>,
    lefts: Vec<Left>,
    /// For each left cell and each slot at its end, where its part of `waiting` starts and ends.
    bounds: Vec<u32>,
    /// Pairs, each with the score of its left child.
    waiting: Vec<(Node, S)>,
}

impl<'a, S: Semiring> Filler<'a, S> {
    fn new(
        plan: &'a Plan,
        weights: &'a Weights<S>,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        Ok(Self {
            plan,
            weights,
            scores: meter.filled(plan.node_count(), S::ZERO)?,
            live: meter.filled(plan.node_count().div_ceil(64), 0)?,
            found: Vec::new(),
            slots: meter.filled(plan.node_count(), None)?,
            lefts: Vec::new(),
            bounds: Vec::new(),
            waiting: Vec::new(),
        })
    }

    #[inline(always)]
    fn add(&mut self, node: Node, a: S, b: S) {
        add(&mut self.scores, &mut self.live, node, (a, b));
    }

    /// Adds all splits of the cell that ends at `end`.
    fn combine(
        &mut self,
        end: u32,
        rows: &[Row<S>],
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (scores, live) = (&mut self.scores[..], &mut self.live[..]);
        let mut work = self.lefts.len();
        for left in &mut self.lefts {
            let row = &rows[left.end as usize];
            let cell = &row.cells[left.next];
            if cell.end != end {
                continue;
            }
            left.next += 1;
            let bounds = &self.bounds[left.bounds..];
            for &(slot, right) in slice(&row.rights, &cell.rights) {
                let pairs =
                    slice(&self.waiting, &(bounds[slot as usize]..bounds[slot as usize + 1]));
                work += 1 + pairs.len();
                pairs.iter().for_each(|&(pair, left)| add(scores, live, pair, (left, right)));
            }
        }
        meter.spend(work)
    }

    /// Follows the units from each node with a score, in the order of the plan.
    fn close(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let Weights { units, cycles, .. } = self.weights;
        let (scores, live) = (&mut self.scores[..], &mut self.live[..]);
        let (mut cycles, mut word) = (&cycles[..], 0);
        while let Some(&bits) = live.get(word) {
            if bits == 0 {
                word += 1;
                continue;
            }
            let node = word as Node * 64 + bits.trailing_zeros();
            if let Some(cycle) = cycles.first().filter(|cycle| cycle.nodes.start <= node) {
                cycles = &cycles[1..];
                if node < cycle.nodes.end {
                    meter.spend(cycle.steps.len())?;
                    take_steps(&cycle.steps, scores);
                    for member in cycle.nodes.clone().map(|member| member as usize) {
                        live[member / 64] |= u64::from(!scores[member].is_zero()) << (member % 64);
                    }
                    word = cycle.nodes.start as usize / 64;
                }
                continue;
            }
            live[word] = bits & (bits - 1);
            let score = scores[node as usize].normalized();
            scores[node as usize] = score;
            meter.push(&mut self.found, node)?;
            units.of(node).iter().for_each(|&(to, weight)| add(scores, live, to, (weight, score)));
        }
        meter.spend(self.found.len() + live.len())
    }

    /// Stores the cell in `row`, and clears it. The row `after` starts at its end.
    fn finish_cell(
        &mut self,
        (row, end): (&mut Row<S>, u32),
        after: &Row<S>,
        is_kept: bool,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.close(meter)?;
        if self.found.is_empty() {
            return Ok(());
        }
        self.wait(end, after, meter)?;
        let (rights, kept) = (row.rights.len() as u32, row.kept.len() as u32);
        for node in self.found.drain(..) {
            let score = std::mem::replace(&mut self.scores[node as usize], S::ZERO);
            if is_kept {
                meter.push(&mut row.kept, (node, score))?;
            }
            if !self.plan.pairs.of(node).is_empty() {
                let slot = match &mut self.slots[node as usize] {
                    Some(slot) => *slot,
                    unset => *unset.insert(meter.push(&mut row.slots, node)?),
                };
                meter.push(&mut row.rights, (slot, score))?;
            }
        }
        let (rights, kept) = (rights..row.rights.len() as u32, kept..row.kept.len() as u32);
        meter.push(&mut row.cells, Cell { end, rights, kept }).map(drop)
    }

    /// Lists the pairs whose left child is in this cell, and whose right child starts at its end.
    fn wait(&mut self, end: u32, after: &Row<S>, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let (bounds, waited) = (self.bounds.len(), self.waiting.len());
        meter.push(&mut self.bounds, waited as u32)?;
        for &right in &after.slots {
            for pairs in self.plan.pairs.of(right).chunks(64) {
                // No processor could predict a branch on each, so they are first gathered as bits.
                let score = |&(left, _): &(Node, Node)| self.scores[left as usize];
                let bit = |pair| u64::from(!score(pair).is_zero());
                let matches = pairs.iter().rfold(0, |bits, pair| bits << 1 | bit(pair));
                for pair in ones(matches).map(|index| &pairs[index]) {
                    meter.push(&mut self.waiting, (pair.1, score(pair)))?;
                }
                meter.spend(pairs.len())?;
            }
            meter.push(&mut self.bounds, self.waiting.len() as u32)?;
        }
        if self.waiting.len() == waited {
            self.bounds.truncate(bounds);
            return Ok(());
        }
        meter.push(&mut self.lefts, Left { end, next: 0, bounds }).map(drop)
    }

    /// The end of the next cell that has a split.
    fn next_end(&mut self, rows: &[Row<S>]) -> Option<u32> {
        self.lefts.retain(|left| left.next < rows[left.end as usize].cells.len());
        self.lefts.iter().map(|left| rows[left.end as usize].cells[left.next].end).min()
    }

    fn finish_row(&mut self, row: &Row<S>) {
        row.slots.iter().for_each(|&node| self.slots[node as usize] = None);
        self.bounds.clear();
        self.waiting.clear();
    }
}

#[inline(always)]
fn add<S: Semiring>(scores: &mut [S], live: &mut [u64], node: Node, (a, b): (S, S)) {
    let score = &mut scores[node as usize];
    *score = score.add_product(a, b);
    live[node as usize / 64] |= 1 << (node % 64);
}
