//! Removes useless symbols. Non-generating ones go first, since that can strand others.

use kasami_grammar::Grammar;
use kasami_grammar::analysis::{self, Relation};

use super::{Context, Rewritten, all_rules, rounds_from};
use crate::Finding;
use crate::builder::Builder;

pub(super) fn remove_non_generating(grammar: &Grammar, context: &mut Context) -> Rewritten {
    context.note(|| Finding::Generating(analysis::generating_rounds(grammar)));
    keep(grammar, analysis::generating_rules(grammar), context)
}

pub(super) fn remove_unreachable(grammar: &Grammar, context: &mut Context) -> Rewritten {
    context.note(|| Finding::Reachable(rounds_from(&Relation::uses(grammar), grammar.start())));
    let reachable = analysis::reachable(grammar);
    keep(grammar, grammar.rules().iter().map(|rule| reachable[rule.head().index()]), context)
}

fn keep(grammar: &Grammar, kept: impl IntoIterator<Item = bool>, context: &Context) -> Rewritten {
    let mut builder = Builder::new(grammar, context.budget);
    for ((id, rule), _) in all_rules(grammar).zip(kept).filter(|&(_, kept)| kept) {
        builder.add(rule.head(), rule.body(), id)?;
    }
    Ok(builder.finish())
}
