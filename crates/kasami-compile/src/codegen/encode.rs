//! Writes tables in the format that `kasami_recognize::tables::decode` describes and reads.

use kasami_recognize::Unit;
use kasami_recognize::tables::{Alphabet, Rules, Symbol};

/// The version of the format. Any change to the bytes or their meaning needs a new one.
pub(super) const FORMAT: u32 = 1;

pub(super) fn encode(alphabet: &Alphabet, rules: &Rules) -> Vec<u8> {
    let mut out = Encoder(Vec::new());
    out.number(match alphabet.unit {
        Unit::Text => 0,
        Unit::Words => 1,
        Unit::Bytes => 2,
        unit => unreachable!("{unit:?} needs a new format"),
    });
    out.list(&alphabet.chars, |out, &(first, last, class)| {
        out.number(first.into());
        out.number(u32::from(last) - u32::from(first));
        out.number(class);
    });
    for words in [&alphabet.words, &alphabet.caseless_words] {
        out.list(words, |out, (word, class)| {
            out.text(word);
            out.number(*class);
        });
    }
    out.number(rules.class_count);
    for lists in [&rules.class_sets, &rules.terminals] {
        out.list(lists, |out, list| out.numbers(list));
    }
    out.number(rules.nonterminals.len() as u32);
    for (index, nonterminal) in (0..).zip(&rules.nonterminals) {
        out.text(&nonterminal.name);
        let flags = u32::from(nonterminal.helper) + 2 * u32::from(nonterminal.nullable);
        out.number(flags + 4 * (index - nonterminal.original));
    }
    out.list(&rules.rules, |out, rule| {
        out.number(rule.head);
        out.number(rule.origin);
        out.list(&rule.body, |out, symbol| match symbol {
            Symbol::Terminal(index) => out.number(2 * index),
            Symbol::Nonterminal(index) => out.number(2 * index + 1),
        });
    });
    out.numbers(&rules.starts);
    if !rules.weights.is_empty() {
        out.list(&rules.weights, |out, bits| out.0.extend(bits.to_le_bytes()));
    }
    out.0
}

struct Encoder(Vec<u8>);

impl Encoder {
    fn number(&mut self, mut value: u32) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.number(items.len() as u32);
        items.iter().for_each(|item| write(self, item));
    }

    fn numbers(&mut self, numbers: &[u32]) {
        self.list(numbers, |out, &number| out.number(number));
    }

    fn text(&mut self, text: &str) {
        self.list(text.as_bytes(), |out, &byte| out.0.push(byte));
    }
}

#[cfg(test)]
mod tests {
    use kasami_recognize::tables::decode;

    use super::*;
    use crate::Compiler;

    #[test]
    fn tables_are_read_back_whole_or_not_at_all() {
        let mut random = fastrand::Rng::with_seed(1);
        for unit in [Unit::Text, Unit::Words, Unit::Bytes].repeat(100) {
            let mut grammar = kasami_testkit::random_grammar(&mut random);
            grammar.add_terminal(kasami_grammar::Terminal::Caseless("größe😀".into()));
            let tables = Compiler::new().unit(unit).lowered(&grammar).unwrap();
            let bytes = encode(&tables.alphabet, &tables.rules);
            assert_eq!(decode(&bytes), Some((tables.alphabet, tables.rules)));
            assert_eq!(decode(&bytes[..random.usize(..bytes.len())]), None);
        }
    }
}
