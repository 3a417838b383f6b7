//! Reads tables of format 1.
//!
//! A *number* is unsigned LEB128, a *list* is its length and its items, and a *text* is a list of
//! UTF-8 bytes. The tables are these fields, in this order:
//!
//! | field | encoding |
//! |---|---|
//! | unit | 0 for text, 1 for words, 2 for bytes |
//! | characters | list of (first, last − first, class) |
//! | words, then caseless words | each a list of (text, class) |
//! | number of classes | number |
//! | class sets, then terminals | each a list of lists of numbers |
//! | nonterminals | list of (text, 1 if helper + 2 if nullable + 4 × the distance back to its original) |
//! | rules | list of (head, origin, list of (2 × index + 1 if nonterminal)) |
//! | starts | list of numbers |
//! | weights, if the grammar has any | list of little-endian 64-bit floats |

use super::{Alphabet, Class, Nonterminal, Rule, Rules, Symbol};
use crate::Unit;

/// The tables in `bytes`, or `None` if they are cut short or go on too long.
pub fn decode(bytes: &[u8]) -> Option<(Alphabet, Rules)> {
    let mut rest = Decoder(bytes);
    let alphabet = Alphabet {
        unit: *[Unit::Text, Unit::Words, Unit::Bytes].get(rest.number()? as usize)?,
        chars: rest.list(Decoder::range)?,
        words: rest.list(Decoder::word)?,
        caseless_words: rest.list(Decoder::word)?,
    };
    let rules = Rules {
        class_count: rest.number()?,
        class_sets: rest.list(Decoder::numbers)?,
        terminals: rest.list(Decoder::numbers)?,
        nonterminals: (0..rest.number()?)
            .map(|index| rest.nonterminal(index))
            .collect::<Option<_>>()?,
        rules: rest.list(Decoder::rule)?,
        starts: rest.numbers()?,
        weights: if rest.0.is_empty() { Vec::new() } else { rest.list(Decoder::float_bits)? },
    };
    rest.0.is_empty().then_some((alphabet, rules))
}

/// The bytes that are still to be read.
struct Decoder<'a>(&'a [u8]);

impl Decoder<'_> {
    fn number(&mut self) -> Option<u32> {
        let mut value = 0;
        for shift in (0..u32::BITS).step_by(7) {
            let byte = *self.0.split_off_first()?;
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    fn numbers(&mut self) -> Option<Vec<u32>> {
        self.list(Self::number)
    }

    fn float_bits(&mut self) -> Option<u64> {
        Some(u64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?))
    }

    fn text(&mut self) -> Option<String> {
        let length = self.number()? as usize;
        String::from_utf8(self.0.split_off(..length)?.to_vec()).ok()
    }

    fn range(&mut self) -> Option<(char, char, Class)> {
        let first = self.number()?;
        let last = first.checked_add(self.number()?)?;
        Some((char::from_u32(first)?, char::from_u32(last)?, self.number()?))
    }

    fn word(&mut self) -> Option<(String, Class)> {
        Some((self.text()?, self.number()?))
    }

    fn nonterminal(&mut self, index: u32) -> Option<Nonterminal> {
        let (name, flags) = (self.text()?, self.number()?);
        let original = index.checked_sub(flags >> 2)?;
        Some(Nonterminal { name, original, helper: flags & 1 != 0, nullable: flags & 2 != 0 })
    }

    fn rule(&mut self) -> Option<Rule> {
        Some(Rule { head: self.number()?, origin: self.number()?, body: self.list(Self::symbol)? })
    }

    fn symbol(&mut self) -> Option<Symbol> {
        let code = self.number()?;
        Some(if code & 1 == 0 {
            Symbol::Terminal(code >> 1)
        } else {
            Symbol::Nonterminal(code >> 1)
        })
    }
}
