//! How the words of each length are made from shorter ones, in an order without cycles.

use std::ops::Range;

use kasami_grammar::analysis::Relation;
use kasami_grammar::{RuleId, Symbol, TerminalId};
use kasami_limits::{LimitError, Meter};
use kasami_recognize::tables::Rules;

use crate::binary::{Binary, ENDLESS, Node};

/// One source of a node's words other than the empty one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Term {
    /// One letter of a set.
    Step(TerminalId),
    /// The words of a node that comes earlier in the order, perhaps beside one that vanishes.
    Copy { of: Node, beside: Option<Node> },
    /// A word of each node, neither of them empty.
    Split(Node, Node),
}

/// The terms of each node. Nodes that derive each other with nothing around them have one
/// language, so the first of them takes all their terms and the others copy it.
pub(crate) struct Circuit {
    pub(crate) binary: Binary,
    /// The useful nodes, each after those that it copies.
    pub(crate) order: Vec<Node>,
    /// Each with the weight of its rule.
    terms: Vec<Vec<(Term, f64)>>,
    cyclic: Vec<bool>,
}

impl Circuit {
    pub(crate) fn new(rules: &Rules, meter: &mut Meter) -> Result<Self, LimitError> {
        let binary = Binary::new(rules, meter)?;
        let grammar = &binary.grammar;
        let copies = Relation::from_rules(grammar, |rule| match *rule.body() {
            [left, right] => {
                let first = usize::from(!binary.vanishes(right));
                &rule.body()[first..1 + usize::from(binary.vanishes(left))]
            }
            _ => rule.body(),
        });

        let mut order = Vec::new();
        let mut terms = vec![Vec::new(); grammar.nonterminals().len()];
        let mut cyclic = vec![false; terms.len()];
        for members in copies.components() {
            let first = members[0];
            if binary.context(first) == ENDLESS {
                continue;
            }
            let mut all = Vec::new();
            for &id in members.iter().flat_map(|&head| grammar.rules_of(head)) {
                add_terms(&binary, id, &mut all);
            }
            let count = all.len();
            all.retain(
                |(t, _)| !matches!(t, Term::Copy { of, .. } if members.binary_search(of).is_ok()),
            );
            for &node in &members {
                cyclic[node.index()] = all.len() < count;
                terms[node.index()] = vec![(Term::Copy { of: first, beside: None }, 1.0)];
            }
            terms[first.index()] = all;
            order.extend(members);
            meter.spend(count)?;
        }
        Ok(Self { binary, order, terms, cyclic })
    }

    pub(crate) fn terms(&self, node: Node) -> &[(Term, f64)] {
        &self.terms[node.index()]
    }

    /// Whether the node derives itself with nothing around it.
    pub(crate) fn is_cyclic(&self, node: Node) -> bool {
        self.cyclic[node.index()]
    }

    /// The lengths that `left` may have when it shares `length` letters with `right`.
    pub(crate) fn cuts(&self, left: Node, right: Node, length: usize) -> Range<usize> {
        let binary = &self.binary;
        let first = binary.shortest(left).max(length.saturating_sub(binary.longest(right)));
        let last = binary.longest(left).min(length.saturating_sub(binary.shortest(right).max(1)));
        first.max(1)..last + 1
    }
}

fn add_terms(binary: &Binary, rule: RuleId, terms: &mut Vec<(Term, f64)>) {
    let mut add = |term| terms.push((term, binary.weight(rule)));
    match *binary.grammar.rule(rule).body() {
        [Symbol::Terminal(set)] => add(Term::Step(set)),
        [Symbol::Nonterminal(of)] => add(Term::Copy { of, beside: None }),
        [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => {
            for (of, beside) in [(left, right), (right, left)] {
                if binary.shortest(beside) == 0 {
                    add(Term::Copy { of, beside: Some(beside) });
                }
            }
            add(Term::Split(left, right));
        }
        _ => {}
    }
}
