//! Warnings of a mathematician's shorthand, which this notation reads as terminals.

use std::ops::Range;

use super::lines::Rule;
use super::remarks;
use super::symbols::Splitter;
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::{File, doubt};

/// A rule with more alternatives is not searched for the operand of a repetition.
const MOST_SEARCHED: usize = 32;

/// The warning for an alternative of `rule` that is like `0-9`, `(ab)*`, `aⁿ` or `\d`.
pub(super) fn doubt(
    text: &str,
    splitter: &Splitter,
    rule: &Rule,
    written: &str,
) -> Option<Diagnostic> {
    let terminals = |what: &str| Diagnostic::warning(format!("{what} is read as terminals"));
    if is_range(written) {
        Some(terminals("this range").help("write it as `a | ... | z`, or list every alternative"))
    } else if is_repetition(text, rule, written) {
        let help = "to repeat, put the terminals in quotes: `S -> \"a\"*`";
        Some(terminals("this repetition").help(help))
    } else if written.contains(['(', '*']) && doubt::is_linguistic(|name| splitter.is_head(name)) {
        let help =
            "for options and repetition, put the terminals in quotes: `NP -> Det? Adj* \"dog\"`";
        Some(terminals("this option or repetition").help(help))
    } else if is_list(splitter, written) {
        Some(
            Diagnostic::warning("`,` is read as a terminal")
                .help("if it separates alternatives, write `|`"),
        )
    } else if ends_in_remark(splitter, written) {
        let help = "if it is a remark, set it off with two spaces";
        Some(terminals("this text in parentheses").help(help))
    } else if has_exponent(written) {
        Some(
            terminals("this power").help("write the symbols out, or give a rule that repeats them"),
        )
    } else {
        let name = command(written)?;
        let help = match name.len() {
            1 => "escapes and classes need the terminals in quotes: `S -> \"\\n\" [0-9]`",
            _ => "it is no LaTeX command that is known",
        };
        Some(terminals(&cite(&format!("\\{name}"))).help(help))
    }
}

fn is_range(written: &str) -> bool {
    match *written.as_bytes() {
        [b'0' | b'1', .., b'2'..=b'9'] | [b'a', .., b'c'..=b'z'] => {
            let between = &written[1..written.len() - 1];
            between == "-" || matches!(between.trim(), ".." | "..." | "…")
        }
        _ => matches!(written, "etc" | "etc."),
    }
}

/// Whether an alternative is like `dog, cat`: only words, with commas between them.
fn is_list(splitter: &Splitter, written: &str) -> bool {
    let is_word = |word: &str| {
        word.len() > 2 && word.chars().all(char::is_lowercase) && !splitter.is_head(word)
    };
    written.contains(", ") && written.trim_matches(['{', '}']).split(", ").all(is_word)
}

/// Whether an alternative ends in the like of ` (the base case)`: several words, and no name.
fn ends_in_remark(splitter: &Splitter, written: &str) -> bool {
    let inside = written.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    inside.is_some_and(|(_, inside)| {
        let is_prose =
            |word: &str| word.chars().all(char::is_alphabetic) && !splitter.is_head(word);
        remarks::words(inside) > 1 && inside.split_whitespace().all(is_prose)
    })
}

/// The operator is a terminal beyond doubt in `R -> R*` and in `F -> P* | P`.
fn is_repetition(text: &str, rule: &Rule, written: &str) -> bool {
    let Some(operand) = written.strip_suffix(['*', '+', '?']) else { return false };
    let mut alternatives = rule.alternatives.iter().take(MOST_SEARCHED);
    matches!(operand.as_bytes(), [b'a'..=b'z' | b'0'..=b'9'])
        || (operand.ends_with(|c: char| c.is_uppercase() || c == ')')
            && !operand.contains(&text[rule.head.clone()])
            && alternatives.all(|other| text[other.clone()] != *operand))
}

fn has_exponent(written: &str) -> bool {
    let is_raised = |rest: &str| match rest.strip_prefix('^') {
        Some(exponent) => {
            exponent.starts_with(|c: char| c.is_ascii_digit() || "nmk*+{".contains(c))
        }
        None => rest.starts_with(|c| "²³⁴ⁿᵐᵏⁱʲ⁺".contains(c)),
    };
    let is_base = |c: char| matches!(c, 'a'..='d' | '0' | '1');
    written.match_indices(is_base).any(|(at, _)| is_raised(&written[at + 1..]))
}

/// The name after a backslash, if it is like a command of LaTeX or an escape.
fn command(written: &str) -> Option<&str> {
    let words = written.split('\\').skip(1);
    let mut names = words.filter_map(|word| word.split(|c: char| !c.is_ascii_alphabetic()).next());
    names.find(|&name| {
        matches!(name, "d" | "n" | "s" | "t" | "w")
            || (name.len() > 1 && name.ends_with(char::is_lowercase))
    })
}

/// Warns if one sign stands between every two symbols of the grammar, as in `S -> a·S·b | a·b`.
pub(super) fn concatenation(file: &mut File, splitter: &Splitter, rules: &[Rule]) {
    let text = file.text;
    let (mut first, mut evidence): (Option<Range<usize>>, usize) = (None, 0);
    for rule in rules {
        for alternative in &rule.alternatives {
            let symbols = splitter.symbols(alternative.clone());
            let Some((_, second)) = symbols.get(1) else { continue };
            let sign = &text[first.get_or_insert(second.clone()).clone()];
            let words = || symbols.iter().map(|(_, range)| &text[range.clone()]);
            let alternates = words().enumerate().all(|(at, word)| (word == sign) == (at % 2 == 1));
            if !matches!(sign, "·" | "⋅" | "∘" | "." | "," | "+")
                || symbols.len().is_multiple_of(2)
                || !alternates
            {
                return;
            }
            let head = words().position(|word| *word == text[rule.head.clone()]);
            evidence += match (sign, head) {
                ("·" | "⋅" | "∘", _) => 2,
                // `L -> L,x` is a list or a sum.
                (_, Some(_)) if symbols.len() == 3 => return,
                (_, Some(_)) => 2,
                // As in Prolog's `s --> np, vp`.
                (",", None) if doubt::is_linguistic(|name| splitter.is_head(name)) => 2,
                (_, None) => 1,
            };
        }
    }
    if let Some(first) = first.filter(|_| evidence > 1) {
        let warning = format!("{} is read as a terminal", cite(&text[first.clone()]));
        let help = "if it only joins the symbols, remove it";
        file.warn_once(Diagnostic::warning(warning).help(help), first);
    }
}
