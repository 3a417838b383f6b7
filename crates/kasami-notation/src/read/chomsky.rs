//! Refuses grammars that are not context-free, and names their type in Chomsky's hierarchy.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{File, arrow_length, is_empty_word};
use crate::Diagnostic;
use crate::report::Halt;

/// What the type depends on, of one alternative.
pub(super) struct Production {
    pub(super) place: Range<usize>,
    /// The numbers of symbols.
    pub(super) head: usize,
    pub(super) body: usize,
    pub(super) rewrites_start: bool,
    pub(super) uses_start: bool,
}

/// The refusal of a grammar in which `first` is the first head that is not one nonterminal.
pub(super) fn refuse(file: &mut File, first: Range<usize>, productions: &[Production]) -> Halt {
    // Type 1 lets no rule shorten, but for `S -> ε` where no body has `S`.
    let is_start_used = productions.iter().any(|rule| rule.uses_start);
    let shortens =
        |rule: &&Production| rule.body < rule.head && (!rule.rewrites_start || is_start_used);
    let shortening = productions.iter().find(shortens);
    let kind = match shortening {
        Some(_) => "unrestricted (type 0)",
        None => "context-sensitive (type 1)",
    };
    let mut error = Diagnostic::error(format!("the grammar is {kind}, not context-free"))
        .at(file.span(first), "this is not one nonterminal");
    if let Some(rule) = shortening {
        error = error.at(file.span(rule.place.clone()), "shorter than its head, unlike in type 1");
    }
    file.report.refuse(error.help("in a context-free rule, exactly one name is before the arrow"))
}

/// Refuses a file in the native notation or in BNF that has a line such as `"a" B -> "a" "b"`.
pub(crate) fn refuse_rows(mut file: File) -> Result<(), Halt> {
    let text = file.text;
    let range = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    let rules: Vec<(&str, &str)> = text.lines().filter_map(sides).collect();
    let used: FxHashSet<&str> = rules.iter().flat_map(|(_, body)| symbols(body)).collect();
    let is_row =
        |head: &str| symbols(head).nth(1).is_some() && symbols(head).all(|s| used.contains(s));
    let Some((row, _)) = rules.iter().skip(1).find(|(head, _)| is_row(head)) else { return Ok(()) };
    let start = rules[0].0;
    let alternatives =
        rules.iter().flat_map(|&(head, body)| body.split('|').map(move |body| (head, body)));
    let productions = alternatives.map(|(head, body)| Production {
        place: range(body.trim()),
        head: symbols(head).count(),
        body: symbols(body).filter(|symbol| !is_empty_word(symbol)).count(),
        rewrites_start: head == start,
        uses_start: symbols(body).any(|symbol| symbol == start),
    });
    Err(refuse(&mut file, range(row), &productions.collect::<Vec<_>>()))
}

fn sides(line: &str) -> Option<(&str, &str)> {
    let sign = |(at, _)| Some((line[..at].trim(), &line[at + arrow_length(&line[at..])?..]));
    line.char_indices().find_map(sign).filter(|(head, _)| !head.contains(['|', '#', ';']))
}

/// Names in angle brackets, and what else is between spaces.
fn symbols(side: &str) -> impl Iterator<Item = &str> {
    let mut rest = side;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '|');
        let mut ends = rest.char_indices().skip(1);
        let end = match rest.chars().next()? {
            '<' => {
                ends.find(|&(_, c)| c == '>' || c == '<').map(|(at, c)| at + usize::from(c == '>'))
            }
            _ => ends.find(|&(_, c)| c.is_whitespace() || c == '|' || c == '<').map(|(at, _)| at),
        };
        let symbol;
        (symbol, rest) = rest.split_at(end.unwrap_or(rest.len()));
        Some(symbol)
    })
}
