//! Counts the trees of a forest without listing them.

use std::borrow::Cow;
use std::fmt;

use kasami_limits::{Limit, LimitError};
use num_bigint::BigUint;

use super::Forest;
use super::graph::{Graph, NodeId};
use super::whole::Whole;
use crate::meter::Meter;

/// A count may take this fraction of the memory limit. Neither multiplying nor printing can be
/// interrupted, and a number that filled the memory would take days for either.
const SHARE_OF_MEMORY: u64 = 4096;
/// Counts from here up are kept as big integers, and a cell adds their index to this.
const LARGE: u64 = 1 << 63;
/// What the allocator adds to a big integer's digits.
const BYTES_PER_LARGE: u64 = 32;
/// From this size on, one multiplication takes far longer than a look at the clock.
const SLOW_BYTES: u64 = 1 << 10;

/// An exact number of trees, of any size. It is displayed in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count(Option<BigUint>);

impl Count {
    /// Whether there is no end to the trees.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.as_ref()?.try_into().ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(number) => number.fmt(f),
            None => f.pad("infinite"),
        }
    }
}

impl Forest<'_> {
    /// The number of trees. It needs the `count` feature, which the `kasami` crate turns on.
    pub fn count(&self) -> Result<Count, LimitError> {
        let Whole { graph, root, ranks } = self.whole()?;
        if ranks.has_cycle() {
            return Ok(Count(None));
        }
        let mut meter = Meter::new(self.limits, self.memory());
        let order = graph.components([*root], &mut meter)?.into_order(&mut meter);
        let mut tally = Tally {
            graph,
            cells: meter.filled(graph.len(), 0)?,
            large: Vec::new(),
            free: Vec::new(),
            factors: Vec::new(),
            meter,
        };
        for child in order.iter().flat_map(|&node| graph.children(NodeId(node))) {
            tally.cells[child.index()] += 1;
        }
        order.into_iter().try_for_each(|node| tally.count(NodeId(node)))?;
        Ok(Count(Some(tally.value(tally.cells[root.index()]).into_owned())))
    }
}

struct Tally<'a> {
    graph: &'a Graph,
    /// For each node, how often it is a child, and once it is counted, its count.
    cells: Vec<u64>,
    large: Vec<Large>,
    /// The places in `large` that can be used again.
    free: Vec<usize>,
    /// The cells of the children in each branch of one node. They lie far apart, and fetching
    /// them all before any arithmetic lets the cache misses overlap.
    factors: Vec<[u64; 2]>,
    meter: Meter<'a>,
}

#[derive(Default)]
struct Large {
    value: BigUint,
    /// How often it is still needed. A long list of ambiguous items would take quadratic memory
    /// if the count of every prefix were kept.
    uses: u64,
}

impl Tally<'_> {
    /// Counts a node whose children are counted.
    fn count(&mut self, node: NodeId) -> Result<(), LimitError> {
        self.factors.clear();
        for branch in self.graph.branches(node).map(|id| self.graph[id]) {
            self.meter.tick()?;
            // A child that is not there counts as 1.
            let cell = |child: NodeId| self.cells.get(child.index()).copied().unwrap_or(1);
            self.meter.push(&mut self.factors, [cell(branch.left), cell(branch.right)])?;
        }
        self.cells[node.index()] = match self.small_sum() {
            Some(sum) => sum,
            None => {
                let value = self.large_sum()?;
                self.release_factors()?;
                self.store(Large { value, uses: self.cells[node.index()] })?
            }
        };
        Ok(())
    }

    /// No count is 0, so a large factor makes the sum overflow or be large itself.
    fn small_sum(&self) -> Option<u64> {
        let add = |sum: u64, [left, right]: &[u64; 2]| sum.checked_add(left.checked_mul(*right)?);
        self.factors.iter().try_fold(0, add).filter(|&sum| sum < LARGE)
    }

    fn large_sum(&self) -> Result<BigUint, LimitError> {
        let bits = |cell| index_of(cell).map_or(u64::BITS.into(), |at| self.large[at].value.bits());
        let widths = self.factors.iter().map(|&[left, right]| bits(left) + bits(right));
        let bytes = widths.max().unwrap_or(0) / 8;
        self.meter.budget().ensure(Limit::Memory, bytes.saturating_mul(SHARE_OF_MEMORY))?;
        let mut sum = BigUint::ZERO;
        for &[left, right] in &self.factors {
            if bytes >= SLOW_BYTES {
                self.meter.budget().check()?;
            }
            sum += &*self.value(left) * &*self.value(right);
        }
        Ok(sum)
    }

    fn release_factors(&mut self) -> Result<(), LimitError> {
        for at in self.factors.iter().flatten().filter_map(|&cell| index_of(cell)) {
            self.large[at].uses -= 1;
            if self.large[at].uses == 0 {
                let spent = std::mem::take(&mut self.large[at]);
                self.meter.refund(BYTES_PER_LARGE + spent.value.bits() / 8);
                self.meter.push(&mut self.free, at)?;
            }
        }
        Ok(())
    }

    /// Keeps a large count, and gives its cell.
    fn store(&mut self, count: Large) -> Result<u64, LimitError> {
        self.meter.charge(BYTES_PER_LARGE + count.value.bits() / 8)?;
        let at = match self.free.pop() {
            Some(at) => at,
            None => self.meter.push(&mut self.large, Large::default())? as usize,
        };
        self.large[at] = count;
        Ok(LARGE + at as u64)
    }

    fn value(&self, cell: u64) -> Cow<'_, BigUint> {
        index_of(cell)
            .map_or_else(|| Cow::Owned(cell.into()), |at| Cow::Borrowed(&self.large[at].value))
    }
}

fn index_of(cell: u64) -> Option<usize> {
    cell.checked_sub(LARGE).map(|at| at as usize)
}
