//! A textbook Earley recognizer behind the interfaces of both engines.

use std::sync::Arc;

use kasami_limits::{Budget, LimitError, Limits};

use crate::tables::{Alphabet, Class, Rules, Symbol};

type Item = (usize, usize, usize, usize);
type Answer<T> = Result<T, LimitError>;

pub(crate) struct Program(Alphabet, Rules);
pub(crate) struct Machine(Arc<Program>, Vec<Vec<Item>>, u32);
pub(crate) struct Fed {
    pub(crate) consumed: usize,
    pub(crate) stop: Stop,
}
#[allow(dead_code)]
pub(crate) enum Stop {
    End,
    Dead,
    Tired,
}

impl Program {
    pub(crate) fn new(alphabet: &Alphabet, rules: &Rules, _: &Limits) -> Answer<Self> {
        Ok(Self(alphabet.clone(), rules.clone()))
    }
}

impl Machine {
    pub(crate) fn new(program: Arc<Program>) -> Self {
        Self(program, Vec::new(), 0)
    }
    pub(crate) fn work(&self) -> u64 {
        0
    }
    pub(crate) fn memory(&self) -> u64 {
        self.1.iter().map(|set| size_of_val(&set[..]) as u64).sum()
    }
    pub(crate) fn begin(&mut self, start: u32, _: &Budget<'_>) -> Answer<()> {
        (self.1, self.2) = (Vec::new(), start);
        self.close(self.0.1.rules_of(start).map(|rule| (rule, 0, 0, 0)).collect());
        Ok(())
    }
    fn close(&mut self, mut work: Vec<Item>) {
        let (rules, here, mut set) = (&self.0.1, self.1.len(), std::collections::BTreeSet::new());
        while let Some(item @ (rule, dot, _, from)) = work.pop() {
            if !set.insert(item) {
                continue;
            }
            match rules.rules[rule].body.get(dot) {
                Some(&Symbol::Nonterminal(id)) => {
                    work.extend(rules.rules_of(id).map(|rule| (rule, 0, 0, here)));
                    work.extend(rules.nonterminals[id as usize].nullable.then_some((
                        rule,
                        dot + 1,
                        0,
                        from,
                    )));
                }
                None if from < here => {
                    let head = Symbol::Nonterminal(rules.rules[rule].head);
                    let waiting = self.1[from]
                        .iter()
                        .filter(|i| rules.rules[i.0].body.get(i.1) == Some(&head));
                    work.extend(waiting.map(|i| (i.0, i.1 + 1, 0, i.3)));
                }
                _ => {}
            }
        }
        self.1.push(set.into_iter().collect());
    }
    fn scans(&self) -> impl Iterator<Item = (&Vec<Class>, Item)> {
        let rules = &self.0.1;
        self.1[self.1.len() - 1].iter().filter_map(move |&(rule, dot, step, from)| {
            let &Symbol::Terminal(id) = rules.rules[rule].body.get(dot)? else { return None };
            let steps = &rules.terminals[id as usize];
            let next = if step + 1 == steps.len() {
                (rule, dot + 1, 0, from)
            } else {
                (rule, dot, step + 1, from)
            };
            Some((&rules.class_sets[steps[step] as usize], next))
        })
    }
    fn feed(
        &mut self,
        steps: impl Iterator<Item = (usize, Class)>,
        len: usize,
        budget: &Budget<'_>,
    ) -> Answer<Fed> {
        for (consumed, class) in steps {
            budget.check()?;
            let work: Vec<Item> = self
                .scans()
                .filter(|(set, _)| set.contains(&class))
                .map(|(_, item)| item)
                .collect();
            if work.is_empty() {
                return Ok(Fed { consumed, stop: Stop::Dead });
            }
            self.close(work);
        }
        Ok(Fed { consumed: len, stop: Stop::End })
    }
    pub(crate) fn feed_text(&mut self, text: &str, _: u64, budget: &Budget<'_>) -> Answer<Fed> {
        let program = self.0.clone();
        self.feed(
            text.char_indices().map(|(at, c)| (at, program.0.class_of_char(c))),
            text.len(),
            budget,
        )
    }
    pub(crate) fn feed_bytes(&mut self, bytes: &[u8], _: u64, budget: &Budget<'_>) -> Answer<Fed> {
        self.feed_classes(&self.0.0.classify(bytes), 0, budget)
    }
    pub(crate) fn feed_classes(
        &mut self,
        classes: &[Class],
        _: u64,
        budget: &Budget<'_>,
    ) -> Answer<Fed> {
        self.feed(classes.iter().copied().enumerate(), classes.len(), budget)
    }
    pub(crate) fn is_sentence(&mut self, _: &Budget<'_>) -> Answer<bool> {
        let rules = &self.0.1.rules;
        Ok(self.1[self.1.len() - 1]
            .iter()
            .any(|i| i.3 == 0 && rules[i.0].head == self.2 && i.1 == rules[i.0].body.len()))
    }
    pub(crate) fn expected(&mut self, _: &Budget<'_>) -> Answer<Vec<Class>> {
        Ok(Vec::from_iter(std::collections::BTreeSet::from_iter(
            self.scans().flat_map(|(set, _)| set.clone()),
        )))
    }
    pub(crate) fn peek(
        &mut self,
        path: &[Class],
        budget: &Budget<'_>,
    ) -> Answer<Option<(Vec<Class>, bool)>> {
        let len = self.1.len();
        let viable = self.feed_classes(path, 0, budget)?.consumed == path.len();
        let ahead = (self.expected(budget)?, self.is_sentence(budget)?);
        self.1.truncate(len);
        Ok(viable.then_some(ahead))
    }
}

pub(crate) mod cyk {
    use super::*;

    pub(crate) struct Program(Arc<super::Program>);
    #[derive(Default)]
    pub(crate) struct Scratch(u64);
    #[derive(Default)]
    pub(crate) struct Options {}
    pub(crate) struct Prefix {
        pub(crate) viable: usize,
        pub(crate) expected: Vec<Class>,
        pub(crate) is_sentence: bool,
    }

    impl Scratch {
        pub(crate) fn peak_memory(&self) -> u64 {
            self.0
        }
    }

    impl Program {
        pub(crate) fn new(rules: &Rules, _: &Limits) -> Answer<Self> {
            Ok(Self(Arc::new(super::Program(Alphabet::default(), rules.clone()))))
        }
        pub(crate) fn recognize(
            &self,
            scratch: &mut Scratch,
            start: u32,
            input: &[Class],
            options: &Options,
            budget: &Budget<'_>,
        ) -> Answer<bool> {
            self.prefix(scratch, start, input, options, budget)
                .map(|prefix| prefix.is_sentence && prefix.viable == input.len())
        }
        pub(crate) fn prefix(
            &self,
            scratch: &mut Scratch,
            start: u32,
            input: &[Class],
            _: &Options,
            budget: &Budget<'_>,
        ) -> Answer<Prefix> {
            let mut machine = Machine::new(self.0.clone());
            machine.begin(start, budget)?;
            let viable = machine.feed_classes(input, 0, budget)?.consumed;
            scratch.0 = machine.memory();
            Ok(Prefix {
                viable,
                expected: machine.expected(budget)?,
                is_sentence: machine.is_sentence(budget)?,
            })
        }
    }
}
