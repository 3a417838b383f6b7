//! A normal form with its worked steps.

mod page;
mod worked;

use std::io::{self, Write};

use kasami::normalize::{Form, Method, Solution};
use kasami::notation::{Notation, Printer, write_within};
use kasami::{Grammar, Limits, Rule};
use kasami_limits::Budget;
pub use page::Markup;
use serde_json::{Value, json};
#[doc(hidden)]
pub use worked::title_of;

use crate::Error;

/// A solution that is ready to be written.
///
/// ```
/// use kasami::normalize::{Form, Method, explain};
/// use kasami::{Limits, notation::Notation};
/// use kasami_render::solution::{Markup, Worked};
///
/// let (form, method, limits) = (Form::Cnf, Method::Textbook, Limits::new());
/// let solution = explain(&kasami::notation::read("S -> aSb | ε")?, form, method, &limits)?;
/// let mut out = Vec::new();
/// Worked::new(&solution, form, method, Notation::Compact, &limits)?
///     .write(&mut out, Markup::Markdown)?;
/// assert!(out.starts_with(b"# Chomsky normal form, by the textbook method"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Worked<'a> {
    solution: &'a Solution,
    form: Form,
    method: Method,
    /// It knows the symbols of the last step, and so those of all.
    printer: Printer,
    /// The lines that declare and define the result's tokens.
    lexicon: Vec<String>,
}

impl<'a> Worked<'a> {
    /// Fails unless steps can be printed in this notation, which must be `cfg` or `compact`.
    pub fn check(notation: Notation) -> Result<(), Error> {
        match notation {
            Notation::Cfg | Notation::Compact => Ok(()),
            _ => Err(Error::refusal(format!(
                "steps are printed as cfg or compact, not as {notation}"
            ))),
        }
    }

    /// Prepares the solution that reached `form` by `method`.
    ///
    /// # Errors
    /// If `notation` cannot print its rules, or writing them would pass the memory limit.
    pub fn new(
        solution: &'a Solution,
        form: Form,
        method: Method,
        notation: Notation,
        limits: &Limits,
    ) -> Result<Self, Error> {
        Self::check(notation)?;
        let last = worked::last_grammar(solution);
        let printer = if notation == Notation::Cfg {
            Printer::native(last)
        } else if solution.result().lexicon().is_some() {
            return Err(Error::refusal("the steps of a grammar with tokens are printed as cfg"));
        } else {
            // The rules that a step removes are printed too.
            Printer::compact(solution.input())?;
            Printer::compact(last)?
        };
        let printer = printer.with_tokens(solution.tokens());
        let room = Budget::new(limits).ensure_room(worked::memory_for(solution, &printer), 1);
        room.map_err(|error| Error::from(error).context("the steps are too long to print"))?;
        Ok(Self { solution, form, method, printer, lexicon: lexicon(solution.result(), limits)? })
    }

    /// Writes the given grammar, each step and the result.
    pub fn write(&self, out: &mut dyn Write, markup: Markup) -> io::Result<()> {
        worked::write(out, markup, self)
    }
}

fn lexicon(grammar: &Grammar, limits: &Limits) -> Result<Vec<String>, Error> {
    if grammar.lexicon().is_none() {
        return Ok(Vec::new());
    }
    let is_lexical = grammar.lexical_nonterminals(&[grammar.start()]);
    let mut tokens = grammar.without_rules();
    for rule in grammar.rules().iter().filter(|rule| is_lexical[rule.head().index()]) {
        tokens.add_rule_like(rule.head(), rule.body().iter().copied(), rule);
    }
    let text = write_within(&tokens, Notation::Cfg, limits)?;
    Ok(text.lines().filter(|line| !line.starts_with("%start ")).map(str::to_owned).collect())
}

/// Writes the `text` of a normal form in its `notation`, with the steps if there are any.
pub fn write_json(
    out: &mut dyn Write,
    form: Form,
    method: Method,
    notation: Notation,
    text: &str,
    steps: Option<&Worked>,
) -> io::Result<()> {
    let mut object = json!({
        "form": form.name(),
        "method": method.name(),
        "notation": notation.name(),
        "grammar": text,
    });
    if let Some(Worked { solution, printer, .. }) = steps {
        object["steps"] = steps_as_json(solution, printer);
    }
    writeln!(out, "{object}")
}

fn steps_as_json(solution: &Solution, printer: &Printer) -> Value {
    let rules = |rules: &[Rule]| rules.iter().map(|rule| printer.rule(rule)).collect::<Vec<_>>();
    let steps = solution.steps().iter().map(|step| {
        json!({
            "pass": step.pass().title(),
            "removed": rules(step.removed()),
            "added": rules(step.added()),
            "from": Value::from_iter(step.sources().iter().map(|it| it.as_ref().map(|it| printer.rule(it)))),
            "rules": rules(step.grammar().rules()),
        })
    });
    steps.collect()
}
