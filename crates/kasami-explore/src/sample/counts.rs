//! The number of derivations of each node and length, or their total weight if the rules have
//! weights, and draws that follow those numbers.

use fastrand::Rng;
use kasami_limits::{LimitError, Meter};

use super::weight::Weight;
use crate::binary::{Node, nodes};
use crate::by_length::ByLength;
use crate::circuit::{Circuit, Term};
use crate::letters::{Letter, pick};

/// Counting takes time quadratic in the length, so longer words borrow the counts of shorter ones.
const LONGEST_UNIFORM: usize = 5_000;
/// The least length whose counts are borrowed.
const FIRST_HORIZON: usize = 512;

pub(super) struct Counts {
    circuit: Circuit,
    table: ByLength<Weight>,
    /// The first length that is not counted for every node.
    counted: usize,
}

/// The lengths that stand in for those past `end`.
///
/// If the lengths that have words repeat with `period` from `end / 4` to `end` for every node,
/// and the period is at most `end / 4`, they do so for ever: the larger half of a longer word is
/// inside the repeating stretch, so it can gain or lose a period.
#[derive(Clone, Copy)]
struct Horizon {
    end: usize,
    period: usize,
}

impl Horizon {
    /// The whole periods that a length must lose to be counted.
    fn excess(self, length: usize) -> usize {
        length.saturating_sub(self.end).next_multiple_of(self.period)
    }

    /// Gives the excess to the larger of two parts, or to both in proportion if both can grow.
    fn stretch(self, left: usize, right: usize, excess: usize) -> usize {
        if left.min(right) < self.end / 4 {
            return if left < right { left } else { left + excess };
        }
        let periods = (excess / self.period) as u128 * left as u128 / (left + right) as u128;
        left + periods as usize * self.period
    }
}

impl Counts {
    pub(super) fn new(circuit: Circuit) -> Self {
        Self { table: ByLength::new(&circuit.binary), circuit, counted: 0 }
    }

    /// The least length, from `length` on, that a sentence has.
    pub(super) fn next_length(
        &mut self,
        length: usize,
        meter: &mut Meter,
    ) -> Result<Option<usize>, LimitError> {
        let (binary, start) = (&self.circuit.binary, self.circuit.binary.start());
        for length in length.max(binary.shortest(start))..=binary.longest(start) {
            if self.prepare(length, meter)?.is_some() {
                return Ok(Some(length));
            }
        }
        Ok(None)
    }

