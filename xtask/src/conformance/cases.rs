//! Reads the lists of cases.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const LIST: &str = "cases.jsonl";

/// W3C's suite for Turtle names no grammar, and what that says in prose has to be flags.
const TURTLE: &str = "turtle";
const TURTLE_GRAMMAR: &str = "turtle.bnf";
const TURTLE_FLAGS: &[&str] = &["--ignore-case", r"--skip=[ \t\r\n]+", r##"--skip="#" [^\r\n]*"##];

pub(super) type Suite = BTreeMap<Setting, Vec<Case>>;

/// What the cases of one call have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Setting {
    pub(super) folder: PathBuf,
    pub(super) grammar: String,
    pub(super) start: Option<String>,
    pub(super) exact: bool,
    pub(super) flags: &'static [&'static str],
}

pub(super) struct Case {
    /// The list and the line.
    pub(super) place: String,
    pub(super) file: PathBuf,
    pub(super) accept: bool,
    pub(super) tree: Option<Value>,
}

/// The cases in a suite's folder. Each text becomes a file in `texts`.
pub(super) fn read(dir: &Path, texts: &Path) -> Result<Suite> {
    let mut folders = vec![dir.to_owned(), dir.join(TURTLE)];
    for entry in fs::read_dir(dir.join("antlr")).into_iter().flatten() {
        folders.push(entry?.path());
    }
    let mut suite = Suite::new();
    for (number, folder) in folders.iter().enumerate().filter(|(_, it)| it.join(LIST).exists()) {
        let list = folder.join(LIST);
        let lines = fs::read_to_string(&list).with_context(|| format!("cannot read {list:?}"))?;
        for (line, json) in (1..).zip(lines.lines()).filter(|(_, json)| !json.trim().is_empty()) {
            let place = format!("{}:{line}", list.display());
            let spare = texts.join(format!("{number}-{line}"));
            let (setting, case) = read_case(json, folder, &place, spare).context(place.clone())?;
            suite.entry(setting).or_default().push(case);
        }
    }
    ensure!(!suite.is_empty(), "{:?} has no cases", dir.join(LIST));
    Ok(suite)
}

/// Reads one line of a list. A text is written to `spare`.
fn read_case(json: &str, folder: &Path, place: &str, spare: PathBuf) -> Result<(Setting, Case)> {
    let case = deep_json(json)?;
    let field = |name: &str| case[name].as_str().map(str::to_owned);
    let (file, exact) = match field("text") {
        Some(text) => {
            fs::write(&spare, text)?;
            (spare, true)
        }
        None => (field("file").context("no `file` or `text`")?.into(), case["exact"] == true),
    };
    let (grammar, flags) = match field("grammar") {
        None if folder.ends_with(TURTLE) => (TURTLE_GRAMMAR.to_owned(), TURTLE_FLAGS),
        grammar => (grammar.context("no `grammar`")?, &[][..]),
    };
    let accept = case["accept"].as_bool().or(case["accepted"].as_bool()).context("no `accept`")?;
    let tree = Some(&case["tree"]).filter(|tree| !tree.is_null()).cloned();
    let setting =
        Setting { folder: folder.to_owned(), grammar, start: field("start"), exact, flags };
    Ok((setting, Case { place: place.to_owned(), file, accept, tree }))
}

/// Trees are deeper than `serde_json` allows by default.
pub(super) fn deep_json(line: &str) -> Result<Value> {
    let mut deserializer = serde_json::Deserializer::from_str(line);
    deserializer.disable_recursion_limit();
    Ok(deserializer.into_iter().next().context("no JSON")??)
}
