//! The end of the input as a symbol, in a grammar without a lexicon to hold it.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, Lexicon, NonterminalId};

use crate::lower::Lowered;

/// Rewrites the rules so that the end derives the empty word, and nothing can follow it.
pub(crate) fn erase_end(lowered: &mut Lowered) {
    let Some(end) = lowered.end.filter(|_| lowered.grammar.lexicon().is_none()) else { return };
    let grammar = &mut lowered.grammar;
    // A subtraction's first rule is not one that could be cloned.
    if is_always_last(grammar, end) || !lowered.subtractions.is_empty() {
        grammar.mark_helper(end);
        grammar.add_rule(end, [], grammar.span(end));
        return;
    }
    let mut lexicon = Lexicon::new();
    lexicon.end_of_input = Some(end);
    grammar.set_lexicon(Some(lexicon));
    let view = grammar.over_tokens(&lowered.starts).expect("it has a lexicon");
    (lowered.grammar, lowered.starts) = (view.grammar, view.starts);
}

/// Whether the end, and each rule that holds it, only ever stands last in a body.
fn is_always_last(grammar: &Grammar, end: NonterminalId) -> bool {
    let uses = Relation::uses(grammar);
    let mut holds_end = vec![false; grammar.nonterminals().len()];
    holds_end[end.index()] = true;
    super::spread_to_users(&uses, &mut holds_end);
    let mut inner = grammar.rules().iter().flat_map(|rule| rule.body().iter().rev().skip(1));
    !inner.any(|symbol| symbol.nonterminal().is_some_and(|id| holds_end[id.index()]))
}
