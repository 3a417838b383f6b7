//! Removes left recursion as Hopcroft and Ullman do: each nonterminal in turn loses the earlier
//! ones from the front of its bodies, and then itself.
//!
//! No nonterminal derives itself alone, and no left-recursive one has a nullable first symbol.

use std::collections::{BTreeMap, BTreeSet};

use kasami_grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol};
use kasami_limits::{LimitError, Meter};

use super::corners::{Scope, leading_nonterminal};
use super::{Context, Rewritten, rules_of};
use crate::builder::Builder;
use crate::{Finding, Form};

/// Each with the rule that it was made from.
type Bodies = Vec<(Vec<Symbol>, RuleId)>;

pub(super) fn remove_left_recursion(grammar: &Grammar, context: &mut Context) -> Rewritten {
    let scope = Scope::new(grammar, context.form);
    // A start that was added for the empty word has a late id, and belongs in front.
    let rank = |id: NonterminalId| (id != grammar.start(), id);
    let mut order: Vec<_> =
        grammar.nonterminals().filter(|&id| !grammar.rules_of(id).is_empty()).collect();
    order.sort_unstable_by_key(|&id| rank(id));
    context.note(|| Finding::Order(order.clone()));

    let mut builder = Builder::new(grammar, context.budget);
    let mut meter = Meter::within(context.budget);
    for head in order {
        let earlier =
            |body: &[Symbol]| scope.corner(head, body).map(rank).filter(|&r| r < rank(head));
        let (replaced, bodies) =
            substitute(rules_of(grammar, head), earlier, builder.grammar(), &mut meter)?;
        if !replaced.is_empty() {
            let bodies = bodies.iter().map(|(body, _)| body.clone());
            context.note(|| Finding::Substituted { head, replaced, bodies: bodies.collect() });
        }
        unroll(head, bodies, &mut builder, context)?;
    }
    Ok(builder.finish())
}

/// Replaces leading nonterminals that are `earlier` by their `finished` bodies, earliest first.
fn substitute<'g>(
    rules: impl Iterator<Item = (RuleId, &'g Rule)>,
    earlier: impl Fn(&[Symbol]) -> Option<(bool, NonterminalId)>,
    finished: &Grammar,
    meter: &mut Meter,
) -> Result<(Vec<NonterminalId>, Bodies), LimitError> {
    let mut fresh: Bodies = rules.map(|(id, rule)| (rule.body().to_vec(), id)).collect();
    let mut waiting: BTreeMap<_, Bodies> = BTreeMap::new();
    let (mut replaced, mut done) = (Vec::new(), Vec::new());
    let mut seen = BTreeSet::new();
    loop {
        for (body, source) in fresh.drain(..).filter(|(body, _)| seen.insert(body.clone())) {
            match earlier(&body) {
                Some(rank) => waiting.entry(rank).or_default().push((body, source)),
                None => done.push((body, source)),
            }
        }
        let Some(((_, first), bodies)) = waiting.pop_first() else {
            return Ok((replaced, done));
        };
        replaced.push(first);
        for (body, source) in bodies {
            for front in finished.bodies(first) {
                meter.promise(front.len() + body.len())?;
                fresh.push(([front, &body[1..]].concat(), source));
            }
        }
    }
}

/// Writes `A -> A x | y` as `A -> y A_1` and `A_1 -> x A_1 | ε`. For Greibach form, which allows
/// no empty rule, each body is written with and without `A_1` instead.
fn unroll(
    head: NonterminalId,
    bodies: Bodies,
    builder: &mut Builder,
    context: &mut Context,
) -> Result<(), LimitError> {
    let recurs = |body: &[Symbol]| leading_nonterminal(body) == Some(head);
    if !bodies.iter().any(|(body, _)| recurs(body)) {
        return bodies.iter().try_for_each(|(body, source)| builder.add(head, body, *source));
    }
    let tail = builder.part_of(head);
    context.note(|| Finding::Unrolled { head, tail });
    let mut add_all = |end: &[Symbol]| {
        bodies.iter().try_for_each(|(body, source)| {
            let (owner, part) = if recurs(body) { (tail, &body[1..]) } else { (head, &body[..]) };
            builder.add(owner, &[part, end].concat(), *source)
        })
    };
    if context.form == Form::Gnf {
        add_all(&[])?;
        add_all(&[tail.into()])
    } else {
        add_all(&[tail.into()])?;
        builder.add_weighted(tail, &[], None, 1.0)
    }
}
