//! The characters, words or bytes of an input.

use std::borrow::Cow;
use std::ops::Range;
use std::str::Utf8Error;

use kasami::Unit;

/// The bytes of each step.
pub(crate) fn spans(
    input: &[u8],
    unit: Unit,
) -> Result<Box<dyn Iterator<Item = Range<usize>> + '_>, Utf8Error> {
    if unit == Unit::Bytes {
        return Ok(Box::new((0..input.len()).map(|at| at..at + 1)));
    }
    let text = str::from_utf8(input)?;
    let span_of = |step: &str| {
        let start = step.as_ptr().addr() - input.as_ptr().addr();
        start..start + step.len()
    };
    Ok(match unit {
        Unit::Words => Box::new(text.split_whitespace().map(span_of)),
        _ => Box::new(text.matches(|_| true).map(span_of)),
    })
}

/// Some steps as text. A raw byte is the character with its code, as in a grammar.
pub(crate) fn text(bytes: &[u8], unit: Unit) -> Cow<'_, str> {
    match unit {
        Unit::Bytes => bytes.iter().copied().map(char::from).collect(),
        _ => String::from_utf8_lossy(bytes),
    }
}

/// What one step is called.
pub(crate) fn noun(unit: Unit) -> &'static str {
    match unit {
        Unit::Words => "word",
        Unit::Bytes => "byte",
        _ => "character",
    }
}
