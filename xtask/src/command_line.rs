//! Tasks that hand their arguments to another program.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;

use crate::shell::{cargo, root};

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

/// Runs the benchmarks' own program. Linking it would keep this crate from being packaged.
pub(crate) fn bench(args: Args) -> Result<ExitCode> {
    let mut cargo = cargo();
    cargo.current_dir(std::env::current_dir()?).args(["run", "--quiet", "--bin", "scoreboard"]);
    cargo.arg("--manifest-path").arg(root().join("benches/Cargo.toml"));
    let status = cargo.arg("--").args(args.arguments).status()?;
    Ok(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(2).into())
}
