//! `cargo xtask fuzz`: runs the targets of `fuzz/`.

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::shell::{cargo, output, root};

/// The target whose input is the text of a grammar.
const READER_TARGET: &str = "read";

/// Run the fuzz targets, one after another
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The targets to run [default: all]
    targets: Vec<String>,
    /// How long each target runs
    // libFuzzer reads 0 as "for ever".
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    /// The sanitizer; all but `none` need a nightly toolchain
    #[arg(long, default_value = "none")]
    sanitizer: String,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    check_tools()?;
    let listed = output(cargo().args(["fuzz", "list"]))?;
    let mut targets: Vec<&str> = listed.lines().collect();
    for wanted in &args.targets {
        let known = targets.contains(&wanted.as_str());
        ensure!(known, "there is no fuzz target `{wanted}`; there are {}", targets.join(", "));
    }
    targets.retain(|&name| args.targets.is_empty() || args.targets.iter().any(|own| own == name));

    let mut failed = Vec::new();
    for &target in &targets {
        if target == READER_TARGET {
            seed(&root().join("fuzz/corpus").join(target)).context("cannot seed the corpus")?;
        }
        eprintln!("fuzzing `{target}` for {} s", args.seconds);
        let mut fuzz = cargo();
        fuzz.args(["fuzz", "run", "--sanitizer", &args.sanitizer, target, "--"]);
        // Else inputs stay so short for minutes that a grammar has two or three rules.
        fuzz.arg("-len_control=0");
        // An input that takes this long is a hang, and so a finding.
        fuzz.arg("-timeout=30").arg(format!("-max_total_time={}", args.seconds));
        if !fuzz.status()?.success() {
            failed.push(target);
        }
    }
    for target in &failed {
        println!("`{target}` failed; any input that it found is in fuzz/artifacts/{target}/");
    }
    Ok(crate::summary(targets.len() - failed.len(), failed.len()))
}

fn check_tools() -> Result<()> {
    ensure!(
        output(cargo().args(["fuzz", "--version"])).is_ok(),
        "cargo-fuzz is missing; install it with `cargo install cargo-fuzz`"
    );
    let compiler = std::env::var_os("CXX").unwrap_or_else(|| "c++".into());
    ensure!(
        cfg!(windows) || output(Command::new(compiler).arg("--version")).is_ok(),
        "libFuzzer needs a C++ compiler; install g++ or clang, or name one in `CXX`"
    );
    Ok(())
}

/// Copies the example grammars and the readers' fixtures into a corpus.
fn seed(corpus: &Path) -> Result<()> {
    fs::create_dir_all(corpus)?;
    let fixtures = root().join("crates/kasami-notation/tests/fixtures");
    // The target cuts its input at 0xFF, and this last byte names the parts `g.y` and `h.l`.
    let [yacc, flex] = ["list.y", "list.l"].map(|name| fs::read(fixtures.join(name)));
    fs::write(corpus.join("yacc-with-flex"), [yacc?, vec![0xff], flex?, vec![0x2a]].concat())?;
    let examples = fs::read_dir(root().join("crates/kasami-examples/grammars"))?;
    for entry in examples.chain(fs::read_dir(fixtures)?) {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            fs::copy(entry.path(), corpus.join(entry.file_name()))?;
        }
    }
    Ok(())
}
