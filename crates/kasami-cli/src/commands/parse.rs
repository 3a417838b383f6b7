//! `kasami parse`.

use std::io::Write;

use anyhow::{Context, Result};
use clap::ValueEnum;
use kasami::Compiler;
use kasami::explore::SententialForms;
use kasami::normalize::Method;
use kasami_render::derivation::Order;
use kasami_render::parse::{self, Answer, Presenter, Request};

use crate::console;
use crate::input::InputArgs;
use crate::options::{
    GrammarArgs, JsonArgs, LimitArgs, OutputArgs, RecoverArgs, ThreadArgs, UnitArgs, one_of,
};
use crate::output::Output;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  kasami parse arithmetic.cfg --text '1+2*3'
  kasami parse english.cfg --words --lines --count sentences.txt
  kasami parse treebank.pcfg --words --lines --best --format sexpr sentences.txt
  kasami parse exercise.txt --text aabb --show leftmost
  kasami parse exercise.txt --text aabb --show table --format svg -o table.svg
  kasami parse exercise.txt --sentential --text 'E*(I+E)' --format latex -o tree.tex";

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

    /// Show the tree with the greatest weight, or with --trees the best N
    #[arg(long)]
    best: bool,

    /// Print the sum of the weights of all trees
    #[arg(long)]
    inside: bool,

    /// Show the first N trees or derivations [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    trees: Option<u64>,

    #[command(flatten)]
    recover: RecoverArgs,

    /// What to show [default: tree]
    #[arg(long, value_name = "WHAT")]
    show: Option<Show>,

    /// Show a derivation as the numbers of its rules [default: the leftmost]
    #[arg(long)]
    rule_numbers: bool,

    /// Let the input name nonterminals, which the tree leaves unexpanded
    #[arg(long)]
    sentential: bool,

    /// How to show it: a tree in any format, the table as text, SVG or LaTeX, a derivation as text or LaTeX
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: Format,

    /// How the table's grammar is put into Chomsky normal form, unless it is in it
    #[arg(long, default_value = "compact", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,

    #[command(flatten)]
    threads: ThreadArgs,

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
    Sexpr,
    #[value(alias = "tex")]
    Latex,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let request = args.request();
    request.check()?;
    let limits = args.limits.limits();
    args.threads.apply();
    let loaded = args.grammar.load(&limits)?;
    let forms = args.sentential.then(|| SententialForms::of(&loaded));
    let grammar = forms.as_ref().map_or(loaded.grammar(), SententialForms::grammar);
    let recognizer =
        Compiler::new().unit(args.unit.unit(&loaded)).limits(limits.clone()).compile(grammar)?;
    let recognizer = args.recover.apply(recognizer);
    let mut presenter = Presenter::new(&loaded, &recognizer, request, &limits)?;
    if let Some(forms) = &forms {
        presenter = presenter.sentential(forms)?;
    }

    presenter.caveat().inspect(|caveat| console::note(caveat));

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
            Format::Sexpr => parse::Format::Sexpr,
            Format::Latex => parse::Format::Latex,
        };
        (request.count, request.trees, request.method) = (self.count, self.trees, self.method);
        (request.best, request.inside) = (self.best, self.inside);
        (request.rule_numbers, request.recover) = (self.rule_numbers, self.recover.is_on);
        request.has_many_inputs =
            self.input.lines || self.input.is_given() && self.input.origins().len() > 1;
        request
    }
}
