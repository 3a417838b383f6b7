//! Warnings of a class whose author may have meant an option, or other members.

use std::ops::Range;

use super::OPTION;
use crate::Diagnostic;
use crate::read::File;
use crate::read::class::is_range;
use crate::read::scan::{self, is_quote};
use crate::syntax::Token;

const CODES: &str = r"a code is `#x41` in W3C's EBNF, and `\x41` elsewhere";

/// The classes of a file, which other EBNFs would read as options.
#[derive(Default)]
pub(crate) struct Classes(Vec<Range<usize>>);

impl Classes {
    pub(crate) fn push(&mut self, token: &Token, range: Range<usize>) {
        if matches!(token, Token::Terminal(_)) {
            self.0.push(range);
        }
    }

    /// Warns of those that hold a string or the name of a rule, once all heads are known.
    pub(crate) fn doubt(self, file: &mut File) {
        for range in self.0 {
            let inside = &file.text[range.start + 1..range.end - 1];
            if inside.starts_with('^') || inside.contains('\\') || inside.contains("#x") {
                continue;
            }
            if let Some(warning) = stray_member(inside) {
                file.warn_once(warning, range.clone());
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

/// The warning for a class that has members which look like its punctuation.
fn stray_member(inside: &str) -> Option<Diagnostic> {
    let is_member = |part: &str| match *part.trim().as_bytes() {
        [first, b'-', last] => is_range(first, last),
        [_] => true,
        _ => false,
    };
    let separates = |sign: &char| inside.contains(*sign) && inside.split(*sign).all(is_member);
    let has_dots = |it: &[u8]| matches!(*it, [first, b'.', b'.', last] if is_range(first, last));
    let (message, help) = if let Some(sign) = [',', '|'].into_iter().find(separates) {
        (format!("`{sign}` is a member of this class"), "members need nothing between them")
    } else if inside.as_bytes().windows(4).any(has_dots) {
        ("the dots are members of this class".to_owned(), "a range is written `[0-9]`")
    } else if inside.contains('–')
        && inside.split('–').all(|side| side.contains(char::is_alphanumeric))
    {
        ("this dash is a member of the class".to_owned(), "a range has a plain hyphen: `[a-z]`")
    } else if inside.starts_with("U+") || inside.starts_with("0x") && inside.contains("-0x") {
        ("this class lists the characters of the codes".to_owned(), CODES)
    } else if inside.len() > 5 && inside.starts_with(':') && inside.ends_with(':') {
        (
            "this class lists the letters of its name".to_owned(),
            "write its members, as in `[A-Za-z]`",
        )
    } else if inside.contains("A-z") {
        ("`A-z` has six signs between its letters".to_owned(), "letters alone are `[A-Za-z]`")
    } else if inside.contains("+-/") {
        ("`+-/` is a range, with `,` and `.` in it".to_owned(), "put the hyphen last")
    } else {
        return None;
    };
    Some(Diagnostic::warning(message).help(help))
}
