//! The grammar that a pass writes.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol, analysis};
use kasami_limits::{Budget, Limit, LimitError, Meter};
use rustc_hash::FxBuildHasher;

use crate::names;
use crate::weights::{times, weight_of};

/// Starts with the symbols of the pass's input, under the same ids. It keeps one of each rule, with
/// the sum of their weights, and refuses the rule that would pass the size limit.
pub(crate) struct Builder<'a> {
    input: &'a Grammar,
    grammar: Grammar,
    sources: Vec<Option<RuleId>>,
    /// Unlike those of a grammar, they may be infinite.
    weights: Vec<f64>,
    known: HashTable<(u32, RuleId)>,
    meter: Meter<'a>,
}

/// What a pass made.
pub(crate) struct Outcome {
    pub(crate) grammar: Grammar,
    /// For each rule, the first rule of the input that gave it.
    pub(crate) sources: Vec<Option<RuleId>>,
    /// A head whose weights have no finite sum. The grammar then has no weights.
    pub(crate) diverging: Option<NonterminalId>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(input: &'a Grammar, budget: &'a Budget<'a>) -> Self {
        Self {
            input,
            grammar: input.without_rules(),
            sources: Vec::new(),
            weights: Vec::new(),
            known: HashTable::with_capacity(input.rules().len()),
            meter: Meter::within(budget),
        }
    }

    /// What has been written so far.
    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar, for adding symbols and moving the start. Rules go through [`Self::add`].
    pub(crate) fn symbols(&mut self) -> &mut Grammar {
        &mut self.grammar
    }

    /// A new nonterminal that is named after `owner`.
    pub(crate) fn part_of(&mut self, owner: NonterminalId) -> NonterminalId {
        names::part_of(&mut self.grammar, owner)
    }

    /// Adds a rule that takes the place, and the weight, of a `source` in the input.
    pub(crate) fn add(
        &mut self,
        head: NonterminalId,
        body: &[Symbol],
        source: RuleId,
    ) -> Result<(), LimitError> {
        self.add_weighted(head, body, Some(source), weight_of(self.input, source))
    }

    pub(crate) fn add_weighted(
        &mut self,
        head: NonterminalId,
        body: &[Symbol],
        source: Option<RuleId>,
        weight: f64,
    ) -> Result<(), LimitError> {
        self.meter.spend(1 + body.len())?;
        let hash = FxBuildHasher.hash_one((head, body)) as u32;
        let same = |&(other, id): &(u32, RuleId)| {
            other == hash && {
                let rule = self.grammar.rule(id);
                rule.head() == head && rule.body() == body
            }
        };
        if let Some(&(_, id)) = self.known.find(widen(hash), same) {
            self.weights[id.index()] += weight;
            return Ok(());
        }
        let size = self.grammar.size() + 1 + body.len();
        self.meter.budget().ensure(Limit::NormalFormSize, size as u64)?;
        let id = self.grammar.add_rule(head, body.iter().copied(), None);
        self.known.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
        self.sources.push(source);
        self.weights.push(weight);
        Ok(())
    }

    /// Adds `head -> body rest` for each body that has been written for `first`. They come from
    /// `source` or, without one, from where those bodies came.
    pub(crate) fn add_expanded(
        &mut self,
        head: NonterminalId,
        first: NonterminalId,
        rest: &[Symbol],
        source: Option<RuleId>,
    ) -> Result<(), LimitError> {
        let factor = source.map_or(1.0, |source| weight_of(self.input, source));
        let mut body = Vec::new();
        for position in 0..self.grammar.rules_of(first).len() {
            let id = self.grammar.rules_of(first)[position];
            body.clear();
            body.extend(self.grammar.rule(id).body());
            body.extend(rest);
            let weight = times(factor, self.weights[id.index()]);
            self.add_weighted(head, &body, source.or(self.sources[id.index()]), weight)?;
        }
        Ok(())
    }

    /// Multiplies the weights of the rules that have been written for a head.
    pub(crate) fn scale(&mut self, head: NonterminalId, factor: f64) {
        for id in self.grammar.rules_of(head) {
            self.weights[id.index()] = times(self.weights[id.index()], factor);
        }
    }

    pub(crate) fn finish(self) -> Outcome {
        let Self { input, mut grammar, sources, weights, .. } = self;
        let mut diverging = None;
        if input.is_weighted() {
            // A useless rule is in no tree, so any weight will do for it.
            let mut useful = weights.iter().zip(analysis::useful_rules(&grammar));
            let infinite = useful.position(|(weight, useful)| useful && !weight.is_finite());
            diverging = infinite.map(|index| grammar.rules()[index].head());
            for (index, &weight) in weights.iter().enumerate().filter(|_| infinite.is_none()) {
                let weight = if weight.is_finite() { weight } else { 0.0 };
                grammar.set_weight(RuleId::from_index(index), weight);
            }
        }
        Outcome { grammar, sources, diverging }
    }
}

/// The table takes its slot from the low bits of a hash and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
