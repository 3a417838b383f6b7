//! Replaces each leading nonterminal by its bodies.
//!
//! The grammar has no left recursion, and no empty rule but that of an unused start.

use kasami_grammar::{Grammar, Symbol};
use rustc_hash::FxHashSet;

use super::corners::{first_symbols, leading_nonterminal};
use super::{Context, Rewritten, rules_of};
use crate::Finding;
use crate::builder::Builder;

pub(super) fn leading_nonterminals(grammar: &Grammar, context: &mut Context) -> Rewritten {
    let leading = first_symbols(grammar);
    let order = leading.components().concat();
    context.note(|| {
        Finding::Order(
            order.iter().copied().filter(|&id| !leading.successors(id).is_empty()).collect(),
        )
    });
    let mut builder = Builder::new(grammar, context.budget);
    for head in order {
        for (id, rule) in rules_of(grammar, head) {
            match leading_nonterminal(rule.body()) {
                Some(first) => builder.add_expanded(head, first, &rule.body()[1..], Some(id))?,
                None => builder.add(head, rule.body(), id)?,
            }
        }
        if !leading.successors(head).is_empty() {
            context.note(|| {
                let mut seen = FxHashSet::default();
                let firsts = grammar.bodies(head).filter_map(leading_nonterminal);
                let replaced = firsts.filter(|&first| seen.insert(first)).collect();
                let bodies = builder.grammar().bodies(head).map(<[Symbol]>::to_vec).collect();
                Finding::Substituted { head, replaced, bodies }
            });
        }
    }
    Ok(builder.finish())
}
