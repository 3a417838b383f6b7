//! `kasami normalize`.

use std::io::Write;

use anyhow::{Context, Result, bail};
use kasami::explore::{Explorer, Side};
use kasami::normalize::{Form, Method, NormalForm, explain};
use kasami::notation::{Loaded, Notation, Writer};
use kasami::{Grammar, Limit, LimitError, Limits};
use kasami_render::solution::{self, Markup, Worked};

use crate::commands::convert::text_of;
use crate::console;
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, OutputArgs, UnitArgs, one_of};
use crate::phrases;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  kasami normalize grammar.cfg --to cnf
  kasami normalize exercise.txt --to gnf --method textbook --steps --as compact
  kasami normalize exercise.txt --to cnf --steps --format latex -o solution.tex
  kasami normalize json.abnf --to no-left-recursion --as abnf --verify";

/// Put a grammar into a normal form, with the worked steps if wanted
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The normal form
    #[arg(long, value_name = "FORM", ignore_case = true)]
    #[arg(value_parser = one_of(Form::ALL, Form::name))]
    to: Form,

    /// `compact` keeps the result small; `textbook` does what a course does by hand
    #[arg(long, default_value = "compact", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,

    /// The notation to print
    #[arg(long = "as", value_name = "NOTATION", default_value = "cfg", ignore_case = true)]
    #[arg(value_parser = one_of(Notation::WRITABLE, Notation::name))]
    printed_as: Notation,

    /// Leave out how text is cut into tokens, and write each token as the word that names it
    #[arg(long, conflicts_with = "steps")]
    rules_only: bool,

    /// Print the worked solution: each pass with its sets, its changes and its grammar
    #[arg(long)]
    steps: bool,

    /// How the steps are written [default: text]
    #[arg(long, requires = "steps", conflicts_with = "json")]
    format: Option<Format>,

    /// Compare the result's language with the grammar's, as `kasami compare` does
    #[arg(long)]
    verify: bool,

    /// Verify every sentence of up to this length [default: as far as a few seconds allow]
    #[arg(long, value_name = "N", requires = "verify")]
    max_length: Option<usize>,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
}

impl From<Format> for Markup {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Markdown => Self::Markdown,
            Format::Latex => Self::Latex,
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    if args.steps {
        Worked::check(args.printed_as)?;
    }
    let limits = args.limits.limits();
    let loaded = args.grammar.load(&limits)?;
    let mut out = args.output.open()?;
    let (given, form, method) = (loaded.grammar(), args.to, args.method);
    let (solution, plain);
    let (result, weight_loss, solution) = if args.steps {
        solution = explain(given, form, method, &limits).map_err(|error| args.failure(error))?;
        (solution.result(), solution.weight_loss(), Some(&solution))
    } else {
        plain =
            NormalForm::new(given, form, method, &limits).map_err(|error| args.failure(error))?;
        (plain.grammar(), plain.weight_loss(), None)
    };
    weight_loss.into_iter().for_each(console::warning);

    if args.verify && !args.verify(&loaded, result, &limits)? {
        return Ok(Status::No);
    }
    if Explorer::new().why_empty(result).is_some() {
        console::note("the language is empty; `kasami check` says why");
    }
    let writer = Writer::new(args.printed_as).keep_form(true).rules_only(args.rules_only);
    let writer = writer.limits(limits.clone());
    let text = || text_of(result, writer, args.printed_as, &loaded, &args.unit);
    let worked = |solution| Worked::new(solution, form, method, args.printed_as, &limits);
    if args.json.is_on {
        let (text, worked) = (text()?, solution.map(worked).transpose()?);
        solution::write_json(&mut out, form, method, args.printed_as, &text, worked.as_ref())?;
    } else if let Some(solution) = solution {
        worked(solution)?.write(&mut out, args.format.map_or(Markup::Text, Markup::from))?;
    } else {
        out.write_all(text()?.as_bytes())?;
    }
    out.finish()?;
    Ok(Status::Yes)
}

impl Args {
    fn failure(&self, error: LimitError) -> anyhow::Error {
        let has_way_out =
            self.method == Method::Textbook && error.limit() == Some(Limit::NormalFormSize);
        let way_out = if has_way_out { " (try --method compact)" } else { "" };
        let context = format!("cannot reach {} by the {} method{way_out}", self.to, self.method);
        anyhow::Error::new(error).context(context)
    }

    /// Says how far the languages agree, and returns whether no difference was found.
    fn verify(&self, loaded: &Loaded, result: &Grammar, limits: &Limits) -> Result<bool> {
        let mut explorer = Explorer::new().unit(self.unit.unit(loaded)).limits(limits.clone());
        if let Some(length) = self.max_length {
            explorer = explorer.max_length(length);
        }
        let comparison = explorer.compare(loaded.grammar(), result).context("cannot verify")?;
        if let Some(difference) = comparison.difference() {
            let change = if difference.only_in() == Side::First { "loses" } else { "gains" };
            let witness = phrases::quote(&difference.witness().text());
            console::error(format_args!("the result {change} {witness}, which is a bug in Kasami"));
            return Ok(false);
        }
        let extent = comparison.extent();
        let length = extent.length().unwrap_or(0);
        if let Some(doubt) = extent.doubt() {
            bail!("cannot verify past length {length}: {doubt}");
        }
        match (extent.stopped(), self.max_length) {
            (Some(error), Some(_)) => {
                return Err(error.clone()).context(format!("cannot verify past length {length}"));
            }
            _ if extent.covers_all() => console::note("verified: the languages are the same"),
            _ => console::note(format_args!("verified: the same sentences up to length {length}")),
        }
        Ok(true)
    }
}
