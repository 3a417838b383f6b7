//! The CYK table of an input, as courses draw it.

mod grid;
mod latex;
mod picture;
mod rules;

use std::collections::BTreeSet;
use std::ops::Range;

use kasami::explore::{CykTable, Explorer, Tabulator};
use kasami::normalize::Method;
use kasami::notation::{self, Loaded, Notation, Printer};
use kasami::{Grammar, Limits, NonterminalId, Unit};
use serde_json::{Value, json};

use crate::labels::has_quotes;
use crate::line::{Line, Piece};
use crate::{Error, Labels, layout};

/// The table of a longer input could be neither read nor drawn.
const LONGEST_INPUT: usize = 200;

/// Makes the tables of one grammar.
#[derive(Debug)]
pub struct Tables {
    tabulator: Tabulator,
    text: String,
    printer: Printer,
    labels: Labels,
    unit: Unit,
}

/// A filled table with the grammar that it belongs to.
#[derive(Debug)]
pub struct Table<'a> {
    /// The text of the grammar, which is in Chomsky normal form.
    grammar: &'a str,
    cnf: &'a Grammar,
    printer: &'a Printer,
    steps: Vec<String>,
    spans: Vec<Range<usize>>,
    /// The names in each cell, by the span's length less one and then by its start.
    rows: Vec<Vec<Vec<&'a str>>>,
    accepted: bool,
    labels: Labels,
}

impl Tables {
    /// Unless the grammar is in Chomsky normal form, `method` puts it into that form.
    pub fn new(
        loaded: &Loaded,
        unit: Unit,
        method: Method,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let explorer = Explorer::new().unit(unit).limits(limits.clone());
        let tabulator = explorer.tabulator(loaded.grammar(), method)?;
        let cnf = tabulator.grammar();
        let write = |notation| notation::write_within(cnf, notation, limits);
        let compact = || Some((write(Notation::Compact).ok()?, Printer::compact(cnf).ok()?));
        let is_unquoted = !has_quotes(loaded.notation());
        let (text, printer) = match is_unquoted.then(compact).flatten() {
            Some(compact) => compact,
            None => (write(Notation::Cfg)?, Printer::native(cnf)),
        };
        Ok(Self { tabulator, text, printer, labels: Labels::new(loaded.notation(), unit), unit })
    }

    /// The table of an input of at most 200 steps. Text that is not UTF-8 has none.
    pub fn fill(&self, input: &[u8]) -> Result<Option<Table<'_>>, Error> {
        if self.tabulator.length(input)? > Some(LONGEST_INPUT) {
            let has_tokens = self.tabulator.grammar().lexicon().is_some();
            let noun = if has_tokens { "token" } else { self.unit.noun() };
            let why = format!("a table is shown for at most {LONGEST_INPUT} {noun}s");
            return Err(Error::refusal(why));
        }
        let Some(CykTable { steps, spans, rows, .. }) = self.tabulator.fill(input)? else {
            return Ok(None);
        };
        let cnf = self.tabulator.grammar();
        let accepted = rows.last().is_some_and(|top| top[0].contains(&cnf.start()));
        let names = |cell: &BTreeSet<NonterminalId>| {
            cell.iter().map(|&id| self.printer.symbol(id)).collect()
        };
        let rows = rows.iter().map(|row| row.iter().map(names).collect()).collect();
        let Self { text, printer, labels, .. } = self;
        Ok(Some(Table {
            grammar: text,
            cnf,
            printer,
            steps,
            spans,
            rows,
            accepted,
            labels: *labels,
        }))
    }
}

impl<'a> Table<'a> {
    fn rules(&self) -> Vec<Line<'a>> {
        rules::lines(self.cnf, self.printer)
    }

    /// The bytes of the input that each column stands for.
    pub fn spans(&self) -> &[Range<usize>] {
        &self.spans
    }

    /// The cells, steps and rules as lines of a [`layout`]. The rows are null if they would have
    /// over `most` cells and names.
    #[doc(hidden)]
    pub fn layout(&self, most: usize) -> Value {
        let cell = |names: &Vec<&str>| {
            let pieces = names.iter().flat_map(|name| [Piece::Sign(", ", ","), Piece::Name(name)]);
            layout::line(&pieces.skip(1).collect::<Line>())
        };
        let size: usize = self.rows.iter().flatten().map(|names| 1 + names.len()).sum();
        let rows = self.rows.iter().map(|row| Value::from_iter(row.iter().map(cell)));
        json!({
            "rows": (size <= most).then(|| Value::from_iter(rows)),
            "steps": Value::from_iter(self.steps.iter().map(|step| self.labels.of_terminal(step))),
            "rules": Value::from_iter(self.rules().iter().map(|line| layout::line(line))),
            "accepted": self.accepted,
        })
    }

    pub(crate) fn add_fields(&self, object: &mut Value) {
        object["grammar"] = self.grammar.into();
        object["steps"] = json!(self.steps);
        object["table"] = json!(self.rows);
    }
}
