//! The ways to derive a node over a span. The table has no back pointers, so their scores are
//! added up again.

use std::ops::ControlFlow;

use kasami_limits::{LimitError, Meter};

use super::chart::{Chart, RUN, Span};
use super::plan::{Body, Kind, Node, Plan};
use super::semiring::{Best, Semiring};
use super::weights::Weights;
use crate::tables::{Class, Rules};

/// A node that is no leaf, over a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Item {
    pub(super) node: Node,
    pub(super) span: Span,
}

/// How an item is derived: the index of an alternative, or the length of a pair's right child.
/// Among equals the least comes first, which is the order of unweighted trees.
pub(super) type Way = u32;

/// How much less than the best something scores. It is never negative, so its bits order it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Loss(u64);

impl Loss {
    pub(super) const NONE: Self = Self(0);

    fn between(best: Best, other: Best) -> Self {
        Self(if best.0 > other.0 { (best.0 - other.0).to_bits() } else { 0 })
    }
}

impl std::ops::Add for Loss {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self((f64::from_bits(self.0) + f64::from_bits(other.0)).to_bits())
    }
}

/// Scores each way of an item.
pub(super) struct Ways<'a> {
    pub(super) rules: &'a Rules,
    pub(super) plan: &'a Plan,
    pub(super) weights: &'a Weights<Best>,
    pub(super) classes: Vec<Class>,
    pub(super) chart: Box<dyn Chart + 'a>,
}

impl Ways<'_> {
    pub(super) fn score(&self, node: Node, span: Span) -> Best {
        match span.len() {
            0 => self.weights.empty[node as usize],
            _ => self.chart.score(node, span),
        }
    }

    /// Calls `visit` with each possible way in order, and with its loss.
    pub(super) fn visit(
        &mut self,
        Item { node, span }: Item,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(&Self, Way, Loss) -> ControlFlow<()>,
    ) -> Result<(), LimitError> {
        if span != Span::EMPTY {
            self.chart.turn_to(span, meter)?;
        }
        let count = match self.plan.kind(node) {
            Kind::Pair(..) => span.len() + 1,
            _ => self.plan.alternatives.of(node).len() as Way,
        };
        let candidates = match self.plan.kind(node) {
            Kind::Pair(_, right) if self.plan.is_leaf(right) => 1..count.min(2),
            Kind::Pair(left, _) if self.plan.is_leaf(left) => span.len() - 1..span.len(),
            _ => 0..count,
        };
        meter.spend(candidates.len())?;
        let best = self.score(node, span);
        let is_pair = matches!(self.plan.kind(node), Kind::Pair(..));
        // The middles descend. Those from `first` on have been scored.
        let (mut run, mut first) = ([Best::ZERO; RUN as usize], span.end);
        for way in candidates.clone() {
            let score = if is_pair && (1..span.len()).contains(&way) {
                let middle = span.end - way;
                if middle < first {
                    let least = span.end + 1 - candidates.end.min(span.len());
                    first = least.max(middle - middle % RUN);
                    self.chart.splits(node, span, first, &mut run[..=(middle - first) as usize]);
                }
                run[(middle - first) as usize]
            } else {
                self.score_without_split(node, span, way)
            };
            if !score.is_zero() && visit(self, way, Loss::between(best, score)).is_break() {
                break;
            }
        }
        Ok(())
    }

    fn score_without_split(&self, node: Node, span: Span, way: Way) -> Best {
        let empty = |node: Node| self.weights.empty[node as usize];
        match self.plan.kind(node) {
            Kind::Pair(left, right) if way == 0 => self.score(left, span).times(empty(right)),
            Kind::Pair(left, right) => empty(left).times(self.score(right, span)),
            _ => {
                let alternative = self.plan.alternatives.of(node)[way as usize];
                let body = match alternative.body {
                    Body::Node(body) => self.score(body, span),
                    Body::Empty if span.len() == 0 => Best::ONE,
                    Body::Step(set) if span.len() == 1 && self.has_step(set, span.start) => {
                        Best::ONE
                    }
                    _ => Best::ZERO,
                };
                self.weights.rules[alternative.rule as usize].times(body)
            }
        }
    }

    fn has_step(&self, set: u32, place: u32) -> bool {
        self.rules.class_sets[set as usize].binary_search(&self.classes[place as usize]).is_ok()
    }

    /// The rule of a way, unless the item is a pair.
    pub(super) fn rule(&self, item: Item, way: Way) -> Option<u32> {
        self.plan.alternatives.of(item.node).get(way as usize).map(|one| one.rule)
    }

    /// The items below `item`, from left to right.
    pub(super) fn children(
        &self,
        Item { node, span }: Item,
        way: Way,
    ) -> impl DoubleEndedIterator<Item = Item> + use<> {
        let item = |node, span| (!self.plan.is_leaf(node)).then_some(Item { node, span });
        let children = match self.plan.kind(node) {
            Kind::Pair(left, right) => {
                let (Span { start, end }, middle) = (span, span.end - way);
                [item(left, Span::new(start, middle)), item(right, Span::new(middle, end))]
            }
            _ => match self.plan.alternatives.of(node)[way as usize].body {
                Body::Node(body) => [item(body, span), None],
                _ => [None, None],
            },
        };
        children.into_iter().flatten()
    }
}