    /// The letters of a random derivation, or `None` if no sentence has this length.
    pub(super) fn draw(
        &mut self,
        length: usize,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Letter>>, LimitError> {
        let Some(horizon) = self.prepare(length, meter)? else { return Ok(None) };
        let mut word = Vec::with_capacity(length);
        let mut pending =
            Vec::from_iter((length > 0).then_some((self.circuit.binary.start(), length)));
        while let Some((node, length)) = pending.pop() {
            meter.spend(self.circuit.terms(node).len())?;
            let excess = horizon.excess(length);
            match self.choose(node, length - excess, rng) {
                (Term::Step(set), _) => {
                    word.push(*pick(&self.circuit.binary.sets[set.index()], rng))
                }
                (Term::Copy { of, .. }, _) => pending.push((of, length)),
                (Term::Split(left, right), cut) => {
                    let cut = horizon.stretch(cut, length - excess - cut, excess);
                    pending.extend([(right, length - cut), (left, cut)]);
                }
            }
        }
        Ok(Some(word))
    }

    /// Counts what sentences of this length need. It is `None` if there are none.
    fn prepare(&mut self, length: usize, meter: &mut Meter) -> Result<Option<Horizon>, LimitError> {
        let (binary, start) = (&self.circuit.binary, self.circuit.binary.start());
        if length < binary.shortest(start) || length > binary.longest(start) {
            return Ok(None);
        }
        // A letter, the text of its member and a pending node.
        meter.ensure_room(length, 32)?;
        let mut end = if length <= LONGEST_UNIFORM { length } else { FIRST_HORIZON };
        let horizon = loop {
            self.count_to(end, meter)?;
            let period = if end == length { Some(1) } else { self.period(end, meter)? };
            match period {
                Some(period) => break Horizon { end, period },
                None => end = length.min(2 * end),
            }
        };
        let count = self.table.get(start, length - horizon.excess(length));
        Ok((!count.is_zero()).then_some(horizon))
    }

    fn period(&self, end: usize, meter: &mut Meter) -> Result<Option<usize>, LimitError> {
        let mut period = 1;
        for &node in &self.circuit.order {
            meter.spend(end)?;
            let lacks = |length| self.table.get(node, length).is_zero();
            let repeats =
                |&step: &usize| (end / 4..=end - step).all(|at| lacks(at) == lacks(at + step));
            match (period..=end / 4).step_by(period).find(repeats) {
                Some(multiple) => period = multiple,
                None => return Ok(None),
            }
        }
        Ok(Some(period))
    }

    fn count_to(&mut self, end: usize, meter: &mut Meter) -> Result<(), LimitError> {
        for length in self.counted..=end {
            meter.spend(self.circuit.order.len())?;
            meter.ensure_room(self.table.bytes(), 1)?;
            for &node in &self.circuit.order {
                if self.table.next_length(node) == length
                    && length <= self.circuit.binary.longest(node)
                {
                    let count = self.count(node, length, meter)?;
                    self.table.push(node, count);
                }
            }
            self.counted += 1;
        }
        Ok(())
    }

    fn count(&self, node: Node, length: usize, meter: &mut Meter) -> Result<Weight, LimitError> {
        if length == 0 {
            return Ok(self.count_empty(node));
        }
        let mut sum = Weight::default();
        for &(term, factor) in self.circuit.terms(node) {
            let Term::Split(left, right) = term else {
                sum = sum.plus(self.weight(term, length, 0).times(Weight::of(factor)));
                continue;
            };
            let cuts = self.circuit.cuts(left, right, length);
            meter.spend(1 + cuts.len())?;
            if !cuts.is_empty() {
                let rests = self.table.slice(right, length + 1 - cuts.end..length + 1 - cuts.start);
                let splits = Weight::convolve(self.table.slice(left, cuts), rests);
                sum = sum.plus(splits.times(Weight::of(factor)));
            }
        }
        Ok(sum)
    }

    fn count_empty(&self, node: Node) -> Weight {
        if self.circuit.is_cyclic(node) {
            return Weight::ONE;
        }
        let binary = &self.circuit.binary;
        let product = |&id| {
            let parts = nodes(binary.grammar.rule(id).body()).map(|node| self.table.get(node, 0));
            parts.fold(Weight::of(binary.weight(id)), Weight::times)
        };
        binary.grammar.rules_of(node).iter().map(product).fold(Weight::default(), Weight::plus)
    }

    /// The derivations that begin with a term and, if it is a split, cut it at `cut`.
    fn weight(&self, term: Term, length: usize, cut: usize) -> Weight {
        match term {
            Term::Step(_) => Weight::ONE,
            Term::Copy { of, beside } => {
                let empty = beside.map_or(Weight::ONE, |node| self.table.get(node, 0));
                self.table.get(of, length).times(empty)
            }
            Term::Split(left, right) => {
                self.table.get(left, cut).times(self.table.get(right, length - cut))
            }
        }
    }

    /// Draws a term and a cut. Cuts are tried from both ends inwards, where most of the weight
    /// is, which makes a whole word cost n log n.
    fn choose(&self, node: Node, length: usize, rng: &mut Rng) -> (Term, usize) {
        let whole = self.table.get(node, length);
        let mut rest = rng.f64();
        let mut chosen = None;
        for round in 0..length {
            for &(term, factor) in self.circuit.terms(node) {
                let cut = match term {
                    Term::Split(left, right) => {
                        let mut cuts = self.circuit.cuts(left, right, length);
                        let inside = round < cuts.len();
                        let cut = if round % 2 == 0 {
                            cuts.nth(round / 2)
                        } else {
                            cuts.nth_back(round / 2)
                        };
                        cut.filter(|_| inside)
                    }
                    _ => (round == 0).then_some(0),
                };
                let Some(cut) = cut else { continue };
                let weight = self.weight(term, length, cut).times(Weight::of(factor));
                if !weight.is_zero() {
                    chosen = Some((term, cut));
                    rest -= weight.share_of(whole);
                    if rest < 0.0 {
                        return (term, cut);
                    }
                }
            }
        }
        // Rounding left a little over.
        chosen.expect("a count above zero has a term")
    }
}
