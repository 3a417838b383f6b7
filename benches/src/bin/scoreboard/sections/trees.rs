//! The time and memory of `kasami parse`: on real files, and where a forest would blow up.

use std::fs;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use num_bigint::BigUint;

use super::{bytes, growth, real_json, seconds};
use crate::figure::{Figure, Unit};
use crate::job::{Expect, Job};
use crate::lab::{Lab, no_corpus};
use crate::report::{Goal, Report};
use crate::workspace;

/// Inputs with very many trees, and one with none.
pub(super) fn hard(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["`kasami parse`", "Time", "Peak memory"]);
    let mut hard = |what: &str, job: Job| {
        let (time, peak) = row(report, what, job)?;
        report.target(what, time, Unit::Seconds, Goal::AtMost(1.5));
        report.target(what, peak, Unit::Bytes, Goal::AtMost(f64::from(256 << 20)));
        anyhow::Ok(())
    };
    let parse = |grammar: &Path, text: String| {
        anyhow::Ok(as_json(lab, grammar, &lab.file("hard.txt", text)?))
    };
    let own = |name| workspace::root().join("benches/grammars").join(name);

    let ones = vec!["1"; lab.size(2_000)].join("-");
    hard("`1-1-…-1`, 2,000 operands", parse(&minus(lab)?, ones)?)?;
    let mut rng = Rng::with_seed(lab.seed);
    let bases = (0..lab.size(1_000)).map(|_| ['a', 'c', 'g', 'u'][rng.usize(..4)]).collect();
    hard("1,000 bases of RNA", parse(&own("folding.pcfg"), bases)?)?;
    let rejected = parse(&own("catalan.cfg"), "a".repeat(lab.size(5_000)) + "b")?;
    hard("5,000 `a` and a `b`, rejected", rejected.expect(Expect::Status(1)))?;

    let Some(corpus) = &lab.corpus else { return Ok(()) };
    let gaps = "[_[_]_]".replace('_', &" ".repeat(lab.size(5_000)));
    hard("JSON with gaps of 5,000 spaces", parse(&corpus.join("abnf/json.abnf"), gaps)?)?;
    let sentences = fs::read_to_string(corpus.join("treebank/sentences.txt"))?;
    let sentences = sentences.split_inclusive('\n').take(20).collect();
    let treebank = parse(&corpus.join("treebank/wsj.pcfg"), sentences)?;
    hard("20 treebank sentences", treebank.args(["--words", "--lines"]))
}

/// The peak of the whole process for each byte of input.
pub(super) fn memory(lab: &Lab, report: &mut Report) -> Result<()> {
    let Some(corpus) = &lab.corpus else {
        report.target("Memory of a tree", no_corpus(), Unit::Times, Goal::AtMost(60.0));
        return Ok(());
    };
    let files = real_json::files(lab);
    let names = files.iter().map(|file| file.name);
    report.table(&Vec::from_iter(["Peak memory over input"].into_iter().chain(names)));
    let tokens = workspace::root().join("benches/grammars/json-tokens.cfg");
    for (what, grammar, goal) in
        [("RFC 8259's ABNF", corpus.join("abnf/json.abnf"), 60.0), ("Tokens", tokens, 12.0)]
    {
        let peak = |input: &Path| {
            let run = as_json(lab, &grammar, input).with_peak().runs(1).limit(60.0).measure()?;
            anyhow::Ok(run.figure("peak"))
        };
        let (mut shares, mut growths) = (Vec::new(), Vec::new());
        for file in &files {
            let (once, text) = (peak(&file.path)?, fs::read_to_string(&file.path)?);
            let tenfold = lab.file("tenfold.json", format!("[{}]", [&*text; 10].join(",")))?;
            shares.push(once.per(&Figure::Exact(file.length)));
            growths.push(peak(&tenfold)?.per(&once));
        }
        report.row(what, shares.iter().map(super::times));
        report.target(what, Figure::highest(&shares), Unit::Times, Goal::AtMost(goal));
        growth::target(report, &format!("{what}, at ten times"), Figure::highest(&growths));
    }
    Ok(())
}

/// What needs the forest.
pub(super) fn counts(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Task", "Time", "Peak memory"]);
    let operands = lab.size(500);
    let count = lab.kasami("parse", &minus(lab)?).args(["--text", &vec!["1"; operands].join("-")]);
    let count = counting(count, &catalan_number(operands - 1).to_string()).limit(20.0);
    let what = "Counting the trees of `1-1-…-1`, 500 operands";
    let (time, _) = row(report, what, count)?;
    report.target(what, time, Unit::Seconds, Goal::AtMost(10.0));

    let case = lab.case("nested", lab.size(1_000_000))?;
    let parse = || lab.kasami("parse", &case.grammar).arg(&case.input);
    row(report, "Counting a tree 500,000 deep", counting(parse(), "1"))?;
    row(report, "Writing it as JSON", parse().arg("--json"))?;
    Ok(())
}

fn minus(lab: &Lab) -> Result<std::path::PathBuf> {
    lab.file("minus.cfg", "E -> E \"-\" E | \"1\"\n")
}

fn as_json(lab: &Lab, grammar: &Path, input: &Path) -> Job {
    lab.kasami("parse", grammar).arg(input).args(["--json", "-o", "/dev/null"])
}

/// Adds a row for a job, and gives its time and its peak memory.
fn row(report: &mut Report, what: &str, job: Job) -> Result<(Figure, Figure)> {
    let run = job.with_peak().measure()?;
    let peak = run.figure("peak");
    report.row(what, [seconds(&run.time), bytes(&peak)]);
    Ok((run.time, peak))
}

fn counting(parse: Job, trees: &str) -> Job {
    parse.args(["--count", "--json"]).expect(Expect::Field("trees", vec![trees.into()]))
}

fn catalan_number(index: usize) -> BigUint {
    (0..index).fold(BigUint::from(1u8), |number, n| number * (4 * n + 2) / (n + 2))
}

#[test]
fn twenty_one_operands_have_the_twentieth_catalan_number_of_trees() {
    assert_eq!(catalan_number(20), BigUint::from(6_564_120_420u64));
}
