//! A file's bytes as text, with line feeds for line ends.
//!
//! `encoding_rs` would link all its tables for Chinese, Japanese and Korean into each program that
//! reads a grammar, which is a tenth of the playground's download.

use std::borrow::Cow;
use std::cmp::Ordering;

use kasami_grammar::Span;

use crate::report::{Halt, Report};
use crate::{Diagnostic, Source, printable};

/// How many bytes are looked at to tell text from other data.
const SAMPLE: usize = 4096;

enum Encoding {
    Utf8,
    /// With its byte order.
    Utf16(fn([u8; 2]) -> u16),
}

pub(crate) fn decode(source: &Source, index: u32, report: &mut Report) -> Result<String, Halt> {
    let name = format!("`{}`", printable(&source.name));
    let (encoding, bytes) = match &source.bytes[..] {
        [0xef, 0xbb, 0xbf, rest @ ..] => (Encoding::Utf8, rest),
        [0xfe, 0xff, rest @ ..] => (Encoding::Utf16(u16::from_be_bytes), rest),
        [0xff, 0xfe, rest @ ..] => (Encoding::Utf16(u16::from_le_bytes), rest),
        all => (unmarked_encoding(all), all),
    };
    let (text, is_legacy) = match encoding {
        Encoding::Utf8 => match str::from_utf8(bytes) {
            Ok(text) => (Some(Cow::from(text)), false),
            Err(_) => (Some(bytes.iter().copied().map(from_windows_1252).collect()), true),
        },
        Encoding::Utf16(unit) => {
            let (pairs, odd) = bytes.as_chunks();
            let text =
                char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>();
            (text.ok().filter(|_| odd.is_empty()), false)
        }
    };
    let Some(text) = text.filter(|text| !is_binary(text, is_legacy)) else {
        let error = Diagnostic::error(format!("{name} is a binary file, not a grammar"));
        return Err(report.halt(error.help("save the grammar as plain text in UTF-8")));
    };
    let text = with_line_feeds(text);
    if u32::try_from(text.len()).is_err() {
        return Err(report.halt(Diagnostic::error(format!("{name} holds over 4 GiB of text"))));
    }
    if is_legacy {
        let (start, first) = text.char_indices().find(|(_, c)| !c.is_ascii()).unwrap_or_default();
        let (start, end) = (start as u32, (start + first.len_utf8()) as u32);
        report.warn(|| {
            Diagnostic::warning(format!("{name} is not UTF-8, so it is read as Windows-1252"))
                .at(Span { source: index, start, end }, "")
        });
    }
    Ok(text)
}

/// UTF-16 without a byte-order mark shows in the zero bytes of its spaces and signs, which rules
/// have in any script. Letters tell less: `一` is `N` with its bytes swapped.
fn unmarked_encoding(bytes: &[u8]) -> Encoding {
    let (pairs, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let is_sign = |byte: u8| byte.is_ascii_whitespace() || byte.is_ascii_punctuation();
    let signs = |zero: usize| pairs.iter().filter(|p| p[zero] == 0 && is_sign(p[1 - zero])).count();
    match signs(0).cmp(&signs(1)) {
        Ordering::Greater => Encoding::Utf16(u16::from_be_bytes),
        Ordering::Less => Encoding::Utf16(u16::from_le_bytes),
        Ordering::Equal => Encoding::Utf8,
    }
}

/// It is Latin-1 but for 32 bytes.
fn from_windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let own = byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into()));
    own.unwrap_or(byte.into())
}

/// Valid Unicode gets more benefit of the doubt: a terminal may be a raw control character.
fn is_binary(text: &str, is_legacy: bool) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|b| b.is_ascii_control() && !b.is_ascii_whitespace());
    let share = if is_legacy { 16 } else { 4 };
    text.contains('\0') || controls.count() * share > sample.len()
}

fn with_line_feeds(text: Cow<str>) -> String {
    // DOS editors end a file with Ctrl-Z.
    let text = text.strip_suffix('\x1a').unwrap_or(&text);
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

#[test]
fn windows_1252_is_that_of_the_encoding_standard() {
    let bytes = Vec::from_iter(0..=u8::MAX);
    let (expected, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes);
    assert_eq!(String::from_iter(bytes.iter().copied().map(from_windows_1252)), expected);
}
