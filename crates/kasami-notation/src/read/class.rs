//! Character classes and ranges of code points.

use kasami_grammar::{CharSet, Terminal};
use logos::Lexer;
use regex_syntax::hir::{Class, HirKind};
use rustc_hash::FxHashSet;

use super::scan::{self, Escapes, Lexemes};
use crate::Diagnostic;
use crate::cite::cite;
use crate::syntax::Token;

/// How a class writes a character other than as itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Members {
    /// `\n`, `\x20`, `\p{L}`.
    Backslash,
    /// The same, and C's `\0` and `\f`.
    C,
    /// `#x20`.
    Hash,
}

enum Member<'t> {
    Code(u32),
    /// `p{Name}` or `P{Name}`.
    Named(&'t str),
}

pub(super) fn token(set: Result<CharSet, Diagnostic>) -> Token<'static> {
    set.map_or_else(Token::from, |set| Token::Terminal(Terminal::Set(set)))
}

/// The characters among the code points `low..=high`, which may take in surrogates.
pub(super) fn code_range(low: u32, high: u32) -> Result<CharSet, Diagnostic> {
    if low > high {
        return Err(Diagnostic::error(format!(
            "the range U+{low:04X} to U+{high:04X} is backwards"
        )));
    }
    if low > u32::from(char::MAX) {
        return Err(scan::no_character(low));
    }
    let low = char::from_u32(low).unwrap_or('\u{e000}');
    let high = char::from_u32(high.min(char::MAX.into())).unwrap_or('\u{d7ff}');
    Ok(CharSet::from_ranges([(low, high)]))
}

pub(super) fn code(digits: &str, radix: u32) -> u32 {
    u32::from_str_radix(digits, radix).unwrap_or(u32::MAX)
}

/// Extends the current token, which is `[`, over a class.
pub(super) fn bracketed<'t>(
    lexer: &mut Lexer<'t, impl Lexemes<'t>>,
    members: Members,
) -> Token<'static> {
    let mut rest = lexer.remainder();
    let set = members_until_bracket(&mut rest, members);
    match set {
        Ok(_) => lexer.bump(lexer.remainder().len() - rest.len()),
        Err(_) => scan::skip_line(lexer),
    }
    token(set)
}

pub(super) fn members_until_bracket(
    rest: &mut &str,
    members: Members,
) -> Result<CharSet, Diagnostic> {
    let is_negated = take(rest, "^");
    let (mut ranges, mut named) = (Vec::new(), FxHashSet::default());
    while !take(rest, "]") {
        let low = match member(rest, members)? {
            Member::Code(low) => low,
            // Each look-up is slow, and there are only so many names.
            Member::Named(written) => {
                if named.insert(loose(written)) {
                    ranges.extend(look_up(written)?.ranges());
                }
                continue;
            }
        };
        let high = match !rest.starts_with("-]") && take(rest, "-") {
            true => member(rest, members)?,
            false => Member::Code(low),
        };
        let Member::Code(high) = high else {
            return Err(Diagnostic::error("a range must end in one character"));
        };
        ranges.extend(code_range(low, high)?.ranges());
    }
    let set = CharSet::from_ranges(ranges);
    Ok(if is_negated { set.complement() } else { set })
}

fn member<'t>(rest: &mut &'t str, members: Members) -> Result<Member<'t>, Diagnostic> {
    if members != Members::Hash && take(rest, "\\") {
        let escapes = if members == Members::C { Escapes::C } else { Escapes::Strict };
        return match rest.starts_with(['p', 'P']) {
            true => Ok(Member::Named(unicode_name(rest))),
            false => scan::escaped_code(rest, escapes).map(Member::Code),
        };
    }
    if let Some(after) = rest.strip_prefix("#x").filter(|_| members == Members::Hash) {
        let (digits, after) =
            after.split_at(after.bytes().take_while(u8::is_ascii_hexdigit).count());
        if !digits.is_empty() {
            *rest = after;
            return Ok(Member::Code(code(digits, 16)));
        }
    }
    let mut chars = rest.chars();
    let first = chars.next().filter(|&c| c != '\n');
    *rest = chars.as_str();
    first
        .map(|c| Member::Code(c.into()))
        .ok_or_else(|| Diagnostic::error("this bracket is never closed"))
}

/// Takes `p{Name}` or `P{Name}`, which follows a backslash, from `rest`.
pub(super) fn unicode_class(rest: &mut &str) -> Result<CharSet, Diagnostic> {
    look_up(unicode_name(rest))
}

fn unicode_name<'t>(rest: &mut &'t str) -> &'t str {
    let end = rest.find(['}', '\n']).filter(|&end| rest[end..].starts_with('}'));
    let (written, after) =
        rest.split_at(end.filter(|_| rest[1..].starts_with('{')).map_or(1, |end| end + 1));
    *rest = after;
    written
}

/// What is left of `p{Name}` without the differences that Unicode's loose matching ignores.
fn loose(written: &str) -> String {
    let (sign, name) = written.split_at(1);
    let kept = name.chars().filter(|&c| c.is_ascii() && !" _-".contains(c));
    sign.chars().chain(kept.map(|c| c.to_ascii_lowercase())).collect()
}

fn look_up(written: &str) -> Result<CharSet, Diagnostic> {
    let pattern = format!("\\{written}");
    match regex_syntax::parse(&pattern).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => {
            Ok(CharSet::from_ranges(class.iter().map(|range| (range.start(), range.end()))))
        }
        // A class of one character, such as `\p{Zl}`, or of none.
        Ok(HirKind::Literal(only)) => {
            Ok(CharSet::from_ranges(String::from_utf8_lossy(&only.0).chars().map(|c| (c, c))))
        }
        Ok(_) => Ok(CharSet::default()),
        Err(_) => Err(Diagnostic::error(format!("unknown Unicode class {}", cite(&pattern)))
            .help(r"name a category, script or property, as in `\p{Lu}` or `\p{Greek}`")),
    }
}

pub(super) fn take(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

/// A class is looked for in so many bytes, which keeps reading linear.
pub(super) const LOOKAHEAD: usize = 256;

/// The length of a class such as `[a-z_]` or `[^']`, in a notation that has none. The name in
/// `[data-file]` and the string in `["a-z"]` are options.
pub(super) fn evident_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[').filter(|inside| !inside.starts_with(scan::is_quote))?;
    let end = inside.bytes().take(LOOKAHEAD).position(|byte| b"[]<| \n".contains(&byte))?;
    let (mut rest, mut ranges, mut letters) = (&inside.as_bytes()[..end], 0, 0);
    while let [first, after @ ..] = rest {
        rest = match after {
            [b'-', last, after @ ..] if is_range(*first, *last) => {
                ranges += 1;
                after
            }
            _ => {
                letters += usize::from(first.is_ascii_alphabetic());
                after
            }
        };
    }
    let is_evident = (ranges > 0 && letters <= ranges) || (inside.starts_with('^') && end > 1);
    (is_evident && inside[end..].starts_with(']')).then_some(end + 2)
}

/// Whether these are digits, or letters of one case, in their order.
pub(super) fn is_range(first: u8, last: u8) -> bool {
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    first < last && kinds.iter().any(|is| is(&first) && is(&last))
}
