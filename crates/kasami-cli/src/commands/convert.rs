//! `kasami convert`.

use std::io::Write;

use anyhow::Result;
use kasami::notation::{Loaded, Notation, Severity, Writer};
use kasami::{Grammar, Unit};
use serde_json::json;

use crate::console;
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, OutputArgs, UnitArgs, one_of};
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  kasami convert json.abnf --to gbnf -o json.gbnf
  kasami convert exercise.jff --to compact
  kasami convert uri.abnf --start URI --to w3c-ebnf";

/// Write a grammar in another notation
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The notation to write
    #[arg(long, value_name = "NOTATION", ignore_case = true)]
    #[arg(value_parser = one_of(Notation::WRITABLE, Notation::name))]
    to: Notation,

    /// Leave out how text is cut into tokens, and write each token as the word that names it
    #[arg(long)]
    rules_only: bool,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let loaded = args.grammar.load(&limits)?;
    let mut out = args.output.open()?;
    let writer = Writer::new(args.to).limits(limits).rules_only(args.rules_only);
    let text = text_of(loaded.grammar(), writer, args.to, &loaded, &args.unit)?;
    if args.json.is_on {
        out.json(&json!({ "notation": args.to.name(), "grammar": text }))?;
    } else {
        out.write_all(text.as_bytes())?;
    }
    out.finish()?;
    Ok(Status::Yes)
}

/// The text of `grammar`, which was made from `loaded`.
pub(super) fn text_of(
    grammar: &Grammar,
    writer: Writer,
    notation: Notation,
    loaded: &Loaded,
    unit: &UnitArgs,
) -> Result<String> {
    let is_words = unit.unit(loaded) == Unit::Words;
    let written = writer.words(is_words).write(grammar)?;
    for remark in written.remarks() {
        match remark.severity() {
            Severity::Note => console::note(remark.message()),
            _ => console::warning(remark.message()),
        }
    }
    if is_words && loaded.notation().is_over_words() && !notation.is_over_words() {
        console::note("its terminals are words: give --words when you use this grammar");
    }
    Ok(written.into_text())
}
