//! Puts the classes that may come next into words.

use kasami_limits::LimitError;

use crate::Unit;
use crate::tables::{Alphabet, Class, Tables};

/// Bounds the look-ahead spent on one message.
const MOST_PEEKS: usize = 256;
/// A longer run of characters is shown as a range even if it mixes letters and punctuation.
const LONGEST_MIXED_RUN: u32 = 24;

/// The classes that may follow a path from here and whether the input may end there, if known.
type Ahead = Result<Option<(Vec<Class>, bool)>, LimitError>;

/// Names the sorted `classes`. Where one can only be the start of some literals, it names those,
/// as far as `peek` can tell.
pub(super) fn describe(
    classes: &[Class],
    tables: &Tables,
    mut peek: impl FnMut(&[Class]) -> Ahead,
) -> Result<Vec<String>, LimitError> {
    let mut peeks = 0..MOST_PEEKS;
    let mut peek = |path: &[Class]| peeks.next().map_or(Ok(None), |_| peek(path));
    let literals = literals_starting_in(classes, tables);
    let (mut plain, mut texts) = (Vec::new(), Vec::new());
    for &class in classes {
        match forced_literals(class, &literals, &mut peek)? {
            Some(forced) => texts.extend(forced),
            None => plain.push(class),
        }
    }
    let alphabet = &tables.alphabet;
    let words = alphabet.words.iter().chain(&alphabet.caseless_words);
    let words = words.filter(|(_, class)| plain.binary_search(class).is_ok());
    texts.extend(words.map(|(word, _)| word.as_str()));

    let mut items: Vec<(String, String)> =
        texts.into_iter().map(|text| (text.to_owned(), quote(text, alphabet.unit))).collect();
    for (low, high) in runs(&plain, alphabet) {
        let [from, to] = [low, high].map(|c| escape(c, "[]^-", alphabet.unit));
        let shown = if low == high {
            quote(&low.to_string(), alphabet.unit)
        } else {
            format!("[{from}-{to}]")
        };
        items.push((low.to_string(), shown));
    }
    items.sort_unstable();
    items.dedup();
    Ok(items.into_iter().map(|(_, shown)| shown).collect())
}

/// A terminal of several characters, each with a class to itself.
struct Literal {
    classes: Vec<Class>,
    text: String,
}

fn literals_starting_in(classes: &[Class], tables: &Tables) -> Vec<Literal> {
    let Tables { alphabet, rules, .. } = tables;
    let only_class = |&step: &u32| match rules.class_sets[step as usize][..] {
        [class] => Some(class),
        _ => None,
    };
    let only_char = |&class: &Class| {
        let mut ranges = alphabet.chars.iter().filter(|range| range.2 == class);
        ranges
            .next()
            .filter(|range| range.0 == range.1 && ranges.next().is_none())
            .map(|range| range.0)
    };
    let is_candidate = |steps: &&Vec<u32>| {
        (2..MOST_PEEKS).contains(&steps.len())
            && only_class(&steps[0]).is_some_and(|first| classes.binary_search(&first).is_ok())
    };
    let literal = |steps: &Vec<u32>| {
        let classes: Vec<Class> = steps.iter().map(only_class).collect::<Option<_>>()?;
        Some(Literal { text: classes.iter().map(only_char).collect::<Option<_>>()?, classes })
    };
    rules.terminals.iter().filter(is_candidate).take(MOST_PEEKS).filter_map(literal).collect()
}

/// The literals, one of which every way on through `first` starts with, if there are such.
fn forced_literals<'a>(
    first: Class,
    literals: &'a [Literal],
    peek: &mut impl FnMut(&[Class]) -> Ahead,
) -> Result<Option<Vec<&'a str>>, LimitError> {
    let (mut forced, mut paths) = (Vec::new(), vec![vec![first]]);
    while let Some(path) = paths.pop() {
        let begun = literals.iter().filter(|literal| literal.classes.starts_with(&path));
        let Some(shortest) = begun.min_by_key(|literal| literal.classes.len()) else {
            return Ok(None);
        };
        if shortest.classes.len() == path.len() {
            forced.push(shortest.text.as_str());
        } else {
            let Some((next, false)) = peek(&path)? else { return Ok(None) };
            paths.extend(next.into_iter().map(|class| [&path[..], &[class]].concat()));
        }
    }
    Ok(Some(forced))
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

fn quote(text: &str, unit: Unit) -> String {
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
