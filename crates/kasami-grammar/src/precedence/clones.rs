//! Clones each nonterminal for the contexts in which it stands.

use std::collections::BTreeMap;

use kasami_limits::{Limit, LimitError, Meter};
use rustc_hash::FxHashMap;

use super::dangling::{Tail, Tails};
use super::edges::{Side, Sides};
use super::levels::Level;
use super::operators::Operators;
use super::variants::Variants;
use crate::{Grammar, NonterminalId, RuleId, Symbol};

/// The nonterminals of the result: those of the grammar, in no context, and then the clones.
pub(super) type Draft = Vec<Drafted>;

pub(super) struct Drafted {
    pub(super) source: NonterminalId,
    /// The rule that each is a copy of, and its body.
    pub(super) rules: Vec<(RuleId, Vec<Symbol>)>,
}

/// What the nodes above a node ask of it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Context {
    /// The operands on whose edge it stands, each with the weakest operator allowed on that edge.
    bounds: Sides<BTreeMap<NonterminalId, Level>>,
    /// The tails that follow it, in order.
    tails: Vec<Tail>,
}

struct Cloner<'a, 'm> {
    grammar: &'a Grammar,
    variants: &'a Variants,
    operators: &'a Operators,
    tails: &'a Tails,
    meter: &'a mut Meter<'m>,
    draft: Draft,
    size: usize,
    by_context: FxHashMap<(NonterminalId, Context), NonterminalId>,
    by_only_rule: FxHashMap<(RuleId, Vec<Symbol>), NonterminalId>,
    tightened: FxHashMap<(NonterminalId, Sides<Level>), Sides<Level>>,
    pending: Vec<(NonterminalId, Context)>,
}

pub(super) fn clone_by_context(
    grammar: &Grammar,
    variants: &Variants,
    operators: &Operators,
    tails: &Tails,
    meter: &mut Meter,
) -> Result<Draft, LimitError> {
    let mut cloner = Cloner {
        grammar,
        variants,
        operators,
        tails,
        meter,
        draft: grammar.nonterminals().map(|source| Drafted { source, rules: Vec::new() }).collect(),
        size: 0,
        by_context: FxHashMap::default(),
        by_only_rule: FxHashMap::default(),
        tightened: FxHashMap::default(),
        pending: grammar.nonterminals().rev().map(|id| (id, Context::default())).collect(),
    };
    while let Some((clone, context)) = cloner.pending.pop() {
        cloner.add_rules(clone, context)?;
    }
    Ok(cloner.draft)
}

impl Cloner<'_, '_> {
    fn add_rules(&mut self, clone: NonterminalId, mut context: Context) -> Result<(), LimitError> {
        let (source, variants) = (self.draft[clone.index()].source, self.variants);
        if self.operators.is_operand(source) {
            Side::BOTH
                .into_iter()
                .for_each(|side| _ = context.bounds[side].entry(source).or_insert(0));
        }
        let origin = |variant: &RuleId| variants.all[variant.index()].origin;
        for of_rule in variants.flat.rules_of(source).chunk_by(|a, b| origin(a) == origin(b)) {
            let rule = origin(&of_rule[0]);
            self.meter.spend(of_rule.len())?;
            // The same choice in every clone, or an LR parser could not tell their helpers apart.
            if !of_rule.iter().any(|&variant| self.is_involved(variant)) {
                self.add_rule(clone, rule, self.grammar.rule(rule).body().to_vec())?;
                continue;
            }
            for &variant in of_rule {
                if self.is_allowed(variant, &context) {
                    let body = self.body(variant, &context)?;
                    self.add_rule(clone, rule, body)?;
                }
            }
        }
        Ok(())
    }

    fn is_involved(&self, variant: RuleId) -> bool {
        let rule = self.variants.flat.rule(variant);
        let on_edge = |side: Side| {
            self.operators.binding(variant, side).is_some()
                || side.child(rule).is_some_and(|child| self.operators.carries_any(child, side))
        };
        Side::BOTH.into_iter().any(on_edge)
            || Side::Right.child(rule).is_some_and(|child| self.tails.carries_any(child))
            || !self.tails.given(variant).is_empty()
            || !self.tails.taken(variant).is_empty()
    }

