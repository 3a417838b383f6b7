//! The insides of the `kasami` command, shared with the project's own tools. This is no stable
//! API: programs use the `kasami` crate.
#![doc(hidden)]

mod commands;
mod console;
mod input;
mod options;
mod output;
mod phrases;
mod progress;
mod status;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;
pub use kasami_render::plot;

use crate::commands::Command;

const AFTER_HELP: &str = "\
Examples:
  kasami check grammar.cfg
  kasami recognize json.abnf data.json
  kasami normalize exercise.txt --to cnf --method textbook --steps

Exit status: 0 accepted, same, unambiguous or done; 1 rejected, different or ambiguous; 2 no answer.";

/// Check, normalize, compare and recognize with context-free grammars
#[derive(Parser)]
#[command(name = "kasami", bin_name = "kasami", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// When to use colour; `auto` respects NO_COLOR and pipes
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", alias = "colour")]
    #[arg(display_order = 900)]
    color: clap::ColorChoice,
}

/// Runs one command line, whose first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(usage) => {
            // A closed pipe leaves nobody to tell.
            let _ = usage.print();
            return if usage.use_stderr() { status::Status::NoAnswer } else { status::Status::Yes }
                .into();
        }
    };
    console::set_colour(cli.color);
    let result = cli.command.run();
    progress::clear();
    status::conclude(result).into()
}
