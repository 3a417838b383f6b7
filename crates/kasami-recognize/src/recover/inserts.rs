//! What recovery can insert: one class for each choice, and the shortest sentence of each rule.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use kasami_limits::{Budget, LimitError, Meter};

use super::spelling::Spelling;
use crate::earley::Piece;
use crate::multimap::Multimap;
use crate::next_step::NextStep;
use crate::tables::{Class, Symbol, Tables};

pub(super) struct Inserts<'t> {
    tables: &'t Tables,
    spelling: Spelling<'t>,
    /// For each nonterminal, the length of its shortest sentence, and the rule that starts it.
    pub(super) lengths: Vec<u64>,
    rules: Vec<u32>,
}

impl<'t> Inserts<'t> {
    /// Finds the shortest sentences by Knuth's generalization of Dijkstra's algorithm.
    pub(super) fn new(tables: &'t Tables) -> Self {
        let (all, count) = (&tables.rules.rules, tables.rules.nonterminals.len());
        let callees = |rule: u32| all[rule as usize].body.iter().filter_map(Symbol::nonterminal);
        let indices = 0..all.len() as u32;
        let uses = indices.clone().flat_map(|rule| callees(rule).map(move |id| (id, rule)));
        let uses = Multimap::in_order(count, uses.collect());
        let mut unknown: Vec<usize> = indices.clone().map(|rule| callees(rule).count()).collect();
        let (mut lengths, mut rules) = (vec![u64::MAX; count], vec![0; count]);
        let entry = |rule: u32, lengths: &[u64]| {
            let length = |symbol: &Symbol| match *symbol {
                Symbol::Terminal(id) => tables.rules.terminals[id as usize].len() as u64,
                Symbol::Nonterminal(id) => lengths[id as usize],
            };
            // It is too long for any memory, but leaves room to add to.
            let sum = all[rule as usize].body.iter().map(length).fold(0, u64::saturating_add);
            Reverse((sum.min(u32::MAX.into()), rule))
        };
        let ready = indices.filter(|&rule| unknown[rule as usize] == 0);
        let mut queue: BinaryHeap<_> = ready.map(|rule| entry(rule, &lengths)).collect();
        while let Some(Reverse((length, rule))) = queue.pop() {
            let head = all[rule as usize].head;
            if lengths[head as usize] == u64::MAX {
                (lengths[head as usize], rules[head as usize]) = (length, rule);
                for &user in uses.of(head) {
                    unknown[user as usize] -= 1;
                    queue.extend((unknown[user as usize] == 0).then(|| entry(user, &lengths)));
                }
            }
        }
        Self { tables, spelling: Spelling::new(tables), lengths, rules }
    }

    /// One class for each way to go on by one of the sorted `steps`, the plainest first.
    pub(super) fn choices(&self, steps: &[NextStep]) -> Vec<Class> {
        let mut sets_of: BTreeMap<Class, Vec<u32>> = BTreeMap::new();
        for set in steps.chunk_by(|left, right| left.set == right.set).map(|alike| alike[0].set) {
            self.classes(set).for_each(|class| sets_of.entry(class).or_default().push(set));
        }
        // Classes that are in the same sets lead to the same state.
        let mut alike: BTreeMap<Vec<u32>, Vec<Class>> = BTreeMap::new();
        sets_of.into_iter().for_each(|(class, sets)| alike.entry(sets).or_default().push(class));
        let mut choices = Vec::from_iter(alike.into_values().map(|it| self.spelling.plainest(it)));
        choices.sort_by_key(|&class| self.spelling.oddness(class));
        choices
    }

    /// The first `most` classes of a completion.
    pub(super) fn write_out(
        &self,
        (length, pieces): (u64, Vec<Piece>),
        most: u64,
        budget: &Budget<'_>,
    ) -> Result<Vec<Class>, LimitError> {
        let (rules, mut classes, length) = (&self.tables.rules, Vec::new(), length.min(most));
        let mut meter = Meter::new(budget.limits(), 0);
        meter.reserve(&mut classes, length.try_into().unwrap_or(usize::MAX))?;
        let mut pending: Vec<Piece> = pieces.into_iter().rev().collect();
        while let Some(piece) = pending.pop().filter(|_| (classes.len() as u64) < length) {
            meter.tick()?;
            match piece {
                Piece::Step(set) => classes.push(self.spelling.plainest(self.classes(set))),
                Piece::Nonterminal(id) if self.lengths[id as usize] == 0 => {}
                Piece::Nonterminal(id) => {
                    for &symbol in rules.rules[self.rules[id as usize] as usize].body.iter().rev() {
                        match symbol {
                            Symbol::Nonterminal(id) => pending.push(Piece::Nonterminal(id)),
                            Symbol::Terminal(id) => {
                                let sets = rules.terminals[id as usize].iter().rev();
                                pending.extend(sets.copied().map(Piece::Step));
                            }
                        }
                    }
                }
            }
        }
        Ok(classes)
    }

    /// The classes of a set, but for those of text that can be several tokens.
    fn classes(&self, set: u32) -> impl Iterator<Item = Class> {
        let last = self.tables.lexer.as_ref().map_or(usize::MAX, |lexer| lexer.terminals.len());
        let classes = self.tables.rules.class_sets[set as usize].iter().copied();
        classes.filter(move |&class| class as usize <= last)
    }
}
