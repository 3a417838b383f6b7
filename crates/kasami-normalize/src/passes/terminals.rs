//! Gives terminals nonterminals of their own, one each.

use kasami_grammar::{Grammar, Symbol};

use super::{Context, Rewritten};
use crate::builder::Builder;
use crate::names;

/// Replaces the terminals from `position` on, in bodies of two symbols or more.
pub(super) fn name_from(position: usize, grammar: &Grammar, context: &Context) -> Rewritten {
    let mut builder = Builder::new(grammar, context.budget);
    let mut stand_ins = vec![None; grammar.terminals().len()];
    for rule in grammar.rules() {
        let mut body = rule.body().to_vec();
        let kept = if body.len() < 2 { body.len() } else { position };
        for symbol in &mut body[kept..] {
            if let Symbol::Terminal(terminal) = *symbol {
                let stand_in = *stand_ins[terminal.index()]
                    .get_or_insert_with(|| names::for_terminal(builder.symbols(), terminal));
                builder.add(stand_in, &[*symbol])?;
                *symbol = stand_in.into();
            }
        }
        builder.add(rule.head(), &body)?;
    }
    Ok(builder.finish())
}
