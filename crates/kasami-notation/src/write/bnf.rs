//! Writes BNF with quoted terminals.

use kasami_grammar::Grammar;

use super::characters::{is_plain, raw_strings};
use super::error::Reason;
use super::layout::{Layout, Style, Wrap};
use super::names::Naming;
use super::{native, plain};

const STYLE: Style = Style {
    defines: "::=",
    empty: "\"\"",
    wrap: Wrap::OrInFront,
    largest_count: 0,
    ..native::STYLE
};
const NAMING: Naming = Naming { joint: '_', is_caseless: false, legal };

pub(super) fn write(grammar: &Grammar) -> Result<String, Reason> {
    let objection = |c| (!is_plain(c) && c != '\t').then_some("its strings have no escapes");
    let grammar = &plain::spell_out(grammar, false, objection)?;
    let names = NAMING.names(grammar, |_, _| false);
    let names: Vec<_> = names.iter().map(|name| format!("<{name}>")).collect();
    let layout = Layout::new(grammar, &STYLE, &names, |text| raw_strings(plain::text_of(text)));
    Ok(layout.rules(|id| (id == grammar.start()).then(|| names[id.index()].clone())))
}

fn legal(name: &str) -> String {
    let is_allowed = |c: char| c.is_alphanumeric() && is_plain(c) || " _-'".contains(c);
    let words = name.replace(|c| !is_allowed(c), "_");
    let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
    if words.starts_with(char::is_alphanumeric) { words } else { format!("rule{words}") }
}
