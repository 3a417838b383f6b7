//! Warnings of a string that is read as its characters, and may stand for others.

use std::ops::Range;

use crate::Diagnostic;
use crate::read::File;
use crate::read::scan::{self, is_quote};

/// Says how a backslash is read in a string of a notation that has no escapes.
pub(crate) fn raw_string(file: &mut File, range: Range<usize>, help: &str) {
    let written = &file.text[range.clone()];
    match scan::raw_string(written).filter(|_| written.starts_with(is_quote)) {
        Some((_, length)) if length < written.len() => escaped_quote(file, range),
        Some((content, _)) if is_escapes(content) => file.warn_of_raw_escape(content, range, help),
        _ => {}
    }
}

pub(crate) fn escaped_quote(file: &mut File, range: Range<usize>) {
    file.warn_once(Diagnostic::note("the backslash before this quote is read as an escape"), range);
}

/// Whether a string is nothing but the like of `\n` and `\u0041`.
pub(crate) fn is_escapes(content: &str) -> bool {
    let is_escape = |after: &str| match after.as_bytes() {
        [b'n' | b'r' | b't'] => true,
        [b'x' | b'u', digits @ ..] => digits.len() > 1 && digits.iter().all(u8::is_ascii_hexdigit),
        _ => false,
    };
    content.strip_prefix('\\').is_some_and(|rest| rest.split('\\').all(is_escape))
}

/// The warning for a string such as `"[a-z]"`, `"ε"` or `'it''s'`. `is_greek` remembers whether
/// the text lists that alphabet.
pub(super) fn notation_in_quotes(
    text: &str,
    range: Range<usize>,
    is_greek: &mut Option<bool>,
) -> Option<Diagnostic> {
    let written = Some(&text[range.clone()]).filter(|written| written.starts_with(is_quote))?;
    let (content, _) = scan::raw_string(written)?;
    let (message, help) = if is_class(content) {
        (
            "this string is read as its characters, not as a class",
            "a class or a range has no quotes",
        )
    } else if matches!(content, "ε" | "ϵ" | "epsilon")
        && is_alternative(text, &range)
        && !*is_greek.get_or_insert_with(|| text.contains('α') || text.contains("alpha"))
    {
        ("this string is read as a terminal, not as the empty word", "the empty word is `\"\"`")
    } else if written.starts_with('\'')
        && content.len() > 1
        && content.ends_with(char::is_alphabetic)
        && text[range.end..]
            .strip_prefix('\'')
            .is_some_and(|it| it.starts_with(char::is_alphabetic))
    {
        (
            "this string ends at the doubled quote",
            "put a string with an apostrophe in double quotes",
        )
    } else {
        return None;
    };
    Some(Diagnostic::warning(message).help(help))
}

fn is_class(content: &str) -> bool {
    const RANGES: [&str; 4] = ["a-z", "A-Z", "0-9", "1-9"];
    let is_bracketed = content.starts_with('[') && content.contains(']');
    RANGES.iter().any(|range| content == *range || (is_bracketed && content.contains(range)))
}

fn is_alternative(text: &str, range: &Range<usize>) -> bool {
    let after = text[range.end..].trim_start_matches([' ', '\t']);
    text[..range.start].trim_end().ends_with(['|', '/', '=', '>', '→'])
        && (after.is_empty() || after.starts_with(['|', '/', ';', '.', '[', '\n']))
}
