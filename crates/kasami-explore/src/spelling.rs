//! What a terminal can match when the input is text, words or bytes.

use std::borrow::Cow;

use kasami_compile::word_for;
use kasami_grammar::{CharSet, Grammar, Symbol, Terminal};
use kasami_recognize::Unit;

/// Some input that `terminal` matches, as readable as can be had.
pub(crate) fn example(terminal: &Terminal, unit: Unit) -> Option<String> {
    let is_possible = |c: char| match unit {
        Unit::Words => !Unit::separates_words(c),
        Unit::Bytes => u8::try_from(c).is_ok(),
        _ => true,
    };
    match terminal {
        Terminal::Literal(text) if unit == Unit::Words => Some(word_for(text).into_owned()),
        Terminal::Literal(text) | Terminal::Caseless(text) => {
            text.chars().all(is_possible).then(|| text.to_string())
        }
        Terminal::Set(set) => {
            let readable = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain(' '..='~');
            // The characters are in order, and few are white space: a possible one comes early.
            let mut choices = readable.filter(|&c| set.contains(c)).chain(set.chars().take(64));
            choices.find(|&c| is_possible(c)).map(String::from)
        }
    }
}

/// The grammar with an empty set for each terminal that no input of this unit matches, such as a
/// space among words. Nonterminals keep their ids.
pub(crate) fn restricted(grammar: &Grammar, unit: Unit) -> Cow<'_, Grammar> {
    let is_lost =
        |terminal: &Terminal| !terminal.matches_nothing() && example(terminal, unit).is_none();
    let lost: Vec<bool> = grammar.terminals().iter().map(is_lost).collect();
    if !lost.contains(&true) {
        return Cow::Borrowed(grammar);
    }
    let mut restricted = grammar.without_rules();
    let nothing = restricted.add_terminal(Terminal::Set(CharSet::default()));
    for rule in grammar.rules() {
        let body = rule.body().iter().map(|&symbol| match symbol {
            Symbol::Terminal(id) if lost[id.index()] => nothing.into(),
            _ => symbol,
        });
        restricted.add_rule(rule.head(), body, rule.span());
    }
    Cow::Owned(restricted)
}
