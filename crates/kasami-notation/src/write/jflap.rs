//! Writes JFLAP's `.jff` files, where each symbol is one character.

use kasami_grammar::{Grammar, Symbol};

use super::characters::is_plain;
use super::error::Reason;
use super::{mentioned, plain};
use crate::Notation;

pub(super) fn write(grammar: &Grammar) -> Result<String, Reason> {
    let mut grammar = plain::spell_out(grammar, true, |c| match c {
        _ if c.is_uppercase() => Some("a capital letter would be a nonterminal"),
        _ => (!is_plain(c)).then_some("its terminals are visible characters"),
    })?;
    let start = grammar.start();
    // The first production names the start, so there must be one.
    if grammar.rules_of(start).is_empty() {
        grammar.add_rule(start, [start.into()], None);
    }
    let names = names(&grammar)?;

    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
    text += "<structure>\n\t<type>grammar</type>\n";
    for head in mentioned(&grammar) {
        for body in grammar.bodies(head) {
            text += &format!("\t<production>\n\t\t<left>{}</left>\n", names[head.index()]);
            let right = body.iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(id) => &names[id.index()],
                Symbol::Terminal(id) => escape(plain::text_of(grammar.terminal(id))),
            });
            text += &format!("\t\t<right>{}</right>\n", right.collect::<String>());
            text += "\t</production>\n";
        }
    }
    text += "</structure>\n";
    plain::confirm(&text, Notation::Jflap, &grammar, &names).map(|()| text)
}

/// A capital stays. Another name gets its initial if that is free, or else the first free letter.
fn names(grammar: &Grammar) -> Result<Vec<String>, Reason> {
    let mut waiting = mentioned(grammar);
    let mut free: Vec<char> = ('A'..='Z').collect();
    if waiting.len() > free.len() {
        return Err(Reason::TooManyNames(waiting.len()));
    }
    let mut names = vec![String::new(); grammar.nonterminals().len()];
    let suits: [fn(&str, char) -> bool; 3] = [
        |name, letter| name.chars().eq([letter]),
        |name, letter| name.starts_with([letter, letter.to_ascii_lowercase()]),
        |_, _| true,
    ];
    for suits in suits {
        waiting.retain(|&id| {
            let found = free.iter().position(|&letter| suits(grammar.name(id), letter));
            names[id.index()].extend(found.map(|position| free.remove(position)));
            found.is_none()
        });
    }
    Ok(names)
}

fn escape(character: &str) -> &str {
    match character {
        "<" => "&lt;",
        ">" => "&gt;",
        "&" => "&amp;",
        _ => character,
    }
}
