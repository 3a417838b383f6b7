//! From characters, bytes and words to classes.

use std::ops::Range;

use crate::Unit;

/// A number for the characters or words that no terminal tells apart.
pub type Class = u32;

/// The class of all that no terminal matches.
pub const NO_CLASS: Class = 0;

/// The classes of a grammar's input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    /// What the input is made of.
    pub unit: Unit,
    /// Sorted, disjoint, inclusive ranges. They also classify bytes, and words of one character.
    pub chars: Vec<(char, char, Class)>,
    /// Sorted words of several characters.
    pub words: Vec<(String, Class)>,
    /// Sorted lower-case words, for a word that is not in `words` as it is written.
    pub caseless_words: Vec<(String, Class)>,
}

impl Alphabet {
    /// The class of a character, or of the byte with its code.
    pub fn class_of_char(&self, wanted: char) -> Class {
        match self.chars.get(self.chars.partition_point(|&(_, high, _)| high < wanted)) {
            Some(&(low, _, class)) if low <= wanted => class,
            _ => NO_CLASS,
        }
    }

    /// The class of a word.
    pub fn class_of_word(&self, word: &str) -> Class {
        let mut chars = word.chars();
        if let (Some(only), None) = (chars.next(), chars.next()) {
            return self.class_of_char(only);
        }
        if let Ok(index) = self.words.binary_search_by(|(known, _)| known.as_str().cmp(word)) {
            return self.words[index].1;
        }
        let lowered = || word.bytes().map(|byte| byte.to_ascii_lowercase());
        let found = self.caseless_words.binary_search_by(|(known, _)| known.bytes().cmp(lowered()));
        found.map_or(NO_CLASS, |index| self.caseless_words[index].1)
    }

    /// Calls `visit` with the class and the byte range of each step of `input`.
    /// Bytes that should be UTF-8 and are not have [`NO_CLASS`].
    pub(crate) fn for_each_step(&self, input: &[u8], mut visit: impl FnMut(Class, Range<usize>)) {
        if self.unit == Unit::Bytes {
            for (offset, &byte) in input.iter().enumerate() {
                visit(self.class_of_char(char::from(byte)), offset..offset + 1);
            }
            return;
        }
        let mut base = 0;
        for chunk in input.utf8_chunks() {
            let text = chunk.valid();
            if self.unit == Unit::Words {
                for word in crate::unit::words(text) {
                    let span = base + word.start..base + word.end;
                    visit(self.class_of_word(&text[word]), span);
                }
            } else {
                for (offset, c) in text.char_indices() {
                    visit(self.class_of_char(c), base + offset..base + offset + c.len_utf8());
                }
            }
            let invalid = base + text.len()..base + text.len() + chunk.invalid().len();
            base = invalid.end;
            if !invalid.is_empty() {
                visit(NO_CLASS, invalid);
            }
        }
    }

    /// The class of each step of `input`.
    pub fn classify(&self, input: &[u8]) -> Vec<Class> {
        let mut classes = Vec::new();
        self.for_each_step(input, |class, _| classes.push(class));
        classes
    }
}
