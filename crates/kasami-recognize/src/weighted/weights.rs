//! The scores of a plan in one semiring: of its rules, its empty matches and its units.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};

use super::closure::{Closure, Step, close};
use super::empty::Empties;
use super::plan::{Factor, Node, Plan, Unit};
use super::semiring::{Blame, Score, Semiring};
use crate::multimap::Multimap;
use crate::tables::{Class, Rules};

/// All that a table needs besides the plan. What diverges counts as zero.
#[derive(Debug)]
pub(super) struct Weights<S> {
    /// By rule.
    pub(super) rules: Vec<S>,
    /// By node, the score of matching nothing.
    pub(super) empty: Vec<S>,
    /// By source, the target and the weight of each unit that is in no cycle.
    pub(super) units: Multimap<(Node, S)>,
    /// In the order of their nodes.
    pub(super) cycles: Vec<Cycle<S>>,
}

/// Nodes that units lead around in.
#[derive(Debug)]
pub(super) struct Cycle<S> {
    pub(super) nodes: Range<Node>,
    /// The closure of those units.
    pub(super) steps: Vec<Step<S>>,
}

/// The cycles of a grammar that diverge. They are an error only for an input that needs them.
#[derive(Debug)]
pub(super) struct Trouble {
    pub(super) cycles: Vec<Vec<Node>>,
    /// Under these, the score of an input tells which.
    pub(super) weights: Weights<Blame>,
}

/// The weights of `plan`, and its trouble if it has any.
pub(super) fn weigh<S: Score>(
    plan: &Plan,
    rules: &Rules,
    meter: &mut Meter<'_>,
) -> Result<(Weights<S>, Option<Trouble>), LimitError> {
    let weights = (0..rules.rules.len() as u32).map(|rule| rules.weight(rule));
    let score = |weight| if weight > 0.0 { S::of_weight(weight) } else { S::ZERO };
    let rules = Vec::from_iter(weights.map(score));
    let Empties { scores, blames, mut diverging, critical } = Empties::new(plan, &rules, meter)?;
    let (rule_count, of_empties) = (rules.len(), diverging.len());
    let loops = critical.into_iter().map(|node| (node, S::ONE)).collect();
    let weights = Weights::new(plan, (rules, scores), loops, &mut diverging, meter)?;
    if diverging.is_empty() {
        return Ok((weights, None));
    }
    let of_units = diverging.iter().enumerate().skip(of_empties);
    let loops = of_units.map(|(index, cycle)| (cycle[0], Blame::of_cycle(index))).collect();
    let factors = (vec![Blame::ONE; rule_count], blames);
    let blamed = Weights::new(plan, factors, loops, &mut Vec::new(), meter)?;
    Ok((weights, Some(Trouble { cycles: diverging, weights: blamed })))
}

impl<S: Semiring> Weights<S> {
    /// `loops` are further units, each from a node to itself.
    fn new(
        plan: &Plan,
        (rules, empty): (Vec<S>, Vec<S>),
        loops: Vec<(Node, S)>,
        diverging: &mut Vec<Vec<Node>>,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let loops = Multimap::in_order(plan.node_count(), loops);
        let (mut units, mut cycles, mut inner) = (Vec::new(), Vec::new(), Vec::new());
        for group in plan.groups.chunk_by(Node::eq) {
            let nodes = group[0]..group[0] + group.len() as Node;
            for target in nodes.clone() {
                meter.tick()?;
                for step in plan.units(target).map(|unit| unit.step(&rules, &empty)) {
                    match nodes.contains(&step.source) {
                        true => inner.push(step),
                        false => units.push((step.source, (target, step.weight))),
                    }
                }
                let own = loops.of(target).iter();
                inner.extend(own.map(|&weight| Step { target, source: target, weight }));
            }
            if !inner.is_empty() {
                match close(&inner, meter)? {
                    Closure::Steps(steps) => cycles.push(Cycle { nodes, steps }),
                    Closure::Diverges(cycle) => diverging.push(cycle),
                }
                inner.clear();
            }
        }
        units.retain(|(_, (_, weight))| !weight.is_zero());
        Ok(Self { rules, empty, units: Multimap::in_order(plan.node_count(), units), cycles })
    }

    /// The nodes that match one step of `class` directly, with their scores.
    pub(super) fn seeds(&self, plan: &Plan, class: Class) -> impl Iterator<Item = (Node, S)> {
        let score = |rule: Option<u32>| rule.map_or(S::ONE, |rule| self.rules[rule as usize]);
        plan.seeds(class).map(move |(node, rule)| (node, score(rule)))
    }
}

impl Unit {
    /// The unit with its weight, given the scores of the rules and of the empty matches.
    pub(super) fn step<S: Semiring>(self, rules: &[S], empty: &[S]) -> Step<S> {
        let weight = match self.factor {
            Factor::Rule(rule) => rules[rule as usize],
            Factor::Empty(node) => empty[node as usize],
        };
        Step { target: self.target, source: self.source, weight }
    }
}
