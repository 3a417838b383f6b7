//! The tree that ANTLR gives, by trying each decision's alternatives in order.

use std::rc::Rc;

use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol};

/// The rules of the leftmost derivation that a backtracking parser finds first. It takes a rule
/// that starts with its own head for a turn of a greedy loop. The grammar may have no other left
/// recursion and no cycle, and the text must be short.
pub fn first_by_backtracking(grammar: &Grammar, text: &str) -> Option<Vec<RuleId>> {
    let parser = Parser { grammar, text: text.chars().collect() };
    let mut parses = parser.nonterminal(grammar.start(), 0).into_iter();
    parses.find(|&(end, _)| end == parser.text.len()).map(|(_, rules)| rules.to_vec())
}

/// Where a parse ends, and its rules.
type Parse = (usize, Rc<[RuleId]>);

struct Parser<'a> {
    grammar: &'a Grammar,
    text: Vec<char>,
}

impl Parser<'_> {
    /// The parses from `start`, in the order in which they would be tried.
    fn nonterminal(&self, head: NonterminalId, start: usize) -> Vec<Parse> {
        let rules = self.grammar.rules_of(head).iter().filter(|&&rule| !self.is_turn(rule));
        let bases = rules.flat_map(|&rule| {
            self.symbols(self.grammar.rule(rule).body(), (start, Rc::from([rule])))
        });
        first_to_each_end(bases.flat_map(|base| self.turns(head, base)))
    }

    fn turns(&self, head: NonterminalId, (end, rules): Parse) -> Vec<Parse> {
        let turns = self.grammar.rules_of(head).iter().filter(|&&rule| self.is_turn(rule));
        let longer = turns.flat_map(|&rule| {
            let rules = [&[rule], &rules[..]].concat().into();
            self.symbols(&self.grammar.rule(rule).body()[1..], (end, rules))
        });
        let longer: Vec<Parse> = longer.flat_map(|parse| self.turns(head, parse)).collect();
        first_to_each_end(longer.into_iter().chain([(end, rules)]))
    }

    fn is_turn(&self, rule: RuleId) -> bool {
        let rule = self.grammar.rule(rule);
        rule.body().first() == Some(&rule.head().into())
    }

    fn symbols(&self, body: &[Symbol], before: Parse) -> Vec<Parse> {
        body.iter().fold(vec![before], |parses, &symbol| {
            first_to_each_end(parses.into_iter().flat_map(|parse| self.symbol(symbol, parse)))
        })
    }

    fn symbol(&self, symbol: Symbol, (start, rules): Parse) -> Vec<Parse> {
        match symbol {
            Symbol::Nonterminal(id) => {
                let joined = |(end, own): Parse| (end, [&rules[..], &own].concat().into());
                self.nonterminal(id, start).into_iter().map(joined).collect()
            }
            Symbol::Terminal(id) => {
                let sets = self.grammar.terminal(id).char_sets();
                let text = self.text[start..].get(..sets.len());
                let matches =
                    |text: &&[char]| sets.iter().zip(*text).all(|(set, &c)| set.contains(c));
                Vec::from_iter(text.filter(matches).map(|text| (start + text.len(), rules)))
            }
        }
    }
}

/// A later parse to the same place could only repeat what followed the earlier one.
fn first_to_each_end(parses: impl Iterator<Item = Parse>) -> Vec<Parse> {
    let mut ends = std::collections::BTreeSet::new();
    parses.filter(|&(end, _)| ends.insert(end)).collect()
}
