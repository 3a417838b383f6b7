//! `kasami check`.

use anyhow::Result;
use kasami::explore::Explorer;
use kasami_render::facts;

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
    let limits = args.limits.limits();
    let loaded = args.grammar.load_with_all_warnings(&limits)?;
    let explorer = Explorer::new().unit(args.unit.unit(&loaded)).limits(limits);
    let facts = explorer.facts(loaded.grammar());
    let mut out = Output::stdout();
    if args.json.is_on {
        facts::write_json(&mut out, &loaded, &facts)?;
    } else {
        let colour = out.has_colour();
        facts::write_text(&mut out, colour, &loaded, &facts)?;
    }
    out.finish()?;
    Ok(Status::Yes)
}
