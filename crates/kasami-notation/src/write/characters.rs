//! Characters and sets of them, as several notations write them.

use kasami_grammar::CharSet;

/// Whether a character can stand for itself between quotes: it can be seen, or is a plain space,
/// and no reader takes it for a quotation mark that a word processor has curled.
pub(super) fn is_plain(c: char) -> bool {
    if c.is_ascii() {
        return !c.is_ascii_control();
    }
    // After a letter, `escape_debug` leaves combining marks alone and escapes what is invisible.
    let is_visible = String::from_iter(['a', c]).escape_debug().count() == 2;
    is_visible && !matches!(c, '‘'..='‟' | char::REPLACEMENT_CHARACTER)
}

/// `[a-z_]` or `[^"]`. The text so far is there for `push` to look at.
pub(super) fn class(set: &CharSet, push: impl Fn(&mut String, char)) -> String {
    let others = set.complement();
    let is_negated = set.is_empty() || set.contains('\0') && set.contains(char::MAX);
    let is_negated = is_negated && !others.is_empty();
    let mut text = String::from(if is_negated { "[^" } else { "[" });
    for &(low, high) in if is_negated { others.ranges() } else { set.ranges() } {
        push(&mut text, low);
        if u32::from(high) - u32::from(low) > 1 {
            text.push('-');
        }
        if high != low {
            push(&mut text, high);
        }
    }
    text + "]"
}

/// Adds a character with the escapes of C. `beyond_a_byte` writes a code above 0xFF.
pub(super) fn push_escaped(text: &mut String, c: char, beyond_a_byte: fn(u32) -> String) {
    match c {
        '\\' => text.push_str(r"\\"),
        '\n' => text.push_str(r"\n"),
        '\r' => text.push_str(r"\r"),
        '\t' => text.push_str(r"\t"),
        _ if is_plain(c) => text.push(c),
        ..='\u{ff}' => text.push_str(&format!(r"\x{:02X}", u32::from(c))),
        _ => text.push_str(&beyond_a_byte(c.into())),
    }
}

/// `text` between two `mark`s, with the escapes of [`push_escaped`].
pub(super) fn escaped_string(text: &str, mark: char, beyond_a_byte: fn(u32) -> String) -> String {
    let mut string = String::from(mark);
    for c in text.chars() {
        string.extend((c == mark).then_some('\\'));
        push_escaped(&mut string, c, beyond_a_byte);
    }
    string.push(mark);
    string
}

/// Strings without escapes that spell `text` together: one, unless it has both kinds of quote.
pub(super) fn raw_strings(mut text: &str) -> Vec<String> {
    let mut strings = Vec::new();
    while !text.is_empty() {
        let first = text.chars().find(|c| ['"', '\''].contains(c));
        let mark = if first == Some('"') { '\'' } else { '"' };
        let (part, rest) = text.split_at(text.find(mark).unwrap_or(text.len()));
        strings.push(format!("{mark}{part}{mark}"));
        text = rest;
    }
    strings
}
