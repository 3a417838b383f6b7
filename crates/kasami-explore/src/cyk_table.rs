//! Fills the CYK table as a course does: every nonterminal over every span.
//!
//! The engines skip the spans that cannot matter and do not work on Chomsky normal form, so
//! their tables are not the one that a student expects.

use std::collections::BTreeSet;
use std::ops::Range;

use kasami_grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use kasami_limits::{Budget, Limit, LimitError, Limits, Meter};
use kasami_normalize::{Form, Method, normalize};
use kasami_recognize::tables::Lexeme;
use kasami_recognize::{Recognizer, Unit};

use crate::Explorer;
use crate::plain::{Plain, lexes};
use crate::tokens::{lexemes, terminals_of};

/// What a cell, or a name in one, takes here and when it is drawn, apart from the name's letters.
const BYTES_PER_ENTRY: u64 = 64;

/// Fills the CYK tables of one grammar. [`Explorer::tabulator`] makes it.
#[derive(Clone, Debug)]
pub struct Tabulator {
    cnf: Grammar,
    /// The same rules with each token as a terminal.
    plain: Grammar,
    /// What cuts the input into tokens, if a lexer does.
    recognizer: Option<Recognizer>,
    unit: Unit,
    limits: Limits,
    /// The two sides of each `A -> a`.
    terminal_rules: Vec<(NonterminalId, TerminalId)>,
    /// For each B, the A and C of every `A -> B C`.
    by_left: Vec<Vec<(NonterminalId, NonterminalId)>>,
}

/// The nonterminals that derive each span of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CykTable {
    /// The characters, words, bytes or tokens of the input.
    pub steps: Vec<String>,
    /// The bytes of the input that each step is.
    pub spans: Vec<Range<usize>>,
    /// Nonterminals of [`Tabulator::grammar`], by the span's length less one and then by its start.
    pub rows: Vec<Vec<BTreeSet<NonterminalId>>>,
}

impl Explorer {
    /// Prepares to fill CYK tables. Unless the grammar is in Chomsky normal form, `method` puts it
    /// into that form.
    ///
    /// ```
    /// use kasami::{explore::Explorer, normalize::Method};
    ///
    /// let grammar = kasami::notation::read("S -> SS | a")?;
    /// let tabulator = Explorer::new().tabulator(&grammar, Method::Textbook)?;
    /// let table = tabulator.fill(b"aaa")?.unwrap();
    /// assert!(table.rows[2][0].contains(&tabulator.grammar().start()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tabulator(&self, given: &Grammar, method: Method) -> Result<Tabulator, LimitError> {
        let is_lexical = given.lexical_nonterminals(&[given.start()]);
        let is_hidden = |id: NonterminalId| given.is_helper(id) && !is_lexical[id.index()];
        let is_plain = given.precedence().is_empty()
            && !given.nonterminals().any(is_hidden)
            && given.lexicon().is_none_or(|lexicon| lexicon.end_of_input.is_none());
        let cnf = match is_plain && Form::Cnf.holds(given) {
            true => given.clone(),
            false => normalize(given, Form::Cnf, method, &self.limits)?,
        };
        let plain =
            Plain::new(&cnf, self.unit, &mut Meter::new(&self.limits, 0))?.grammar.into_owned();
        let recognizer = lexes(&cnf, self.unit).then(|| self.recognizer(&cnf)).transpose()?;
        let mut terminal_rules = Vec::new();
        let mut by_left = vec![Vec::new(); cnf.nonterminals().len()];
        for rule in plain.rules() {
            match *rule.body() {
                [Symbol::Terminal(id)] => terminal_rules.push((rule.head(), id)),
                [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => {
                    by_left[left.index()].push((rule.head(), right));
                }
                _ => {}
            }
        }
        Ok(Tabulator {
            cnf,
            plain,
            recognizer,
            unit: self.unit,
            limits: self.limits.clone(),
            terminal_rules,
            by_left,
        })
    }
}

