//! Grammars and inputs in the plain form that the peers read.

use anyhow::{Context, Result};
use kasami::{Compiler, Grammar, Unit};
use kasami_recognize::tables::{Alphabet, Rules, Symbol, Tables};

/// A grammar as numbered rules over *tokens*, which are the classes of its characters or words.
///
/// Every peer gets the same rules, and its input already cut into tokens.
pub struct Flat {
    alphabet: Alphabet,
    rules: Rules,
}

impl Flat {
    /// Flattens a grammar.
    pub fn new(grammar: &Grammar, unit: Unit) -> Result<Self> {
        let Tables { alphabet, rules, .. } = Compiler::new().unit(unit).lowered(grammar)?;
        Ok(Self { alphabet, rules })
    }

    /// One byte for each token of `input`.
    pub fn tokens(&self, input: &[u8]) -> Result<Vec<u8>> {
        let classes = self.alphabet.classify(input).into_iter();
        classes.map(|class| u8::try_from(class).context("there are over 255 tokens")).collect()
    }

    /// The line `TOKENS SYMBOLS START`, then a line `HEAD BODY...` for each rule. Symbols are
    /// numbered from 0, tokens first.
    pub fn rules(&self) -> String {
        let Rules { class_count, class_sets, terminals, nonterminals, rules, starts, .. } =
            &self.rules;
        let first_set = class_count + nonterminals.len() as u32;
        let mut used_sets = std::collections::BTreeSet::new();
        let mut lines: Vec<Vec<u32>> = Vec::new();
        for rule in rules {
            let mut line = vec![class_count + rule.head];
            for &symbol in &rule.body {
                match symbol {
                    Symbol::Nonterminal(id) => line.push(class_count + id),
                    Symbol::Terminal(id) => {
                        line.extend(terminals[id as usize].iter().map(|&set| {
                            match class_sets[set as usize][..] {
                                [class] => class,
                                _ => first_set + set,
                            }
                        }))
                    }
                }
            }
            match line[..] {
                // A rule that is just a set costs the peers no extra level.
                [head, set] if set >= first_set => lines.extend(self.alternatives(head, set)),
                _ => {
                    used_sets.extend(line.iter().copied().filter(|&symbol| symbol >= first_set));
                    lines.push(line);
                }
            }
        }
        lines.extend(used_sets.into_iter().flat_map(|set| self.alternatives(set, set)));
        let symbols = first_set + class_sets.len() as u32;
        lines.insert(0, vec![*class_count, symbols, class_count + starts[0]]);
        let spell = |line: &Vec<u32>| Vec::from_iter(line.iter().map(u32::to_string)).join(" ");
        lines.iter().map(|line| spell(line) + "\n").collect()
    }

    /// A rule of `head` for each class in the set with the symbol number `set`.
    fn alternatives(&self, head: u32, set: u32) -> impl Iterator<Item = Vec<u32>> {
        let index = (set - self.rules.class_count) as usize - self.rules.nonterminals.len();
        self.rules.class_sets[index].iter().map(move |&class| vec![head, class])
    }
}
