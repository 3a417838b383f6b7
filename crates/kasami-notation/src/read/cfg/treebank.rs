//! A grammar as NLTK prints one that it took from a treebank.
//!
//! Its names, such as `,`, `PRP$` and `-NONE-`, hold any sign, so only white space ends a symbol.

use std::ops::Range;

use kasami_grammar::Terminal;
use rustc_hash::FxHashSet;

use crate::Diagnostic;
use crate::read::scan::{self, Escapes};
use crate::read::{File, weight};
use crate::report::Halt;
use crate::syntax::{Annotation, ExprId};

/// The words of a line, with their places.
type Words<'t> = Vec<(&'t str, Range<usize>)>;

/// Whether the text has NLTK's title, or uses a head that the native notation cannot spell so.
pub(crate) fn is_treebank(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    if lines.next().and_then(start_in_title).is_some() {
        return true;
    }
    let is_odd = |name: &str| {
        let is_quoted = name.len() > 2 && name.starts_with('`');
        !is_quoted
            && (name.starts_with(['-', '\'']) || name.contains(|c| ",.:;$#`=|+!?".contains(c)))
    };
    let heads = text.lines().filter_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|_| words.next() == Some("->"))
    });
    let heads: FxHashSet<&str> = heads.collect();
    if !heads.iter().any(|head| is_odd(head)) {
        return false;
    }
    let (mut uses_odd_head, mut has_strings) = (false, false);
    for words in lines_of(text).filter(|words| !is_ignored(words) && words[0].0 != "%start") {
        let Some(body) = body_of(&words) else { return false };
        for &(word, _) in body {
            uses_odd_head |= is_odd(word) && heads.contains(word);
            has_strings |= is_string(word);
            if !is_string(word) && !is_weight(word) && word.contains(['"', '(', '[']) {
                return false;
            }
        }
    }
    uses_odd_head && has_strings
}

pub(super) fn parse(mut file: File) -> Result<(), Halt> {
    let text = file.text;
    for words in lines_of(text).filter(|words| !is_ignored(words)) {
        let line = words[0].1.start..words[words.len() - 1].1.end;
        if let Some(body) = body_of(&words) {
            let (head, span) = (words[0].0, file.span(words[0].1.clone()));
            let mut alternatives = Vec::new();
            for alternative in body.split(|(word, _)| *word == "|") {
                alternatives.push(read_alternative(alternative, line.clone(), &mut file)?);
            }
            file.syntax.define(head, span, &alternatives);
        } else if let [("%start", _), (name, range)] = &words[..] {
            file.declare_start(name, range.clone());
        } else if let Some(name) = start_in_title(&text[line.clone()]) {
            file.declare_start(name, line);
        } else {
            file.report.error(super::STYLE.not_a_rule(file.span(line)))?;
        }
    }
    Ok(())
}

fn read_alternative(
    mut words: &[(&str, Range<usize>)],
    line: Range<usize>,
    file: &mut File,
) -> Result<ExprId, Halt> {
    let whole = words.first().zip(words.last()).map_or(line, |(a, b)| a.1.start..b.1.end);
    let weight = words.last().filter(|(word, _)| is_weight(word));
    words = &words[..words.len() - usize::from(weight.is_some())];
    let mut items = Vec::new();
    for (word, range) in words {
        let span = file.span(range.clone());
        file.poll(span)?;
        match is_string(word).then(|| unescaped(&word[1..word.len() - 1])) {
            Some(Ok(text)) => items.push(file.syntax.terminal(Terminal::literal(&text), span)),
            Some(Err(error)) => file.report.error(error.at(span, ""))?,
            None => items.push(file.syntax.reference(word, span)),
        }
    }
    let plain = file.syntax.sequence(&items, file.span(whole));
    match weight.map(|(word, range)| (weight::parse(word), file.span(range.clone()))) {
        Some((Ok(weight), _)) => Ok(file.syntax.annotate(plain, Annotation::Weight(weight))),
        Some((Err(error), span)) => file.report.error(error.at(span, "")).map(|()| plain),
        None => Ok(plain),
    }
}

/// The `S` of `Grammar with 3 productions (start state = S)`.
fn start_in_title(line: &str) -> Option<&str> {
    let after =
        line.strip_prefix("Grammar with ")?.trim_start_matches(|c: char| c.is_ascii_digit());
    after.strip_prefix(" productions (start state = ")?.strip_suffix(')')
}

/// A comment. `#` is also the name of the pound sign.
fn is_ignored(words: &Words) -> bool {
    words.is_empty() || words[0].0.starts_with('#') && body_of(words).is_none()
}

fn body_of<'w, 't>(words: &'w Words<'t>) -> Option<&'w [(&'t str, Range<usize>)]> {
    (words.get(1)?.0 == "->").then(|| &words[2..])
}

/// `''` is the name of the closing quote.
fn is_string(word: &str) -> bool {
    word.len() > 2 && word.starts_with(['\'', '"']) && word.ends_with(&word[..1])
}

fn is_weight(word: &str) -> bool {
    word.starts_with('[') && word.ends_with(']') && weight::is_numeric(word)
}

/// The text of a string that Python's `repr` wrote.
fn unescaped(mut rest: &str) -> Result<String, Diagnostic> {
    let mut text = String::new();
    while let Some((plain, after)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = after;
        text.push(scan::escape(&mut rest, Escapes::Lenient)?);
    }
    Ok(text + rest)
}

fn lines_of(text: &str) -> impl Iterator<Item = Words<'_>> {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    text.lines().map(move |mut rest| {
        let mut words = Vec::new();
        while let Some(word) = first_word(rest) {
            let start = offset(word);
            words.push((word, start..start + word.len()));
            rest = &rest[start + word.len() - offset(rest)..];
        }
        words
    })
}

/// What stands before the first white space, unless that is within a string.
fn first_word(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let word = text.split(char::is_whitespace).next().filter(|word| !word.is_empty())?;
    let is_cut = word.starts_with(['\'', '"']) && word != "''" && !is_string(word);
    let whole = is_cut.then(|| scan::raw_string(text)).flatten().map(|(_, length)| &text[..length]);
    Some(whole.filter(|whole| whole.len() > word.len()).unwrap_or(word))
}
