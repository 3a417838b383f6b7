//! Shows a rejection: the place, the line with a caret, what was expected and the likely cause.

mod excerpt;
mod hints;
mod recovery;
mod skipping;
mod verdict;

use std::io::{self, Write};
use std::ops::Range;
use std::sync::OnceLock;

use kasami::notation::{Loaded, printable};
use kasami::{Grammar, Recognizer, Rejection, RejectionKind, Unit};
use serde_json::{Value, json};
pub use verdict::Sequel;

use crate::rejection::excerpt::Excerpt;
use crate::style::{BAD, paint};
use crate::{Input, phrases};

/// A longer list of what was expected is cut short. `--json` has it all.
const SHOWN_EXPECTED: usize = 12;
const SHOWN_WORD: usize = 40;

/// Words the verdicts of one recognizer, and explains its rejections.
///
/// ```
/// use kasami::notation::{Reader, Source};
/// use kasami_render::{Explainer, Input};
///
/// let loaded = Reader::new().read(&[Source::new("grammar", "S -> aSb | ε")])?;
/// let recognizer = kasami::Compiler::new().compile(loaded.grammar())?;
/// let input = Input::new("input", b"aab");
/// let error = recognizer.recognize(input.bytes).unwrap_err();
///
/// let mut out = Vec::new();
/// Explainer::new(&loaded, &recognizer).write(&mut out, false, &input, error.rejection().unwrap())?;
/// assert!(out.starts_with(b"input:1:4: rejected: unexpected end of input"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Explainer<'a> {
    grammar: &'a Grammar,
    recognizer: &'a Recognizer,
    why_empty: OnceLock<Option<String>>,
    /// The same grammar with white space skipped.
    skipping: OnceLock<Option<Recognizer>>,
}

/// Why an input is rejected, in words that are safe to show.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The bytes of what was found. It is empty at the end of the input.
    pub span: Range<usize>,
    /// What is the matter, such as `unexpected ")"`.
    pub problem: String,
    /// What could have come there, such as `"(" or [0-9]`.
    pub expected: Option<String>,
    /// The likely cause, if one is known.
    pub hint: Option<String>,
}

impl<'a> Explainer<'a> {
    /// `recognizer` is the one that was compiled from `loaded`.
    pub fn new(loaded: &'a Loaded, recognizer: &'a Recognizer) -> Self {
        Self::of(loaded.grammar(), recognizer)
    }

    /// The same for a grammar that was not read from a file, such as that of sentential forms.
    pub fn of(grammar: &'a Grammar, recognizer: &'a Recognizer) -> Self {
        Self { grammar, recognizer, why_empty: OnceLock::new(), skipping: OnceLock::new() }
    }

    /// What [`write`](Self::write) says, in parts.
    pub fn explain(&self, input: &Input, rejection: &Rejection) -> Explanation {
        self.explain_with(input, rejection, true)
    }

    fn explain_with(&self, input: &Input, rejection: &Rejection, has_hint: bool) -> Explanation {
        let place = Place::new(input, rejection, self.recognizer.unit());
        let problem = match rejection.kind() {
            RejectionKind::EndOfInput => "unexpected end of input".to_owned(),
            RejectionKind::InvalidUtf8 => {
                format!("not valid {} at offset {}", input.encoding, rejection.offset())
            }
            kind => match place.as_ref().and_then(Place::found) {
                Some(found) if kind == RejectionKind::NoToken => {
                    format!("no token matches the text at {found}")
                }
                Some(found) => format!("unexpected {found}"),
                None => format!("unexpected input at offset {}", rejection.offset()),
            },
        };
        let found = place.as_ref().and_then(Place::step).map_or(0, str::len);
        Explanation {
            span: rejection.offset()..rejection.offset().saturating_add(found),
            problem,
            expected: expectation(rejection.expected(), rejection.could_end()),
            hint: has_hint.then(|| self.hint(place.as_ref(), rejection)).flatten(),
        }
    }

    /// Writes the place of a rejection, its line with a caret, what was expected, and a hint.
    pub fn write(
        &self,
        out: &mut dyn Write,
        colour: bool,
        input: &Input,
        rejection: &Rejection,
    ) -> io::Result<()> {
        self.write_explanation(out, colour, input, rejection, self.explain(input, rejection))
    }

