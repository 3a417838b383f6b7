//! Fills the CYK table as a course does: every nonterminal over every span.
//!
//! The engines skip the spans that cannot matter and do not work on Chomsky normal form, so
//! their tables are not the one that a student expects.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use kasami::normalize::{Form, Method, normalize};
use kasami::notation::{self, Loaded, Notation, Printer};
use kasami::{Grammar, Limit, Limits, NonterminalId, Symbol, TerminalId, Unit};
use kasami_limits::Budget;

use crate::input::steps;
use crate::render::has_quotes;
use crate::render::table::Table;
use crate::spelling;

/// The table of a longer input could be neither read nor drawn.
const LONGEST_INPUT: usize = 200;
/// What a name in a cell takes, here and when it is drawn, apart from its letters.
const BYTES_PER_NAME: u64 = 64;

/// Makes the tables of one grammar.
pub(super) struct Tabulator {
    cnf: Grammar,
    text: String,
    printer: Printer,
    unit: Unit,
    /// The two sides of each `A -> a`.
    terminal_rules: Vec<(NonterminalId, TerminalId)>,
    /// For each B, the A and C of every `A -> B C`.
    by_left: Vec<Vec<(NonterminalId, NonterminalId)>>,
}

impl Tabulator {
    pub(super) fn new(
        loaded: &Loaded,
        unit: Unit,
        method: Method,
        limits: &Limits,
    ) -> Result<Self> {
        let given = loaded.grammar();
        let is_plain = !given.nonterminals().any(|id| given.is_helper(id));
        let cnf = match is_plain && Form::Cnf.holds(given) {
            true => given.clone(),
            false => normalize(given, Form::Cnf, method, limits)?,
        };
        let write = |notation| notation::write_within(&cnf, notation, limits);
        let compact = || Some((write(Notation::Compact).ok()?, Printer::compact(&cnf).ok()?));
        let is_unquoted = !has_quotes(loaded.notation());
        let (text, printer) = match is_unquoted.then(compact).flatten() {
            Some(compact) => compact,
            None => (write(Notation::Cfg)?, Printer::native(&cnf)),
        };

        let mut terminal_rules = Vec::new();
        let mut by_left = vec![Vec::new(); cnf.nonterminals().len()];
        for rule in cnf.rules() {
            match *rule.body() {
                [Symbol::Terminal(id)] => terminal_rules.push((rule.head(), id)),
                [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => {
                    by_left[left.index()].push((rule.head(), right));
                }
                _ => {}
            }
        }
        Ok(Self { cnf, text, printer, unit, terminal_rules, by_left })
    }

    /// Text that is not UTF-8 has no table.
    pub(super) fn fill(&self, input: &[u8], limits: &Limits) -> Result<Option<Table<'_>>> {
        let Some(steps) = self.steps(input)? else { return Ok(None) };
        let budget = Budget::new(limits);
        let mut memory = 0;
        let name = |&id: &NonterminalId| self.printer.symbol(id);
        let mut rows: Vec<Vec<BTreeSet<NonterminalId>>> = Vec::new();
        for length in 1..=steps.len() {
            let mut row = Vec::new();
            for (start, span) in steps.windows(length).enumerate() {
                budget.check()?;
                let mut cell = self.matching(span);
                for split in 1..length {
                    let (lefts, rights) =
                        (&rows[split - 1][start], &rows[length - split - 1][start + split]);
                    let rules = lefts.iter().flat_map(|left| &self.by_left[left.index()]);
                    cell.extend(
                        rules.filter(|(_, right)| rights.contains(right)).map(|rule| rule.0),
                    );
                }
                memory += cell.iter().map(|id| BYTES_PER_NAME + name(id).len() as u64).sum::<u64>();
                budget.ensure(Limit::Memory, memory)?;
                row.push(cell);
            }
            rows.push(row);
        }

        let accepted = rows.last().is_some_and(|top| top[0].contains(&self.cnf.start()));
        let names = |cell: &BTreeSet<_>| cell.iter().map(name).collect();
        let rows = rows.iter().map(|row| row.iter().map(names).collect()).collect();
        Ok(Some(Table { grammar: &self.text, steps, rows, accepted }))
    }

    fn steps(&self, input: &[u8]) -> Result<Option<Vec<String>>> {
        let Ok(spans) = steps::spans(input, self.unit) else { return Ok(None) };
        let text = |span| steps::text(&input[span], self.unit).into_owned();
        let steps: Vec<String> = spans.take(LONGEST_INPUT + 1).map(text).collect();
        let noun = steps::noun(self.unit);
        ensure!(
            steps.len() <= LONGEST_INPUT,
            "a table is shown for at most {LONGEST_INPUT} {noun}s"
        );
        Ok(Some(steps))
    }

    /// The heads of the terminals that match a whole span. In text, one may match several steps.
    fn matching(&self, span: &[String]) -> BTreeSet<NonterminalId> {
        if self.unit == Unit::Words && span.len() > 1 {
            return BTreeSet::new();
        }
        let text = span.concat();
        let rules = self.terminal_rules.iter();
        rules
            .filter(|rule| spelling::matches(self.cnf.terminal(rule.1), &text))
            .map(|rule| rule.0)
            .collect()
    }
}
