//! `cargo xtask conformance`: runs a suite of cases through the command line, on every engine.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const ENGINES: [&str; 3] = ["cyk", "earley", "auto"];

/// The inputs of one call, few enough for the shortest command line of any system.
const BATCH: usize = 200;

/// Run DIR/cases.jsonl on every engine
///
/// Each line is an object with `grammar` (a path in DIR), `start`, `accept`, and either `file` (a
/// path in DIR) or `text`. A text, or a case with `"exact": true`, is read as with `--exact`.
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder of the suite
    dir: PathBuf,
}

/// What the cases of one call have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Setting {
    grammar: String,
    start: Option<String>,
    exact: bool,
}

struct Case {
    line: usize,
    file: PathBuf,
    accept: bool,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let list = args.dir.join("cases.jsonl");
    let lines = fs::read_to_string(&list).with_context(|| format!("cannot read {list:?}"))?;
    let texts = tempfile::tempdir()?;
    let mut groups: BTreeMap<Setting, Vec<Case>> = BTreeMap::new();
    for (line, json) in (1..).zip(lines.lines()).filter(|(_, json)| !json.trim().is_empty()) {
        let (setting, case) = read_case(line, json, texts.path())
            .with_context(|| format!("{}:{line}", list.display()))?;
        groups.entry(setting).or_default().push(case);
    }
    ensure!(!groups.is_empty(), "{list:?} has no cases");

    let total: usize = groups.values().map(Vec::len).sum();
    let mut failed = 0;
    for engine in ENGINES {
        let mut right = 0;
        for (setting, cases) in &groups {
            for batch in cases.chunks(BATCH) {
                for (case, verdict) in
                    batch.iter().zip(verdicts(&args.dir, setting, batch, engine)?)
                {
                    if verdict == case.accept {
                        right += 1;
                    } else {
                        let (list, line) = (list.display(), case.line);
                        println!("{list}:{line}: {engine} answers `accepted: {verdict}`");
                    }
                }
            }
        }
        println!("{engine}: {right} of {total} right");
        failed += total - right;
    }
    Ok(crate::summary(ENGINES.len() * total - failed, failed))
}

/// Reads one line of the list. A text becomes a file in `texts`.
fn read_case(line: usize, json: &str, texts: &Path) -> Result<(Setting, Case)> {
    let case: Value = serde_json::from_str(json)?;
    let field = |name: &str| case[name].as_str().map(str::to_owned);
    let (file, exact) = match field("text") {
        Some(text) => {
            let file = texts.join(line.to_string());
            fs::write(&file, text)?;
            (file, true)
        }
        None => (field("file").context("no `file` or `text`")?.into(), case["exact"] == true),
    };
    let grammar = field("grammar").context("no `grammar`")?;
    let accept = case["accept"].as_bool().context("no `accept`")?;
    Ok((Setting { grammar, start: field("start"), exact }, Case { line, file, accept }))
}

/// The field `accepted` that `kasami recognize` prints for each case.
fn verdicts(dir: &Path, setting: &Setting, cases: &[Case], engine: &str) -> Result<Vec<Value>> {
    let mut command = Command::new(std::env::current_exe()?);
    command.current_dir(dir).args(["kasami", "recognize", "--json", "--engine", engine]);
    command.args(setting.start.iter().map(|start| format!("--start={start}")));
    command.args(setting.exact.then_some("--exact")).args(["--", &setting.grammar]);
    let output = command.args(cases.iter().map(|case| &case.file)).output()?;
    let printed = String::from_utf8(output.stdout)?;
    ensure!(
        matches!(output.status.code(), Some(0 | 1)) && printed.lines().count() == cases.len(),
        "{engine} left cases of {} without an answer:\n{}",
        setting.grammar,
        String::from_utf8_lossy(&output.stderr)
    );
    printed
        .lines()
        .map(|line| Ok(serde_json::from_str::<Value>(line)?["accepted"].take()))
        .collect()
}
