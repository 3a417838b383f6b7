//! `kasami parse`.

mod json;
mod table;
mod text;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use kasami::normalize::Method;
use kasami::{Count, Forest, Limits, Recognizer, Rejection, Tree};

use crate::commands::parse::table::Tabulator;
use crate::input::{Input, InputArgs};
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, OutputArgs, UnitArgs, one_of};
use crate::rejection::Explainer;
use crate::render::Labels;
use crate::render::derivation::Order;
use crate::render::table::Table;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  kasami parse arithmetic.cfg --text '1+2*3'
  kasami parse english.cfg --words --lines --count sentences.txt
  kasami parse exercise.txt --text aabb --show leftmost
  kasami parse exercise.txt --text aabb --show table --format svg -o table.svg";

/// Show how an input is derived: its trees, their number, a derivation or the CYK table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    input: InputArgs,

    /// Print the exact number of trees, or `infinite`
    #[arg(long)]
    count: bool,

    /// Show the first N trees or derivations [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    trees: Option<u64>,

    /// What to show [default: tree]
    #[arg(long, value_name = "WHAT")]
    show: Option<Show>,

    /// How to show it: a tree in any format, the table as text or SVG
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: Format,

    /// How the table's grammar is put into Chomsky normal form, unless it is in it
    #[arg(long, default_value = "compact", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Show {
    Tree,
    Leftmost,
    Rightmost,
    Table,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Dot,
    Svg,
}

/// What is the same for every input.
struct Job<'a> {
    args: &'a Args,
    limits: &'a Limits,
    recognizer: &'a Recognizer,
    explainer: Explainer<'a>,
    labels: Labels,
    tabulator: Option<Tabulator>,
    has_many_inputs: bool,
}

/// What one input came to.
struct Answer<'a> {
    input: &'a Input<'a>,
    forest: Result<Forest<'a>, Rejection>,
    count: Option<Count>,
    table: Option<Table<'a>>,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let has_many_inputs =
        args.input.lines || args.input.is_given() && args.input.origins().len() > 1;
    args.check(has_many_inputs)?;
    let limits = args.limits.limits();
    let loaded = args.grammar.load(&limits)?;
    let recognizer = args.unit.compile(&loaded, &limits)?;
    let tabulator = (args.show == Some(Show::Table))
        .then(|| Tabulator::new(&loaded, recognizer.unit(), args.method, &limits));
    let job = Job {
        args,
        limits: &limits,
        recognizer: &recognizer,
        explainer: Explainer::new(&loaded, &recognizer),
        labels: Labels::new(loaded.notation(), recognizer.unit()),
        tabulator: tabulator.transpose()?,
        has_many_inputs,
    };

    let mut out = args.output.open()?;
    let mut status = Status::Yes;
    let mut has_output = args.format == Format::Text;
    args.input.for_each(&recognizer, &limits, |input| {
        let answer = job.answer(input).with_context(|| format!("cannot parse {}", input.name()))?;
        status = status.max(if answer.forest.is_ok() { Status::Yes } else { Status::No });
        has_output |= answer.forest.is_ok() || answer.table.is_some();
        if args.json.is_on {
            job.write_json(&mut out, &answer)
        } else {
            job.write(&mut out, &answer)
        }
    })?;
    // A rejection leaves no picture to replace a file with.
    if has_output {
        out.finish()?;
    }
    Ok(status)
}

impl Args {
    fn check(&self, has_many_inputs: bool) -> Result<()> {
        match (self.show, self.format) {
            (Some(Show::Leftmost | Show::Rightmost), Format::Dot | Format::Svg) => {
                bail!(
                    "a derivation is shown as text or with --json; only trees and tables are drawn"
                )
            }
            (Some(Show::Table), Format::Dot) => bail!("the table is shown as text or SVG, not DOT"),
            (Some(Show::Table), _) if self.trees.is_some() => {
                bail!("--trees does not go with --show table")
            }
            _ => {}
        }
        ensure!(!self.count || self.format == Format::Text, "--count does not go with a picture");
        ensure!(
            !has_many_inputs || self.format != Format::Svg,
            "an SVG picture shows one input; give one file or --text, without --lines"
        );
        Ok(())
    }

    /// `--count` alone asks for nothing but the number.
    fn wants_trees(&self) -> bool {
        match self.show {
            Some(show) => show != Show::Table,
            None => self.trees.is_some() || !self.count,
        }
    }

    fn order(&self) -> Option<Order> {
        match self.show? {
            Show::Leftmost => Some(Order::Leftmost),
            Show::Rightmost => Some(Order::Rightmost),
            Show::Tree | Show::Table => None,
        }
    }
}

impl Job<'_> {
    fn answer<'a>(&'a self, input: &'a Input) -> Result<Answer<'a>> {
        let table = self.tabulator.as_ref().map(|table| table.fill(input.bytes, self.limits));
        let table = table.transpose()?.flatten();
        let forest = match self.recognizer.parse(input.bytes) {
            Ok(forest) => Ok(forest),
            Err(kasami::Error::Rejected(rejection)) => Err(rejection),
            Err(error) => return Err(error.into()),
        };
        let count = forest.as_ref().ok().filter(|_| self.args.count).map(Forest::count);
        Ok(Answer { input, count: count.transpose()?, forest, table })
    }

    /// Visits the trees that were asked for with their indices, each as soon as it is built.
    fn for_each_tree<'a>(
        &self,
        forest: &Forest<'a>,
        mut visit: impl FnMut(u64, &Tree<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut trees = (0..self.args.trees.unwrap_or(1)).zip(forest.trees());
        trees.try_for_each(|(index, tree)| visit(index, &tree?))
    }
}

impl Answer<'_> {
    fn count(&self) -> String {
        self.count.as_ref().map_or_else(|| "0".to_owned(), Count::to_string)
    }
}
