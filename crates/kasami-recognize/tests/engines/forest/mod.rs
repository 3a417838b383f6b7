//! Forests, their trees and their counts.

mod cases;
mod first;
mod properties;
mod scale;

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_recognize::forest::{Input, Parser};
use kasami_recognize::tables::{Alphabet, Rules, Tables};
use kasami_recognize::{Forest, Limit, LimitError, Limits, Unit};
use kasami_testkit::sketch;

/// A grammar that is ready to parse.
struct Subject {
    alphabet: Alphabet,
    rules: Rules,
    parser: Parser,
    limits: Limits,
}

impl Subject {
    fn new(grammar: &Grammar, unit: Unit) -> Self {
        let Tables { alphabet, rules, .. } = Compiler::new().unit(unit).lowered(grammar).unwrap();
        let limits = Limits::new();
        let parser = Parser::new(&rules, &limits).unwrap();
        Self { alphabet, rules, parser, limits }
    }

    fn of(text: &str) -> Self {
        Self::new(&sketch(text), Unit::Text)
    }

    fn with(self, limit: Limit, value: u64) -> Self {
        Self { limits: self.limits.with(limit, value), ..self }
    }

    /// With no room for lookahead filters, all right recursion is left to Leo's chains.
    fn without_lookahead(self) -> Self {
        self.with(Limit::Cache, 0)
    }

    fn try_parse<'a>(&'a self, text: &'a str) -> Result<Option<Forest<'a>>, LimitError> {
        let classified = Input::new(&self.alphabet, text.as_bytes(), &self.limits)?;
        self.parser.parse(&self.rules, self.rules.starts[0], classified, &self.limits)
    }

    /// The forest of a sentence, with nothing built yet.
    fn forest<'a>(&'a self, text: &'a str) -> Forest<'a> {
        let input = Input::new(&self.alphabet, text.as_bytes(), &self.limits).unwrap();
        self.parser.forest(&self.rules, self.rules.starts[0], input, &self.limits)
    }

    fn parse<'a>(&'a self, text: &'a str) -> Forest<'a> {
        self.try_parse(text).unwrap().expect("a sentence")
    }

    fn count(&self, text: &str) -> String {
        let forest = self.try_parse(text).unwrap();
        forest.map_or("0".to_owned(), |forest| forest.count().unwrap().to_string())
    }

    /// The first trees, each in one line.
    fn trees(&self, text: &str, most: usize) -> Vec<String> {
        self.parse(text).trees().take(most).map(|tree| format!("{:?}", tree.unwrap())).collect()
    }
}
