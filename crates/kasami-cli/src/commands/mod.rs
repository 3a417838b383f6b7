//! The commands, one module each.

mod bench;
mod check;
mod completions;
mod convert;
mod generate;
mod normalize;
mod parse;
mod recognize;

use anyhow::Result;
use clap::Subcommand;

use crate::status::Status;

// Each command's summary and examples stand on its own `Args`.
#[derive(Subcommand)]
pub(crate) enum Command {
    Recognize(recognize::Args),
    Parse(parse::Args),
    Check(check::Args),
    Normalize(normalize::Args),
    Convert(convert::Args),

    Generate(generate::Args),
    Bench(bench::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result<Status> {
        match self {
            Self::Recognize(args) => recognize::run(&args),
            Self::Parse(args) => parse::run(&args),
            Self::Check(args) => check::run(&args),
            Self::Normalize(args) => normalize::run(&args),
            Self::Convert(args) => convert::run(&args),

            Self::Generate(args) => generate::run(&args),
            Self::Bench(args) => bench::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
