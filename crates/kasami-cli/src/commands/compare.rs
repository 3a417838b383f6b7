//! `kasami compare`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use kasami::explore::{Comparison, Explorer};
use kasami::notation::{Loaded, Notation, printable};
use kasami::{Limit, LimitError, Limits, Unit};
use kasami_render::comparison;

use super::search::{self, SearchArgs};
use crate::input::{is_stdin, name_of};
use crate::options::{JsonArgs, LimitArgs, ReadArgs, UnitArgs, one_of};
use crate::output::Output;
use crate::status::{self, Status};

const EXAMPLES: &str = "\
Examples:
  kasami compare before.abnf after.cfg
  kasami compare before.cfg after.cfg --max-length 12 --json
  kasami compare solution.txt answers/*.txt --max-length 10";

/// Find a shortest sentence that one grammar has and another lacks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A grammar file, in any notation; `-` is standard input
    first: PathBuf,

    /// The grammars that are each compared with it
    #[arg(required = true)]
    second: Vec<PathBuf>,

    #[command(flatten)]
    search: SearchArgs,

    /// Then try K longer random sentences of each [default: 0 with --max-length, else up to 200]
    #[arg(long, value_name = "K")]
    samples: Option<usize>,

    /// The seed of those sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    read: ReadArgs,

    /// Start SECOND from RULE [default: as FIRST]
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    second_start: Option<String>,

    /// The notation of SECOND [default: as FIRST]
    #[arg(long, value_name = "NAME", help_heading = "Grammar", ignore_case = true)]
    #[arg(value_parser = one_of(&Notation::ALL[..], Notation::name))]
    second_notation: Option<Notation>,

    /// Read more rules of each grammar from FILE; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    with: Vec<PathBuf>,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    // A file of `--with` is read for each grammar.
    let paths = [&args.first].into_iter().chain(&args.second).chain(&args.with).chain(&args.with);
    let from_stdin = paths.filter(|path| is_stdin(path)).count();
    ensure!(from_stdin < 2, "standard input can be read only once");

    let limits = args.limits.limits();
    let first = args.load(&args.read, &args.first, &limits)?;
    search::warn_if_empty(&name_of(&args.first), first.grammar(), args.unit.unit(&first));
    let limits = search::interruptible(limits);
    let mut explorer = args.search.explorer(limits.clone(), args.second.len()).seed(args.seed);
    if let Some(count) = args.samples {
        explorer = explorer.samples(count);
    }

    let mut worst = Status::Yes;
    for path in &args.second {
        let (status, ends_all) = match args.compare(&explorer, &first, path, &limits) {
            Ok(comparison) => {
                let names = [&args.first, path].map(|path| name_of(path));
                if let Err(error) = args.print(&comparison, [&names[0], &names[1]])
                    && !status::is_closed_pipe(&error)
                {
                    return Err(error);
                }
                let (different, extent) = (comparison.difference().is_some(), comparison.extent());
                (search::conclude(different, extent), extent.stopped().is_some_and(ends_all))
            }
            // One unreadable answer does not keep the others from being marked.
            Err(error) => {
                status::report(&error);
                (Status::NoAnswer, status::limit_in(&error).is_some_and(ends_all))
            }
        };
        worst = worst.max(status);
        if ends_all {
            break;
        }
    }
    Ok(worst)
}

fn ends_all(stop: &LimitError) -> bool {
    stop.is_cancelled() || stop.limit() == Some(Limit::Time)
}

impl Args {
    fn load(&self, read: &ReadArgs, path: &Path, limits: &Limits) -> Result<Loaded> {
        read.load([path].into_iter().chain(self.with.iter().map(PathBuf::as_path)), limits)
    }

    fn compare(
        &self,
        explorer: &Explorer,
        first: &Loaded,
        path: &Path,
        limits: &Limits,
    ) -> Result<Comparison> {
        let mut read = self.read.clone();
        read.notation = self.second_notation.or(read.notation);
        if let Some(start) = &self.second_start {
            read.start = vec![start.clone()];
        }
        let second = self.load(&read, path, limits)?;
        // A yacc grammar makes it words, whichever side it is on.
        let unit = match self.unit.unit(first) {
            Unit::Text => self.unit.unit(&second),
            unit => unit,
        };
        search::warn_if_empty(&name_of(path), second.grammar(), unit);
        Ok(explorer.clone().unit(unit).compare(first.grammar(), second.grammar())?)
    }

    fn print(&self, comparison: &Comparison, names: [&str; 2]) -> Result<()> {
        let mut out = Output::stdout();
        if self.json.is_on {
            comparison::write_json(&mut out, comparison, names)?;
        } else {
            if self.second.len() > 1 {
                write!(out, "{}: ", printable(names[1]))?;
            }
            let colour = out.has_colour();
            comparison::write_text(&mut out, colour, comparison, names)?;
        }
        out.finish()
    }
}
