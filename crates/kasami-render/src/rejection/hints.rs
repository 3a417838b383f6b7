//! The likely cause of a rejection, when it lies in how the input was saved or passed.

use kasami::explore::Explorer;
use kasami::{Recognizer, Rejection, RejectionKind, Terminal, Unit};

use crate::Input;
use crate::rejection::skipping::skipping_white_space;
use crate::rejection::{Explainer, Place};

/// A longer input is not recognized a second time for the sake of a hint.
const RETRIED_BYTES: usize = 64 << 10;

/// How an expected item starts if its first character is a carriage return or a line feed.
const CR: &str = r#""\r"#;
const LF: &str = r#""\n"#;

const SKIP: &str = r"it would help to skip white space: add --skip '[ \t\r\n]+'";

impl Explainer<'_> {
    pub(super) fn hint(&self, place: Option<&Place>, rejection: &Rejection) -> Option<String> {
        let why_empty = || Explorer::new().unit(self.recognizer.unit()).why_empty(self.grammar);
        if rejection.expected().is_empty()
            && !rejection.could_end()
            && let Some(why) = self.why_empty.get_or_init(why_empty)
        {
            return Some(format!("the language is empty: {why}"));
        }
        let place = place?;
        let hint = encoding(place, rejection).or_else(|| match place.unit {
            Unit::Words => self.unknown_word(place),
            _ => self
                .ending(place, rejection)
                .or_else(|| self.spaces(place, rejection))
                .or_else(|| self.line_end(place, rejection))
                .or_else(|| self.bytes(place))
                .or_else(|| self.skipping_helps(place).then_some(SKIP)),
        });
        hint.map(str::to_owned)
    }

    /// What would be a sentence but for how it ends.
    fn ending(&self, place: &Place, rejection: &Rejection) -> Option<&'static str> {
        const SURPLUS: &str =
            "the input is accepted without its final line end; remove it, or use --lines";
        let is_accepted = |parts: [&[u8]; 2]| {
            let is_at_hand = place.input.offset == 0 && place.before.len() <= RETRIED_BYTES;
            is_at_hand && self.recognizer.is_match(parts.concat())
        };
        let is_line_end = |item: &String| item.starts_with(CR) || item.starts_with(LF);
        Some(match (place.before, place.after) {
            _ if !place.input.has_ended => return None,
            ([], []) if place.input.line.is_some() => "the line is empty",
            ([], []) => "the input is empty",
            (_, b"\n" | b"\r\n") if rejection.could_end() => SURPLUS,
            (_, rest) if rejection.could_end() && rest.trim_ascii().is_empty() && rest != b"\r" => {
                "the input is accepted without the white space at its end"
            }
            ([text @ .., b'\r', b'\n'] | [text @ .., b'\n'], []) if is_accepted([text, b""]) => {
                SURPLUS
            }
            (text, [])
                if rejection.expected().iter().any(is_line_end)
                    && (is_accepted([text, b"\n"]) || is_accepted([text, b"\r\n"])) =>
            {
                "the input is accepted with a final line end"
            }
            _ => return None,
        })
    }

    fn line_end(&self, place: &Place, rejection: &Rejection) -> Option<&'static str> {
        let expects = |start| rejection.expected().iter().any(|item| item.starts_with(start));
        let can_match = |c| self.recognizer.can_match(c);
        Some(match place.after {
            [b'\n', ..] if expects(CR) => {
                "this line ends with LF alone, and the grammar expects CRLF"
            }
            [b'\r', b'\n', ..] if expects(LF) => {
                "this line ends with CRLF, and the grammar expects LF alone"
            }
            [b'\r', b'\n', ..] | [b'\n', ..] if !can_match('\n') => {
                "no terminal matches a line end; --lines makes each line an input, and \
                 --skip '[ \\t\\r\\n]+' allows white space between terminals"
            }
            [b'\r', ..] if can_match('\r') => return None,
            [b'\r', b'\n', ..] => {
                "this line ends with CRLF, and no terminal matches a carriage return"
            }
            [b'\r', ..] => "a carriage return alone is not taken as a line end; convert it to LF",
            _ => return None,
        })
    }

    /// Whether the input has white space, and is not rejected as text with that skipped.
    fn skipping_helps(&self, place: &Place) -> bool {
        let Input { bytes, offset, has_ended, .. } = *place.input;
        if offset > 0 || bytes.len() > RETRIED_BYTES || !bytes.iter().any(u8::is_ascii_whitespace) {
            return false;
        }
        let skipping = self.skipping.get_or_init(|| skipping_white_space(self.grammar));
        let Some(mut stream) = skipping.as_ref().map(Recognizer::stream) else { return false };
        _ = stream.feed(bytes);
        if has_ended { stream.finish() } else { stream.finish_prefix() }.result().is_ok()
    }

    fn spaces(&self, place: &Place, rejection: &Rejection) -> Option<&'static str> {
        let space = place.step()?.chars().next().filter(|c| matches!(c, ' ' | '\t'))?;
        if self.skipping_helps(place) {
            return Some(SKIP);
        } else if self.grammar.lexicon().is_some() {
            return (rejection.kind() == RejectionKind::NoToken)
                .then_some(r"to allow white space between tokens, add --skip '[ \t]+'");
        }
        // A terminal such as "New York" does not make the spaces between words legal.
        let starts_with_space = |terminal: &Terminal| match terminal {
            Terminal::Literal(text) | Terminal::Caseless(text) => {
                text.starts_with(space) || text.ends_with(space)
            }
            Terminal::Set(set) => set.contains(space),
        };
        (!self.grammar.terminals().iter().any(starts_with_space)).then_some(
            r"no terminal matches this white space; --skip '[ \t]+' allows it between terminals",
        )
    }

    /// A grammar that spells UTF-8 out, as RFCs do, has nothing above U+00FF.
    fn bytes(&self, place: &Place) -> Option<&'static str> {
        // `é` passes for a lead byte, and then the fault is with what follows it.
        let is_at_fault = !place.step().unwrap_or_default().is_ascii()
            || place.before.last().is_some_and(|byte| !byte.is_ascii());
        let highest = |terminal: &Terminal| {
            terminal.char_sets().iter().filter_map(|set| Some(set.ranges().last()?.1)).max()
        };
        let terminals = self.grammar.terminals();
        let has_tail = || {
            let mut sets = terminals.iter().flat_map(Terminal::char_sets);
            sets.any(|set| set.contains('\u{80}'))
        };
        let is_of_bytes = || terminals.iter().filter_map(highest).all(|c| c <= 'ÿ') && has_tail();
        (place.unit != Unit::Bytes && is_at_fault && is_of_bytes())
            .then_some("the grammar has no character above U+00FF; if it means bytes, add --bytes")
    }

    fn unknown_word(&self, place: &Place) -> Option<&'static str> {
        let word = place.step()?;
        let terminals = self.grammar.terminals();
        let is_terminal = |word: &str| terminals.iter().any(|known| known.matches(word));
        if is_terminal(word) {
            None
        } else if self.skipping_helps(place) {
            Some(
                r"each terminal is one word; to read text with white space, use --chars --skip '[ \t\r\n]+'",
            )
        } else if word.chars().all(|c| is_terminal(c.encode_utf8(&mut [0; 4]))) {
            Some("each terminal is one word; put spaces between them, or use --chars")
        } else {
            Some("no terminal matches this word")
        }
    }
}

fn encoding(place: &Place, rejection: &Rejection) -> Option<&'static str> {
    let start = if place.input.offset == 0 { place.input.bytes } else { &[] };
    Some(match (start, rejection.kind()) {
        _ if place.unit == Unit::Bytes => return None,
        ([0xef, 0xbb, 0xbf, ..], _) if place.before.is_empty() => {
            "the input starts with a byte-order mark, which --exact and --text keep"
        }
        ([1..=255, 0, 1..=255, 0, ..] | [1..=255, 0], _)
            if place.input.encoding == Input::UTF_8 =>
        {
            "the input looks like UTF-16; try --encoding utf-16le"
        }
        ([0, 1..=255, 0, 1..=255, ..] | [0, 1..=255], _)
            if place.input.encoding == Input::UTF_8 =>
        {
            "the input looks like UTF-16; try --encoding utf-16be"
        }
        (_, RejectionKind::InvalidUtf8) => {
            "name the encoding with --encoding NAME, or match raw bytes with --bytes"
        }
        _ => return None,
    })
}
