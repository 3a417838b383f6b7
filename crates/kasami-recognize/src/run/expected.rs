//! Puts the classes that may come next into words.

use crate::Unit;
use crate::next_step::NextStep;
use crate::tables::{Alphabet, Class, Tables};

/// Of a literal with this many characters or more, only the first is named.
const SHORTEST_UNNAMED: usize = 256;
/// A longer run of characters is shown as a range even if it mixes letters and punctuation.
const LONGEST_MIXED_RUN: u32 = 24;

/// Names the sorted `classes`, which some of `steps` take. A class that can only be the start of
/// literals gives way to those literals.
pub(crate) fn describe(classes: &[Class], steps: &[NextStep], tables: &Tables) -> Vec<String> {
    if let Some(lexer) = &tables.lexer {
        return lexer.names(classes);
    }
    let (mut literals, mut others) = (Vec::new(), Vec::new());
    let sole_chars = sole_chars(tables);
    for &step in steps {
        match step.literal.and_then(|terminal| spell(terminal, &sole_chars, tables)) {
            Some(text) => literals.push((tables.rules.class_sets[step.set as usize][0], text)),
            None => others.push(step),
        }
    }
    let mut plain = NextStep::classes(&others, &tables.rules);
    plain.retain(|class| classes.binary_search(class).is_ok());
    let is_named =
        |first: &Class| classes.binary_search(first).is_ok() && plain.binary_search(first).is_err();
    let mut texts: Vec<&str> =
        literals.iter().filter(|(first, _)| is_named(first)).map(|(_, text)| &text[..]).collect();
    let alphabet = &tables.alphabet;
    let words = alphabet.words.iter().chain(&alphabet.caseless_words);
    let words = words.filter(|(_, class)| plain.binary_search(class).is_ok());
    texts.extend(words.map(|(word, _)| word.as_str()));

    let mut items: Vec<(String, String)> =
        texts.into_iter().map(|text| (text.to_owned(), quote(text, alphabet.unit))).collect();
    for (low, high) in runs(&plain, alphabet) {
        let shown = if low == high {
            quote(&low.to_string(), alphabet.unit)
        } else {
            show_ranges(&[(low, high)], alphabet.unit)
        };
        items.push((low.to_string(), shown));
    }
    items.sort_unstable();
    items.dedup();
    items.into_iter().map(|(_, shown)| shown).collect()
}

/// For each class, its character if it has just one. Words are never joined into a literal.
fn sole_chars(Tables { alphabet, rules, .. }: &Tables) -> Vec<Option<char>> {
    let mut chars = vec![None; rules.class_count as usize];
    let mut is_met = vec![alphabet.unit == Unit::Words; chars.len()];
    for &(low, high, class) in &alphabet.chars {
        let is_first = !std::mem::replace(&mut is_met[class as usize], true);
        chars[class as usize] = (is_first && low == high).then_some(low);
    }
    chars
}

/// The text of a terminal, if it matches only one.
fn spell(terminal: u32, sole_chars: &[Option<char>], tables: &Tables) -> Option<String> {
    let steps = &tables.rules.terminals[terminal as usize];
    let char_of = |&set: &u32| match tables.rules.class_sets[set as usize][..] {
        [class] => sole_chars[class as usize],
        _ => None,
    };
    if steps.len() < SHORTEST_UNNAMED { steps.iter().map(char_of).collect() } else { None }
}

/// The characters of `classes`: one by one, but as a range where that is easier to read.
fn runs(classes: &[Class], alphabet: &Alphabet) -> Vec<(char, char)> {
    let wanted = alphabet.chars.iter().filter(|range| classes.binary_search(&range.2).is_ok());
    let mut runs = Vec::new();
    for (low, high) in join(wanted.map(|&(low, high, _)| (low, high)), |_, _| true) {
        if high as u32 - low as u32 >= LONGEST_MIXED_RUN {
            runs.push((low, high));
            continue;
        }
        let both_plain =
            |left: char, right: char| left.is_alphanumeric() && right.is_alphanumeric();
        for (low, high) in join((low..=high).map(|c| (c, c)), both_plain) {
            match high as u32 - low as u32 {
                0..3 => runs.extend((low..=high).map(|c| (c, c))),
                _ => runs.push((low, high)),
            }
        }
    }
    runs
}

/// Joins the neighbouring ranges that `may_join` where they meet.
fn join(
    ranges: impl Iterator<Item = (char, char)>,
    may_join: impl Fn(char, char) -> bool,
) -> Vec<(char, char)> {
    let mut joined: Vec<(char, char)> = Vec::new();
    for (low, high) in ranges {
        match joined.last_mut() {
            Some((_, end)) if (*end..=char::MAX).nth(1) == Some(low) && may_join(*end, low) => {
                *end = high
            }
            _ => joined.push((low, high)),
        }
    }
    joined
}

/// Ranges of characters as messages show them, as in `[0-9_]`.
pub fn show_ranges(ranges: &[(char, char)], unit: Unit) -> String {
    let show = |&(low, high): &(char, char)| {
        let [from, to] = [low, high].map(|c| escape(c, "[]^-", unit));
        if low == high { from } else { format!("{from}-{to}") }
    };
    format!("[{}]", ranges.iter().map(show).collect::<String>())
}

/// A literal as messages show it.
pub fn quote(text: &str, unit: Unit) -> String {
    format!("\"{}\"", text.chars().map(|c| escape(c, "\"", unit)).collect::<String>())
}

fn escape(c: char, special: &str, unit: Unit) -> String {
    match c {
        _ if special.contains(c) => format!("\\{c}"),
        '"' | '\'' => c.to_string(),
        '\0' => "\\u{0}".to_owned(),
        _ if unit == Unit::Bytes && !c.is_ascii() => format!("\\x{:02X}", c as u32),
        _ => c.escape_debug().to_string(),
    }
}
