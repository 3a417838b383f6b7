//! Parse trees by trying every way to divide every span.

use std::collections::{BTreeMap, BTreeSet};

use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol};
use num_bigint::BigUint;

/// A nonterminal over the characters from one index to another.
type Goal = (NonterminalId, usize, usize);

/// The number of parse trees of a short text, in decimal, or `infinite`.
pub fn count_trees(grammar: &Grammar, text: &str) -> String {
    let spans = Spans::new(grammar, text);
    let count = spans.count(spans.root(), &mut BTreeMap::new());
    count.map_or("infinite".to_owned(), |count| count.to_string())
}

/// The rules of each leftmost derivation of a text, which must have few. Earlier rules come
/// first, and then divisions whose later symbols are shorter.
pub fn list_trees(grammar: &Grammar, text: &str) -> Vec<Vec<RuleId>> {
    let spans = Spans::new(grammar, text);
    spans.list(spans.root())
}

struct Spans<'a> {
    grammar: &'a Grammar,
    text: Vec<char>,
    derived: BTreeSet<Goal>,
}

impl<'a> Spans<'a> {
    fn new(grammar: &'a Grammar, text: &str) -> Self {
        let mut spans = Self { grammar, text: text.chars().collect(), derived: BTreeSet::new() };
        for end in 0..=spans.text.len() {
            for start in (0..=end).rev() {
                while let Some(goal) = (grammar.nonterminals().map(|head| (head, start, end)))
                    .find(|&goal| !spans.derived.contains(&goal) && !spans.ways(goal).is_empty())
                {
                    spans.derived.insert(goal);
                }
            }
        }
        spans
    }

    fn root(&self) -> Goal {
        (self.grammar.start(), 0, self.text.len())
    }

    /// Each rule that can stand at the top of a goal, with the goals of its nonterminals.
    fn ways(&self, (head, start, end): Goal) -> Vec<(RuleId, Vec<Goal>)> {
        let of_rule = |&rule: &RuleId| {
            let divisions = self.divisions(self.grammar.rule(rule).body(), start, end);
            divisions.into_iter().map(move |goals| (rule, goals))
        };
        self.grammar.rules_of(head).iter().flat_map(of_rule).collect()
    }

    fn divisions(&self, body: &[Symbol], start: usize, end: usize) -> Vec<Vec<Goal>> {
        let Some((&last, rest)) = body.split_last() else {
            return Vec::from_iter((start == end).then(Vec::new));
        };
        let mut found = Vec::new();
        for middle in (start..=end).rev().filter(|&middle| self.matches(last, middle, end)) {
            for mut goals in self.divisions(rest, start, middle) {
                goals.extend(last.nonterminal().map(|id| (id, middle, end)));
                found.push(goals);
            }
        }
        found
    }

    fn matches(&self, symbol: Symbol, start: usize, end: usize) -> bool {
        match symbol {
            Symbol::Nonterminal(id) => self.derived.contains(&(id, start, end)),
            Symbol::Terminal(id) => {
                let (sets, text) = (self.grammar.terminal(id).char_sets(), &self.text[start..end]);
                sets.len() == text.len() && sets.iter().zip(text).all(|(set, &c)| set.contains(c))
            }
        }
    }

    /// `None` is infinite. A goal counts as that while it is open, so one inside itself stays so.
    fn count(&self, goal: Goal, known: &mut BTreeMap<Goal, Option<BigUint>>) -> Option<BigUint> {
        if let Some(count) = known.get(&goal) {
            return count.clone();
        }
        known.insert(goal, None);
        let product = |(_, goals): (RuleId, Vec<Goal>)| -> Option<BigUint> {
            goals.into_iter().map(|goal| self.count(goal, known)).product()
        };
        let count: Option<BigUint> = self.ways(goal).into_iter().map(product).sum();
        known.insert(goal, count.clone());
        count
    }

    fn list(&self, goal: Goal) -> Vec<Vec<RuleId>> {
        let extend = |starts: Vec<Vec<RuleId>>, goal: Goal| {
            let ends = self.list(goal);
            let joined =
                starts.iter().flat_map(|start| ends.iter().map(|end| [&start[..], end].concat()));
            joined.collect()
        };
        let ways = self.ways(goal).into_iter();
        ways.flat_map(|(rule, goals)| goals.into_iter().fold(vec![vec![rule]], extend)).collect()
    }
}
