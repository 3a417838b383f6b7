//! What recovery can insert: one class for each choice, and the shortest sentence of each rule.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use kasami_limits::{Budget, LimitError, Meter};

use crate::Unit;
use crate::earley::Piece;
use crate::multimap::Multimap;
use crate::next_step::NextStep;
use crate::tables::{Class, Symbol, Tables, quote};

pub(super) struct Inserts<'t> {
    tables: &'t Tables,
    pub(super) spelling: Spelling<'t>,
    /// For each nonterminal, the length of its shortest sentence, and the rule that starts it.
    pub(super) lengths: Vec<u64>,
    rules: Vec<u32>,
}

/// Some input for each class.
pub(super) struct Spelling<'t> {
    tables: &'t Tables,
    /// Under a lexer, tokens have only names, and this is empty.
    texts: Vec<String>,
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
        choices.sort_by_key(|&class| oddness(&self.spelling.texts[class as usize]));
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

impl<'t> Spelling<'t> {
    pub(super) fn new(tables: &'t Tables) -> Self {
        let (alphabet, mut texts) = (&tables.alphabet, Vec::new());
        texts.resize(tables.rules.class_count as usize, String::new());
        let mut offer = |text: String, class: Class| {
            let known: &mut String = &mut texts[class as usize];
            if known.is_empty() || oddness(&text) < oddness(known) {
                *known = text;
            }
        };
        for &(first, last, class) in &alphabet.chars {
            let plain =
                ['0', 'a', 'A', '!', ' '].into_iter().filter(|it| (first..=last).contains(it));
            plain.chain([first]).for_each(|character| offer(character.into(), class));
        }
        let words = alphabet.words.iter().chain(&alphabet.caseless_words);
        words.for_each(|(word, class)| offer(word.clone(), *class));
        Self { tables, texts }
    }

    /// Some characters or bytes of these classes, as they stand in an input.
    pub(super) fn bytes(&self, classes: &[Class]) -> Vec<u8> {
        let text: String = classes.iter().map(|&class| &self.texts[class as usize][..]).collect();
        match self.tables.alphabet.unit {
            Unit::Bytes => text.chars().map(|character| character as u8).collect(),
            _ => text.into_bytes(),
        }
    }

    /// As messages show them: each word or token, or else all the characters as one text.
    pub(super) fn names(&self, classes: &[Class]) -> Vec<String> {
        let Tables { alphabet, lexer, .. } = self.tables;
        let name = |&class: &Class| match lexer {
            Some(lexer) => lexer.terminals[class as usize - 1].text.clone(),
            None => quote(&self.texts[class as usize], alphabet.unit),
        };
        if lexer.is_some() || alphabet.unit == Unit::Words || classes.is_empty() {
            return classes.iter().map(name).collect();
        }
        vec![quote(&alphabet.unit.text(&self.bytes(classes)), alphabet.unit)]
    }

    fn plainest(&self, classes: impl IntoIterator<Item = Class>) -> Class {
        let plainest =
            classes.into_iter().min_by_key(|&class| oddness(&self.texts[class as usize]));
        plainest.expect("a step has a class")
    }
}

/// Orders texts by how well they read in a message.
fn oddness(text: &str) -> u8 {
    match text.chars().next() {
        Some('0'..='9' | 'a'..='z') => 0,
        Some('A'..='Z') => 1,
        Some('!'..='~') => 2,
        Some(' ') => 3,
        _ => 4,
    }
}