    fn is_allowed(&self, variant: RuleId, context: &Context) -> bool {
        let is_too_weak = |side: Side| {
            self.operators.binding(variant, side).is_some_and(|binding| {
                context.bounds[side].get(&binding.operand).is_some_and(|&it| binding.level < it)
            })
        };
        !Side::BOTH.into_iter().any(is_too_weak)
            && !self.tails.taken(variant).iter().any(|tail| context.tails.contains(tail))
    }

    /// The body of the variant's rule, with a clone wherever the context or the variant asks for one.
    fn body(&mut self, variant: RuleId, context: &Context) -> Result<Vec<Symbol>, LimitError> {
        let mut body = self.variants.flat.rule(variant).body().to_vec();
        for (position, inner) in self.inner_contexts(variant, context) {
            if let Some(id) = body[position].nonterminal() {
                body[position] = self.clone_in(id, inner)?.into();
            }
        }
        for &(position, rule) in self.variants.all[variant.index()].inlined.iter().rev() {
            let length = self.grammar.rule(rule).body().len();
            let inner = body.drain(position..position + length).collect();
            body.insert(position, self.clone_with_only(rule, inner)?.into());
        }
        Ok(body)
    }

    fn inner_contexts(&self, variant: RuleId, context: &Context) -> BTreeMap<usize, Context> {
        let rule = self.variants.flat.rule(variant);
        let mut inner = BTreeMap::<usize, Context>::new();
        for side in Side::BOTH {
            let Some(child) = side.child(rule) else { continue };
            let inner = inner.entry(side.position(rule.body())).or_default();
            let mut inherited = context.bounds[side].clone();
            match (self.operators.binding(variant, side), inherited.contains_key(&child)) {
                (Some(binding), true) => {
                    inner.bounds[side.opposite()].insert(child, binding.weakest_inside);
                }
                // A rule without a level settles nothing, so it stays ambiguous in any case.
                _ => _ = inherited.remove(&child),
            }
            inner.bounds[side].append(&mut inherited);
            if side == Side::Right {
                inner.tails.clone_from(&context.tails);
            }
        }
        for &(position, tail) in self.tails.given(variant) {
            inner.entry(position).or_default().tails.push(tail);
        }
        inner
    }

    fn clone_in(
        &mut self,
        id: NonterminalId,
        mut context: Context,
    ) -> Result<NonterminalId, LimitError> {
        let own = Sides::new(|side| context.bounds[side].remove(&id).unwrap_or(0));
        let own = match self.tightened.get(&(id, own)) {
            Some(&tight) => tight,
            None if own == Sides::default() => own,
            None => {
                let tight = self.operators.tighten(id, own, self.meter)?;
                *self.tightened.entry((id, own)).or_insert(tight)
            }
        };
        for side in Side::BOTH {
            context.bounds[side].retain(|&operand, _| self.operators.carries(id, side, operand));
            context.bounds[side].extend((own[side] > 0).then_some((id, own[side])));
        }
        context.tails.retain(|&tail| self.tails.carries(id, tail));
        context.tails.sort_unstable();
        if context == Context::default() {
            return Ok(id);
        }
        Ok(*self.by_context.entry((id, context)).or_insert_with_key(|(_, context)| {
            let clone = NonterminalId::from_index(self.draft.len());
            self.draft.push(Drafted { source: id, rules: Vec::new() });
            self.pending.push((clone, context.clone()));
            clone
        }))
    }

    /// A clone of a rule's head that has only this copy of the rule.
    fn clone_with_only(
        &mut self,
        rule: RuleId,
        body: Vec<Symbol>,
    ) -> Result<NonterminalId, LimitError> {
        let fresh = NonterminalId::from_index(self.draft.len());
        let clone = *self.by_only_rule.entry((rule, body.clone())).or_insert(fresh);
        if clone == fresh {
            self.draft.push(Drafted { source: self.grammar.rule(rule).head(), rules: Vec::new() });
            self.add_rule(clone, rule, body)?;
        }
        Ok(clone)
    }

    fn add_rule(
        &mut self,
        head: NonterminalId,
        origin: RuleId,
        body: Vec<Symbol>,
    ) -> Result<(), LimitError> {
        self.size += 1 + body.len();
        self.meter.budget().ensure(Limit::GrammarSize, self.size as u64)?;
        self.meter.spend(16 * body.len())?;
        self.draft[head.index()].rules.push((origin, body));
        Ok(())
    }
}
