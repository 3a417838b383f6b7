//! Counts the trees of a forest without listing them.

use std::borrow::Cow;
use std::fmt;

use kasami_limits::{Limit, LimitError};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Forest;
use super::graph::{Graph, NodeId};
use crate::meter::Meter;

/// A count may take this fraction of the memory limit. Neither multiplying nor printing can be
/// interrupted, and a number that filled the memory would take days for either.
const SHARE_OF_MEMORY: u64 = 4096;
/// In place of a count that is kept as a big integer.
const LARGE: u64 = u64::MAX;
const BYTES_PER_LARGE: u64 = 64;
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
        if self.ranks.has_cycle() {
            return Ok(Count(None));
        }
        let mut meter = Meter::new(self.limits, self.memory());
        let order = self.graph.components(self.root, &mut meter)?.into_order(&mut meter);
        let mut tally = Tally {
            graph: &self.graph,
            small: meter.filled(self.graph.len(), 0)?,
            large: FxHashMap::default(),
            uses: meter.filled(self.graph.len(), 0)?,
            meter,
        };
        for child in order.iter().flat_map(|&node| self.graph.children(NodeId(node))) {
            tally.uses[child.index()] += 1;
        }
        order.into_iter().try_for_each(|node| tally.count(NodeId(node)))?;
        Ok(Count(Some(tally.of(self.root).into_owned())))
    }
}

struct Tally<'a> {
    graph: &'a Graph,
    small: Vec<u64>,
    large: FxHashMap<NodeId, BigUint>,
    /// How often each node's count is still needed. A long list of ambiguous items would take
    /// quadratic memory if the count of every prefix were kept.
    uses: Vec<u32>,
    meter: Meter<'a>,
}

impl Tally<'_> {
    /// Counts a node whose children are counted.
    fn count(&mut self, node: NodeId) -> Result<(), LimitError> {
        self.meter.tick()?;
        if let Some(sum) = self.small_sum(node) {
            self.small[node.index()] = sum;
            return Ok(());
        }
        let sum = self.large_sum(node)?;
        self.meter.charge(BYTES_PER_LARGE + sum.bits() / 8)?;
        self.small[node.index()] = LARGE;
        self.large.insert(node, sum);
        for child in self.graph.children(node) {
            self.uses[child.index()] -= 1;
            if self.uses[child.index()] == 0
                && let Some(spent) = self.large.remove(&child)
            {
                self.meter.refund(BYTES_PER_LARGE + spent.bits() / 8);
            }
        }
        Ok(())
    }

    /// No count is 0, so a `LARGE` child makes the sum overflow or be `LARGE` itself.
    fn small_sum(&self, node: NodeId) -> Option<u64> {
        let sum = self.graph.branches(node).try_fold(0u64, |sum, branch| {
            let mut factors = self.graph[branch].children().map(|child| self.small[child.index()]);
            sum.checked_add(factors.try_fold(1, u64::checked_mul)?)
        });
        sum.filter(|&sum| sum != LARGE)
    }

    fn large_sum(&mut self, node: NodeId) -> Result<BigUint, LimitError> {
        let mut sum = BigUint::ZERO;
        for branch in self.graph.branches(node) {
            self.meter.tick()?;
            let (left, right) =
                (self.of(self.graph[branch].left), self.of(self.graph[branch].right));
            let bytes = (left.bits() + right.bits()) / 8;
            self.meter.budget().ensure(Limit::Memory, bytes.saturating_mul(SHARE_OF_MEMORY))?;
            if bytes >= SLOW_BYTES {
                self.meter.budget().check()?;
            }
            sum += &*left * &*right;
        }
        Ok(sum)
    }

    /// The count of a child, which is 1 for one that is not there.
    fn of(&self, node: NodeId) -> Cow<'_, BigUint> {
        match self.small.get(node.index()).copied().unwrap_or(1) {
            LARGE => Cow::Borrowed(&self.large[&node]),
            small => Cow::Owned(small.into()),
        }
    }
}
