//! The kinds of input: text, bytes and classes.

use super::program::Program;
use crate::tables::Class;

/// How elements pick their columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Text,
    Bytes,
    Classes,
}

/// A piece of input. Its elements are the bytes of text, and otherwise its steps.
pub(super) trait Input: Copy {
    type Element: Copy;

    const KIND: Kind;

    fn elements(&self) -> &[Self::Element];

    fn column(program: &Program, element: Self::Element) -> usize;

    /// Two elements as a byte each, the first in the low half.
    fn key(pair: &[Self::Element; 2]) -> u16;

    /// The column of the elements that are this byte in a key, if they all have the same.
    fn column_of_byte(program: &Program, byte: u8) -> Option<usize>;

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

    const KIND: Kind = Kind::Text;

    fn elements(&self) -> &[u8] {
        str::as_bytes(self)
    }

    #[inline(always)]
    fn column(program: &Program, byte: u8) -> usize {
        program.columns.of_utf8[usize::from(byte)].into()
    }

    #[inline(always)]
    fn key(pair: &[u8; 2]) -> u16 {
        u16::from_le_bytes(*pair)
    }

    fn column_of_byte(program: &Program, byte: u8) -> Option<usize> {
        Some(Self::column(program, byte))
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

    const KIND: Kind = Kind::Bytes;

    fn elements(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn column(program: &Program, byte: u8) -> usize {
        program.columns.of_byte[usize::from(byte)].into()
    }

    #[inline(always)]
    fn key(pair: &[u8; 2]) -> u16 {
        u16::from_le_bytes(*pair)
    }

    fn column_of_byte(program: &Program, byte: u8) -> Option<usize> {
        Some(Self::column(program, byte))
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

    const KIND: Kind = Kind::Classes;

    fn elements(&self) -> &[Class] {
        self
    }

    #[inline(always)]
    fn column(program: &Program, class: Class) -> usize {
        program.columns.of_class(class)
    }

    #[inline(always)]
    fn key(&[first, second]: &[Class; 2]) -> u16 {
        (first.min(0xff) | second.min(0xff) << 8) as u16
    }

    fn column_of_byte(program: &Program, byte: u8) -> Option<usize> {
        (byte < 0xff).then(|| Self::column(program, byte.into()))
    }

    fn class_at(self, _: &Program, at: usize) -> Class {
        self[at]
    }

    fn as_bytes(_: &[Class]) -> Option<&[u8]> {
        None
    }
}
