//! Gives terminals nonterminals of their own, one each.

use kasami_grammar::{Grammar, Symbol};

use super::{Context, Rewritten, all_rules};
use crate::builder::Builder;
use crate::names;

/// Replaces the terminals from `position` on, in bodies of two symbols or more.
pub(super) fn name_from(position: usize, grammar: &Grammar, context: &Context) -> Rewritten {
    let mut builder = Builder::new(grammar, context.budget);
    let mut stand_ins = vec![None; grammar.terminals().len()];
    for (id, rule) in all_rules(grammar) {
        let mut body = rule.body().to_vec();
        let kept = if body.len() < 2 { body.len() } else { position };
        for symbol in &mut body[kept..] {
            let Symbol::Terminal(terminal) = *symbol else { continue };
            let stand_in = match stand_ins[terminal.index()] {
                Some(known) => known,
                None => {
                    let new = match context.tokens.name(grammar.terminal(terminal)) {
                        Some(name) => names::for_token(builder.symbols(), name),
                        None => names::for_terminal(builder.symbols(), terminal),
                    };
                    builder.add_weighted(new, &[*symbol], Some(id), 1.0)?;
                    *stand_ins[terminal.index()].insert(new)
                }
            };
            *symbol = stand_in.into();
        }
        builder.add(rule.head(), &body, id)?;
    }
    Ok(builder.finish())
}
