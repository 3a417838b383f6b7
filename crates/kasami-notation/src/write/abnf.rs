//! Writes ABNF, with the case-sensitive strings of RFC 7405.

use kasami_grammar::{CharSet, Grammar, Terminal};

use super::layout::{Layout, Style, Wrap};
use super::names::{Naming, identifier};
use super::native;
use super::operators::Item;
use crate::read::abnf::is_core_rule;

const STYLE: Style =
    Style { defines: "=", or: "/", empty: "\"\"", wrap: Wrap::OrInFront, repeat, ..native::STYLE };
const NAMING: Naming =
    Naming { joint: '-', is_caseless: true, legal: |name| identifier(name, &['-']) };

const NOTHING: &str = "<nothing>";

pub(super) fn write(grammar: &Grammar) -> String {
    // A name without rules would get a meaning if it were that of a core rule.
    let names =
        NAMING.names(grammar, |id, name| grammar.rules_of(id).is_empty() && is_core_rule(name));
    let layout = Layout::new(grammar, &STYLE, &names, spell);
    let text = layout.rules(|id| (id == grammar.start()).then(|| NOTHING.to_owned()));
    // Names alone, as in `S = a b`, would be detected as a course's grammar over letters.
    match text.contains(['"', '%', '<']) {
        true => text,
        false => format!("{} \"\"\n", text.trim_end()),
    }
}

fn repeat(atom: &str, item: Item) -> String {
    let least = if item.min == 0 { String::new() } else { item.min.to_string() };
    match (item.min, item.max) {
        (0, Some(1)) => {
            let inside = atom.strip_prefix('(').and_then(|group| group.strip_suffix(')'));
            format!("[{}]", inside.unwrap_or(atom))
        }
        (min, Some(max)) if min == max => format!("{min}{atom}"),
        (_, Some(max)) => format!("{least}*{max}{atom}"),
        (_, None) => format!("{least}*{atom}"),
    }
}

fn spell(terminal: &Terminal) -> Vec<String> {
    match terminal {
        Terminal::Literal(text) if !text.chars().all(fits_in_quotes) => vec![codes(text.chars())],
        Terminal::Literal(text) if text.contains(|c: char| c.is_ascii_alphabetic()) => {
            vec![format!("%s\"{text}\"")]
        }
        Terminal::Literal(text) | Terminal::Caseless(text) => {
            let chars: Vec<char> = text.chars().collect();
            let runs =
                chars.chunk_by(|&left, &right| fits_in_quotes(left) == fits_in_quotes(right));
            let spell_run = |run: &[char]| match fits_in_quotes(run[0]) {
                true => format!("\"{}\"", String::from_iter(run)),
                false => codes(run.iter().copied()),
            };
            runs.map(spell_run).collect()
        }
        Terminal::Set(set) => vec![choice(set)],
    }
}

/// A backslash is legal there, but a lenient reader takes `\"` for an escape.
fn fits_in_quotes(c: char) -> bool {
    matches!(c, ' '..='~') && !['"', '\\'].contains(&c)
}

fn codes(chars: impl Iterator<Item = char>) -> String {
    let codes: Vec<_> = chars.map(|c| format!("{:02X}", u32::from(c))).collect();
    format!("%x{}", codes.join("."))
}

fn choice(set: &CharSet) -> String {
    let range = |&(low, high): &(char, char)| match low == high {
        true => codes([low].into_iter()),
        false => format!("%x{:02X}-{:02X}", u32::from(low), u32::from(high)),
    };
    match set.ranges() {
        [] => NOTHING.to_owned(),
        [only] => range(only),
        &[(upper @ 'A'..='Z', upper_end), (lower, lower_end)]
            if (upper, lower) == (upper_end, lower_end) && lower == upper.to_ascii_lowercase() =>
        {
            format!("\"{lower}\"")
        }
        ranges => format!("({})", ranges.iter().map(range).collect::<Vec<_>>().join(" / ")),
    }
}
