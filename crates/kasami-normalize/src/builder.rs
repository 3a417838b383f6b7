//! The grammar that a pass writes.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol};
use kasami_limits::{Budget, Limit, LimitError, Meter};
use rustc_hash::FxBuildHasher;

use crate::names;

/// Starts with the symbols of the pass's input, under the same ids. It drops repeated rules and
/// refuses the rule that would pass the size limit.
pub(crate) struct Builder<'a> {
    grammar: Grammar,
    known: HashTable<(u32, RuleId)>,
    meter: Meter<'a>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(input: &Grammar, budget: &'a Budget<'a>) -> Self {
        Self {
            grammar: input.without_rules(),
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

    pub(crate) fn add(&mut self, head: NonterminalId, body: &[Symbol]) -> Result<(), LimitError> {
        self.meter.spend(1 + body.len())?;
        let hash = FxBuildHasher.hash_one((head, body)) as u32;
        let same = |&(other, id): &(u32, RuleId)| {
            other == hash && {
                let rule = self.grammar.rule(id);
                rule.head() == head && rule.body() == body
            }
        };
        if self.known.find(widen(hash), same).is_none() {
            let size = self.grammar.size() + 1 + body.len();
            self.meter.budget().ensure(Limit::NormalFormSize, size as u64)?;
            let id = self.grammar.add_rule(head, body.iter().copied(), None);
            self.known.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
        }
        Ok(())
    }

    /// Adds `head -> body rest` for each body that has been written for `first`.
    pub(crate) fn add_expanded(
        &mut self,
        head: NonterminalId,
        first: NonterminalId,
        rest: &[Symbol],
    ) -> Result<(), LimitError> {
        let mut body = Vec::new();
        for position in 0..self.grammar.rules_of(first).len() {
            body.clear();
            body.extend(self.grammar.rule(self.grammar.rules_of(first)[position]).body());
            body.extend(rest);
            self.add(head, &body)?;
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Grammar {
        self.grammar
    }
}

/// The table takes its slot from the low bits of a hash and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
