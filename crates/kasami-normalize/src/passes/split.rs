//! Cuts bodies into shorter ones.

use std::collections::VecDeque;

use kasami_grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol, analysis};
use rustc_hash::FxHashMap;

use super::{Context, Rewritten, all_rules, rules_of};
use crate::Method;
use crate::builder::Builder;
use crate::weights::weight_of;

/// A body with this many nullable symbols has 8 variants.
const MOST_NULLABLE: usize = 3;

/// Halves each body until it has few nullable symbols. Halves, unlike a chain of suffixes, keep
/// the later removal of unit rules at n log n rules.
pub(super) fn nullable_bodies<'g>(grammar: &'g Grammar, context: &Context) -> Rewritten {
    let nullable = analysis::nullable(grammar);
    let vanishes = |symbol: Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
    let mut builder = Builder::new(grammar, context.budget);
    let mut parts: FxHashMap<&[Symbol], NonterminalId> = FxHashMap::default();
    let whole = |(id, rule): (_, &'g Rule)| (rule.head(), rule.body(), id, weight_of(grammar, id));
    let mut pending: VecDeque<_> = all_rules(grammar).map(whole).collect();
    while let Some((head, body, source, weight)) = pending.pop_front() {
        let positions: Vec<usize> = (0..body.len()).filter(|&at| vanishes(body[at])).collect();
        if positions.len() <= MOST_NULLABLE {
            builder.add_weighted(head, body, Some(source), weight)?;
            continue;
        }
        let halves: [_; 2] = body.split_at(positions[positions.len() / 2]).into();
        let halves = halves.map(|half| {
            Symbol::from(*parts.entry(half).or_insert_with(|| {
                let part = builder.part_of(head);
                pending.push_back((part, half, source, 1.0));
                part
            }))
        });
        builder.add_weighted(head, &halves, Some(source), weight)?;
    }
    Ok(builder.finish())
}

pub(super) fn long_bodies(grammar: &Grammar, context: &Context) -> Rewritten {
    match context.method {
        Method::Textbook => sharing_suffixes(grammar, context),
        Method::Compact => sharing_prefixes(grammar, context),
    }
}

/// `A -> X Y Z` becomes `A -> X A_1` and `A_1 -> Y Z`, with one nonterminal for each suffix.
fn sharing_suffixes(grammar: &Grammar, context: &Context) -> Rewritten {
    let mut builder = Builder::new(grammar, context.budget);
    let mut suffixes: FxHashMap<[Symbol; 2], NonterminalId> = FxHashMap::default();
    for (id, rule) in all_rules(grammar) {
        let mut body = rule.body().to_vec();
        while let [_, .., left, right] = body[..]
            && let Some(&suffix) = suffixes.get(&[left, right])
        {
            body.splice(body.len() - 2.., [suffix.into()]);
        }
        let mut head = rule.head();
        let mut rest = &body[..];
        loop {
            let next = (rest.len() > 2).then(|| builder.part_of(head));
            let short = next.map_or_else(|| rest.to_vec(), |next| vec![rest[0], next.into()]);
            if head == rule.head() {
                builder.add(head, &short, id)?;
            } else {
                builder.add_weighted(head, &short, Some(id), 1.0)?;
                suffixes.insert([short[0], short[1]], head);
            }
            let Some(next) = next else { break };
            (head, rest) = (next, &rest[1..]);
        }
    }
    Ok(builder.finish())
}

/// The long bodies of a head that begin alike share one rule. Few rules for each head means few
/// copies when unit rules go. Equal suffixes are shared when equal nonterminals are merged.
///
/// The shared rule gets the weight of all those bodies, and each rest its share of that.
fn sharing_prefixes<'g>(grammar: &'g Grammar, context: &Context) -> Rewritten {
    type Rests<'g> = Vec<(&'g [Symbol], RuleId, f64)>;
    let mut builder = Builder::new(grammar, context.budget);
    let whole = |(id, rule): (_, &'g Rule)| (rule.body(), id, weight_of(grammar, id));
    let of_head = |head| (head, rules_of(grammar, head).map(whole).collect());
    let mut pending: VecDeque<(NonterminalId, Rests)> =
        grammar.nonterminals().map(of_head).collect();
    while let Some((head, bodies)) = pending.pop_front() {
        let (mut place_after, first_new) = (FxHashMap::default(), pending.len());
        for (body, source, weight) in bodies {
            if body.len() <= 2 {
                builder.add_weighted(head, body, Some(source), weight)?;
                continue;
            }
            let place = *place_after.entry(body[0]).or_insert_with(|| {
                pending.push_back((builder.part_of(head), Vec::new()));
                pending.len() - 1
            });
            let (rest, rests) = &mut pending[place];
            rests.push((&body[1..], source, weight));
            builder.add_weighted(head, &[body[0], (*rest).into()], Some(source), weight)?;
        }
        for (_, rests) in pending.range_mut(first_new..) {
            let (total, count) = (rests.iter().map(|rest| rest.2).sum::<f64>(), rests.len() as f64);
            for (_, _, weight) in rests {
                *weight = if total > 0.0 { *weight / total } else { 1.0 / count };
            }
        }
    }
    Ok(builder.finish())
}
