//! Writes tables in the format that `tables/decode.rs` of `kasami-recognize` describes and reads.

use kasami_automata::{ModeChange, Pattern, State};
use kasami_recognize::Unit;
use kasami_recognize::tables::{ACTIONS, Lexer, Symbol, Tables, TreeOrder};

/// The version of the format. Any change to the bytes or their meaning needs a new one.
pub(super) const FORMAT: u32 = 2;

pub(super) fn encode(Tables { alphabet, rules, lexer, .. }: &Tables) -> Vec<u8> {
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
    out.list(&rules.weights, |out, bits| out.0.extend(bits.to_le_bytes()));
    rules.rules.iter().for_each(|rule| out.number(rule.alternative));
    out.number((rules.order == TreeOrder::FirstAlternative).into());
    let non_greedy = (0..).zip(&rules.nonterminals).filter(|(_, it)| it.non_greedy);
    out.numbers(&non_greedy.map(|(index, _)| index).collect::<Vec<_>>());
    out.list(lexer.as_slice(), Encoder::lexer);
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

impl Encoder {
    fn lexer(&mut self, Lexer { patterns, terminals, overlaps }: &Lexer) {
        self.list(&patterns.nfa.sets, |out, set| {
            out.list(set, |out, &(first, last)| out.each([first, last - first]));
        });
        self.list(&patterns.nfa.states, |out, state| match *state {
            State::Return => out.number(0),
            State::Read { set, then } => out.each([1, set, then]),
            State::Call { entry, then } => out.each([2, entry, then]),
            State::Fork { ref targets, non_greedy } => {
                out.number(3 + u32::from(non_greedy));
                out.numbers(targets);
            }
        });
        self.list(&patterns.patterns, Self::pattern);
        self.list(&patterns.modes, |out, mode| out.numbers(mode));
        self.number(patterns.is_recursive.into());
        self.list(terminals, |out, name| {
            out.text(&name.text);
            out.number(name.is_token.into());
        });
        self.list(overlaps, |out, terminals| out.numbers(terminals));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let action = ACTIONS.iter().position(|&action| action == pattern.action);
        let flags = u32::from(pattern.is_soft) + 2 * u32::from(pattern.at_line_start);
        self.each([pattern.entry, action.expect("all are listed") as u32, flags]);
        self.numbers(pattern.terminal.as_slice());
        self.list(pattern.name.as_slice(), |out, name| out.text(name));
        self.list(pattern.parts.as_slice(), |out, &parts| out.each(parts.into()));
        self.list(&pattern.mode_changes, |out, change| match *change {
            ModeChange::Pop => out.number(0),
            ModeChange::Set(mode) => out.number(2 * mode + 1),
            ModeChange::Push(mode) => out.number(2 * mode + 2),
        });
    }

    fn each<const N: usize>(&mut self, numbers: [u32; N]) {
        numbers.into_iter().for_each(|number| self.number(number));
    }
}

#[cfg(test)]
mod tests {
    use kasami_recognize::tables::decode_format_2 as decode;

    use super::*;
    use crate::Compiler;

    #[test]
    fn tables_are_read_back_whole_or_not_at_all() {
        let mut random = fastrand::Rng::with_seed(1);
        for unit in [Unit::Text, Unit::Words, Unit::Bytes].repeat(100) {
            let mut grammar = kasami_testkit::random_grammar(&mut random);
            grammar.add_terminal(kasami_grammar::Terminal::Caseless("größe😀".into()));
            let tables = Compiler::new().unit(unit).lowered(&grammar).unwrap();
            let bytes = encode(&tables);
            assert_eq!(decode(&bytes), Some(tables));
            assert_eq!(decode(&bytes[..random.usize(..bytes.len())]), None);
        }
    }
}
