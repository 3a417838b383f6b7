//! Literals and sets: their escapes, and their meaning in either case.

use kasami_grammar::{CharSet, Terminal};

use super::cursor::{Cursor, quoted_length};
use super::properties::property;
use super::unit::{Literal, Set};
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::class::code_range;
use crate::read::scan::no_character;

/// Takes the literal that begins here.
pub(super) fn literal(cursor: &mut Cursor) -> Result<Literal, Diagnostic> {
    let unclosed = || Diagnostic::error("this quote is never closed").at(cursor.ahead(1), "");
    let length = quoted_length(cursor.rest()).ok_or_else(unclosed)?;
    let (mut rest, span) = (&cursor.rest()[1..length - 1], cursor.ahead(length));
    let mut codes: Vec<u32> = Vec::new();
    while !rest.is_empty() {
        let code = character(&mut rest).map_err(|error| error.at(span, ""))?;
        match (codes.last_mut(), code) {
            (Some(high @ 0xd800..0xdc00), 0xdc00..0xe000) => {
                *high = 0x10000 + ((*high - 0xd800) << 10) + (code - 0xdc00);
            }
            _ => codes.push(code),
        }
    }
    if codes.is_empty() {
        let error = Diagnostic::error("a literal cannot be empty").at(span, "");
        return Err(error.help("the empty word is an alternative with nothing in it"));
    }
    let spelling = cursor.rest()[..length].into();
    cursor.advance(length);
    Ok(Literal { codes, spelling })
}

/// Takes the set in square brackets that begins here.
pub(super) fn set(cursor: &mut Cursor) -> Result<Set, Diagnostic> {
    let (whole, mut set) = (cursor.rest(), Set::default());
    let mut rest = &whole[1..];
    while !rest.starts_with(']') {
        add_member(&mut rest, &mut set)
            .map_err(|error| error.at(cursor.ahead(whole.len() - rest.len()), ""))?;
    }
    cursor.advance(whole.len() - rest.len() + 1);
    Ok(set)
}

fn add_member(rest: &mut &str, set: &mut Set) -> Result<(), Diagnostic> {
    if let Some(after) = rest.strip_prefix("\\p{").or_else(|| rest.strip_prefix("\\P{")) {
        let end = after.find(['}', ']', '\n']).filter(|&end| after[end..].starts_with('}'));
        let end = end.ok_or_else(|| Diagnostic::error("the name of a property ends in `}`"))?;
        let is_negated = rest.starts_with("\\P");
        *rest = &after[end + 1..];
        let members = property(&after[..end])?;
        set.properties =
            set.properties.union(&if is_negated { members.complement() } else { members });
        return Ok(());
    }
    let low = character(rest)?;
    let mut high = low;
    if let Some(after) = rest.strip_prefix('-').filter(|after| !after.starts_with(']')) {
        *rest = after;
        high = character(rest)?;
    }
    code_range(low, high)?;
    set.ranges.push((low, high));
    Ok(())
}

fn character(rest: &mut &str) -> Result<u32, Diagnostic> {
    let mut next = || {
        let first = rest.chars().next().filter(|&c| c != '\n');
        *rest = &rest[first.map_or(0, char::len_utf8)..];
        first.ok_or_else(|| Diagnostic::error("this bracket is never closed"))
    };
    let first = next()?;
    if first != '\\' {
        return Ok(first.into());
    }
    Ok(u32::from(match next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\x08',
        'f' => '\x0c',
        'u' => return code_point(rest),
        c if c.is_ascii_punctuation() || c == ' ' => c,
        c => {
            return Err(Diagnostic::error(format!("unknown escape {}", cite(&format!("\\{c}"))))
                .help(
                    r"the escapes are `\\`, `\n`, `\r`, `\t`, `\b`, `\f`, `\uHHHH` and `\u{H…}`",
                ));
        }
    }))
}

fn code_point(rest: &mut &str) -> Result<u32, Diagnostic> {
    let parts = match rest.strip_prefix('{') {
        Some(inside) => inside.split_once('}'),
        None => rest.split_at_checked(4),
    };
    let (code, after) = parts
        .filter(|(digits, _)| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
        .and_then(|(digits, after)| Some((u32::from_str_radix(digits, 16).ok()?, after)))
        .ok_or_else(|| {
            Diagnostic::error(r"`\u` takes four hexadecimal digits, or some in braces")
        })?;
    *rest = after;
    if code > char::MAX.into() { Err(no_character(code)) } else { Ok(code) }
}

impl Set {
    pub(super) fn of_range(low: u32, high: u32) -> Self {
        Self { ranges: vec![(low, high)], ..Self::default() }
    }

    /// As in ANTLR, a range gains the other case only if its ends are of one case.
    pub(super) fn members(&self, is_caseless: bool) -> CharSet {
        let mut ranges = Vec::new();
        for &(low, high) in &self.ranges {
            let [lower, upper] = [lower_case, upper_case].map(|case| (case(low), case(high)));
            let is_of_one_case = (lower.0 == low) == (lower.1 == high)
                && lower.1.wrapping_sub(lower.0) == upper.1.wrapping_sub(upper.0);
            let written = if is_caseless && is_of_one_case {
                &[lower, upper, (low, high)][..]
            } else {
                &[(low, high)]
            };
            for set in written.iter().flat_map(|&(low, high)| code_range(low, high)) {
                ranges.extend(set.ranges());
            }
        }
        CharSet::from_ranges(ranges).union(&self.properties)
    }
}

/// The terminals that match a literal: one, unless it is caseless beyond ASCII.
pub(super) fn terminals(codes: &[u32], is_caseless: bool) -> Vec<Terminal> {
    let has_cases = |&code: &u32| code > 0x7f && lower_case(code) != upper_case(code);
    match codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>() {
        None => vec![Terminal::Set(CharSet::default())],
        Some(text) if !is_caseless => vec![Terminal::Literal(text.into())],
        Some(text) if !codes.iter().any(has_cases) => vec![Terminal::Caseless(text.into())],
        Some(_) => codes
            .iter()
            .map(|&code| Terminal::Set(Set::of_range(code, code).members(true)))
            .collect(),
    }
}

fn lower_case(code: u32) -> u32 {
    // Only `İ` becomes two characters, and Java keeps the first.
    char::from_u32(code).and_then(|c| c.to_lowercase().next()).map_or(code, u32::from)
}

fn upper_case(code: u32) -> u32 {
    char::from_u32(code).and_then(|c| only(c.to_uppercase())).unwrap_or(code)
}

fn only(mut chars: impl ExactSizeIterator<Item = char>) -> Option<u32> {
    chars.next().filter(|_| chars.len() == 0).map(u32::from)
}
