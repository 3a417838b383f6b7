//! Writes the notation of courses, which has no quotes.

use kasami_grammar::{Grammar, NonterminalId, Symbol, Terminal};

use super::characters::is_plain;
use super::error::Reason;
use super::layout::{Layout, Style};
use super::names::{Naming, identifier};
use super::{mentioned, native, plain, symbols};

const NAMING: Naming = Naming { joint: '_', is_caseless: false, legal };

pub(super) fn write(grammar: &Grammar) -> Result<String, Reason> {
    let whole = plain::spell_out(grammar, false, objection)?;
    let attempt = |grammar: &Grammar, then| {
        let style = Style { then, largest_count: 0, ..native::STYLE };
        let names = names(grammar);
        let layout = Layout::new(grammar, &style, &names, |terminal| vec![spell(terminal)]);
        let needs_rule = |id: NonterminalId| id == grammar.start() || names[id.index()].len() > 1;
        let text = layout.weighted_rules(|id| needs_rule(id).then(|| "∅".to_owned()));
        plain::confirm(&text, crate::Notation::Compact, grammar, &names).map(|()| text)
    };
    // Letters in a row may spell `eps`, and a terminal such as `->` is safe only in parts.
    attempt(&whole, separator(&whole, &names(&whole)))
        .or_else(|_| attempt(&plain::spell_out(grammar, true, objection)?, " "))
}

/// Every name begins with a capital and no terminal has one, so they cannot be confused.
pub(super) fn names(grammar: &Grammar) -> Vec<String> {
    NAMING.names(grammar, |_, _| false)
}

/// Symbols need no space between them if each is one character.
fn separator(grammar: &Grammar, names: &[String]) -> &'static str {
    let is_short = |text: &str| text.chars().count() == 1;
    let mut terminals = symbols(grammar).filter_map(Symbol::terminal);
    let is_tight = mentioned(grammar).iter().all(|id| is_short(&names[id.index()]))
        && terminals.all(|id| is_short(plain::text_of(grammar.terminal(id))));
    if is_tight { "" } else { " " }
}

pub(super) fn spell(terminal: &Terminal) -> String {
    plain::text_of(terminal).replace('|', r"\|")
}

pub(super) fn objection(c: char) -> Option<&'static str> {
    match c {
        _ if c.is_uppercase() => Some("a capital letter would be a nonterminal"),
        _ if c.is_whitespace() || !is_plain(c) => Some("it has no quotes or escapes"),
        _ => None,
    }
}

fn legal(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    let mut legal = identifier(stem, &['_']);
    legal[..1].make_ascii_uppercase();
    legal + &name[stem.len()..]
}
