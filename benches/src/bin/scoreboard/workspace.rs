//! The workspace that is measured, and the programs that build it.
//!
//! `xtask` has the like, but Cargo cannot package a crate that depends on an unpublished one.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the benchmarks are in the workspace")
}

pub(crate) fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(root());
    command
}

/// What a program prints, if it succeeds.
pub(crate) fn output(program: &mut Command) -> Result<String> {
    let ended = program.output().with_context(|| format!("cannot start {program:?}"))?;
    if !ended.status.success() {
        bail!("{program:?} failed:\n{}", String::from_utf8_lossy(&ended.stderr));
    }
    Ok(String::from_utf8(ended.stdout)?)
}
