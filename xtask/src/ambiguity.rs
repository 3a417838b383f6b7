//! `cargo xtask ambiguity`: checks known verdicts, and times them beside Bison's counterexamples.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

/// Each verdict must come within this many seconds.
const TIME_LIMIT: &str = "10";

/// Check DIR/verdicts.tsv with `kasami ambiguity`, and time `bison -Wcounterexamples` beside it
///
/// After a heading, each line has a yacc file in DIR, a verdict and a length. `shortest` is the
/// length of the shortest ambiguous sentence, `ambiguous` is that of an ambiguous part, and
/// `none_up_to` is a length up to which there is none. For figures, build xtask with `--release`.
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder of the grammars
    dir: PathBuf,
    /// How long Bison may take for one grammar
    #[arg(long, value_name = "SECONDS", default_value_t = 6)]
    bison_limit: u64,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let list = args.dir.join("verdicts.tsv");
    let lines = fs::read_to_string(&list).with_context(|| format!("cannot read {list:?}"))?;
    let (mut passed, mut failed) = (0, 0);
    println!("| grammar | known | Kasami | ms | Bison | ms |\n|---|---|---|--:|---|--:|");
    for (number, line) in (1..).zip(lines.lines()).skip(1) {
        let right = check(args, line).with_context(|| format!("{}:{number}", list.display()))?;
        *if right { &mut passed } else { &mut failed } += 1;
    }
    ensure!(passed + failed > 0, "{list:?} has no verdicts");
    let build = if cfg!(debug_assertions) { "debug" } else { "release" };
    println!("\nTimes are of whole processes, with a {build} build of Kasami.");
    Ok(crate::summary(passed, failed))
}

/// Prints the row of one line of the list, and tells whether Kasami was right.
fn check(args: &Args, line: &str) -> Result<bool> {
    let [file, known, length] = line.split('\t').collect::<Vec<_>>()[..] else {
        bail!("expected a file, a verdict and a length");
    };
    let (grammar, length) = (args.dir.join(file), length.parse::<u64>()?);
    let (found, time) = kasami(&grammar)?;
    let verdict = found["verdict"].as_str().unwrap_or("no answer");
    // The length up to which Kasami says that no sentence is ambiguous.
    let clear = found[if verdict == "ambiguous" { "none_up_to" } else { "length" }].as_u64();
    let right = match known {
        "shortest" => {
            verdict == "ambiguous" && found["length"] == length && found["shortest"] == true
        }
        "ambiguous" => verdict == "ambiguous",
        "none_up_to" => verdict == "unambiguous" || clear >= Some(length),
        _ => bail!("`{known}` is not a verdict"),
    };

    let detail = found["proof"].as_str().map_or_else(|| found["length"].to_string(), str::to_owned);
    let (mark, time) = (if right { "" } else { " WRONG" }, milliseconds(time));
    let bison = match bison(&grammar, Duration::from_secs(args.bison_limit))? {
        Some((outcome, time)) => format!("{outcome} | {}", milliseconds(time)),
        None => "not installed | ".to_owned(),
    };
    println!("| {file} | {known} {length} | {verdict} {detail}{mark} | {time} | {bison} |");
    Ok(right)
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1}", time.as_secs_f64() * 1000.0)
}

/// The object that `kasami ambiguity` prints, which is null if there is none, and its time.
fn kasami(grammar: &Path) -> Result<(Value, Duration)> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["kasami", "ambiguity", "--json", "--no-warnings", "--timeout", TIME_LIMIT]);
    let started = Instant::now();
    let output = command.arg("--").arg(grammar).stderr(Stdio::inherit()).output()?;
    let time = started.elapsed();
    Ok((serde_json::from_slice(&output.stdout).unwrap_or_default(), time))
}

/// What Bison finds, and its time until it ends or shows its first ambiguous example.
fn bison(grammar: &Path, limit: Duration) -> Result<Option<(&'static str, Duration)>> {
    let mut command = Command::new("bison");
    command.args(["-Wcounterexamples", "-fsyntax-only", "--"]).arg(grammar).env("LC_ALL", "C");
    let started = Instant::now();
    let Ok(mut child) = command.stderr(Stdio::piped()).spawn() else { return Ok(None) };
    let messages = BufReader::new(child.stderr.take().context("no pipe from Bison")?);
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(read_outcome(messages)));
    let outcome = receiver.recv_timeout(limit).unwrap_or("out of time");
    let time = started.elapsed();
    child.kill()?;
    child.wait()?;
    Ok(Some((outcome, time)))
}

fn read_outcome(messages: impl BufRead) -> &'static str {
    let mut outcome = "no conflict";
    for line in messages.lines().map_while(Result::ok) {
        // Two examples that only share a prefix are called "First example" and "Second example".
        if line.trim_start().starts_with("Example:") {
            return "ambiguous";
        } else if line.contains(": error:") {
            return "error";
        } else if line.contains("conflict") {
            outcome = "undecided";
        }
    }
    outcome
}
