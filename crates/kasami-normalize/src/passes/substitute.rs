//! Replaces each leading nonterminal by its bodies.
//!
//! The grammar has no left recursion, and no empty rule but that of an unused start.

use kasami_grammar::Grammar;

use super::corners::{first_symbols, leading_nonterminal};
use super::{Context, Rewritten};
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
        for body in grammar.bodies(head) {
            match leading_nonterminal(body) {
                Some(first) => builder.add_expanded(head, first, &body[1..])?,
                None => builder.add(head, body)?,
            }
        }
    }
    Ok(builder.finish())
}
