//! Writes the native notation, which can express every grammar.

use kasami_grammar::{Grammar, NonterminalId, Rule, Terminal};

use super::characters::{class, escaped_string, is_plain, push_escaped};
use super::declarations;
use super::layout::{Layout, Style, Wrap, postfix};
use crate::read::{MOST_PRIMES, is_epsilon};

pub(super) const STYLE: Style = Style {
    defines: "->",
    or: "|",
    then: " ",
    empty: "ε",
    end: "",
    wrap: Wrap::RepeatHead,
    largest_count: 100_000,
    most_copies: usize::MAX,
    has_declarations: false,
    repeat: postfix,
};

pub(super) fn write(grammar: &Grammar) -> String {
    let names = names(grammar);
    let style = Style { has_declarations: true, ..STYLE };
    let layout = Layout::new(grammar, &style, &names, |terminal| vec![quote(terminal)]);
    let (is_weighted, is_lexical) =
        (grammar.is_weighted(), grammar.lexical_nonterminals(&[grammar.start()]));
    let suffix = |head: NonterminalId, rule: Option<&Rule>| {
        let weight = (is_weighted && !is_lexical[head.index()]).then(|| declarations::weight(rule));
        rule.map(declarations::annotations).into_iter().chain(weight).collect()
    };
    let (start, lines) = (&names[grammar.start().index()], declarations::lines(grammar, &names));
    format!("%start {start}\n{lines}{}", layout.annotated_rules(|_| None, suffix))
}

/// A terminal as the native notation writes it, with escapes for what cannot be seen.
///
/// ```
/// use kasami::{CharSet, Terminal};
/// use kasami::notation::quote;
///
/// assert_eq!(quote(&Terminal::literal("a\n")), r#""a\n""#);
/// assert_eq!(quote(&Terminal::Set(CharSet::from_ranges([('0', '9')]))), "[0-9]");
/// ```
pub fn quote(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Literal(text) => escaped_string(text, '"', braced),
        Terminal::Caseless(text) => format!("%i{}", escaped_string(text, '"', braced)),
        Terminal::Set(set) if set.is_empty() => "[]".to_owned(),
        Terminal::Set(set) if set.complement().is_empty() => "[^]".to_owned(),
        Terminal::Set(set) => class(set, |text, c| {
            // `[.5]` would be the weight of a probabilistic rule.
            text.extend("[]^-.".contains(c).then_some('\\'));
            push_escaped(text, c, braced);
        }),
    }
}

pub(super) fn names(grammar: &Grammar) -> Vec<String> {
    grammar
        .nonterminals()
        .map(|id| name(grammar.name(id), !grammar.rules_of(id).is_empty()))
        .collect()
}

/// A name as it is, in backticks if need be.
pub(super) fn name(name: &str, has_rules: bool) -> String {
    // A prime opens a string, unless it ends a simple name that has rules.
    let may_have_primes = has_rules && !name.contains(['/', '^', '<', '>', '-']);
    let stem = if may_have_primes { name.trim_end_matches('\'') } else { name };
    let is_readable = is_bare(stem) && name.len() - stem.len() <= MOST_PRIMES;
    if is_readable { name.to_owned() } else { escaped_string(name, '`', braced) }
}

fn is_bare(name: &str) -> bool {
    let may_begin = |c: char| c.is_alphanumeric() && is_plain(c) || "_/".contains(c);
    name.starts_with(may_begin)
        && name.chars().all(|c| may_begin(c) || "^<>-".contains(c))
        && !name.contains("->")
        && !is_epsilon(name)
}

fn braced(code: u32) -> String {
    format!(r"\u{{{code:X}}}")
}
