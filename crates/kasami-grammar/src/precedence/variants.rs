//! Rules multiplied out as far as it takes to see their operators.
//!
//! `E -> E ("+" | "*") E` has two variants, and so has `S -> "if" S ("else" S)?`.

use kasami_limits::{Limit, LimitError, Meter};

use super::levels::{Level, Levels, Opening};
use crate::analysis::left_recursive;
use crate::{Grammar, NonterminalId, RuleId, Symbol, TreeOrder};

/// A rule that takes more symbols than this to multiply out is taken as it is written.
const MOST_SYMBOLS: usize = 1 << 14;

pub(super) struct Variants {
    /// The same symbols, with one rule for each variant. Those of one rule are adjacent.
    pub(super) flat: Grammar,
    pub(super) all: Vec<Variant>,
}

#[derive(Clone)]
pub(super) struct Variant {
    pub(super) origin: RuleId,
    /// The positions at which a symbol was replaced by a body, in the order of replacement.
    pub(super) inlined: Vec<(usize, RuleId)>,
    /// The level at which an LR parser would reduce it.
    pub(super) level: Option<Level>,
}

struct Partial {
    variant: Variant,
    body: Vec<Symbol>,
    /// Once a named rule is inlined, its tokens must not be taken for this rule's own.
    is_level_fixed: bool,
}

struct Inliner<'a> {
    grammar: &'a Grammar,
    levels: &'a Levels<'a>,
    is_left_recursive: Vec<bool>,
}

impl Variants {
    pub(super) fn new(
        grammar: &Grammar,
        levels: &Levels,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let inliner = Inliner { grammar, levels, is_left_recursive: left_recursive(grammar) };
        // ANTLR gives no precedence to what stands in brackets.
        let inlines = grammar.tree_order() != TreeOrder::FirstAlternative;
        let mut variants = Self { flat: grammar.without_rules(), all: Vec::new() };
        for head in grammar.nonterminals() {
            for &rule in grammar.rules_of(head) {
                let multiplied = match inlines && levels.is_recursive[head.index()] {
                    true => inliner.multiply_out(rule, meter)?,
                    false => None,
                };
                for partial in multiplied.unwrap_or_else(|| vec![inliner.as_written(rule)]) {
                    variants.flat.add_rule(head, partial.body, None);
                    variants.all.push(partial.variant);
                }
                meter.budget().ensure(Limit::GrammarSize, variants.flat.size() as u64)?;
            }
        }
        Ok(variants)
    }
}

impl Inliner<'_> {
    fn as_written(&self, origin: RuleId) -> Partial {
        let body = self.grammar.rule(origin).body().to_vec();
        let level = self.levels.of_rule(origin, &body);
        Partial { variant: Variant { origin, inlined: vec![], level }, body, is_level_fixed: false }
    }

    fn multiply_out(
        &self,
        rule: RuleId,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Partial>>, LimitError> {
        let (mut pending, mut done, mut spent) = (vec![self.as_written(rule)], Vec::new(), 0);
        while let Some(partial) = pending.pop() {
            let Some((position, id)) = self.next_to_inline(&partial.body) else {
                done.push(partial);
                continue;
            };
            for &rule in self.grammar.rules_of(id).iter().rev() {
                let longer = self.inline(&partial, position, rule);
                let size = longer.body.len() + longer.variant.inlined.len();
                meter.spend(size)?;
                spent += size;
                if spent > MOST_SYMBOLS {
                    return Ok(None);
                }
                pending.push(longer);
            }
        }
        Ok(Some(done))
    }

    fn inline(&self, partial: &Partial, position: usize, rule: RuleId) -> Partial {
        let inner = self.grammar.rule(rule);
        let (mut variant, mut body) = (partial.variant.clone(), partial.body.clone());
        variant.inlined.push((position, rule));
        body.splice(position..=position, inner.body().iter().copied());
        let is_named = !self.grammar.is_helper(inner.head());
        if is_named && position + 1 == partial.body.len() {
            variant.level = self.levels.of_rule(rule, inner.body());
        } else if !is_named && !partial.is_level_fixed {
            variant.level = self.levels.of_rule(variant.origin, &body);
        }
        Partial { variant, body, is_level_fixed: partial.is_level_fixed || is_named }
    }

    /// A symbol that hides an edge of the body, its last token, or the token after its operand.
    fn next_to_inline(&self, body: &[Symbol]) -> Option<(usize, NonterminalId)> {
        let last = body.len().checked_sub(1)?;
        let at = |position: usize| {
            let symbol = *body.get(position).filter(|&&symbol| !self.levels.is_token(symbol))?;
            Some((position, symbol.nonterminal()?))
        };
        let group = |position| at(position).filter(|&(_, id)| self.is_group(id));
        let operand =
            |position| at(position).filter(|(_, id)| self.levels.is_recursive[id.index()]);
        let before_last_operand = || {
            operand(last)?;
            (0..last).rev().take_while(|&position| at(position).is_some()).find_map(group)
        };
        let optional_tail = || at(last).filter(|&(_, id)| last > 0 && self.is_optional_tail(id));
        let after_first_operand = || {
            operand(0).filter(|_| self.levels.opening(&body[1..]) == Opening::Mixed)?;
            at(1).filter(|(_, id)| !self.is_left_recursive[id.index()])
        };
        (group(last).or_else(|| group(0)))
            .or_else(before_last_operand)
            .or_else(optional_tail)
            .or_else(after_first_operand)
    }

    /// Whether it is a helper other than a loop.
    fn is_group(&self, id: NonterminalId) -> bool {
        self.grammar.is_helper(id) && !self.is_left_recursive[id.index()]
    }

    /// Whether it is like `Else -> ε %prec Then | "else" S`.
    fn is_optional_tail(&self, id: NonterminalId) -> bool {
        let is_short = |&rule: &RuleId| {
            self.grammar.rule(rule).body().is_empty() && self.levels.given(rule).is_some()
        };
        !self.is_left_recursive[id.index()] && self.grammar.rules_of(id).iter().any(is_short)
    }
}
