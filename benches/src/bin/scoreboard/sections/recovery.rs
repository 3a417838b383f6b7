//! Error recovery: how often one mistake gives one error, and the time that repairs take.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use kasami::Compiler;
use kasami::notation::{Reader, Source};
use serde_json::Value;

use super::{seconds, times};
use crate::figure::{Figure, Unit};
use crate::lab::{Lab, no_corpus};
use crate::report::{Goal, Report};
use crate::{antlr, workspace};

const MISTAKES: [(&str, &str); 2] =
    [("A token deleted", "~delete"), ("A token doubled", "~duplicate")];

/// A rejected input with one of the mistakes.
struct Case {
    mistake: usize,
    grammar: PathBuf,
    start: String,
    input: PathBuf,
}

pub(super) fn rate(lab: &Lab, report: &mut Report) -> Result<()> {
    let what = "Percent of single mistakes that give one error";
    let Some(corpus) = &lab.corpus else {
        report.target(what, no_corpus(), Unit::Count, Goal::AtLeast(90.0));
        return Ok(());
    };
    let mut cases = cases(lab, corpus)?;
    cases.truncate(lab.size(cases.len()));
    let ours = cases.iter().map(count_errors).collect::<Result<Vec<_>>>()?;
    let theirs = antlr::jar().map(|jar| count_antlrs_errors(&jar, &cases)).transpose()?;

    report.table(&["Exactly one error", "Inputs", "Kasami", "ANTLR"]);
    let kinds = (0..).map(Some).zip(MISTAKES.map(|it| it.0));
    for (mistake, name) in kinds.chain([(None, "Both")]) {
        let is_counted = |case: &&Case| mistake.is_none_or(|it| it == case.mistake);
        let all = cases.iter().filter(is_counted).count();
        let percent = |counts: &Vec<usize>| {
            let single =
                cases.iter().zip(counts).filter(|(case, count)| is_counted(case) && **count == 1);
            100.0 * single.count() as f64 / all as f64
        };
        let shown = |counts| format!("{:.1}%", percent(counts));
        report.row(
            name,
            [all.to_string(), shown(&ours), theirs.as_ref().map_or("not installed".into(), shown)],
        );
        if mistake.is_none() {
            report.target(what, Figure::Exact(percent(&ours)), Unit::Count, Goal::AtLeast(90.0));
        }
    }
    Ok(())
}

pub(super) fn time(lab: &Lab, report: &mut Report) -> Result<()> {
    let what = "Five errors in citm_catalog.json, over the clean file";
    let Some(corpus) = &lab.corpus else {
        report.target(what, no_corpus(), Unit::Times, Goal::AtMost(3.0));
        return Ok(());
    };
    let clean = corpus.join("real-json/citm_catalog.json");
    let mut text = fs::read_to_string(&clean)?;
    for sixth in (1..6).rev() {
        let from = text.floor_char_boundary(text.len() * sixth / 6);
        text.remove(from + text[from..].find(",\n").context("the file has no comma")?);
    }
    let broken = lab.file("five-errors.json", text)?;

    report.table(&["citm_catalog.json", "Clean", "Five commas lost", "Ratio"]);
    let mut ratios = Vec::new();
    for (name, grammar) in [("RFC 8259", "abnf/json.abnf"), ("`JSON.g4`", "antlr/json/JSON.g4")] {
        for (result, task) in [("errors", "errors"), ("errors and tree", "recover")] {
            let run = |input, errors| {
                lab.library(task, &corpus.join(grammar)).arg(input).answer(errors).time()
            };
            let (clean, broken) = (run(&clean, 0)?, run(&broken, 5)?);
            let ratio = broken.per(&clean);
            report.row(
                &format!("{name}, {result}"),
                [seconds(&clean), seconds(&broken), times(&ratio)],
            );
            ratios.push(ratio);
        }
    }
    report.target(what, Figure::highest(&ratios), Unit::Times, Goal::AtMost(3.0));
    Ok(())
}

fn cases(lab: &Lab, corpus: &Path) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for folder in antlr::files(&corpus.join("antlr"), "")? {
        let lines = fs::read_to_string(folder.join("cases.jsonl"))?;
        // Only an accepted case has a tree, which may be too deep to read.
        let all = lines.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
        for case in all.filter(|case| case["accepted"] == false) {
            let field = |name| case[name].as_str().with_context(|| format!("a case has no {name}"));
            let name = field("name")?;
            let Some(mistake) = MISTAKES.iter().position(|it| name.contains(it.1)) else {
                continue;
            };
            let input = lab.file(&format!("mistake-{}.txt", cases.len()), field("text")?)?;
            let (grammar, start) = (folder.join(field("grammar")?), field("start")?.to_owned());
            cases.push(Case { mistake, grammar, start, input });
        }
    }
    Ok(cases)
}

/// It fails unless there is a tree too.
fn count_errors(Case { grammar, start, input, .. }: &Case) -> Result<usize> {
    let open = |path: &Path| Ok(Source::new(path.display().to_string(), fs::read(path)?));
    let beside = |name: &str| open(&grammar.with_file_name(name));
    let loaded = Reader::new().start(start).read_and_find(&[open(grammar)?], beside)?;
    Ok(Compiler::new().compile(loaded.grammar())?.recover(&fs::read(input)?)?.errors.len())
}

fn count_antlrs_errors(jar: &Path, cases: &[Case]) -> Result<Vec<usize>> {
    let mut java = Command::new("java");
    java.args(["-Xss64m", "-cp"]).arg(jar);
    java.arg(workspace::root().join("benches/peers/antlr/Errors.java"));
    for case in cases {
        java.arg(&case.grammar).arg(&case.start).arg(&case.input);
    }
    let counts: Vec<usize> =
        workspace::output(&mut java)?.lines().map(str::parse).collect::<Result<_, _>>()?;
    ensure!(counts.len() == cases.len() && !counts.contains(&0), "ANTLR accepts a rejected case");
    Ok(counts)
}
