//! The user's text as a message shows it.

use std::borrow::Cow;

/// `text` with escapes in place of the characters that could steer a terminal or hide text:
/// controls, line separators, zero-width spaces and direction marks.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_hidden(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown.into()
}

pub(crate) fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

/// The first `most` characters of `text`, and an ellipsis if there are more.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// A piece of the user's text as a message cites it: in backticks, and cut if it is long.
pub(crate) fn cite(text: &str) -> String {
    format!("`{}`", printable(&shortened(text, 60)))
}

/// "`a`, `b` or `c`".
pub(crate) fn cite_choices(names: &[&str]) -> String {
    let cited: Vec<String> = names.iter().map(|name| cite(name)).collect();
    match cited.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => cited.concat(),
    }
}
