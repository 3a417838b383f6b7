//! What is done for each row of a tile, and what is kept of it.

use std::ops::Range;

use crate::multimap::Multimap;
use crate::weighted::closure::Step;
use crate::weighted::plan::{Kind, Node, Plan};
use crate::weighted::semiring::Semiring;
use crate::weighted::weights::Weights;

/// How a pair's row is made. A `usize` is an index in one of the lists of the [`Schedule`].
#[derive(Clone, Copy)]
pub(super) enum Join {
    /// A matrix product. The indices are in `lefts` and `rights`.
    Product { left: (Node, usize), right: (Node, usize) },
    /// The next row of `right`, whose index is in `tops`.
    AfterLeaf { leaf: Node, right: (Node, usize) },
    /// The row of `left`, whose index is in `lasts`, one column on.
    BeforeLeaf { left: (Node, usize), leaf: Node },
}

/// A component of the left-corner relation. Its rows are made from finished ones. Then, if it is
/// recursive, its columns are finished one at a time.
pub(super) struct Stage<S> {
    pub(super) nodes: Range<Node>,
    /// The units from earlier stages.
    pub(super) entering: Vec<Step<S>>,
    pub(super) joins: Vec<(Node, Join)>,
    /// The units within the stage, as steps to take once.
    pub(super) inner: Vec<Step<S>>,
    /// The joins whose left child is in the stage.
    pub(super) recursive: Vec<(Node, Join)>,
}

/// A plan and its weights, arranged for tiles.
pub(super) struct Schedule<S> {
    pub(super) stages: Vec<Stage<S>>,
    /// The nodes whose tiles are kept as left and as right factors.
    pub(super) lefts: Vec<Node>,
    pub(super) rights: Vec<Node>,
    /// The nodes whose top row, and whose last column, the next tile needs.
    pub(super) tops: Vec<Node>,
    pub(super) lasts: Vec<Node>,
}

impl<S: Semiring> Schedule<S> {
    pub(super) fn new(plan: &Plan, weights: &Weights<S>) -> Self {
        let units = (0..plan.node_count() as Node).flat_map(|source| {
            let units = weights.units.of(source).iter();
            units.map(move |&(target, weight)| (target, Step { target, source, weight }))
        });
        let units = Multimap::in_order(plan.node_count(), units.collect());
        let mut cycles = weights.cycles.iter().peekable();
        let mut schedule =
            Self { stages: vec![], lefts: vec![], rights: vec![], tops: vec![], lasts: vec![] };
        for nodes in plan.corners.iter().cloned() {
            let mut stage =
                Stage { nodes, entering: vec![], joins: vec![], inner: vec![], recursive: vec![] };
            for node in stage.nodes.clone() {
                for &step in units.of(node) {
                    let is_inner = stage.nodes.contains(&step.source);
                    if is_inner { &mut stage.inner } else { &mut stage.entering }.push(step);
                }
                if let Some(cycle) = cycles.next_if(|cycle| cycle.nodes.end == node + 1) {
                    stage.inner.extend(&cycle.steps);
                }
                if let Kind::Pair(left, right) = plan.kind(node) {
                    let join = (node, schedule.join(plan, left, right));
                    stage.joins.push(join);
                    stage.recursive.extend(stage.nodes.contains(&left).then_some(join));
                }
            }
            schedule.stages.push(stage);
        }
        schedule
    }

    fn join(&mut self, plan: &Plan, left: Node, right: Node) -> Join {
        if plan.is_leaf(left) {
            Join::AfterLeaf { leaf: left, right: listed(&mut self.tops, right) }
        } else if plan.is_leaf(right) {
            Join::BeforeLeaf { left: listed(&mut self.lasts, left), leaf: right }
        } else {
            Join::Product {
                left: listed(&mut self.lefts, left),
                right: listed(&mut self.rights, right),
            }
        }
    }

    /// The joins of all pairs.
    pub(super) fn joins(&self) -> impl Iterator<Item = (Node, Join)> {
        self.stages.iter().flat_map(|stage| &stage.joins).copied()
    }
}

/// A node with its index in `list`, to which it is added if need be.
fn listed(list: &mut Vec<Node>, node: Node) -> (Node, usize) {
    let index = list.iter().position(|&known| known == node).unwrap_or_else(|| {
        list.push(node);
        list.len() - 1
    });
    (node, index)
}
