//! Writes the EBNF of the XML specification.

use kasami_grammar::{CharSet, Grammar, Terminal};
use rustc_hash::FxHashSet;

use super::characters::{class, is_plain, raw_strings};
use super::layout::{Layout, Style, Wrap};
use super::names::{Naming, identifier};
use super::native;
use crate::read::is_name_char;

const STYLE: Style =
    Style { defines: "::=", empty: "''", wrap: Wrap::OrInFront, largest_count: 1, ..native::STYLE };
const NAMING: Naming =
    Naming { joint: '_', is_caseless: false, legal: |name| identifier(name, &['_', '-']) };

pub(super) fn write(grammar: &Grammar) -> String {
    // A rule `root` would make the text look like GBNF, which starts there.
    let names = NAMING.names(grammar, |id, name| name == "root" && id != grammar.start());
    // `[+ab]` beside a rule `ab` would look like Wirth's option.
    let known: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    let has_name =
        |class: String| class.split(|c| !is_name_char(c)).any(|word| known.contains(word));
    let spell_set = |chars: &CharSet, in_codes| set(chars, in_codes || has_name(set(chars, false)));
    let rules = |in_codes: bool| {
        let layout = Layout::new(grammar, &STYLE, &names, |terminal| match terminal {
            Terminal::Literal(text) => strings(text),
            _ => terminal.char_sets().iter().map(|chars| spell_set(chars, in_codes)).collect(),
        });
        layout
            .rules(|id| (id == grammar.start() || in_codes).then(|| set(&CharSet::default(), true)))
    };
    // Without a string or a code, `S ::= [AB] c` would look like the compact notation.
    let mut texts = [false, true].into_iter().map(rules);
    let marked = texts.find(|text| text.contains(['"', '\'', '#']));
    marked.unwrap_or_else(|| format!("{} {}\n", rules(false).trim_end(), STYLE.empty))
}

fn strings(text: &str) -> Vec<String> {
    // Many tools take a backslash for an escape, although the notation has none.
    let needs_code = |c| !is_plain(c) || c == '\\';
    let mut parts = Vec::new();
    for run in text.split_inclusive(needs_code) {
        let plain = run.trim_end_matches(needs_code);
        parts.extend(raw_strings(plain));
        parts.extend(run[plain.len()..].chars().map(code));
    }
    parts
}

fn set(set: &CharSet, in_codes: bool) -> String {
    class(set, |text, c| {
        let before_digits = text.trim_end_matches(|c: char| c.is_ascii_hexdigit());
        let would_extend_a_code = c.is_ascii_hexdigit() && before_digits.ends_with("#x");
        let is_clear = c.is_ascii_graphic() && !"[]^-#\\\"'{}".contains(c) && !would_extend_a_code;
        if is_clear && !in_codes { text.push(c) } else { text.push_str(&code(c)) }
    })
}

fn code(c: char) -> String {
    format!("#x{:X}", u32::from(c))
}
