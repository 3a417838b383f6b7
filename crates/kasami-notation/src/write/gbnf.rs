//! Writes the notation of llama.cpp.

use kasami_grammar::{CharSet, Grammar, Terminal};

use super::characters::{class, escaped_string, push_escaped};
use super::layout::{Layout, Style, Wrap};
use super::names::{Naming, identifier};
use super::native;

const STYLE: Style = Style {
    defines: "::=",
    empty: "\"\"",
    // A line break ends a rule, except after `|`.
    wrap: Wrap::OrBehind,
    // llama.cpp refuses a repetition whose count, times the rules that it repeats, reaches 2,000.
    largest_count: 1_000,
    most_copies: 1_999,
    ..native::STYLE
};
const NAMING: Naming =
    Naming { joint: '-', is_caseless: false, legal: |name| identifier(name, &['-']) };
const ROOT: &str = "root";

pub(super) fn write(grammar: &Grammar) -> String {
    let names = NAMING.names(grammar, |id, name| name == ROOT && id != grammar.start());
    // llama.cpp refuses a name that is not defined.
    let nothing = |_| Some(set(&CharSet::default()));
    let rules = Layout::new(grammar, &STYLE, &names, spell).rules(nothing);
    match names[grammar.start().index()].as_str() {
        ROOT => rules,
        start => format!("{ROOT} ::= {start}\n{rules}"),
    }
}

fn spell(terminal: &Terminal) -> Vec<String> {
    match terminal {
        // `#x` would make the text look like W3C EBNF.
        Terminal::Literal(text) => {
            vec![escaped_string(text, '"', fixed_width).replace("#x", r"\x23x")]
        }
        _ => terminal.char_sets().iter().map(set).collect(),
    }
}

fn set(set: &CharSet) -> String {
    class(set, |text, c| match c {
        '^' | '-' | '#' => text.push_str(&format!(r"\x{:02X}", u32::from(c))),
        '[' | ']' => text.extend(['\\', c]),
        _ => push_escaped(text, c, fixed_width),
    })
}

fn fixed_width(code: u32) -> String {
    if code <= 0xffff { format!(r"\u{code:04X}") } else { format!(r"\U{code:08X}") }
}
