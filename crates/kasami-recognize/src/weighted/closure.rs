//! Solves a cycle of units once, by Gaussian elimination, which works in any semiring.

use std::collections::BTreeMap;
use std::ops::Range;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::plan::Node;
use super::semiring::Semiring;
use crate::components::Components;

/// Adds the score of `source`, times `weight`, to that of `target`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step<S> {
    pub(super) target: Node,
    pub(super) source: Node,
    pub(super) weight: S,
}

impl<S: Semiring> Step<S> {
    /// The new score of the target.
    #[inline(always)]
    pub(super) fn apply(&self, target: S, source: S) -> S {
        target.plus(self.weight.times(source))
    }
}

/// What comes of following some steps any number of times.
pub(super) enum Closure<S> {
    /// These steps, taken once and in order, have the same effect.
    Steps(Vec<Step<S>>),
    /// The scores of these nodes grow without bound.
    Diverges(Vec<Node>),
}

/// Takes each step once, on scores that are indexed by node.
pub(super) fn take_steps<S: Semiring>(steps: &[Step<S>], scores: &mut [S]) {
    for step in steps {
        let source = scores[step.source as usize];
        if !source.is_zero() {
            scores[step.target as usize] = step.apply(scores[step.target as usize], source);
        }
    }
}

/// The closure of `edges`, which are sorted by target.
pub(super) fn close<S: Semiring>(
    edges: &[Step<S>],
    meter: &mut Meter<'_>,
) -> Result<Closure<S>, LimitError> {
    // The two triangles of an LU decomposition: what a node gets from earlier and later ones.
    let (mut lower, mut upper) = (Vec::new(), Vec::<Step<S>>::new());
    let mut upper_of = FxHashMap::<Node, Range<usize>>::default();
    for edges_in in edges.chunk_by(|a, b| a.target == b.target) {
        let target = edges_in[0].target;
        let mut row = BTreeMap::new();
        edges_in.iter().for_each(|edge| add(&mut row, edge.source, edge.weight));
        let (mut star, first) = (S::ONE, upper.len());
        while let Some((source, weight)) = row.pop_first() {
            meter.tick()?;
            if source < target {
                meter.push(&mut lower, Step { target, source, weight })?;
                for onward in &upper[upper_of.get(&source).cloned().unwrap_or_default()] {
                    meter.spend(8)?;
                    add(&mut row, onward.source, weight.times(onward.weight));
                }
            } else if source > target {
                meter.push(&mut upper, Step { target, source, weight: star.times(weight) })?;
            } else if let Some(sum) = weight.star() {
                star = sum;
                if star != S::ONE {
                    meter.push(&mut lower, Step { target, source, weight: weight.times(star) })?;
                }
            } else {
                return cycle_through(target, edges, meter).map(Closure::Diverges);
            }
        }
        upper_of.insert(target, first..upper.len());
    }
    for &step in upper.iter().rev() {
        meter.push(&mut lower, step)?;
    }
    meter.release(upper);
    Ok(Closure::Steps(lower))
}

fn add<S: Semiring>(row: &mut BTreeMap<Node, S>, source: Node, weight: S) {
    if !weight.is_zero() {
        row.entry(source).and_modify(|sum| *sum = sum.plus(weight)).or_insert(weight);
    }
}

/// The nodes in cycles through `last` and no later node. No cycle diverged without `last`.
fn cycle_through<S: Semiring>(
    last: Node,
    edges: &[Step<S>],
    meter: &mut Meter<'_>,
) -> Result<Vec<Node>, LimitError> {
    let sources = |node: Node| {
        let from = &edges[edges.partition_point(|edge| edge.target < node)..];
        let edges_in = from.iter().take_while(move |edge| edge.target == node);
        let open = edges_in.filter(|edge| edge.source <= last && !edge.weight.is_zero());
        open.map(|edge| edge.source)
    };
    let components = Components::find(last as usize + 1, [last], sources, meter)?;
    let cycle = components.order.iter().copied().filter(|&node| components.together(node, last));
    let cycle = cycle.collect();
    let order = components.into_order(meter);
    meter.release(order);
    Ok(cycle)
}
