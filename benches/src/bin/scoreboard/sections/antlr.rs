//! ANTLR's grammars, unchanged: trees of real source files, and the time to the first tree.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use super::{seconds, times};
use crate::antlr;
use crate::figure::{Figure, Unit};
use crate::lab::{Lab, no_corpus};
use crate::report::{Goal, Report};

const LARGEST: &str = "sql-mysql-Positive-Technologies/MySqlParser.g4";

/// The name, the extension, the grammar and its start.
const LANGUAGES: [(&str, &str, &str, &str); 5] = [
    ("Java", "java", "java-2024/JavaParser.g4", "compilationUnit"),
    ("C", "c", "c-2025/C.g4", "compilationUnit"),
    ("Lua", "lua", "lua-2022/Lua.g4", "chunk"),
    ("SQL", "sql", LARGEST, "root"),
    ("JSON", "json", "json/JSON.g4", "json"),
];

pub(super) fn trees(lab: &Lab, report: &mut Report) -> Result<()> {
    let mean = "Trees of Java, C, Lua and SQL: ANTLR, geometric mean";
    let Some(corpus) = &lab.corpus else {
        report.target(mean, no_corpus(), Unit::Times, Goal::AtLeast(10.0));
        return Ok(());
    };
    let (sources, mut leads) = (antlr::sources(lab)?, Vec::new());
    report.table(&["MB/s", "Kasami", "Cold", "ANTLR", "SLL first", "tree-sitter", "Lead"]);
    for (name, extension, grammar, start) in LANGUAGES {
        let grammar = corpus.join("antlr").join(grammar);
        let mut files =
            lab.accepted(&grammar, antlr::files(&sources.join(extension), extension)?)?;
        if lab.quick {
            files.drain(..files.len().saturating_sub(1));
        }
        let sizes = files.iter().map(|file| Ok(fs::metadata(file)?.len()));
        let size = sizes.sum::<Result<u64>>()?;

        let ours = lab.trees_of_files(&grammar).args(&files).limit(60.0).runs(1).measure()?;
        let theirs = antlr::java(lab, &grammar)?.arg(start).args(&files).limit(120.0).measure()?;
        let tree_sitter = match extension {
            "sql" => Figure::Skipped("it has no grammar of MySQL".into()),
            _ => lab.peers.rust("tree-sitter").arg(extension).args(&files).runs(1).time()?,
        };
        let rate = |time: &Figure| match time.exact() {
            Some(seconds) => format!("{:.2}", size as f64 / seconds / 1e6),
            None => "–".to_owned(),
        };
        let (cold, sll) = (ours.figure("cold"), theirs.figure("sll"));
        let rates = [&ours.time, &cold, &theirs.time, &sll, &tree_sitter].map(rate);
        let lead = theirs.time.per(&ours.time);
        let what = format!("{name}, {:.1} MB", size as f64 / 1e6);
        report.row(&what, rates.into_iter().chain([times(&lead)]));
        if matches!(name, "Java" | "C") {
            report.faster(&format!("Trees of {name}: tree-sitter"), &ours.time, &tree_sitter, 1.0);
        }
        match name {
            "JSON" => report.faster("Trees of JSON: ANTLR", &ours.time, &theirs.time, 2.0),
            _ => leads.push(lead),
        }
    }
    report.target(mean, Figure::geometric_mean(&leads), Unit::Times, Goal::AtLeast(10.0));
    Ok(())
}

pub(super) fn cold(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["From the start of a process", "Time"]);
    let mut row = |what: &str, time: Figure, most: f64| {
        report.row(what, [seconds(&time)]);
        report.target(what, time, Unit::Seconds, Goal::AtMost(most));
    };
    let largest = "`kasami parse` of a short file, with MySQL's grammar";
    let Some(corpus) = &lab.corpus else {
        row(largest, no_corpus(), 1.0);
        return Ok(());
    };
    let mut all = Vec::new();
    for folder in antlr::files(&corpus.join("antlr"), "")? {
        let Some(case) = short_case(&folder)? else { continue };
        let field = |name| case[name].as_str().with_context(|| format!("a case has no {name}"));
        let grammar = folder.join(field("grammar")?);
        let input = lab.file("short.txt", field("text")?)?;
        let parse = lab.kasami("parse", &grammar).arg(&input).args(["--exact", "--json"]);
        let time = parse.args(["--start", field("start")?]).time()?;
        all.push(time.exact().with_context(|| format!("{grammar:?} gives no tree in time"))?);
        if grammar.ends_with(LARGEST) {
            row(largest, time, 1.0);
            let (build, parser) = antlr::generated(lab, &grammar)?;
            row("An optimized build of the parser generated from it", build, 10.0);
            row("That parser's first tree", parser.arg(&input).time()?, 0.05);
        }
    }
    all.sort_by(f64::total_cmp);
    let median = all.get(all.len() / 2).context("the corpus has no ANTLR grammar")?;
    let what = format!("`kasami parse` of a short file, the median of {} grammars", all.len());
    row(&what, Figure::Exact(*median), 0.05);
    Ok(())
}

/// The longest accepted case of a grammar that has under 2,000 bytes.
fn short_case(folder: &Path) -> Result<Option<Value>> {
    let lines = fs::read_to_string(folder.join("cases.jsonl"))?;
    // A case whose tree is too deep to read is left out.
    let cases = lines.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let length = |case: &Value| case["text"].as_str().map_or(usize::MAX, str::len);
    Ok(cases.filter(|case| case["accepted"] == true && length(case) < 2000).max_by_key(length))
}
