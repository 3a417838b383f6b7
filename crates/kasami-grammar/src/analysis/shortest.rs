//! Shortest words, by Knuth's generalization of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::analysis::generating_rules;
use crate::{Grammar, NonterminalId, RuleId, Symbol, Terminal, TerminalId};

/// A shortest word of each nonterminal. A word can be exponentially longer than its grammar, so
/// it is spelled out only up to a bound.
///
/// ```
/// use kasami::{Grammar, Terminal, analysis::Shortest};
///
/// // S -> "a" "a"
/// let mut grammar = Grammar::new("S");
/// let a = grammar.add_terminal(Terminal::literal("a"));
/// grammar.add_rule(grammar.start(), [a.into(), a.into()], None);
///
/// let shortest = Shortest::new(&grammar, |_| 1);
/// assert_eq!(shortest.length(grammar.start()), Some(2));
/// assert_eq!(shortest.word(grammar.start(), 10), Some(vec![a, a]));
/// assert_eq!(shortest.word(grammar.start(), 1), None);
/// ```
#[derive(Clone, Debug)]
pub struct Shortest<'g> {
    grammar: &'g Grammar,
    best: Vec<Option<(u64, RuleId)>>,
}

impl<'g> Shortest<'g> {
    /// Finds the words. `length_of` gives the length of a terminal, which counts as at least 1.
    pub fn new(grammar: &'g Grammar, length_of: impl Fn(&Terminal) -> u64) -> Self {
        let lengths: Vec<u64> = grammar.terminals().iter().map(|t| length_of(t).max(1)).collect();
        let mut known = vec![0u64; grammar.rules().len()];
        let mut missing = vec![0usize; grammar.rules().len()];
        let mut waiting = vec![Vec::new(); grammar.nonterminals().len()];
        let mut ready = BinaryHeap::new();
        let generates = generating_rules(grammar);
        for (index, rule) in grammar.rules().iter().enumerate().filter(|&(i, _)| generates[i]) {
            for &symbol in rule.body() {
                match symbol {
                    Symbol::Terminal(id) => {
                        known[index] = known[index].saturating_add(lengths[id.index()]);
                    }
                    Symbol::Nonterminal(id) => {
                        waiting[id.index()].push(index);
                        missing[index] += 1;
                    }
                }
            }
            if missing[index] == 0 {
                ready.push(Reverse((known[index], RuleId::from_index(index))));
            }
        }

        let mut best = vec![None; waiting.len()];
        while let Some(Reverse((length, rule))) = ready.pop() {
            let head = grammar.rule(rule).head().index();
            best[head].get_or_insert((length, rule));
            for index in std::mem::take(&mut waiting[head]) {
                known[index] = known[index].saturating_add(length);
                missing[index] -= 1;
                if missing[index] == 0 {
                    ready.push(Reverse((known[index], RuleId::from_index(index))));
                }
            }
        }
        Self { grammar, best }
    }

    /// The length of a shortest word, or `None` if there is no word. It stops at `u64::MAX`.
    pub fn length(&self, of: NonterminalId) -> Option<u64> {
        self.best[of.index()].map(|(length, _)| length)
    }

    /// The terminals of a shortest word, or `None` if there is none within `max_length`.
    pub fn word(&self, of: NonterminalId, max_length: u64) -> Option<Vec<TerminalId>> {
        self.length(of).filter(|&length| length <= max_length)?;
        let mut word = Vec::new();
        let mut pending = vec![Symbol::from(of)];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(id) => word.push(id),
                Symbol::Nonterminal(id) => match self.best[id.index()]? {
                    // The derivation of an empty word can be exponentially large too.
                    (0, _) => {}
                    (_, rule) => pending.extend(self.grammar.rule(rule).body().iter().rev()),
                },
            }
        }
        Some(word)
    }
}
