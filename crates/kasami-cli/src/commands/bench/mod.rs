//! `kasami bench`.

mod inputs;
mod measure;
mod task;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use kasami::Engine;
use kasami_render::plot::{self, Series};
use kasami_render::style::{STRONG, paint};
use serde_json::{Value, json};

use crate::commands::bench::inputs::Inputs;
use crate::commands::bench::measure::{Bench, Curve, Point};
use crate::commands::bench::task::Task;
use crate::input::{InputArgs, name_of};
use crate::options::{
    ENGINES, GrammarArgs, JsonArgs, LimitArgs, UnitArgs, one_of, parse_seconds, parse_threads,
};
use crate::output::Output;
use crate::phrases;
use crate::status::Status;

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

impl Args {
    fn max_run_millis(&self) -> u64 {
        u64::try_from(self.max_run.as_millis()).unwrap_or(u64::MAX)
    }
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let plot_file = args.svg.as_deref().map(Output::file).transpose()?;
    let loaded = args.grammar.load(&limits)?;
    let inputs = Inputs::new(args, &loaded, &limits)?;
    let compile = || args.unit.compile(&loaded, &limits);
    let bench = Bench {
        compile: &compile,
        inputs: &inputs,
        limits: &limits,
        max_millis: args.max_run_millis(),
    };

    let mut out = Output::stdout();
    let mut curves = Vec::new();
    for (task, threads) in contestants(args) {
        let name = match task.uses_threads() {
            true => format!("{}, {}", task.name(), phrases::counted(threads as u64, "thread")),
            false => task.name().to_owned(),
        };
        let curve = if args.json.is_on {
            let curve = bench.curve(task, threads, |_| Ok(()))?;
            out.json(&to_json(task, threads, &curve))?;
            curve
        } else {
            write_heading(&mut out, &name, curves.is_empty())?;
            let curve = bench.curve(task, threads, |point| write_point(&mut out, point))?;
            write_summary(&mut out, &curve)?;
            curve
        };
        out.flush()?;
        let points = curve.points.iter().map(|point| (point.length as f64, point.seconds));
        curves.push(Series { name, points: points.collect() });
    }
    out.finish()?;
    ensure!(
        curves.iter().any(|curve| !curve.points.is_empty()),
        "no run finished; lower --min-length, or raise --max-run or --max-memory"
    );

    if let Some(mut file) = plot_file {
        let path = &args.grammar.grammar;
        let title = name_of(path.file_name().map_or(path, |name| name.as_ref()));
        file.write_all(plot::svg(&title, &curves).as_bytes())?;
        file.finish()?;
    }
    Ok(Status::Yes)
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

fn write_heading(out: &mut Output, name: &str, is_first: bool) -> io::Result<()> {
    let name = paint(out.has_colour(), STRONG, name);
    writeln!(out, "{}{name}", if is_first { "" } else { "\n" })?;
    writeln!(out, "{:>10} {:>10} {:>12}  verdict", "length", "time", "peak memory")
}

fn write_point(out: &mut Output, point: &Point) -> io::Result<()> {
    let (time, memory) = (phrases::duration(point.seconds), phrases::size(point.peak_memory));
    let verdict = if point.is_accepted { "accepted" } else { "rejected" };
    writeln!(out, "{:>10} {time:>10} {memory:>12}  {verdict}", point.length)?;
    out.flush()
}

fn write_summary(out: &mut Output, curve: &Curve) -> io::Result<()> {
    if let Some(why) = &curve.stopped {
        writeln!(out, "  stopped: {why}")?;
    }
    match curve.exponent() {
        Some(exponent) => writeln!(out, "  time grows as n^{exponent:.2}"),
        None => Ok(()),
    }
}

fn to_json(task: Task, threads: usize, curve: &Curve) -> Value {
    let run = |point: &Point| {
        json!({
            "length": point.length,
            "seconds": point.seconds,
            "peak_memory": point.peak_memory,
            "accepted": point.is_accepted,
        })
    };
    json!({
        "engine": task.name(),
        "threads": threads,
        "exponent": curve.exponent(),
        "stopped": curve.stopped,
        "runs": curve.points.iter().map(run).collect::<Vec<_>>(),
    })
}