impl Tabulator {
    /// The grammar in Chomsky normal form.
    pub fn grammar(&self) -> &Grammar {
        &self.cnf
    }

    /// How many steps `input` has, or `None` if it is text that is not UTF-8.
    pub fn length(&self, input: &[u8]) -> Result<Option<usize>, LimitError> {
        let Ok(spans) = self.unit.steps(input) else { return Ok(None) };
        Ok(Some(self.tokens(input)?.map_or_else(|| spans.count(), |tokens| tokens.len())))
    }

    /// The table of `input`, in cubic time. Text that is not UTF-8 has none.
    pub fn fill(&self, input: &[u8]) -> Result<Option<CykTable>, LimitError> {
        let Ok(spans) = self.unit.steps(input) else { return Ok(None) };
        let (budget, tokens) = (Budget::new(&self.limits), self.tokens(input)?);
        let spans: &mut dyn Iterator<Item = _> = match &tokens {
            Some(tokens) => &mut tokens.iter().map(|token| token.start..token.end),
            None => &mut { spans },
        };
        let (mut steps, mut places) = (Vec::new(), Vec::new());
        for span in spans {
            budget.reserve(&mut steps, 1)?;
            budget.reserve(&mut places, 1)?;
            steps.push(self.unit.text(&input[span.clone()]).into_owned());
            places.push(span);
        }
        let mut memory = 0;
        let bytes_of = |&id: &NonterminalId| BYTES_PER_ENTRY + self.cnf.name(id).len() as u64;
        let mut rows: Vec<Vec<BTreeSet<NonterminalId>>> = Vec::new();
        for length in 1..=steps.len() {
            let mut row = Vec::new();
            for (start, span) in steps.windows(length).enumerate() {
                budget.check()?;
                let mut cell = match &tokens {
                    Some(tokens) => self.reading(&tokens[start..start + length]),
                    None => self.matching(span),
                };
                for split in 1..length {
                    let (lefts, rights) =
                        (&rows[split - 1][start], &rows[length - split - 1][start + split]);
                    let rules = lefts.iter().flat_map(|left| &self.by_left[left.index()]);
                    cell.extend(
                        rules.filter(|(_, right)| rights.contains(right)).map(|rule| rule.0),
                    );
                }
                memory += BYTES_PER_ENTRY + cell.iter().map(bytes_of).sum::<u64>();
                budget.ensure(Limit::Memory, memory)?;
                row.push(cell);
            }
            rows.push(row);
        }
        Ok(Some(CykTable { steps, spans: places, rows }))
    }

    fn tokens(&self, input: &[u8]) -> Result<Option<Vec<Lexeme>>, LimitError> {
        let lex = |recognizer| lexemes(recognizer, input, &mut Meter::new(&self.limits, 0));
        self.recognizer.as_ref().map(lex).transpose()
    }

    /// The heads of the terminals that a span of one token can be read as.
    fn reading(&self, span: &[Lexeme]) -> BTreeSet<NonterminalId> {
        let ([token], Some(lexer)) = (span, self.recognizer.as_ref().and_then(Recognizer::lexer))
        else {
            return BTreeSet::new();
        };
        let is_read =
            |id: TerminalId| terminals_of(lexer, token.class).any(|it| it as usize == id.index());
        self.terminal_rules.iter().filter(|rule| is_read(rule.1)).map(|rule| rule.0).collect()
    }

    /// The heads of the terminals that match a whole span. In text, one may match several steps.
    fn matching(&self, span: &[String]) -> BTreeSet<NonterminalId> {
        if self.unit == Unit::Words && span.len() > 1 {
            return BTreeSet::new();
        }
        let text = span.concat();
        let rules = self.terminal_rules.iter();
        rules.filter(|rule| self.plain.terminal(rule.1).matches(&text)).map(|rule| rule.0).collect()
    }
}
