//! Turns declarations of precedence into rules.
//!
//! A nonterminal is cloned by what may not stand on its left and right edge, at any depth. A tree
//! is ruled out only where the same text has another tree that an LR parser with these
//! declarations would prefer. So no sentence is lost, except to `%nonassoc`.

use kasami_limits::{LimitError, Meter};

use super::clones::{Draft, clone_by_context};
use super::dangling::Tails;
use super::levels::Levels;
use super::merge::merge;
use super::operators::Operators;
use super::variants::Variants;
use crate::{Grammar, NonterminalId, RuleId, Symbol};

/// A grammar whose rules allow only the trees that the precedence of another allows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AppliedPrecedence {
    /// A grammar without precedence. Symbols keep their ids, and clones follow them: see
    /// [`Grammar::original`]. Each rule is a copy of one rule, with clones for some of its symbols.
    pub grammar: Grammar,
    /// For each rule, the rule that it is a copy of.
    pub origins: Vec<RuleId>,
}

impl Grammar {
    /// The grammar with its precedence worked into the rules, or `None` if that changes nothing.
    /// For a grammar with a lexicon, call it on [`over_tokens`](Self::over_tokens).
    ///
    /// # Errors
    /// If the result passes the limit on a grammar's size, or the call is out of time or cancelled.
    pub fn apply_precedence(
        &self,
        meter: &mut Meter,
    ) -> Result<Option<AppliedPrecedence>, LimitError> {
        if self.precedence().is_empty() {
            return Ok(None);
        }
        let levels = Levels::new(self);
        let variants = Variants::new(self, &levels, meter)?;
        let operators = Operators::new(&variants, &levels, meter)?;
        let tails = Tails::new(self, &variants, &levels, meter)?;
        let draft = clone_by_context(self, &variants, &operators, &tails, meter)?;
        if draft.len() == self.nonterminals().len() {
            return Ok(None);
        }
        let (draft, kept_as) = merge(draft, self.nonterminals().len(), meter)?;
        Ok(Some(self.with_clones(&draft, &kept_as)))
    }

    fn with_clones(&self, draft: &Draft, kept_as: &[usize]) -> AppliedPrecedence {
        let mut grammar = self.without_rules();
        let mut ids: Vec<NonterminalId> = self.nonterminals().collect();
        for (index, clone) in draft.iter().enumerate().skip(ids.len()) {
            let is_kept = kept_as[index] == index;
            ids.push(if is_kept { grammar.add_clone(clone.source) } else { ids[kept_as[index]] });
        }
        let rename =
            |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |id| ids[id.index()].into());
        let mut origins = Vec::new();
        for (index, clone) in draft.iter().enumerate().filter(|&(index, _)| kept_as[index] == index)
        {
            for (origin, body) in &clone.rules {
                grammar.add_rule_like(ids[index], body.iter().map(rename), self.rule(*origin));
                origins.push(*origin);
            }
        }
        grammar.clear_precedence();
        AppliedPrecedence { grammar, origins }
    }
}
