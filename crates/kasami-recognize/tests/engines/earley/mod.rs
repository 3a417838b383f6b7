//! The cached Earley automaton.

mod cases;
mod fast;
mod plain;
mod properties;
mod scale;

use std::sync::Arc;

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_limits::Budget;
use kasami_recognize::earley::{Fed, Machine, Program, Sharing, Stop};
use kasami_recognize::tables::{Alphabet, Class, Rules, Tables};
use kasami_recognize::{Limit, LimitError, Limits, NextStep, Unit};
use kasami_testkit::sketch;

const JSON: &str = "T -> W V W ; W -> W _ | ; V -> O | A | Q | N ; N -> 1 | N 1 ; \
    O -> Bo Ms Eo | Bo Eo ; Bo -> W { W ; Eo -> W } W ; Ms -> M | Ms C M ; M -> Q W : W V ; \
    A -> Ba Vs Ea | Ba Ea ; Ba -> W [ W ; Ea -> W ] W ; Vs -> V | V C Vs ; C -> W , W ; \
    Q -> ' Cs ' ; Cs -> | Cs x | Cs é | Cs _ | Cs 1 | Cs / '";

/// What may follow some input: the classes, and whether its end.
type Outlook = (Vec<Class>, bool);

/// A machine, with what it was made from.
struct Subject {
    alphabet: Alphabet,
    rules: Rules,
    machine: Machine,
    limits: Limits,
}

impl Subject {
    fn new(grammar: &Grammar, unit: Unit, sharing: Sharing) -> Self {
        let Tables { alphabet, rules, .. } = Compiler::new().unit(unit).lowered(grammar).unwrap();
        let limits = Limits::new();
        let program = Arc::new(Program::new(&alphabet, &rules, &limits).unwrap());
        Self { alphabet, rules, machine: Machine::new(program).with_sharing(sharing), limits }
    }

    fn of(text: &str) -> Self {
        Self::new(&sketch(text), Unit::Text, Sharing::Brackets)
    }

    fn with(mut self, limit: Limit, value: u64) -> Self {
        self.limits = self.limits.with(limit, value);
        self
    }

    fn begin(&mut self) {
        self.machine.begin(self.rules.starts[0], &Budget::new(&self.limits)).unwrap();
    }

    fn try_feed(&mut self, text: &str, allowance: u64) -> Result<Fed, LimitError> {
        let budget = Budget::new(&self.limits);
        match self.alphabet.unit {
            Unit::Text => self.machine.feed_text(text, allowance, &budget),
            Unit::Bytes => self.machine.feed_bytes(text.as_bytes(), allowance, &budget),
            _ => self.machine.feed_classes(&self.classes(text), allowance, &budget),
        }
    }

    fn feed(&mut self, text: &str) -> Fed {
        self.try_feed(text, u64::MAX).unwrap()
    }

    fn classes(&self, text: &str) -> Vec<Class> {
        self.alphabet.classify(text.as_bytes())
    }

    fn outlook(&mut self) -> Outlook {
        let budget = Budget::new(&self.limits);
        (
            NextStep::classes(&self.machine.expected(&budget).unwrap(), &self.rules),
            self.machine.is_sentence(),
        )
    }

    fn peek(&mut self, text: &str) -> Option<Outlook> {
        let peeked = self.machine.peek(&self.classes(text), &Budget::new(&self.limits)).unwrap();
        peeked.map(|(steps, ends)| (NextStep::classes(&steps, &self.rules), ends))
    }

    /// Accepts a whole input, or gives the place where it fails.
    fn recognize(&mut self, text: &str) -> Result<(), usize> {
        self.begin();
        let Fed { consumed, stop } = self.feed(text);
        if stop == Stop::End && self.outlook().1 { Ok(()) } else { Err(consumed) }
    }
}
