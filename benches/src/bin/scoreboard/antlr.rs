//! Builds the peers of ANTLR grammars, and fetches the source files that they parse.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};

use super::figure::Figure;
use super::job::Job;
use super::lab::Lab;
use crate::workspace;

fn peers() -> PathBuf {
    workspace::root().join("benches/peers/antlr")
}

/// The entries of a folder that have this extension, in order.
pub(super) fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {folder:?}"))?;
    let mut paths: Vec<PathBuf> =
        entries.map(|it| anyhow::Ok(it?.path())).collect::<Result<_>>()?;
    paths.retain(|path| path.extension().unwrap_or_default() == extension);
    paths.sort();
    Ok(paths)
}

/// A folder with a folder of real source files for each language. They are fetched once.
pub(super) fn sources(lab: &Lab) -> Result<PathBuf> {
    let [folder, partial] = ["sources", "sources.partial"].map(|name| lab.scratch.join(name));
    if !folder.exists() {
        workspace::output(Command::new(peers().join("sources")).arg(&partial))?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}

/// `ANTLR_JAR`, or else the archive of the `antlr4` that conda-forge installs.
pub(super) fn jar() -> Option<PathBuf> {
    std::env::var_os("ANTLR_JAR").map(PathBuf::from).or_else(|| {
        let folders = std::env::var_os("PATH")?;
        let jars = std::env::split_paths(&folders).map(|bin| bin.join("../lib/antlr4.jar"));
        jars.into_iter().find(|jar| jar.exists())
    })
}

/// ANTLR's Java parser for a grammar and the lexer beside it, if any. It is built once.
pub(super) fn java(lab: &Lab, grammar: &Path) -> Result<Job> {
    let Some(jar) = jar() else { return Ok(Job::new(Err("not installed".into()), 1)) };
    let stem = grammar.file_stem().context("a grammar is a file")?.to_string_lossy();
    let name = stem.trim_end_matches("Parser");
    let classes = lab.scratch.join(format!("antlr-{name}"));
    if !classes.join("Peer.class").exists() {
        let mut generate = Command::new("java");
        generate.arg("-jar").arg(&jar).args(["-no-listener", "-Xexact-output-dir", "-o"]);
        workspace::output(generate.arg(&classes).args(files(&grammar.with_file_name(""), "g4")?))?;
        let mut compile = Command::new("javac");
        compile.arg("-cp").arg(&jar).arg("-d").arg(&classes).args(files(&classes, "java")?);
        workspace::output(compile.arg(peers().join("Peer.java")))?;
    }
    let path = std::env::join_paths([jar, classes])?;
    let command = [OsString::from("java"), "-Xss64m".into(), "-cp".into(), path, "Peer".into()];
    Ok(Job::new(Ok(command.into()), 1).arg(name).says_ready())
}

/// The seconds that an optimized build of a generated parser takes, and a job that runs it.
pub(super) fn generated(lab: &Lab, grammar: &Path) -> Result<(Figure, Job)> {
    let source = lab.scratch.join("antlr.rs");
    let generator = kasami::Generator::new(grammar).parse(true);
    let target = lab.scratch.with_file_name("peers");
    let mut cargo = workspace::cargo();
    cargo.current_dir(peers().join("generated")).env("KASAMI_ANTLR_PARSER", &source);
    cargo.args(["build", "--release", "--target-dir"]).arg(&target);
    let mut seconds = 0.0;
    // The first build includes the dependencies.
    for _ in 0..2 {
        fs::write(&source, generator.to_source()?)?;
        let start = Instant::now();
        workspace::output(&mut cargo)?;
        seconds = start.elapsed().as_secs_f64();
    }
    let program = target.join("release/generated-antlr");
    Ok((Figure::Exact(seconds), Job::new(Ok(vec![program.into()]), 5).says_ready()))
}
