//! `kasami generate`.

use std::io::Write;

use anyhow::Result;
use kasami::Generator;

use crate::options::{GrammarArgs, LimitArgs, OutputArgs, UnitArgs};
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  kasami generate uri.abnf --start URI -o src/uri.rs
  kasami generate uri.abnf --start URI --start URI-reference -o src/uri.rs
  kasami generate calculator.cfg --typed -o src/calculator.rs

The source depends on the crate kasami-recognize alone. With several --start rules, each gets a
module. With --words, or a yacc grammar, there is also a Token enum.";

/// Write a recognizer as Rust source
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Add `parse`, which builds a tree, and a `Rule` enum
    #[arg(long)]
    parse: bool,

    /// Add those, a type for each rule, and a visitor
    #[arg(long)]
    typed: bool,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let mut out = args.output.open()?;
    let loaded = args.grammar.load_with_starts(&limits)?;
    let first = Generator::new(&args.grammar.grammar);
    let generator = args.grammar.with.iter().fold(first, Generator::with);
    let generator = generator.unit(args.unit.unit(&loaded)).limits(limits);
    let generator = generator.parse(args.parse).typed(args.typed);
    out.write_all(generator.source_of(&loaded)?.as_bytes())?;
    out.finish()?;
    Ok(Status::Yes)
}
