//! A file's bytes as text, with line feeds for line ends.

use std::borrow::Cow;
use std::cmp::Ordering;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use kasami_grammar::Span;

use crate::report::{Halt, Report};
use crate::{Diagnostic, Source, printable};

/// How many bytes are looked at to tell text from other data.
const SAMPLE: usize = 4096;

pub(crate) fn decode(source: &Source, index: u32, report: &mut Report) -> Result<String, Halt> {
    let name = format!("`{}`", printable(&source.name));
    let marked = Encoding::for_bom(&source.bytes);
    let (encoding, skip) = marked.unwrap_or_else(|| (unmarked_encoding(&source.bytes), 0));
    let bytes = &source.bytes[skip..];
    let exact = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let is_legacy = exact.is_none();
    let text = exact
        .or_else(|| (encoding == UTF_8).then(|| WINDOWS_1252.decode_without_bom_handling(bytes).0));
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
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let (pairs, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let is_sign = |byte: u8| byte.is_ascii_whitespace() || byte.is_ascii_punctuation();
    let signs = |zero: usize| pairs.iter().filter(|p| p[zero] == 0 && is_sign(p[1 - zero])).count();
    match signs(0).cmp(&signs(1)) {
        Ordering::Greater => UTF_16BE,
        Ordering::Less => UTF_16LE,
        Ordering::Equal => UTF_8,
    }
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
