//! The kinds of input: text, bytes and classes.

use super::program::Program;
use crate::tables::Class;

/// A piece of input. Its elements are the bytes of text, and otherwise its steps.
pub(super) trait Input: Copy {
    type Element: Copy;

    const IS_TEXT: bool = false;

    fn elements(&self) -> &[Self::Element];

    fn column(program: &Program, element: Self::Element) -> usize;

    /// The class of the step that starts at `at`.
    fn class_at(self, program: &Program, at: usize) -> Class;

    /// Where the step that starts at `at` ends.
    fn end_of_step(self, at: usize) -> usize {
        at + 1
    }

    /// The elements, if they are bytes.
    fn as_bytes(elements: &[Self::Element]) -> Option<&[u8]>;
}

impl Input for &str {
    type Element = u8;

    const IS_TEXT: bool = true;

    fn elements(&self) -> &[u8] {
        str::as_bytes(self)
    }

    fn column(program: &Program, byte: u8) -> usize {
        program.columns.of_utf8[usize::from(byte)].into()
    }

    fn class_at(self, program: &Program, at: usize) -> Class {
        program.alphabet.class_of_char(self[at..].chars().next().expect("a step starts here"))
    }

    fn end_of_step(self, at: usize) -> usize {
        self.ceil_char_boundary(at + 1)
    }

    fn as_bytes(elements: &[u8]) -> Option<&[u8]> {
        Some(elements)
    }
}

impl Input for &[u8] {
    type Element = u8;

    fn elements(&self) -> &[u8] {
        self
    }

    fn column(program: &Program, byte: u8) -> usize {
        program.columns.of_byte[usize::from(byte)].into()
    }

    fn class_at(self, program: &Program, at: usize) -> Class {
        program.alphabet.class_of_char(self[at].into())
    }

    fn as_bytes(elements: &[u8]) -> Option<&[u8]> {
        Some(elements)
    }
}

impl Input for &[Class] {
    type Element = Class;

    fn elements(&self) -> &[Class] {
        self
    }

    fn column(program: &Program, class: Class) -> usize {
        program.columns.of_class(class)
    }

    fn class_at(self, _: &Program, at: usize) -> Class {
        self[at]
    }

    fn as_bytes(_: &[Class]) -> Option<&[u8]> {
        None
    }
}
