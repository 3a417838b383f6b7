//! Earley's algorithm as the textbooks have it: the twin for inputs too long to enumerate.

use std::collections::BTreeSet;

use kasami_recognize::tables::{Class, Rules, Symbol};

use super::Outlook;

/// A rule, the number of its steps that are done, and where it began.
type Item = (usize, usize, usize);

pub(super) struct Plain<'a> {
    rules: &'a Rules,
    /// Heads and bodies, in which a terminal is the index of one set of classes. The last is the root.
    bodies: Vec<(u32, Vec<Symbol>)>,
    chart: Vec<Vec<Item>>,
}

impl<'a> Plain<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        let steps = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => {
                rules.terminals[id as usize].iter().map(|&set| Symbol::Terminal(set)).collect()
            }
            _ => vec![symbol],
        };
        let mut bodies: Vec<_> = (rules.rules.iter())
            .map(|rule| (rule.head, rule.body.iter().flat_map(steps).collect()))
            .collect();
        bodies.push((u32::MAX, vec![Symbol::Nonterminal(rules.starts[0])]));
        let mut plain = Self { rules, bodies, chart: Vec::new() };
        plain.add_set(vec![(rules.rules.len(), 0, 0)]);
        plain
    }

    /// Takes a step, unless no item can.
    pub(super) fn step(&mut self, class: Class) -> bool {
        let takers = self.last().iter().filter(|&&item| self.classes(item).contains(&class));
        let kernel: Vec<_> = takers.map(|&(rule, dot, origin)| (rule, dot + 1, origin)).collect();
        let alive = !kernel.is_empty();
        if alive {
            self.add_set(kernel);
        }
        alive
    }

    pub(super) fn outlook(&self) -> Outlook {
        let classes: BTreeSet<_> =
            self.last().iter().flat_map(|&item| self.classes(item)).collect();
        (
            classes.into_iter().copied().collect(),
            self.last().contains(&(self.rules.rules.len(), 1, 0)),
        )
    }

    fn last(&self) -> &[Item] {
        self.chart.last().unwrap()
    }

    fn next(&self, (rule, dot, _): Item) -> Option<Symbol> {
        self.bodies[rule].1.get(dot).copied()
    }

    fn classes(&self, item: Item) -> &[Class] {
        match self.next(item) {
            Some(Symbol::Terminal(set)) => &self.rules.class_sets[set as usize],
            _ => &[],
        }
    }

    fn add_set(&mut self, mut pending: Vec<Item>) {
        let (here, mut set) = (self.chart.len(), BTreeSet::new());
        while let Some(item @ (rule, dot, origin)) = pending.pop() {
            if !set.insert(item) {
                continue;
            }
            match self.next(item) {
                Some(Symbol::Nonterminal(id)) => {
                    pending.extend(self.rules.rules_of(id).map(|rule| (rule, 0, here)));
                    if self.rules.nonterminals[id as usize].nullable {
                        pending.push((rule, dot + 1, origin));
                    }
                }
                None if origin < here => {
                    let done = Some(Symbol::Nonterminal(self.bodies[rule].0));
                    let waiting =
                        self.chart[origin].iter().filter(|&&item| self.next(item) == done);
                    pending.extend(waiting.map(|&(rule, dot, origin)| (rule, dot + 1, origin)));
                }
                _ => {}
            }
        }
        self.chart.push(set.into_iter().collect());
    }
}
