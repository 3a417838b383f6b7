//! The total weight of the chains of unit rules from one nonterminal to another.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, Symbol};
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::matrix::Matrix;
use super::{any_turns, times, weight_of};

pub(crate) struct UnitChains<'g> {
    grammar: &'g Grammar,
    /// Nonterminals that derive each other, with the chains among them. Each such group comes
    /// after those that it derives.
    groups: Vec<(Vec<NonterminalId>, Matrix)>,
    group_of: Vec<usize>,
}

impl<'g> UnitChains<'g> {
    pub(crate) fn new(
        grammar: &'g Grammar,
        units: &Relation,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let group_of = vec![0; grammar.nonterminals().len()];
        let mut chains = Self { grammar, groups: Vec::new(), group_of };
        for members in units.components() {
            let mut steps = Matrix::zero(members.len(), meter)?;
            for (from, &head) in members.iter().enumerate() {
                chains.group_of[head.index()] = chains.groups.len();
                for (to, weight) in chains.steps_from(head) {
                    members
                        .binary_search(&to)
                        .into_iter()
                        .for_each(|to| steps.add(from, to, weight));
                }
            }
            chains.groups.push((members, steps.closure(any_turns, meter)?));
        }
        Ok(chains)
    }

    /// The weight of the chains from `head` to each of `derived`, which is all that it derives.
    pub(crate) fn weights(
        &self,
        head: NonterminalId,
        derived: &[NonterminalId],
        meter: &mut Meter,
    ) -> Result<Vec<f64>, LimitError> {
        let mut groups: Vec<usize> = derived.iter().map(|id| self.group_of[id.index()]).collect();
        groups.sort_unstable();
        groups.dedup();
        // Until its group has had its turn, a nonterminal has only the chains that enter at it.
        let mut weights = FxHashMap::from_iter([(head, 1.0)]);
        for &group in groups.iter().rev() {
            let (members, within) = &self.groups[group];
            let mut totals = vec![0.0; members.len()];
            for (from, entering) in members.iter().map(|id| weights.get(id)).enumerate() {
                let Some(&entering) = entering else { continue };
                meter.spend(members.len())?;
                let onwards = totals.iter_mut().zip(within.row(from));
                onwards.for_each(|(total, &on)| *total += times(entering, on));
            }
            for (&member, total) in members.iter().zip(totals) {
                weights.insert(member, total);
                let leaves = |(to, _): &(NonterminalId, f64)| self.group_of[to.index()] != group;
                for (to, weight) in self.steps_from(member).filter(leaves) {
                    *weights.entry(to).or_default() += times(total, weight);
                }
            }
        }
        Ok(derived.iter().map(|id| weights[id]).collect())
    }

    fn steps_from(&self, head: NonterminalId) -> impl Iterator<Item = (NonterminalId, f64)> {
        self.grammar.rules_of(head).iter().filter_map(|&id| match *self.grammar.rule(id).body() {
            [Symbol::Nonterminal(to)] => Some((to, weight_of(self.grammar, id))),
            _ => None,
        })
    }
}
