//! The best trees under a treebank grammar weigh what NLTK's `ViterbiParser` finds.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::cases::deep_json;
use crate::shell::output;

/// The share of a log probability by which it may differ.
const TOLERANCE: f64 = 1e-6;

/// The right and the wrong answers, if `suite` has a treebank.
pub(super) fn score(suite: &Path, scratch: &Path) -> Result<Option<(usize, usize)>> {
    let (grammar, list) = (suite.join("treebank/wsj.pcfg"), suite.join("treebank/best.tsv"));
    if !list.exists() {
        return Ok(None);
    }
    let (text, mut logs, mut sentences) = (fs::read_to_string(&list)?, Vec::new(), String::new());
    for (number, line) in (1..).zip(text.lines()).skip(1) {
        let place = format!("{}:{number}", list.display());
        let [log, _, sentence] = Vec::from_iter(line.split('\t'))[..] else {
            bail!("{place}: expected a log probability, seconds and a sentence");
        };
        logs.push((log.parse::<f64>().with_context(|| format!("{place}: no number"))?, place));
        sentences.extend([sentence, "\n"]);
    }
    let input = scratch.join("treebank.txt");
    fs::write(&input, sentences)?;

    let mut kasami = Command::new(std::env::current_exe()?);
    kasami.args(["kasami", "parse", "--best", "--inside", "--words", "--lines", "--json"]);
    let printed = output(kasami.args([grammar, input]))?;
    ensure!(printed.lines().count() == logs.len(), "treebank sentences have no answer");
    let mut right = 0;
    for ((expected, place), line) in logs.iter().zip(printed.lines()) {
        let answer = deep_json(line)?;
        let [best, sum] = ["log_probability", "inside_log_probability"]
            .map(|field| answer[field].as_f64().unwrap_or(f64::NAN));
        // The sum is over the best tree and the others.
        if (best - expected).abs() <= TOLERANCE * expected.abs() && best <= sum {
            right += 1;
        } else {
            println!("{place}: best trees: the answer is {best}, of a sum of {sum}");
        }
    }
    println!("best trees: {right} of {} right", logs.len());
    Ok(Some((right, logs.len() - right)))
}
