//! Warnings of a token that means something else in a neighbouring notation.

mod bare;
mod classes;
mod expressions;
mod strings;

use std::ops::Range;

use kasami_grammar::Terminal;

pub(super) use self::bare::{description, typeset_sign};
pub(super) use self::classes::Classes;
pub(super) use self::expressions::{expressions, says_empty};
pub(super) use self::strings::{escaped_quote, is_escapes, raw_string};
use super::File;
use super::scan::{is_name_char, is_quote};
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

/// Warns of the parentheses in `E -> ( E ) | "n"` and in a linguist's `NP -> (Det) N`, if no
/// terminal is one.
pub(super) fn idle_parentheses(file: &mut File) {
    let (syntax, text, source) = (&*file.syntax, file.text, file.source);
    let children = |id| match syntax.expr(id) {
        Expr::Choice(range) | Expr::Sequence(range) => syntax.children(range),
        _ => &[],
    };
    let is_linguistic = is_linguistic(|name| syntax.is_head(name));
    let rules = syntax.definitions.iter().filter(|rule| rule.head.source == source);
    let mut idle = rules.flat_map(|rule| {
        let alternatives = children(rule.body);
        alternatives.iter().map(|&id| children(id)).flat_map(move |items| {
            items.iter().filter(move |&&item| {
                let is_alone = items.len() == 1 && alternatives.len() > 1;
                matches!(syntax.expr(item), Expr::Choice(_))
                    && text[syntax.span(item).start as usize..].starts_with('(')
                    && matches!(*syntax.expr(syntax.ungrouped(item)), Expr::Name(name) if is_alone || is_linguistic || name == rule.name)
            })
        })
    });
    let Some(span) = idle.next().map(|&item| syntax.span(item)) else { return };
    let mut sets = syntax.terminals.iter().flat_map(Terminal::char_sets);
    if !sets.any(|set| set.contains('(')) {
        let warning = Diagnostic::warning("these parentheses only group").at(span, "");
        let help = if is_linguistic { OPTION } else { "put them in quotes if they are terminals" };
        file.report.warn(|| warning.help(help));
    }
}

/// Whether the names are those of a linguist, who writes `(x)` for an option.
pub(super) fn is_linguistic(is_head: impl Fn(&str) -> bool) -> bool {
    is_head("NP") || is_head("VP")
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
