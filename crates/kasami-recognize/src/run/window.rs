//! The part of the input that is at hand.

use crate::error::Place;

#[derive(Clone, Copy)]
pub(crate) struct Window<'i, T> {
    pub(crate) input: &'i [T],
    /// The same, if the caller has it as text, whose UTF-8 needs no check.
    pub(crate) text: Option<&'i str>,
    /// Where it starts. CYK can run only while that is the start of the whole input.
    pub(crate) base: Place,
    /// Whether nothing comes after it.
    pub(crate) is_last: bool,
}

impl<'i, T> Window<'i, T> {
    pub(crate) fn whole(input: &'i [T]) -> Self {
        Self { input, text: None, base: Place::default(), is_last: true }
    }
}

impl<'i> Window<'i, u8> {
    pub(crate) fn of_text(text: &'i str) -> Self {
        Self { text: Some(text), ..Self::whole(text.as_bytes()) }
    }
}