    fn write_explanation(
        &self,
        out: &mut dyn Write,
        colour: bool,
        input: &Input,
        rejection: &Rejection,
        Explanation { problem, expected, hint, .. }: Explanation,
    ) -> io::Result<()> {
        let unit = self.recognizer.unit();
        let place = Place::new(input, rejection, unit);
        let line = input.line.unwrap_or(rejection.line() as u64);
        let (file, verdict) = (printable(input.file), paint(colour, BAD, "rejected"));
        writeln!(out, "{file}:{line}:{}: {verdict}: {problem}", rejection.column())?;
        if let Some(Excerpt { line, indent }) = place.as_ref().map(Excerpt::new) {
            writeln!(out, "  |{}{line}", if line.is_empty() { "" } else { " " })?;
            writeln!(out, "  | {:indent$}{}", "", paint(colour, BAD, "^"))?;
        }
        if let Some(expected) = expected {
            writeln!(out, "  = expected {expected}")?;
        }
        match hint {
            Some(hint) => writeln!(out, "  = hint: {hint}"),
            None => Ok(()),
        }
    }

    /// The `error` object of `--json`.
    pub(crate) fn json(&self, input: &Input, rejection: &Rejection) -> Value {
        self.json_with(input, rejection, true)
    }

    fn json_with(&self, input: &Input, rejection: &Rejection, has_hint: bool) -> Value {
        let mut error = json!({
            "offset": rejection.offset(),
            "line": rejection.line(),
            "column": rejection.column(),
            "expected": rejection.expected(),
            "could_end": rejection.could_end(),
            "kind": match rejection.kind() {
                RejectionKind::EndOfInput => "end_of_input",
                RejectionKind::InvalidUtf8 => "invalid_encoding",
                RejectionKind::NoToken => "no_token",
                _ => "unexpected",
            },
        });
        let place = Place::new(input, rejection, self.recognizer.unit());
        if has_hint && let Some(hint) = self.hint(place.as_ref(), rejection) {
            error["hint"] = hint.into();
        }
        error
    }
}

/// What may come next, as a phrase, unless nothing may.
fn expectation(expected: &[String], could_end: bool) -> Option<String> {
    let shown = if expected.len() > SHOWN_EXPECTED + 1 { SHOWN_EXPECTED } else { expected.len() };
    let mut items: Vec<_> = expected[..shown].iter().map(|item| printable(item)).collect();
    if shown < expected.len() {
        items.push(format!("{} more", expected.len() - shown).into());
    }
    if could_end {
        items.push("the end of the input".into());
    }
    let last = items.pop()?;
    Some(if items.is_empty() { last.into() } else { format!("{} or {last}", items.join(", ")) })
}

/// The input on either side of a rejection.
struct Place<'a> {
    input: &'a Input<'a>,
    unit: Unit,
    before: &'a [u8],
    after: &'a [u8],
    token_length: Option<usize>,
}

impl<'a> Place<'a> {
    /// `None` if the place has streamed past.
    fn new(input: &'a Input, rejection: &Rejection, unit: Unit) -> Option<Self> {
        let at = (rejection.offset() as u64).checked_sub(input.offset)?;
        let (before, after) = input.bytes.split_at_checked(usize::try_from(at).ok()?)?;
        Some(Self { input, unit, before, after, token_length: rejection.token_length() })
    }

    /// The character, word or token at the place, and no more than can be shown.
    fn step(&self) -> Option<&'a str> {
        let near = &self.after[..self.after.len().min(4 * (SHOWN_WORD + 1))];
        let text = near.utf8_chunks().next()?.valid();
        if let Some(length) = self.token_length {
            return Some(&text[..text.floor_char_boundary(length)]).filter(|text| !text.is_empty());
        }
        // A raw byte is shown only if it is ASCII, and then it is a character too.
        let unit = if self.unit == Unit::Bytes { Unit::Text } else { self.unit };
        Some(&text[unit.steps(text.as_bytes()).ok()?.next()?])
    }

    fn found(&self) -> Option<String> {
        match (self.unit, self.after.first()) {
            (Unit::Bytes, Some(byte @ 0x80..)) => Some(format!("byte 0x{byte:02X}")),
            _ => self.step().map(describe),
        }
    }
}

fn describe(step: &str) -> String {
    match step.parse::<char>() {
        // A no-break space or a dash is easily taken for its ASCII twin.
        Ok(only) if !only.is_ascii() && !only.is_alphanumeric() => {
            format!("{} (U+{:04X})", phrases::quote(step), u32::from(only))
        }
        _ => phrases::quote_start(step, SHOWN_WORD),
    }
}
