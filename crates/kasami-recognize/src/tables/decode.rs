//! Reads the tables of generated code.
//!
//! A *number* is unsigned LEB128, a *list* is its length and its items, and a *text* is a list of
//! UTF-8 bytes. Tables of format 1 are these fields, in this order:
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
//!
//! In format 1 that distance is 0. Format 2 goes on with these:
//!
//! | field | encoding |
//! |---|---|
//! | weights | list of little-endian 64-bit floats, one for each rule or none |
//! | alternatives | a number for each rule |
//! | order of trees | 0 for the shortest last symbol, 1 for the first alternative |
//! | non-greedy nonterminals | list of numbers |
//! | lexer | list of at most one, as `decode_lexer` describes |

use super::{Alphabet, Class, Nonterminal, Rule, Rules, Symbol, Tables, TreeOrder};
use crate::Unit;

/// The tables in `bytes`, without DFAs, or `None` if they are cut short or go on too long.
pub fn decode_format_1(bytes: &[u8]) -> Option<Tables> {
    let mut rest = Decoder(bytes);
    let mut tables = rest.tables()?;
    for of_one_head in tables.rules.rules.chunk_by_mut(|left, right| left.head == right.head) {
        (0..).zip(of_one_head).for_each(|(index, rule)| rule.alternative = index);
    }
    rest.0.is_empty().then_some(tables)
}

/// Like [`decode_format_1`], for format 2.
pub fn decode_format_2(bytes: &[u8]) -> Option<Tables> {
    let mut rest = Decoder(bytes);
    let mut tables = rest.tables()?;
    let rules = &mut tables.rules;
    rules.weights = rest.list(Decoder::float_bits)?;
    for rule in &mut rules.rules {
        rule.alternative = rest.number()?;
    }
    rules.order = rest.one_of(&[TreeOrder::ShortestLast, TreeOrder::FirstAlternative])?;
    for index in rest.numbers()? {
        rules.nonterminals.get_mut(index as usize)?.non_greedy = true;
    }
    tables.lexer = rest.list(Decoder::lexer)?.pop();
    rest.0.is_empty().then_some(tables)
}

/// The bytes that are still to be read.
pub(super) struct Decoder<'a>(&'a [u8]);

impl Decoder<'_> {
    /// The fields that all formats start with.
    fn tables(&mut self) -> Option<Tables> {
        let alphabet = Alphabet {
            unit: self.one_of(&[Unit::Text, Unit::Words, Unit::Bytes])?,
            chars: self.list(Self::range)?,
            words: self.list(Self::word)?,
            caseless_words: self.list(Self::word)?,
        };
        let rules = Rules {
            class_count: self.number()?,
            class_sets: self.list(Self::numbers)?,
            terminals: self.list(Self::numbers)?,
            nonterminals: (0..self.number()?)
                .map(|index| self.nonterminal(index))
                .collect::<Option<_>>()?,
            rules: self.list(Self::rule)?,
            starts: self.numbers()?,
            ..Rules::default()
        };
        Some(Tables { alphabet, rules, ..Tables::default() })
    }

    pub(super) fn one_of<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.number()? as usize).copied()
    }

    pub(super) fn number(&mut self) -> Option<u32> {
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

    pub(super) fn list<T>(&mut self, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    pub(super) fn numbers(&mut self) -> Option<Vec<u32>> {
        self.list(Self::number)
    }

    fn float_bits(&mut self) -> Option<u64> {
        Some(u64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?))
    }

    pub(super) fn text(&mut self) -> Option<String> {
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
        Some(Nonterminal {
            name,
            original,
            helper: flags & 1 != 0,
            nullable: flags & 2 != 0,
            non_greedy: false,
        })
    }

    fn rule(&mut self) -> Option<Rule> {
        Some(Rule {
            head: self.number()?,
            origin: self.number()?,
            body: self.list(Self::symbol)?,
            alternative: 0,
        })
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
