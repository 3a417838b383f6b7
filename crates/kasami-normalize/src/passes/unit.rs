//! Removes unit rules: a head takes the other rules of all that it derives by unit rules alone.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId};
use kasami_limits::{LimitError, Meter};

use super::{Context, Rewritten, rounds_from, rules_of};
use crate::builder::Builder;
use crate::form::is_unit;
use crate::weights::{UnitChains, times, weight_of};
use crate::{Finding, Form, Method};

pub(super) fn remove(grammar: &Grammar, context: &mut Context) -> Rewritten {
    let units = Relation::units(grammar);
    let heads = match (context.method, context.form) {
        (Method::Textbook, _) | (_, Form::NoUnit) => all_heads(grammar),
        _ => heads_still_used(grammar),
    };
    if context.findings.is_some() {
        let pairs = unit_pairs(&units, &heads, context)?;
        context.note(|| Finding::UnitPairs(pairs));
    }
    match context.method {
        Method::Compact if !grammar.is_weighted() => bottom_up(grammar, &units, &heads, context),
        _ => pair_by_pair(grammar, &units, &heads, context),
    }
}

fn all_heads(grammar: &Grammar) -> Vec<NonterminalId> {
    grammar.nonterminals().filter(|&id| !grammar.rules_of(id).is_empty()).collect()
}

/// The heads that the start still reaches afterwards. Writing out the others is wasted where
/// unreachable symbols go next, and quadratic in a chain of unit rules.
fn heads_still_used(grammar: &Grammar) -> Vec<NonterminalId> {
    let reachable = Relation::uses(grammar).closure_of(grammar.start());
    let bodies = reachable.iter().flat_map(|&id| grammar.bodies(id)).filter(|body| !is_unit(body));
    let mut used = vec![false; grammar.nonterminals().len()];
    for id in bodies.flatten().filter_map(|symbol| symbol.nonterminal()).chain([grammar.start()]) {
        used[id.index()] = true;
    }
    all_heads(grammar).into_iter().filter(|id| used[id.index()]).collect()
}

fn unit_pairs(
    units: &Relation,
    heads: &[NonterminalId],
    context: &Context,
) -> Result<Vec<Vec<(NonterminalId, NonterminalId)>>, LimitError> {
    let mut meter = Meter::within(context.budget);
    let mut pairs: Vec<Vec<_>> = Vec::new();
    for &head in heads {
        let rounds = rounds_from(units, head);
        pairs.resize_with(pairs.len().max(rounds.len()), Vec::new);
        for (pairs, round) in pairs.iter_mut().zip(rounds) {
            meter.promise(2 * round.len())?;
            pairs.extend(round.into_iter().map(|derived| (head, derived)));
        }
    }
    Ok(pairs)
}

fn pair_by_pair(
    grammar: &Grammar,
    units: &Relation,
    heads: &[NonterminalId],
    context: &Context,
) -> Rewritten {
    let mut builder = Builder::new(grammar, context.budget);
    let mut pairs = Meter::within(context.budget);
    let chains = grammar.is_weighted().then(|| UnitChains::new(grammar, units, &mut pairs));
    let chains = chains.transpose()?;
    for &head in heads {
        let derived = units.closure_of(head);
        pairs.promise(2 * derived.len())?;
        let factors = match &chains {
            Some(chains) => chains.weights(head, &derived, &mut pairs)?,
            None => vec![1.0; derived.len()],
        };
        for (&owner, factor) in derived.iter().zip(factors) {
            for (id, rule) in rules_of(grammar, owner).filter(|(_, rule)| !is_unit(rule.body())) {
                let weight = times(factor, weight_of(grammar, id));
                builder.add_weighted(head, rule.body(), Some(id), weight)?;
            }
        }
    }
    Ok(builder.finish())
}

/// Finishes a head before those that derive it, which then copy its rules and look no further.
fn bottom_up(
    grammar: &Grammar,
    units: &Relation,
    heads: &[NonterminalId],
    context: &Context,
) -> Rewritten {
    let mut builder = Builder::new(grammar, context.budget);
    let mut meter = Meter::within(context.budget);
    let mut finished = vec![false; grammar.nonterminals().len()];
    let mut last_seen_by = vec![None; finished.len()];
    let order = units.components().into_iter().flatten();
    for head in order.filter(|id| heads.binary_search(id).is_ok()) {
        let mut pending = vec![head];
        while let Some(id) = pending.pop() {
            meter.spend(1)?;
            if last_seen_by[id.index()].replace(head) == Some(head) {
                continue;
            }
            if finished[id.index()] {
                builder.add_expanded(head, id, &[], None)?;
                continue;
            }
            for (source, rule) in rules_of(grammar, id).filter(|(_, rule)| !is_unit(rule.body())) {
                builder.add(head, rule.body(), source)?;
            }
            pending.extend(units.successors(id).iter().rev());
        }
        finished[head.index()] = true;
    }
    Ok(builder.finish())
}
