//! Warnings of a token that means something else in a neighbouring notation.

use std::ops::Range;

use super::File;
use super::scan::{is_name_char, is_quote, raw_string};
use crate::Diagnostic;
use crate::cite::cite;
use crate::syntax::Token;

const OPTION: &str = "an option is written `( … )?`";

/// Warns of a `+` or `*` that stands between two symbols as in arithmetic.
pub(super) fn infix_operator(file: &mut File, range: Range<usize>) {
    let (before, after) = (&file.text[..range.start], &file.text[range.end..]);
    let next = after.strip_prefix(' ').unwrap_or_default();
    if matches!(&file.text[range.clone()], "+" | "*")
        && before.ends_with(' ')
        && next.starts_with(|c| is_name_char(c) || is_quote(c))
    {
        let warning = Diagnostic::warning("this repeats the symbol before it");
        file.warn_once(
            warning.help("put it in quotes if it is a terminal, or else attach it"),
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
            // A lone letter is likelier a member, unless it is set off by spaces.
            let is_head = |word: &str| {
                (word.len() > 1 || inside.starts_with(' ') && inside.ends_with(' '))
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
    let string = inside.find(is_quote).and_then(|at| raw_string(&inside[at..]));
    string.is_some_and(|(content, _)| !content.is_empty())
}
