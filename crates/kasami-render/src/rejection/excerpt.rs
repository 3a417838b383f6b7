//! The part of a line around a place, fit for a terminal.

use kasami::Unit;
use kasami::notation::printable;
use unicode_width::UnicodeWidthStr;

use crate::rejection::Place;

/// Bytes shown on either side of the place.
const BEFORE: usize = 72;
const AFTER: usize = 40;

pub(super) struct Excerpt {
    pub(super) line: String,
    /// Columns of `line` before the place.
    pub(super) indent: usize,
}

impl Excerpt {
    pub(super) fn new(place: &Place) -> Self {
        let is_whole_char = |byte: &u8| place.unit == Unit::Bytes || byte & 0xc0 != 0x80;

        let near = &place.before[place.before.len().saturating_sub(BEFORE)..];
        let mut line = match memchr::memrchr(b'\n', near) {
            Some(end) => shown(&near[end + 1..], place.unit),
            None if near.len() == place.before.len() && place.input.offset == 0 => {
                shown(near, place.unit)
            }
            None => {
                let start = near.iter().position(is_whole_char).unwrap_or(0);
                format!("…{}", shown(&near[start..], place.unit))
            }
        };
        let indent = line.width();

        let near = &place.after[..place.after.len().min(AFTER + 1)];
        match memchr::memchr(b'\n', near).map(|end| &near[..end]) {
            Some(rest) => line += &shown(rest.strip_suffix(b"\r").unwrap_or(rest), place.unit),
            None if near.len() <= AFTER => line += &shown(near, place.unit),
            None => {
                let end = near.iter().rposition(is_whole_char).filter(|&end| end > 0);
                line += &shown(&near[..end.unwrap_or(AFTER)], place.unit);
                line.push('…');
            }
        }
        Self { line, indent }
    }
}

fn shown(bytes: &[u8], unit: Unit) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        if unit == Unit::Bytes {
            chunk.valid().bytes().for_each(|byte| push_byte(&mut text, byte));
        } else {
            text += &chunk.valid().replace('\t', " ");
        }
        chunk.invalid().iter().for_each(|&byte| push_byte(&mut text, byte));
    }
    printable(&text).into_owned()
}

fn push_byte(text: &mut String, byte: u8) {
    match byte {
        b' '..=b'~' => text.push(char::from(byte)),
        _ => text.push_str(&format!("\\x{byte:02X}")),
    }
}
