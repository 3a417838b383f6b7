//! From a rejection among tokens to a rejection in their text.

use super::cursor::{Lexeme, NO_PATTERN};
use crate::error::Place;
use crate::run::Element;
use crate::{Error, Rejection, RejectionKind, Unit};

/// The text that rejected tokens were cut from.
pub(super) struct Text<'a> {
    pub(super) bytes: &'a [u8],
    /// Where it starts in the input.
    pub(super) base: Place,
    /// The first byte that is not UTF-8, or else the length.
    pub(super) valid: usize,
    /// Whether the text that is no token might have become one, had it gone on past `valid`.
    pub(super) ran_out: bool,
    pub(super) unit: Unit,
}

impl Text<'_> {
    /// Puts `rejection` at the token that it counts, or without one at the end of the text.
    pub(super) fn place(&self, mut rejection: Rejection, token: Option<Lexeme>) -> Error {
        let (end, is_broken) = (self.bytes.len(), self.valid < self.bytes.len());
        let (kind, span) = match token {
            None => (RejectionKind::EndOfInput, end..end),
            Some(it) if it.pattern != NO_PATTERN => (RejectionKind::Unexpected, it.start..it.end),
            Some(it) if is_broken && (self.ran_out || it.start == self.valid) => {
                rejection.could_end &= it.start == self.valid;
                (RejectionKind::InvalidUtf8, self.valid..self.valid)
            }
            Some(it) if it.start == end => {
                rejection.could_end = false;
                (RejectionKind::EndOfInput, end..end)
            }
            Some(it) => (RejectionKind::NoToken, it.start..it.end),
        };
        let place = u8::pass(&self.bytes[..span.start], self.base, self.unit);
        let token_length = (!span.is_empty()).then_some(span.len());
        Error::Rejected(Rejection { kind, place, token_length, ..rejection })
    }
}
