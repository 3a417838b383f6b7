//! Languages by plain enumeration.

use std::collections::BTreeSet;

use kasami_grammar::{Grammar, Symbol, Terminal};

/// Words grouped by their number of characters.
type ByLength = Vec<BTreeSet<String>>;

/// Every sentence of at most `max_length` characters. Character sets must be small.
pub fn sentences(grammar: &Grammar, max_length: usize) -> BTreeSet<String> {
    let terminals: Vec<ByLength> =
        grammar.terminals().iter().map(|terminal| matches(terminal, max_length)).collect();
    let mut derived = vec![vec![BTreeSet::new(); max_length + 1]; grammar.nonterminals().len()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for rule in grammar.rules() {
            let words =
                rule.body().iter().fold(empty_word(max_length), |words, &symbol| match symbol {
                    Symbol::Terminal(id) => concatenate(&words, &terminals[id.index()]),
                    Symbol::Nonterminal(id) => concatenate(&words, &derived[id.index()]),
                });
            for (known, words) in derived[rule.head().index()].iter_mut().zip(words) {
                words.into_iter().for_each(|word| grew |= known.insert(word));
            }
        }
    }
    derived.swap_remove(grammar.start().index()).into_iter().flatten().collect()
}

/// Every word over `letters` of at most `max_length` characters, shortest first.
pub fn all_words(letters: &str, max_length: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| letters.chars().map(move |letter| format!("{word}{letter}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer)
        .take(max_length + 1)
        .flatten()
        .collect()
}

fn empty_word(max_length: usize) -> ByLength {
    let mut words = vec![BTreeSet::new(); max_length + 1];
    words[0].insert(String::new());
    words
}

fn matches(terminal: &Terminal, max_length: usize) -> ByLength {
    terminal.char_sets().iter().fold(empty_word(max_length), |words, set| {
        concatenate(&words, &vec![BTreeSet::new(), set.chars().map(String::from).collect()])
    })
}

fn concatenate(left: &ByLength, right: &ByLength) -> ByLength {
    let mut words = vec![BTreeSet::new(); left.len()];
    for (length, starts) in left.iter().enumerate() {
        for (joined, ends) in words[length..].iter_mut().zip(right) {
            joined.extend(
                starts.iter().flat_map(|start| ends.iter().map(move |end| format!("{start}{end}"))),
            );
        }
    }
    words
}
