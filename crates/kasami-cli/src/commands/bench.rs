//! `kasami bench`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use kasami::explore::Explorer;
use kasami::explore::timing::{Inputs, Task, Timer, TimingError};
use kasami::notation::Loaded;
use kasami::{Engine, Limits};
use kasami_render::{plot, timing};

use crate::input::{InputArgs, name_of};
use crate::options::{
    ENGINES, GrammarArgs, JsonArgs, LimitArgs, UnitArgs, one_of, parse_seconds, parse_threads,
};
use crate::output::Output;
use crate::status::Status;
use crate::{console, progress};

const EXAMPLES: &str = "\
The inputs are ever longer beginnings of FILE or, without one, random sentences of the grammar.

Examples:
  kasami bench rna.cfg --svg rna.svg
  kasami bench rna.cfg strand.txt --engine cyk --threads 1,2,4 --json
  kasami bench folding.pcfg strand.txt --best --inside";

/// Time the engines on inputs of doubling length
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("lines", |lines| lines.hide(true)))]
#[command(mut_arg("files", |file| file.help("The input; `-` is standard input")))]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    input: InputArgs,

    /// The engines to time [default: cyk,earley, or none with --best or --inside]
    #[arg(long, value_delimiter = ',', value_parser = one_of(ENGINES, Engine::name))]
    engine: Vec<Engine>,

    /// Time finding the tree with the greatest weight
    #[arg(long)]
    best: bool,

    /// Time the sum of the weights of all trees
    #[arg(long)]
    inside: bool,

    /// The thread counts to time; Earley always uses one [default: 1, and one a core]
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = parse_threads)]
    threads: Vec<NonZeroUsize>,

    /// The first length
    #[arg(long, value_name = "N", default_value = "64")]
    min_length: NonZeroUsize,

    /// The last length [default: all of FILE, or 65536]
    #[arg(long, value_name = "N")]
    max_length: Option<NonZeroUsize>,

    /// End an engine's series before one run takes this long
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = parse_seconds)]
    max_run: Duration,

    /// The seed of the random sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    json: JsonArgs,

    /// Also write a log-log plot to FILE
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let plot_file = args.svg.as_deref().map(Output::file).transpose()?;
    let loaded = args.grammar.load(&limits)?;
    let explorer = Explorer::new().unit(args.unit.unit(&loaded)).seed(args.seed);
    let explorer = args.max_length.into_iter().map(Into::into).fold(explorer, Explorer::max_length);
    let timer = explorer.limits(limits.clone()).timer(loaded.grammar())?;
    let timer = timer.min_length(args.min_length.get()).max_run(args.max_run);
    let inputs = inputs(args, &timer, &loaded, &limits)?;

    let (mut out, is_text) = (Output::stdout(), !args.json.is_on);
    let mut lines = Vec::new();
    for (task, threads) in contestants(args) {
        let mut curve = timer.curve(task, &inputs);
        if is_text {
            let colour = out.has_colour();
            out.write_all(if lines.is_empty() { b"" } else { b"\n" })?;
            timing::write_heading(&mut out, colour, &curve, threads)?;
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.with_context(|| format!("cannot start {threads} threads"))?;
        loop {
            progress::report_overall(curve.points().len() as u64, inputs.iter().len() as u64);
            let Some(point) = pool.install(|| curve.measure())? else { break };
            if is_text {
                timing::write_point(&mut out, point)?;
                out.flush()?;
            }
        }
        match is_text {
            true => timing::write_summary(&mut out, &curve)?,
            false => timing::write_json(&mut out, &curve, threads)?,
        }
        out.flush()?;
        lines.push(timing::series(&curve, threads));
    }
    out.finish()?;
    ensure!(
        lines.iter().any(|line| !line.points.is_empty()),
        "no run finished; lower --min-length, or raise --max-run or --max-memory"
    );

    if let Some(mut file) = plot_file {
        let path = &args.grammar.grammar;
        let title = name_of(path.file_name().map_or(path, |name| name.as_ref()));
        file.write_all(plot::svg(&title, &lines).as_bytes())?;
        file.finish()?;
    }
    Ok(Status::Yes)
}

fn inputs(args: &Args, timer: &Timer, loaded: &Loaded, limits: &Limits) -> Result<Inputs> {
    if !args.input.is_given() {
        let inputs = timer.sentences().map_err(with_flags)?;
        inputs.shortfall().cloned().map(with_flags).into_iter().for_each(console::warning);
        return Ok(inputs);
    }
    let is_one = args.input.origins().len() == 1 && !args.input.lines;
    ensure!(is_one, "`kasami bench` takes one whole input");
    let mut text = Vec::new();
    args.input.for_each(&args.unit.compile(loaded, limits)?, limits, |input| {
        text = input.bytes.to_vec();
        Ok(())
    })?;
    timer.beginnings(text).map_err(with_flags)
}

/// The error, with the flags that avoid it.
fn with_flags(error: TimingError) -> anyhow::Error {
    match error {
        TimingError::NotText(cause) => {
            anyhow!(cause).context("the input needs --encoding or --bytes")
        }
        TimingError::TooShort => anyhow!("every sentence is shorter than --min-length"),
        TimingError::NotDrawn(..) => {
            anyhow!("{error}; give a FILE, or raise --max-run or --max-memory")
        }
        other => other.into(),
    }
}

/// Each task with each thread count that makes a difference to it.
fn contestants(args: &Args) -> Vec<(Task, usize)> {
    let mut counts: Vec<usize> = args.threads.iter().map(|count| count.get()).collect();
    if counts.is_empty() {
        counts = vec![1, std::thread::available_parallelism().map_or(1, NonZeroUsize::get)];
    }
    counts.dedup();
    let mut tasks = Vec::from_iter(args.engine.iter().copied().map(Task::Recognize));
    tasks.extend(args.best.then_some(Task::Best));
    tasks.extend(args.inside.then_some(Task::Inside));
    if tasks.is_empty() {
        tasks.extend([Engine::Cyk, Engine::Earley].map(Task::Recognize));
    }
    let pairs = tasks.into_iter().flat_map(|task| {
        let counts = if task.uses_threads() { &counts[..] } else { &[1] };
        counts.iter().map(move |&count| (task, count))
    });
    pairs.collect()
}
