//! How time and memory grow when the job grows tenfold.

use anyhow::Result;

use super::{bytes, seconds, times};
use crate::figure::{Figure, Unit};
use crate::job::{Expect, Job};
use crate::lab::Lab;
use crate::report::{Goal, Report};

/// The target that something grew no more than linearly. Tenfold is linear and a hundredfold
/// quadratic; the margin is for data that outgrows the processor's caches.
pub(super) fn target(report: &mut Report, what: &str, growth: Figure) {
    report.target(what, growth, Unit::Times, Goal::AtMost(15.0));
}

pub(super) fn linear(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Workload", "2 MB", "20 MB", "Growth"]);
    let mut growths = Vec::new();
    for name in ["right-list", "late-choice", "mutual-right", "nested"] {
        let time = |size| lab.library_on("earley", &lab.case(name, lab.size(size))?).time();
        let (small, large) = (time(2_000_000)?, time(20_000_000)?);
        report.row(name, [seconds(&small), seconds(&large), times(&large.per(&small))]);
        growths.push(large.per(&small));
    }
    target(report, "Time from 2 MB to 20 MB, worst", Figure::highest(&growths));

    let size = lab.size(20_000_000);
    let case = lab.try_case("rfc-json", size)?.map_or_else(|| lab.case("json", size), Ok)?;
    let item = [std::fs::read(&case.input)?, b",".into()].concat();
    let job = lab.kasami("recognize", &case.grammar).arg("-").with_peak().runs(1).limit(30.0);
    let run = job.feed(b"[", 1).feed(&item, 50).feed(b"0]", 1).measure()?;
    let (what, peak) = ("1 GB of JSON through standard input", run.figure("peak"));
    report.table(&["Stream", "Time", "Peak memory"]);
    report.row(what, [seconds(&run.time), bytes(&peak)]);
    report.target(&format!("{what}, in 256 MB"), peak, Unit::Bytes, Goal::AtMost(256e6));
    Ok(())
}

pub(super) fn tenfold(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Command and usual size", "Time", "At 10×", "Memory", "At 10×"]);
    let (mut time_growths, mut memory_growths) = (Vec::new(), Vec::new());
    let mut grow = |what: &str, size: usize, job: &dyn Fn(usize) -> Result<Job>| {
        let run = |size| job(size)?.with_peak().runs(3).measure();
        let (small, large) = (run(lab.size(size))?, run(lab.size(size) * 10)?);
        let peaks = [small.figure("peak"), large.figure("peak")];
        let cells = [&small.time, &large.time].map(seconds);
        report.row(what, cells.into_iter().chain(peaks.iter().map(bytes)));
        time_growths.push(large.time.per(&small.time));
        memory_growths.push(peaks[1].per(&peaks[0]));
        anyhow::Ok(())
    };
    let on_input = |command: &str, size| {
        let case = lab.case("json", size)?;
        anyhow::Ok(lab.kasami(command, &case.grammar).arg(&case.input))
    };
    let on_grammar = |command: &str, rules| {
        let grammar = lab.file("large.cfg", kasami_benches::large_grammar(lab.seed, rules))?;
        anyhow::Ok(lab.kasami(command, &grammar))
    };

    grow("`recognize`, 5 MB of JSON", 5_000_000, &|size| on_input("recognize", size))?;
    grow(
        "`parse --count`, 300 kB of JSON",
        300_000,
        &|n| Ok(on_input("parse", n)?.arg("--count")),
    )?;
    grow("`recognize --lines`, 50,000 lines", 50_000, &|lines| {
        let case = lab.case("layered-expr", 60)?;
        let input = lab.file("lines.txt", (case.workload.sentence(60) + "\n").repeat(lines))?;
        Ok(lab.kasami("recognize", &case.grammar).arg(input).arg("--lines"))
    })?;
    grow("`recognize`, 3,000 rules", 3_000, &|rules| {
        Ok(on_grammar("recognize", rules)?.args(["--text", "ab"]).expect(Expect::Status(1)))
    })?;
    let commands: [&[&str]; 4] =
        [&["check"], &["convert", "--to", "abnf"], &["normalize", "--to", "cnf"], &["generate"]];
    for command in commands {
        let what = format!("`{}`, 3,000 rules", command.join(" "));
        grow(&what, 3_000, &|rules| Ok(on_grammar(command[0], rules)?.args(&command[1..])))?;
    }
    target(report, "Growth of time, worst", Figure::highest(&time_growths));
    target(report, "Growth of memory, worst", Figure::highest(&memory_growths));
    Ok(())
}
