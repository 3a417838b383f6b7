//! `kasami convert`.

mod gbnf;

use std::collections::BTreeSet;
use std::io::Write;

use anyhow::{Context, Result, ensure};
use kasami::notation::{self, Loaded, Notation, Reader, Source};
use kasami::{Grammar, Limits, Unit, analysis};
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
    let rewritten = match args.to {
        Notation::Gbnf => gbnf::without_left_recursion(loaded.grammar(), &limits)?,
        _ => None,
    };
    let grammar = rewritten.as_ref().unwrap_or(loaded.grammar());
    let text = text_of(grammar, args.to, &loaded, &args.unit, &limits)?;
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
    notation: Notation,
    loaded: &Loaded,
    unit: &UnitArgs,
    limits: &Limits,
) -> Result<String> {
    let text = notation::write_within(grammar, notation, limits)?;
    let is_words = unit.unit(loaded) == Unit::Words;
    let sources = || [Source::new("the output", text.as_str())];
    let reader = || Reader::new().limits(limits.clone());
    if is_words && notation != Notation::Cfg {
        let back =
            reader().notation(notation).read(&sources()).context("cannot check the output")?;
        ensure_whole_words(grammar, back.grammar(), notation)?;
    }
    if notation != Notation::Cfg
        && !grammar.terminals().is_empty()
        && !reader().read(&sources()).is_ok_and(|back| back.notation() == notation)
    {
        console::warning(format_args!(
            "this looks like another notation: read it with --notation {notation}"
        ));
    }
    if is_words && loaded.notation().is_over_words() {
        console::note("its terminals are words: give --words when you use this grammar");
    }
    Ok(text)
}

/// A notation may have to spell a terminal in parts. In text that is the same; among words it is not.
fn ensure_whole_words(grammar: &Grammar, read_back: &Grammar, notation: Notation) -> Result<()> {
    let kept: BTreeSet<_> = read_back.terminals().iter().collect();
    let useful = grammar.rules().iter().zip(analysis::useful_rules(grammar));
    let symbols = useful.filter(|&(_, useful)| useful).flat_map(|(rule, _)| rule.body());
    for terminal in symbols.filter_map(|symbol| symbol.terminal()).map(|id| grammar.terminal(id)) {
        ensure!(
            kept.contains(terminal) || terminal.char_sets().len() == 1,
            "{notation} cannot write {} as one word; with --chars it is written in parts",
            notation::quote(terminal)
        );
    }
    Ok(())
}
