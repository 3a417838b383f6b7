//! Removes left recursion as Hopcroft and Ullman do: each nonterminal in turn loses the earlier
//! ones from the front of its bodies, and then itself.
//!
//! No nonterminal derives itself alone, and no left-recursive one has a nullable first symbol.

use std::collections::{BTreeMap, BTreeSet};

use kasami_grammar::{Grammar, NonterminalId, Symbol};
use kasami_limits::{LimitError, Meter};

use super::corners::{Scope, leading_nonterminal};
use super::{Context, Rewritten};
use crate::builder::Builder;
use crate::{Finding, Form};

type Bodies = Vec<Vec<Symbol>>;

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
            substitute(grammar.bodies(head), earlier, builder.grammar(), &mut meter)?;
        if !replaced.is_empty() {
            context.note(|| Finding::Substituted { head, replaced, bodies: bodies.clone() });
        }
        unroll(head, bodies, &mut builder, context)?;
    }
    Ok(builder.finish())
}

/// Replaces leading nonterminals that are `earlier` by their `finished` bodies, earliest first.
fn substitute<'g>(
    bodies: impl Iterator<Item = &'g [Symbol]>,
    earlier: impl Fn(&[Symbol]) -> Option<(bool, NonterminalId)>,
    finished: &Grammar,
    meter: &mut Meter,
) -> Result<(Vec<NonterminalId>, Bodies), LimitError> {
    let mut fresh: Bodies = bodies.map(<[Symbol]>::to_vec).collect();
    let mut waiting: BTreeMap<_, Bodies> = BTreeMap::new();
    let (mut replaced, mut done) = (Vec::new(), Vec::new());
    let mut seen = BTreeSet::new();
    loop {
        for body in fresh.drain(..).filter(|body| seen.insert(body.clone())) {
            match earlier(&body) {
                Some(rank) => waiting.entry(rank).or_default().push(body),
                None => done.push(body),
            }
        }
        let Some(((_, first), bodies)) = waiting.pop_first() else {
            return Ok((replaced, done));
        };
        replaced.push(first);
        for body in bodies {
            for front in finished.bodies(first) {
                meter.promise(front.len() + body.len())?;
                fresh.push([front, &body[1..]].concat());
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
    if !bodies.iter().any(|body| recurs(body)) {
        return bodies.iter().try_for_each(|body| builder.add(head, body));
    }
    let tail = builder.part_of(head);
    context.note(|| Finding::Unrolled { head, tail });
    let parts = || bodies.iter().map(|b| if recurs(b) { (tail, &b[1..]) } else { (head, &b[..]) });
    if context.form == Form::Gnf {
        parts().try_for_each(|(owner, part)| builder.add(owner, part))?;
    }
    parts().try_for_each(|(owner, part)| builder.add(owner, &[part, &[tail.into()]].concat()))?;
    if context.form != Form::Gnf {
        builder.add(tail, &[])?;
    }
    Ok(())
}
