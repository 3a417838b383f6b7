//! Tests of listing, sampling, comparing and the search for ambiguity.

mod ambiguity;
mod by_text;
mod compare;
mod limits;
mod oracle;
mod properties;
mod sample;
mod timing;
mod tokens;
mod weighted;

use kasami_explore::{Explorer, Sentence};
use kasami_grammar::{Grammar, Terminal};

fn up_to(length: usize) -> Explorer {
    Explorer::new().max_length(length)
}

fn listed(explorer: &Explorer, grammar: &Grammar) -> Vec<String> {
    explorer.sentences(grammar).unwrap().map(|sentence| text(&sentence.unwrap())).collect()
}

fn text(sentence: &Sentence) -> String {
    sentence.text().into_owned()
}

/// A start with one rule for each terminal.
fn choice_of(terminals: impl IntoIterator<Item = Terminal>) -> Grammar {
    let mut grammar = Grammar::new("S");
    for terminal in terminals {
        let terminal = grammar.add_terminal(terminal);
        grammar.add_rule(grammar.start(), [terminal.into()], None);
    }
    grammar
}

/// The rules of `A0`, whose only word is `2^levels` times `a`.
fn doubling(levels: usize) -> String {
    kasami_testkit::chain(levels, "@ @", "a")
}
