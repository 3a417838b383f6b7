//! The commands, one module each.

mod ambiguity;
mod bench;
mod check;
mod compare;
mod completions;
mod convert;
mod generate;
mod normalize;
mod parse;
mod recognize;
mod sample;
mod search;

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
    Sample(sample::Args),
    Compare(compare::Args),
    Ambiguity(ambiguity::Args),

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
            Self::Sample(args) => sample::run(&args),
            Self::Compare(args) => compare::run(&args),
            Self::Ambiguity(args) => ambiguity::run(&args),

            Self::Generate(args) => generate::run(&args),
            Self::Bench(args) => bench::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
