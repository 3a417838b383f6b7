//! `kasami recognize`.

mod batch;
mod judge;
mod report;

use anyhow::Result;
use kasami::Engine;
use kasami::notation::printable;
use kasami_render::Explainer;

use crate::commands::recognize::batch::Batch;
use crate::commands::recognize::judge::Judge;
use crate::commands::recognize::report::Report;
use crate::console;
use crate::input::{InputArgs, Origin};
use crate::options::{
    ENGINES, GrammarArgs, JsonArgs, LimitArgs, RecoverArgs, ThreadArgs, UnitArgs, one_of,
};
use crate::output::Output;
use crate::progress;
use crate::status::{self, Status};

/// Files of this size in all are worth threads on any grammar.
const LONG_BYTES: u64 = 256 << 10;

const EXAMPLES: &str = "\
Examples:
  kasami recognize arithmetic.cfg --text '1+2*3'
  kasami recognize json.abnf data/*.json
  kasami recognize Java.g4 --recover Main.java
  kasami recognize english.cfg --words --lines --json sentences.txt";

/// Say whether inputs are in a grammar's language, and where they go wrong
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    input: InputArgs,

    /// Accept an input that is the beginning of some sentence
    #[arg(long, conflicts_with = "recover")]
    prefix: bool,

    #[command(flatten)]
    recover: RecoverArgs,

    /// The algorithm; all give the same answers
    #[arg(long, default_value = "auto", value_parser = one_of(ENGINES, Engine::name))]
    engine: Engine,

    #[command(flatten)]
    threads: ThreadArgs,

    #[command(flatten)]
    json: JsonArgs,

    /// Print no results; the exit status tells
    #[arg(short, long, conflicts_with = "json")]
    quiet: bool,

    /// Say on standard error which engine ran, and why
    #[arg(short, long)]
    verbose: bool,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    args.threads.apply();
    let loaded = args.grammar.load(&limits)?;
    let recognizer = args.unit.compile(&loaded, &limits)?.with_engine(args.engine);
    let recognizer = args.recover.apply(recognizer);

    let out = Output::stdout();
    let explainer = Explainer::new(&loaded, &recognizer);
    let judge = Judge { args, limits: &limits, explainer, colour: out.has_colour() };
    let mut batch = Batch::new(out, &recognizer, &limits);
    let origins = args.input.origins();
    let result = if args.input.lines {
        origins.iter().try_for_each(|&origin| judge_lines(origin, &judge, &mut batch))
    } else {
        judge_files(&origins, &judge, &mut batch)
    };
    match result {
        Err(error) if !status::is_closed_pipe(&error) => Err(error),
        _ => batch.finish(),
    }
}

fn judge_files(origins: &[Origin], judge: &Judge, batch: &mut Batch) -> Result<()> {
    if origins.len() > 1 {
        match origins.iter().map(|origin| origin.size()).sum::<Option<u64>>() {
            None => batch.stay_on_one_thread(),
            Some(LONG_BYTES..) => batch.expect_long_items(),
            Some(_) => {}
        }
    }
    batch.run(
        origins,
        |recognizer, &origin, report| judge.file(recognizer, origin, report),
        |done| progress::report_overall(done as u64, origins.len() as u64),
    )
}

fn judge_lines(origin: Origin, judge: &Judge, batch: &mut Batch) -> Result<()> {
    let failed = |error| {
        let mut report = Report::default();
        judge.fail(&origin.name(), error, &mut report);
        report
    };
    let mut reading = match judge.args.input.open(origin, batch.recognizer()) {
        Ok(reading) => reading,
        Err(error) => return batch.emit(failed(error)),
    };
    let size = reading.size().unwrap_or(0);
    let mut start = 0;
    loop {
        let lines = match reading.next_lines(judge.limits) {
            Ok(Some(lines)) => lines,
            Ok(None) => break,
            Err(error) => return batch.emit(failed(error)),
        };
        let bytes: u64 = lines.iter().map(|line| line.bytes.len() as u64 + 1).sum();
        batch.run(
            &lines,
            |recognizer, line, report| judge.line(recognizer, line, report),
            |done| progress::report_overall(start + bytes * done as u64 / lines.len() as u64, size),
        )?;
        start += bytes;
    }
    if start == 0 {
        console::warning(format_args!("{} has no lines", printable(&origin.name())));
    }
    Ok(())
}
