//! Warnings of a string that is read as its characters, and may stand for others.

use std::ops::Range;

use crate::Diagnostic;
use crate::read::File;
use crate::read::scan::{self, is_quote};
use crate::syntax::Expr;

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

/// Warns of `"[a-z]"` and `"ε"` in a file that has been read.
pub(crate) fn quoted_notation(file: &mut File) {
    let text = file.text;
    let mut is_greek = None;
    for id in file.syntax.exprs() {
        let span = file.syntax.span(id);
        if span.source != file.source || !matches!(file.syntax.expr(id), Expr::Terminal(_)) {
            continue;
        }
        let range = span.start as usize..span.end as usize;
        let written = text.get(range.clone()).filter(|written| written.starts_with(is_quote));
        let Some((content, _)) = written.and_then(scan::raw_string) else { continue };
        let warning = if is_class(content) {
            Diagnostic::warning("this string is read as its characters, not as a class")
                .help("a class or a range has no quotes around it")
        } else if matches!(content, "ε" | "ϵ" | "epsilon")
            && is_alternative(text, &range)
            && !*is_greek.get_or_insert_with(|| text.contains('α') || text.contains("alpha"))
        {
            Diagnostic::warning("this string is read as a terminal, not as the empty word")
                .help("the empty word is `\"\"`")
        } else {
            continue;
        };
        file.warn_once(warning, range);
    }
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
