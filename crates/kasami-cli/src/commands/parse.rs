//! `kasami parse`.

use std::io::Write;

use anyhow::{Context, Result};
use clap::ValueEnum;
use kasami::normalize::Method;
use kasami_render::derivation::Order;
use kasami_render::parse::{self, Answer, Presenter, Request};

use crate::console;
use crate::input::InputArgs;
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, OutputArgs, UnitArgs, one_of};
use crate::output::Output;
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

pub(crate) fn run(args: &Args) -> Result<Status> {
    let request = args.request();
    request.check()?;
    let limits = args.limits.limits();
    let loaded = args.grammar.load(&limits)?;
    let recognizer = args.unit.compile(&loaded, &limits)?;
    let presenter = Presenter::new(&loaded, &recognizer, request, &limits)?;

    let mut out = args.output.open()?;
    let mut status = Status::Yes;
    let mut has_output = args.format == Format::Text;
    args.input.for_each(&recognizer, &limits, |input| {
        let answer = presenter.answer(*input);
        let answer = answer.with_context(|| format!("cannot parse {}", input.name()))?;
        status = status.max(if answer.is_accepted() { Status::Yes } else { Status::No });
        has_output |= answer.has_output();
        print(&mut out, &answer)
    })?;
    // A rejection leaves no picture to replace a file with.
    if has_output {
        out.finish()?;
    }
    Ok(status)
}

fn print(out: &mut Output, answer: &Answer) -> Result<()> {
    let colour = out.has_colour();
    if let Some(note) = answer.write(out, colour)? {
        out.flush()?;
        console::note(note);
    }
    if !answer.is_accepted() {
        let mut aside = Vec::new();
        answer.write_aside(&mut aside, console::stderr_has_colour())?;
        if !aside.is_empty() {
            out.flush()?;
            console::diagnostic(&String::from_utf8_lossy(&aside));
        }
    }
    Ok(())
}

impl Args {
    fn request(&self) -> Request {
        let mut request = Request::default();
        request.show = self.show.map(|show| match show {
            Show::Tree => parse::Show::Tree,
            Show::Leftmost => parse::Show::Derivation(Order::Leftmost),
            Show::Rightmost => parse::Show::Derivation(Order::Rightmost),
            Show::Table => parse::Show::Table,
        });
        request.format = match self.format {
            _ if self.json.is_on => parse::Format::Json,
            Format::Text => parse::Format::Text,
            Format::Dot => parse::Format::Dot,
            Format::Svg => parse::Format::Svg,
        };
        (request.count, request.trees, request.method) = (self.count, self.trees, self.method);
        request.has_many_inputs =
            self.input.lines || self.input.is_given() && self.input.origins().len() > 1;
        request
    }
}
