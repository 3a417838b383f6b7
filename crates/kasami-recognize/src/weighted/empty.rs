//! The score with which each node matches the empty input.
//!
//! Under `S → S S | ε` that is the least root of a polynomial. Newton's method finds it in any
//! semiring, without subtraction (Esparza, Kiefer and Luttenberger, "Newtonian program analysis").

use kasami_limits::{LimitError, Meter};

use super::closure::{Closure, Step, close, take_steps};
use super::plan::{Body, Kind, Node, Plan};
use super::semiring::{Blame, Score, Semiring};
use crate::components::Components;

/// Near a double root each step is half the one before, and near a simple root far less.
const SLOW_CONVERGENCE: f64 = 0.4;

/// The empty matches of all nodes.
pub(super) struct Empties<S> {
    /// Zero where the score diverges.
    pub(super) scores: Vec<S>,
    /// Its cycles are indices in `diverging`.
    pub(super) blames: Vec<Blame>,
    pub(super) diverging: Vec<Vec<Node>>,
    /// The last node of each cycle whose score is a double root. As a cycle of units it weighs
    /// exactly 1, which rounding would hide.
    pub(super) critical: Vec<Node>,
}

impl<S: Score> Empties<S> {
    /// Takes the score of each rule.
    pub(super) fn new(plan: &Plan, rules: &[S], meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let count = plan.node_count();
        let parts = |node| {
            plan.units(node).map(|unit| unit.source).filter(|&source| plan.is_nullable(source))
        };
        let nullable = (0..count as Node).filter(|&node| plan.is_nullable(node));
        let components = Components::find(count, nullable, parts, meter)?;
        let (mut scores, mut gains) = (vec![S::ZERO; count], vec![S::ZERO; count]);
        let mut blames = vec![Blame::ZERO; count];
        let (mut diverging, mut critical) = (Vec::new(), Vec::new());
        for members in components.iter() {
            let mut members = members.to_vec();
            members.sort_unstable();
            let below = members.iter().flat_map(|&node| parts(node));
            let mut blame = below.fold(Blame::ONE, |sum, part| sum.plus(blames[part as usize]));
            if blame == Blame::ONE {
                let (members, scores, gains) = (&members[..], &mut scores[..], &mut gains[..]);
                match (System { plan, rules, members, scores, gains }).solve(meter)? {
                    Root::Simple => {}
                    Root::Double => critical.extend(members.last()),
                    Root::None(cycle) => {
                        blame = Blame::of_cycle(diverging.len());
                        diverging.push(cycle);
                        members.iter().for_each(|&node| scores[node as usize] = S::ZERO);
                    }
                }
            }
            members.iter().for_each(|&node| blames[node as usize] = blame);
        }
        Ok(Self { scores, blames, diverging, critical })
    }
}

/// The equations of some nodes that depend on each other, and on others that are solved.
struct System<'a, S> {
    plan: &'a Plan,
    rules: &'a [S],
    /// Sorted.
    members: &'a [Node],
    scores: &'a mut [S],
    /// By node, what the scores of the members lack, and then what they gain.
    gains: &'a mut [S],
}

enum Root {
    Simple,
    Double,
    /// This cycle diverges.
    None(Vec<Node>),
}

impl<S: Score> System<'_, S> {
    fn solve(mut self, meter: &mut Meter<'_>) -> Result<Root, LimitError> {
        let mut lacks = Vec::from_iter(self.members.iter().map(|&node| self.evaluate(node)));
        let mut last_share = f64::INFINITY;
        while lacks.iter().any(|lack| !lack.is_zero()) {
            meter.spend(16 * self.members.len())?;
            let steps = match close(&self.derivative(), meter)? {
                Closure::Steps(steps) => steps,
                Closure::Diverges(cycle) => return Ok(Root::None(cycle)),
            };
            for (&node, &lack) in self.members.iter().zip(&lacks) {
                self.gains[node as usize] = lack;
            }
            take_steps(&steps, self.gains);
            meter.release(steps);
            let share = self.add_gains();
            if share <= S::NEGLIGIBLE {
                let is_slow = S::NEGLIGIBLE < 1.0 && share > SLOW_CONVERGENCE * last_share;
                return Ok(if is_slow { self.finish_double_root() } else { Root::Simple });
            }
            last_share = share;
            lacks = self.members.iter().map(|&node| self.second_order_gain(node)).collect();
        }
        Ok(Root::Simple)
    }

    fn is_member(&self, node: Node) -> bool {
        self.members.binary_search(&node).is_ok()
    }

    /// The right side of a node's equation, at the present scores.
    fn evaluate(&self, node: Node) -> S {
        let score = |node: Node| self.scores[node as usize];
        if let Kind::Pair(left, right) = self.plan.kind(node) {
            return score(left).times(score(right));
        }
        self.plan.alternatives.of(node).iter().fold(S::ZERO, |sum, alternative| {
            let body = match alternative.body {
                Body::Empty => S::ONE,
                Body::Step(_) => S::ZERO,
                Body::Node(body) => score(body),
            };
            sum.plus(self.rules[alternative.rule as usize].times(body))
        })
    }

    /// The Jacobian, which is the units among the members at the present scores.
    fn derivative(&self) -> Vec<Step<S>> {
        let units = self.members.iter().flat_map(|&node| self.plan.units(node));
        let inner = units.filter(|unit| self.is_member(unit.source));
        inner.map(|unit| unit.step(self.rules, self.scores)).collect()
    }

    /// What the linear step has missed.
    fn second_order_gain(&self, node: Node) -> S {
        match self.plan.kind(node) {
            Kind::Pair(left, right) if self.is_member(left) && self.is_member(right) => {
                self.gains[left as usize].times(self.gains[right as usize])
            }
            _ => S::ZERO,
        }
    }

    /// Returns the largest gain, as a share of the score that it was added to.
    fn add_gains(&mut self) -> f64 {
        let mut largest: f64 = 0.0;
        for &node in self.members {
            let (score, gain) = (&mut self.scores[node as usize], self.gains[node as usize]);
            if !gain.is_zero() {
                largest = largest.max((gain.ln() - score.ln()).exp());
                *score = score.plus(gain);
            }
        }
        largest
    }

    fn finish_double_root(&mut self) -> Root {
        // The steps to come would halve, so together they are as much as the last.
        self.add_gains();
        // A consistent grammar has the root 1, which a double root above this one needs exactly.
        for &node in self.members {
            if self.scores[node as usize].ln().abs() < S::NEGLIGIBLE {
                self.scores[node as usize] = S::ONE;
            }
        }
        Root::Double
    }
}
