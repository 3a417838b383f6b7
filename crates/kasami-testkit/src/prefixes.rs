//! The prefixes of a language, by plain enumeration.

use std::collections::BTreeSet;

use kasami_grammar::{Grammar, NonterminalId, Symbol, Terminal};

use crate::sentences;

/// Every text of at most `max_length` characters that some sentence, however long, starts with.
pub fn viable_prefixes(grammar: &Grammar, max_length: usize) -> BTreeSet<String> {
    let mut generating = BTreeSet::new();
    let generates = |known: &BTreeSet<NonterminalId>, body: &[Symbol]| {
        body.iter().all(|&symbol| match symbol {
            Symbol::Terminal(id) => !grammar.terminal(id).matches_nothing(),
            Symbol::Nonterminal(id) => known.contains(&id),
        })
    };
    while let Some(rule) = (grammar.rules().iter())
        .find(|rule| !generating.contains(&rule.head()) && generates(&generating, rule.body()))
    {
        generating.insert(rule.head());
    }

    // Each nonterminal gets a twin that derives the prefixes of its words.
    let mut cut = grammar.clone();
    let twins: Vec<_> = grammar.nonterminals().map(|_| cut.add_numbered("Prefix")).collect();
    for rule in grammar.rules().iter().filter(|rule| generates(&generating, rule.body())) {
        let (twin, mut whole) = (twins[rule.head().index()], Vec::new());
        cut.add_rule(twin, [], None);
        for &symbol in rule.body() {
            match symbol {
                Symbol::Nonterminal(id) => {
                    cut.add_rule(
                        twin,
                        whole.iter().copied().chain([twins[id.index()].into()]),
                        None,
                    );
                    whole.push(symbol);
                }
                Symbol::Terminal(id) => {
                    for set in grammar.terminal(id).char_sets() {
                        whole.push(cut.add_terminal(Terminal::Set(set)).into());
                        cut.add_rule(twin, whole.iter().copied(), None);
                    }
                }
            }
        }
    }
    cut.set_start(twins[grammar.start().index()]);
    sentences(&cut, max_length)
}
