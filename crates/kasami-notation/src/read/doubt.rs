//! Warnings of a token that means something else in a neighbouring notation.

use std::ops::Range;

use kasami_grammar::Terminal;

use super::File;
use super::scan::{self, is_name_char, is_quote};
use crate::Diagnostic;
use crate::cite::cite;
use crate::syntax::{Expr, Token};

const OPTION: &str = "an option is written `( … )?`";

/// Warns of a `+` or `*` that stands between two symbols as in arithmetic.
pub(super) fn infix_operator(file: &mut File, range: Range<usize>) {
    let (before, after) = (&file.text[..range.start], &file.text[range.end..]);
    let next = after.strip_prefix(' ').unwrap_or_default();
    let is_spaced = before.ends_with(' ') && next.starts_with(|c| is_name_char(c) || is_quote(c));
    let is_glued = before.ends_with(is_name_char) && after.starts_with(is_name_char);
    if matches!(&file.text[range.clone()], "+" | "*") && (is_spaced || is_glued) {
        let warning = Diagnostic::warning("this repeats the symbol before it");
        file.warn_once(
            warning.help("put it in quotes if it is a terminal, or else write it as in `a+ b`"),
            range,
        );
    }
}

/// The same for notations whose authors often set an operator off from a group or a string.
pub(super) fn infix_operator_after_name(file: &mut File, range: Range<usize>) {
    if file.text[..range.start].trim_end_matches(' ').ends_with(is_name_char) {
        infix_operator(file, range);
    }
}

/// Warns of the parentheses in `E -> ( E ) | "n"`, if no terminal is one.
pub(super) fn idle_parentheses(file: &mut File) {
    let (syntax, text, source) = (&*file.syntax, file.text, file.source);
    let children = |id| match syntax.expr(id) {
        Expr::Choice(range) | Expr::Sequence(range) => syntax.children(range),
        _ => &[],
    };
    let rules = syntax.definitions.iter().filter(|rule| rule.head.source == source);
    let mut idle = rules.flat_map(|rule| {
        let alternatives = children(rule.body);
        alternatives.iter().map(|&id| children(id)).flat_map(move |items| {
            items.iter().filter(move |&&item| {
                let is_alone = items.len() == 1 && alternatives.len() > 1;
                matches!(syntax.expr(item), Expr::Choice(_))
                    && text[syntax.span(item).start as usize..].starts_with('(')
                    && matches!(*syntax.expr(syntax.ungrouped(item)), Expr::Name(name) if is_alone || name == rule.name)
            })
        })
    });
    let Some(span) = idle.next().map(|&item| syntax.span(item)) else { return };
    let mut sets = syntax.terminals.iter().flat_map(Terminal::char_sets);
    if !sets.any(|set| set.contains('(')) {
        let warning = Diagnostic::warning("these parentheses only group").at(span, "");
        file.report.warn(|| warning.help("put them in quotes if they are terminals"));
    }
}

/// Says how a backslash is read in a string of a notation that has no escapes.
pub(super) fn raw_string(file: &mut File, range: Range<usize>, help: &str) {
    let written = &file.text[range.clone()];
    match scan::raw_string(written).filter(|_| written.starts_with(is_quote)) {
        Some((_, length)) if length < written.len() => escaped_quote(file, range),
        Some((escape @ (r"\n" | r"\r" | r"\t"), _)) => file.warn_of_raw_escape(escape, range, help),
        _ => {}
    }
}

pub(super) fn escaped_quote(file: &mut File, range: Range<usize>) {
    file.warn_once(Diagnostic::note("the backslash before this quote is read as an escape"), range);
}

/// Notes a class in a notation that has none.
pub(super) fn borrowed_class(file: &mut File, range: Range<usize>) {
    file.warn_once(Diagnostic::note("this is read as a character class"), range);
}

/// The fault of a stray mark, in a notation whose square brackets are classes.
pub(super) fn stray_mark(written: &str) -> Token<'static> {
    let error = Diagnostic::error(format!("unexpected {}", cite(written)));
    Token::from(match written {
        "]" => error.help(format!("square brackets are a character class here; {OPTION}")),
        "{" | "}" => error.help("a repetition is written `( … )*`, and a terminal in quotes"),
        _ => error.help("a terminal is written in quotes"),
    })
}

/// The classes of a file, which other EBNFs would read as options.
#[derive(Default)]
pub(super) struct Classes(Vec<Range<usize>>);

impl Classes {
    pub(super) fn push(&mut self, token: &Token, range: Range<usize>) {
        if matches!(token, Token::Terminal(_)) {
            self.0.push(range);
        }
    }

    /// Warns of those that hold a string or the name of a rule, once all heads are known.
    pub(super) fn doubt(self, file: &mut File) {
        for range in self.0 {
            let inside = &file.text[range.start + 1..range.end - 1];
            if inside.starts_with('^') || inside.contains('\\') || inside.contains("#x") {
                continue;
            }
            // A lone letter is likelier a member, unless it is all or is set off by spaces.
            let is_head = |word: &str| {
                (word.len() > 1
                    || word == inside
                    || inside.starts_with(' ') && inside.ends_with(' '))
                    && file.syntax.is_head(word)
            };
            let mut words = inside.split(|c: char| c.is_whitespace() || "|()*+?".contains(c));
            if holds_string(inside) || words.any(is_head) {
                let span = file.span(range);
                file.report.warn(|| {
                    Diagnostic::warning("this is read as a character class, not as an option")
                        .at(span, "matches one of these characters")
                        .help(OPTION)
                });
            }
        }
    }
}

/// Whether the first quote is closed, which would list that character twice in a class.
fn holds_string(inside: &str) -> bool {
    let string = inside.find(is_quote).and_then(|at| scan::raw_string(&inside[at..]));
    string.is_some_and(|(content, _)| !content.is_empty())
}
