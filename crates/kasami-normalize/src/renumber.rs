//! The numbering of symbols before the first pass and after the last. Passes keep ids as they are.

use kasami_grammar::{Grammar, NonterminalId, Rule, Symbol};

/// The same grammar with the start first, and the other heads in the order of their first rules.
pub(crate) fn in_reading_order(grammar: &Grammar, keeps_weights: bool) -> Grammar {
    let heads = grammar.rules().iter().map(Rule::head);
    let mut copy = copy_in_order(grammar, heads.chain(grammar.nonterminals()), keeps_weights);
    for helper in grammar.nonterminals().filter(|&id| grammar.is_helper(id)) {
        let id = copy.add_nonterminal(grammar.name(helper));
        copy.mark_helper(id);
    }
    copy
}

/// The same grammar without the symbols that no rule mentions.
pub(crate) fn finished(grammar: &Grammar) -> Grammar {
    let heads = grammar.nonterminals().filter(|&id| !grammar.rules_of(id).is_empty());
    let symbols = grammar.rules().iter().flat_map(Rule::body);
    copy_in_order(grammar, heads.chain(symbols.filter_map(|symbol| symbol.nonterminal())), true)
}

/// Numbers the start and then `order`, which may repeat itself, and groups the rules by head.
fn copy_in_order(
    grammar: &Grammar,
    order: impl Iterator<Item = NonterminalId>,
    keeps_weights: bool,
) -> Grammar {
    let mut copy = Grammar::new(grammar.name(grammar.start()));
    let mut new_ids = vec![None; grammar.nonterminals().len()];
    let mut kept = Vec::new();
    for old in std::iter::once(grammar.start()).chain(order) {
        new_ids[old.index()].get_or_insert_with(|| {
            let new = copy.add_nonterminal(grammar.name(old));
            kept.push((old, new));
            new
        });
    }

    let mut new_terminals = vec![None; grammar.terminals().len()];
    let mut new_body: Vec<Symbol> = Vec::new();
    for (old, new) in kept {
        if let Some(span) = grammar.span(old) {
            copy.set_span(new, span);
        }
        for rule in grammar.rules_of(old).iter().map(|&id| grammar.rule(id)) {
            new_body.extend(rule.body().iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(id) => {
                    Symbol::from(new_ids[id.index()].expect("the order has every used symbol"))
                }
                Symbol::Terminal(id) => {
                    *new_terminals[id.index()].get_or_insert_with(|| {
                        copy.add_terminal(grammar.terminal(id).clone()).into()
                    })
                }
            }));
            let id = copy.add_rule(new, new_body.drain(..), None);
            if let Some(weight) = rule.weight().filter(|_| keeps_weights) {
                copy.set_weight(id, weight);
            }
        }
    }
    copy
}
