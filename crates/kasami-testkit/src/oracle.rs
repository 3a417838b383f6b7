//! CYK in three loops: over lengths, starts and splits.

use std::ops::Range;

use kasami_grammar::{Grammar, NonterminalId, Symbol};

/// Which nonterminal derives which part of a text.
pub struct PlainTable {
    length: usize,
    start: NonterminalId,
    nonterminals: Vec<Spans>,
}

impl PlainTable {
    /// Whether the text is a sentence.
    pub fn accepts(&self) -> bool {
        self.derives(self.start, 0..self.length)
    }

    /// Whether `nonterminal` derives the characters in `span`.
    pub fn derives(&self, nonterminal: NonterminalId, span: Range<usize>) -> bool {
        self.nonterminals[nonterminal.index()].has(span.start, span.end)
    }
}

/// Fills the table for any grammar as it stands, with a set of spans for each beginning of a body.
pub fn plain_cyk(grammar: &Grammar, text: &str) -> PlainTable {
    let chars: Vec<char> = text.chars().collect();
    let length = chars.len();
    let mut terminals = vec![Spans::new(length); grammar.terminals().len()];
    for (terminal, spans) in grammar.terminals().iter().zip(&mut terminals) {
        let sets = terminal.char_sets();
        for (start, window) in chars.windows(sets.len()).enumerate() {
            if sets.iter().zip(window).all(|(set, &c)| set.contains(c)) {
                spans.insert(start, start + sets.len());
            }
        }
    }
    let mut nonterminals = vec![Spans::new(length); grammar.nonterminals().len()];
    let mut beginnings: Vec<Vec<Spans>> =
        grammar.rules().iter().map(|rule| vec![Spans::new(length); rule.body().len()]).collect();

    for width in 0..=length {
        for (start, end) in (0..).zip(width..=length) {
            // Empty and unit rules let a span depend on itself.
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for (rule, beginnings) in grammar.rules().iter().zip(&mut beginnings) {
                    let mut matches = width == 0;
                    for (dot, symbol) in rule.body().iter().enumerate() {
                        let last = match *symbol {
                            Symbol::Terminal(id) => &terminals[id.index()],
                            Symbol::Nonterminal(id) => &nonterminals[id.index()],
                        };
                        matches = match dot {
                            0 => last.has(start, end),
                            _ => beginnings[dot - 1].meets(last, start, end),
                        };
                        if matches {
                            beginnings[dot].insert(start, end);
                        }
                    }
                    grew |= matches && nonterminals[rule.head().index()].insert(start, end);
                }
            }
        }
    }
    PlainTable { length, start: grammar.start(), nonterminals }
}

/// A set of spans, kept both ways so that the loop over splits can try 64 at once.
#[derive(Clone)]
struct Spans {
    ends_by_start: Vec<Vec<u64>>,
    starts_by_end: Vec<Vec<u64>>,
}

impl Spans {
    fn new(length: usize) -> Self {
        let empty = vec![vec![0; length / 64 + 1]; length + 1];
        Self { ends_by_start: empty.clone(), starts_by_end: empty }
    }

    fn has(&self, start: usize, end: usize) -> bool {
        self.ends_by_start[start][end / 64] >> (end % 64) & 1 == 1
    }

    /// Returns whether the span is new.
    fn insert(&mut self, start: usize, end: usize) -> bool {
        let is_new = !self.has(start, end);
        self.ends_by_start[start][end / 64] |= 1 << (end % 64);
        self.starts_by_end[end][start / 64] |= 1 << (start % 64);
        is_new
    }

    /// Whether `start..end` splits into a span of this set and one of `right`.
    fn meets(&self, right: &Self, start: usize, end: usize) -> bool {
        let (ends, starts) = (&self.ends_by_start[start], &right.starts_by_end[end]);
        (start / 64..end / 64 + 1).any(|word| ends[word] & starts[word] != 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{all_words, random_grammar, sentences};

    #[test]
    fn the_table_agrees_with_enumeration() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let grammar = random_grammar(&mut rng);
            let words = all_words("ab", 4).into_iter();
            let accepted = words.filter(|word| plain_cyk(&grammar, word).accepts());
            assert_eq!(sentences(&grammar, 4), accepted.collect());
        }
    }
}
