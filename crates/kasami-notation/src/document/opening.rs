//! What a line that begins a rule looks like, in any notation.

use crate::read::{arrow_length, is_prime, is_quote, unescaped};

/// How a rule begins. Of two that are as common in a file, the later one wins.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Opening {
    /// `a :`
    Colon,
    /// `a =`
    Equals,
    /// `a ::=`
    Defines,
    /// `a ->`
    Arrow,
    /// `<a> ::=`
    Angled,
}

impl Opening {
    /// The same number for the signs that one file may mix.
    pub(super) fn family(self) -> u8 {
        (self as u8).min(Self::Defines as u8)
    }
}

/// How a line begins a rule, with all that is before its sign, and its body.
pub(crate) fn opening(line: &str) -> Option<(Opening, &str, &str)> {
    let unnumbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let line = match unnumbered.strip_prefix(':') {
        Some(rule) if unnumbered.len() < line.len() => rule.trim_start(),
        _ => line,
    };
    let odd_head = match line.chars().next()? {
        '<' => line.find('>')?,
        '⟨' => line.find('⟩')?,
        '`' => unescaped(&line[1..], '`').map_or_else(|| line.rfind('`'), |end| Some(end + 2))?,
        _ => 0,
    };
    // A line that goes on with a rule may have signs in its classes, names and comment.
    let (mut closer, mut escaped) = (None, None);
    for (at, c) in
        line.char_indices().filter(|&(at, c)| at >= odd_head && !c.is_ascii_alphanumeric())
    {
        let (before, rest) = line.split_at(at);
        let is_spaced = before.ends_with(char::is_whitespace);
        if matches!(c, '|' | '*' | ';')
            || (is_quote(c) && (at == 0 || !is_prime(c)))
            || (is_spaced && (c == '#' || rest.starts_with("//")))
        {
            break;
        }
        if closer.is_some() {
            match c {
                _ if escaped == Some(at) => {}
                '\\' => escaped = Some(at + 1),
                _ => closer = closer.filter(|&closer| closer != c),
            }
        } else if let Some((length, opening)) = sign(rest) {
            let opening = if line.starts_with(['<', '⟨']) { Opening::Angled } else { opening };
            return Some((opening, before, &rest[length..]));
        } else if c == '[' {
            closer = Some(']');
        } else if c == '{' && before.ends_with('_') {
            closer = Some('}');
        } else if c == '`' && is_spaced {
            closer = Some(c);
        }
    }
    None
}

/// The length and the kind of the sign between head and body, if `text` starts with one.
fn sign(text: &str) -> Option<(usize, Opening)> {
    let written = |sign: &str, opening| text.starts_with(sign).then_some((sign.len(), opening));
    written("::=", Opening::Defines)
        .or_else(|| written(":=", Opening::Equals))
        .or_else(|| written("=/", Opening::Equals))
        .or_else(|| arrow_length(text).map(|length| (length, Opening::Arrow)))
        .or_else(|| written("=", Opening::Equals))
        .or_else(|| written(":", Opening::Colon))
}
