//! The left-corner construction of Rosenkrantz.
//!
//! `A/X` derives what is left of `A` once a leading `X` has been read. For each left corner `B`
//! of `A`, a rule `B -> X y` gives `A/X -> y A/B` if `X` is in scope, and else `A -> X y A/B`.
//! `A/A` may be empty. So `A` costs no more than the rules of its left corners.
//!
//! No nonterminal derives itself alone, and no left-recursive one has a nullable first symbol.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, Symbol};
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::corners::Scope;
use super::{Context, Rewritten, rules_of};
use crate::Finding;
use crate::builder::Builder;

pub(super) fn transform(grammar: &Grammar, context: &mut Context) -> Rewritten {
    let scope = Scope::new(grammar, context.form);
    let corners =
        Relation::from_rules(grammar, |rule| match scope.corner(rule.head(), rule.body()) {
            Some(_) => &rule.body()[..1],
            None => &[],
        });
    let mut builder = Builder::new(grammar, context.budget);
    for (whole, corners) in wholes(grammar, &scope, &corners, context)? {
        let rules = || corners.iter().flat_map(|&id| rules_of(grammar, id));
        let mut rest_after = FxHashMap::default();
        for corner in rules().filter_map(|(_, rule)| scope.corner(rule.head(), rule.body())) {
            rest_after.entry(corner).or_insert_with(|| {
                let rest = builder.part_of(whole);
                context.note(|| Finding::Remainder { rest, whole, corner });
                rest
            });
        }
        for (id, rule) in rules() {
            let (head, read) = match scope.corner(rule.head(), rule.body()) {
                Some(corner) => (rest_after[&corner], &rule.body()[1..]),
                None => (whole, rule.body()),
            };
            // Without left recursion there is no `A/A`: it would only be empty.
            let rest = rest_after.get(&rule.head()).map(|&rest| Symbol::from(rest));
            builder.add(head, &[read, rest.as_slice()].concat(), id)?;
        }
        if let Some(&rest) = rest_after.get(&whole) {
            builder.add_weighted(rest, &[], None, 1.0)?;
        }
    }
    Ok(builder.finish())
}

/// The nonterminals that the result still uses, each with itself and its left corners.
fn wholes(
    grammar: &Grammar,
    scope: &Scope,
    corners: &Relation,
    context: &Context,
) -> Result<Vec<(NonterminalId, Vec<NonterminalId>)>, LimitError> {
    let mut used = vec![false; grammar.nonterminals().len()];
    used[grammar.start().index()] = true;
    for head in Relation::uses(grammar).closure_of(grammar.start()) {
        for body in grammar.bodies(head) {
            let read = &body[usize::from(scope.corner(head, body).is_some())..];
            read.iter().filter_map(|s| s.nonterminal()).for_each(|id| used[id.index()] = true);
        }
    }
    let mut meter = Meter::within(context.budget);
    let with_corners = |whole| {
        let corners = corners.closure_of(whole);
        let bodies = corners.iter().flat_map(|&id| grammar.bodies(id));
        meter.promise(bodies.map(|body| 1 + body.len()).sum())?;
        Ok((whole, corners))
    };
    grammar.nonterminals().filter(|id| used[id.index()]).map(with_corners).collect()
}
