//! Building and counting parse trees.

use anyhow::Result;
use num_bigint::BigUint;

use super::growth;
use super::{bytes, seconds};
use crate::figure::{Figure, Unit};
use crate::job::{Expect, Job};
use crate::lab::{Lab, no_corpus};
use crate::peers::General::{Bnf, LarkWithTree};
use crate::report::{Goal, Report};

pub(super) fn trees(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Task", "Time", "Peak memory"]);
    json(lab, report)?;

    let operands = lab.size(500);
    let grammar = lab.file("minus.cfg", "E -> E \"-\" E | \"1\"\n")?;
    let count = lab.kasami("parse", &grammar).args(["--text", &vec!["1"; operands].join("-")]);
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

fn json(lab: &Lab, report: &mut Report) -> Result<()> {
    let (size, what) = (lab.size(1_000_000), "Tree of 1 MB of JSON: the fastest peer");
    let Some(case) = lab.try_case("rfc-json", size)? else {
        report.target(what, no_corpus(), Unit::Times, Goal::AtLeast(5.0));
        return Ok(());
    };
    let (ours, peak) = row(report, "Tree of 1 MB of JSON: Kasami", lab.library_on("tree", &case))?;
    // Long enough that a peer that is stopped has missed by twice the goal.
    let limit = ours.exact().map_or(0.0, |ours| ours * 10.0).max(lab.patience(6.0));
    let mut theirs = Vec::new();
    for peer in [Bnf, LarkWithTree] {
        let time = lab.peers.general(peer, &case)?.limit(limit).time()?;
        report.row(&format!("The same: {}", peer.name()), [seconds(&time), "–".into()]);
        theirs.push(time);
    }
    report.faster(what, &ours, &Figure::least(&theirs), 5.0);

    let large = lab.library_on("tree", &lab.case("rfc-json", size * 10)?).limit(20.0);
    let (_, large_peak) = row(report, "Tree of 10 MB of JSON: Kasami", large)?;
    growth::target(report, "Memory from 1 MB to 10 MB", large_peak.per(&peak));
    Ok(())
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
