//! `kasami check`.

mod facts;
mod json;
mod text;

use anyhow::Result;

use crate::commands::check::facts::Facts;
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, UnitArgs};
use crate::output::Output;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  kasami check exercise.txt
  kasami check http.abnf --with uri.abnf --start Host --json";

/// Describe a grammar: its size, its troubled symbols, its language and its normal forms
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let loaded = args.grammar.load_with_all_warnings(&args.limits.limits())?;
    let facts = Facts::of(loaded.grammar(), args.unit.unit(&loaded));
    let mut out = Output::stdout();
    if args.json.is_on {
        out.json(&json::object(&loaded, &facts))?;
    } else {
        text::write(&mut out, &loaded, &facts)?;
    }
    out.finish()?;
    Ok(Status::Yes)
}
