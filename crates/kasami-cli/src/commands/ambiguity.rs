//! `kasami ambiguity`.

use anyhow::Result;
use kasami_render::ambiguity;

use super::search::{self, SearchArgs};
use crate::input::name_of;
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, UnitArgs};
use crate::output::Output;
use crate::status::{self, Status};

const EXAMPLES: &str = "\
Examples:
  kasami ambiguity expressions.cfg
  kasami ambiguity language.y --max-length 14 --json";

/// Find a shortest sentence with two parse trees, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let loaded = args.grammar.load(&limits)?;
    let unit = args.unit.unit(&loaded);
    search::warn_if_empty(&name_of(&args.grammar.grammar), loaded.grammar(), unit);
    let explorer = args.search.explorer(search::interruptible(limits), 1).unit(unit);
    let report = explorer.ambiguity(loaded.grammar())?;

    let mut out = Output::stdout();
    let colour = out.has_colour();
    let written = match args.json.is_on {
        true => ambiguity::write_json(&mut out, &loaded, unit, &report),
        false => ambiguity::write_text(&mut out, colour, &loaded, unit, &report),
    };
    match written.map_err(Into::into).and_then(|()| out.finish()) {
        Err(error) if !status::is_closed_pipe(&error) => Err(error),
        _ => Ok(search::conclude(report.ambiguity().is_some(), report.extent())),
    }
}
