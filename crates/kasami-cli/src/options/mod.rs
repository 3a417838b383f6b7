//! The groups of arguments that commands share. A command takes one with `#[command(flatten)]`.

mod grammar;
mod limits;
mod memory;
mod unit;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
pub(crate) use grammar::{GrammarArgs, ReadArgs};
use kasami::{Engine, Recognizer};
pub(crate) use limits::{LimitArgs, parse_seconds};
pub(crate) use unit::UnitArgs;

use crate::output::Output;

/// `--json`.
#[derive(Args)]
pub(crate) struct JsonArgs {
    /// Print one JSON object a line
    #[arg(id = "json", long = "json")]
    pub(crate) is_on: bool,
}

/// `--recover` and `--max-errors N`.
#[derive(Args)]
pub(crate) struct RecoverArgs {
    /// Repair each error and go on, to report them all
    #[arg(id = "recover", long = "recover")]
    pub(crate) is_on: bool,

    /// Stop after N errors of one input [default: 100]
    #[arg(long, value_name = "N", requires = "recover")]
    max_errors: Option<NonZeroUsize>,
}

impl RecoverArgs {
    pub(crate) fn apply(&self, recognizer: Recognizer) -> Recognizer {
        recognizer
            .with_max_errors(self.max_errors.map_or(Recognizer::MAX_ERRORS, NonZeroUsize::get))
    }
}

/// `-o FILE`.
#[derive(Args)]
pub(crate) struct OutputArgs {
    /// Write to FILE, which is replaced only if all goes well
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub(crate) fn open(&self) -> Result<Output> {
        match &self.output {
            Some(path) if path.as_os_str() != "-" => Output::file(path),
            _ => Ok(Output::stdout()),
        }
    }
}

/// `--threads N`.
#[derive(Args)]
pub(crate) struct ThreadArgs {
    /// Use N threads [default: one a core]
    #[arg(long, value_name = "N", value_parser = parse_threads)]
    threads: Option<NonZeroUsize>,
}

impl ThreadArgs {
    /// Sizes the global pool. Without the flag, no thread starts until some work asks for one.
    pub(crate) fn apply(&self) {
        let Some(threads) = self.threads else { return };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get()).use_current_thread();
        if !kasami_recognize::threads::start(pool) {
            crate::console::warning(format_args!(
                "cannot start {threads} threads; going on with one"
            ));
        }
    }
}

pub(crate) fn parse_threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    let count = text.parse().ok().filter(|count: &NonZeroUsize| count.get() <= 1024);
    count.ok_or("expected a number from 1 to 1024")
}

/// A `value_parser` for one of `all` by its name, which help and completions list.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(move |text| {
        let found = all.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(&text));
        found.ok_or("unknown name")
    })
}

pub(crate) const ENGINES: &[Engine] = &[Engine::Auto, Engine::Cyk, Engine::Earley];
