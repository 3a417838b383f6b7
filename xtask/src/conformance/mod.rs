//! `cargo xtask conformance`: runs a suite of cases through the command line, on every engine.

mod cases;
mod java;
mod treebank;

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Result, ensure};
use serde_json::Value;

use self::cases::{Case, Setting, Suite};

const ENGINES: [&str; 3] = ["cyk", "earley", "auto"];

/// The inputs of one call, few enough for the shortest command line of any system.
const BATCH: usize = 200;

/// Run the cases.jsonl of DIR, DIR/turtle and DIR/antlr/* on every engine
///
/// Each line is an object with `grammar` (a path beside the list), `start`, `accept` or `accepted`,
/// and either `file` (a path beside the list) or `text`. A text, or a case with `"exact": true`, is
/// read as with `--exact`. A `tree` is the first tree, as `[rule, child, …]` with tokens as text.
///
/// If DIR has ANTLR's Java grammar, a crate outside the workspace generates a parser from it.
/// If it has `treebank/best.tsv`, the best trees under `treebank/wsj.pcfg` must weigh what it lists.
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder of the suite
    dir: PathBuf,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let texts = tempfile::tempdir()?;
    let suite = cases::read(&args.dir, texts.path())?;
    let mut scores = Vec::new();
    for engine in ENGINES {
        let verdict = |answer: &Value| answer["accepted"].clone();
        let command = ["recognize", "--engine", engine];
        scores.push(score(engine, &suite, &command, |case| Some(case.accept.into()), verdict)?);
    }
    let tree = |answer: &Value| outline(&answer["tree"]);
    scores.push(score("trees", &suite, &["parse"], |case| case.tree.clone(), tree)?);
    scores.extend(treebank::score(&args.dir, texts.path())?);
    scores.extend(java::check(&args.dir)?.then_some((1, 0)));
    let (right, wrong) =
        scores.iter().fold((0, 0), |sum, score| (sum.0 + score.0, sum.1 + score.1));
    Ok(crate::summary(right, wrong))
}

/// Runs the cases of which something is `expected`, and counts the right and the wrong answers.
fn score(
    title: &str,
    suite: &Suite,
    command: &[&str],
    expected: impl Fn(&Case) -> Option<Value>,
    found: impl Fn(&Value) -> Value,
) -> Result<(usize, usize)> {
    let (mut right, mut wrong) = (0, 0);
    for (setting, cases) in suite {
        let cases: Vec<&Case> = cases.iter().filter(|case| expected(case).is_some()).collect();
        for batch in cases.chunks(BATCH) {
            for (case, answer) in batch.iter().zip(answers(command, setting, batch)?) {
                if Some(found(&answer)) == expected(case) {
                    right += 1;
                } else {
                    wrong += 1;
                    println!("{}: {title}: the answer is {}", case.place, found(&answer));
                }
            }
        }
    }
    println!("{title}: {right} of {} right", right + wrong);
    Ok((right, wrong))
}

/// The JSON that a command prints for each case.
fn answers(command: &[&str], setting: &Setting, cases: &[&Case]) -> Result<Vec<Value>> {
    let mut kasami = Command::new(std::env::current_exe()?);
    kasami.current_dir(&setting.folder).arg("kasami").args(command).arg("--json");
    kasami.args(setting.start.iter().map(|start| format!("--start={start}")));
    kasami.args(setting.flags);
    kasami.args(setting.exact.then_some("--exact")).args(["--", &setting.grammar]);
    let output = kasami.args(cases.iter().map(|case| &case.file)).output()?;
    let printed = String::from_utf8(output.stdout)?;
    ensure!(
        matches!(output.status.code(), Some(0 | 1)) && printed.lines().count() == cases.len(),
        "{command:?} left cases of {} without an answer:\n{}",
        setting.grammar,
        String::from_utf8_lossy(&output.stderr)
    );
    printed.lines().map(cases::deep_json).collect()
}

/// A tree of `kasami parse --json` as the cases write it.
fn outline(node: &Value) -> Value {
    match node["children"].as_array() {
        Some(children) => {
            [node["rule"].clone()].into_iter().chain(children.iter().map(outline)).collect()
        }
        None => node["text"].clone(),
    }
}
