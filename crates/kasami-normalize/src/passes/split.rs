//! Cuts bodies into shorter ones.

use std::collections::VecDeque;

use kasami_grammar::{Grammar, NonterminalId, Symbol, analysis};
use rustc_hash::FxHashMap;

use super::{Context, Rewritten};
use crate::Method;
use crate::builder::Builder;

/// A body with this many nullable symbols has 8 variants.
const MOST_NULLABLE: usize = 3;

/// Halves each body until it has few nullable symbols. Halves, unlike a chain of suffixes, keep
/// the later removal of unit rules at n log n rules.
pub(super) fn nullable_bodies(grammar: &Grammar, context: &Context) -> Rewritten {
    let nullable = analysis::nullable(grammar);
    let vanishes = |symbol: Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
    let mut builder = Builder::new(grammar, context.budget);
    let mut parts: FxHashMap<&[Symbol], NonterminalId> = FxHashMap::default();
    let mut pending: VecDeque<_> = grammar.rules().iter().map(|r| (r.head(), r.body())).collect();
    while let Some((head, body)) = pending.pop_front() {
        let positions: Vec<usize> = (0..body.len()).filter(|&at| vanishes(body[at])).collect();
        if positions.len() <= MOST_NULLABLE {
            builder.add(head, body)?;
            continue;
        }
        let halves: [_; 2] = body.split_at(positions[positions.len() / 2]).into();
        let halves = halves.map(|half| {
            Symbol::from(*parts.entry(half).or_insert_with(|| {
                let part = builder.part_of(head);
                pending.push_back((part, half));
                part
            }))
        });
        builder.add(head, &halves)?;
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
    for rule in grammar.rules() {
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
            builder.add(head, &short)?;
            if head != rule.head() {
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
fn sharing_prefixes(grammar: &Grammar, context: &Context) -> Rewritten {
    let mut builder = Builder::new(grammar, context.budget);
    let mut pending: VecDeque<(NonterminalId, Vec<&[Symbol]>)> =
        grammar.nonterminals().map(|head| (head, grammar.bodies(head).collect())).collect();
    while let Some((head, bodies)) = pending.pop_front() {
        let mut place_after = FxHashMap::default();
        for body in bodies {
            if body.len() <= 2 {
                builder.add(head, body)?;
                continue;
            }
            let place = *place_after.entry(body[0]).or_insert_with(|| {
                pending.push_back((builder.part_of(head), Vec::new()));
                pending.len() - 1
            });
            let (rest, rests) = &mut pending[place];
            rests.push(&body[1..]);
            builder.add(head, &[body[0], (*rest).into()])?;
        }
    }
    Ok(builder.finish())
}
