//! Tasks that hand their arguments to the `kasami` command.

use std::ffi::OsString;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub(crate) struct Args {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

/// Runs the command line that starts with `words`.
pub(crate) fn run(words: &[&str], args: Args) -> ExitCode {
    kasami_cli::run(words.iter().map(OsString::from).chain(args.arguments))
}
