//! `kasami sample`.

use std::io::Write;

use anyhow::{Context, Result, anyhow, bail};
use clap::ArgGroup;
use kasami::RuleId;
use kasami::explore::{Coverage, Explorer, NearMisses, Sentence};
use kasami::notation::{Loaded, printable};
use serde_json::json;

use crate::console;
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, OutputArgs, UnitArgs};
use crate::output::Output;
use crate::phrases;
use crate::progress;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  kasami sample exercise.txt --all --max-length 6
  kasami sample json.abnf --length 2000 --count 10 --seed 1 --json
  kasami sample english.pcfg --weighted --count 20
  kasami sample language.y --cover
  kasami sample language.y --cover --near-misses";

const ENDLESS_DRAWS: &str = "by these weights, draws do not end in a short sentence; give --length, or a larger --max-length";

/// List sentences, draw random ones, or make test inputs for another parser
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = ArgGroup::new("which").args(["all", "length", "cover"]))]
#[command(group = ArgGroup::new("any").required(true).multiple(true).args(["all", "length", "cover", "weighted"]))]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Every sentence once, shortest first
    #[arg(long)]
    all: bool,

    /// With --all or --weighted, no sentence of more than N characters, words, bytes or tokens
    #[arg(long, value_name = "N", conflicts_with_all = ["length", "cover"])]
    max_length: Option<usize>,

    /// Random sentences of exactly this length; up to 5000, all parse trees are equally likely
    #[arg(long, value_name = "N")]
    length: Option<usize>,

    /// Random sentences by the weights of the rules: of any length, unless --length is given
    #[arg(long, conflicts_with_all = ["all", "cover"])]
    weighted: bool,

    /// A small set of sentences that uses every rule
    #[arg(long)]
    cover: bool,

    /// Stop after K sentences [default: 1 with --length or --weighted]
    #[arg(long, value_name = "K", conflicts_with = "cover")]
    count: Option<usize>,

    /// The seed of all that is random
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// In place of each sentence, print an input one edit away that is rejected
    #[arg(long)]
    near_misses: bool,

    /// End each sentence with a NUL byte, not a line feed
    #[arg(short = 'z', long, conflicts_with = "json")]
    null: bool,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let loaded = args.grammar.load(&limits)?;
    let (grammar, unit) = (loaded.grammar(), args.unit.unit(&loaded));
    let explorer = Explorer::new().unit(unit).seed(args.seed).limits(limits);
    match (explorer.why_empty(grammar), args.length.is_some() || args.weighted) {
        (Some(cause), true) => bail!("the language is empty: {cause}"),
        (Some(cause), false) => console::warning(format_args!("the language is empty: {cause}")),
        (None, _) => {}
    }
    if args.weighted && !grammar.is_weighted() {
        console::warning("the grammar has no weights, so each rule weighs 1");
    }

    let mut printer = Printer {
        args,
        out: args.output.open()?,
        spoiler: args.near_misses.then(|| explorer.near_misses(grammar)).transpose()?,
        last_length: None,
        has_warned: false,
        unspoiled: 0,
    };
    if let Some(length) = args.length {
        let mut sampler = match args.weighted {
            true => explorer.weighted_sampler(grammar)?,
            false => explorer.sampler(grammar)?,
        };
        printer.print_draws(|| {
            sampler.sample(length)?.ok_or_else(|| anyhow!(sampler.why_none(length)))
        })?;
    } else if args.weighted {
        let explorer = args.max_length.into_iter().fold(explorer, Explorer::max_length);
        let mut draws = explorer.weighted_draws(grammar)?;
        printer.print_draws(|| draws.draw()?.context(ENDLESS_DRAWS))?;
    } else if args.cover {
        let Coverage { sentences, missed, .. } = explorer.coverage(grammar)?;
        sentences.into_iter().try_for_each(|sentence| printer.print(sentence))?;
        warn_of_missed(&loaded, &missed);
    } else {
        let all = explorer.max_length(args.max_length.unwrap_or(usize::MAX)).sentences(grammar)?;
        all.take(args.count.unwrap_or(usize::MAX)).try_for_each(|next| printer.print(next?))?;
    }
    printer.finish()?;
    Ok(Status::Yes)
}

fn warn_of_missed(loaded: &Loaded, missed: &[RuleId]) {
    let Some(&first) = missed.first() else { return };
    let rules = phrases::counted(missed.len() as u64, "rule");
    let span = loaded.grammar().rule(first).span();
    let place = span.map(|span| format!(" (the first is at {})", loaded.sources().locate(span)));
    console::warning(format_args!(
        "no text was found that lexes to a sentence with {rules}{}",
        place.unwrap_or_default()
    ));
}

struct Printer<'a> {
    args: &'a Args,
    out: Output,
    spoiler: Option<NearMisses>,
    last_length: Option<usize>,
    has_warned: bool,
    /// The sentences for which no near miss was found.
    unspoiled: u64,
}

impl Printer<'_> {
    fn print_draws(&mut self, mut draw: impl FnMut() -> Result<Sentence>) -> Result<()> {
        let count = self.args.count.unwrap_or(1);
        for done in 0..count {
            progress::report_overall(done as u64, count as u64);
            self.print(draw()?)?;
        }
        Ok(())
    }

    fn print(&mut self, sentence: Sentence) -> Result<()> {
        // The next length can take long to reach, so a reader is not kept waiting for a full buffer.
        let is_new_length = self.last_length.replace(sentence.len()) != Some(sentence.len());
        match self.spoiler.as_mut().map(|spoiler| spoiler.of(&sentence)).transpose()? {
            None => self.write(&sentence)?,
            Some(Some(miss)) => self.write(&miss)?,
            Some(None) => self.unspoiled += 1,
        }
        if is_new_length || self.out.is_terminal() {
            self.out.flush()?;
        }
        Ok(())
    }

    fn write(&mut self, input: &Sentence) -> Result<()> {
        if self.args.json.is_on {
            let (text, accepted) = (input.text(), self.spoiler.is_none());
            self.out.json(&json!({ "text": text, "length": input.len(), "accepted": accepted }))?;
        } else if self.out.is_terminal() {
            writeln!(self.out, "{}", printable(&input.text()))?;
        } else {
            let end = if self.args.null { b'\0' } else { b'\n' };
            if input.as_bytes().contains(&end) && !std::mem::replace(&mut self.has_warned, true) {
                let name = if self.args.null { "NUL byte" } else { "line feed" };
                console::warning(format_args!("a sentence holds a {name}, which also ends each"));
                console::help("--json keeps them apart");
            }
            self.out.write_all(input.as_bytes())?;
            self.out.write_all(&[end])?;
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        self.out.finish()?;
        if self.unspoiled > 0 {
            let sentences = phrases::counted(self.unspoiled, "sentence");
            console::warning(format_args!("no near miss was found for {sentences}"));
        }
        Ok(())
    }
}
