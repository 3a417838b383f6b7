//! CYK against the yardstick, on more threads, and on very long inputs.

use anyhow::Result;
use kasami_benches::{AMBIGUOUS, HARD};

use super::{bytes, seconds, times};
use crate::figure::{Figure, Unit, grouped};
use crate::job::{Expect, Job};
use crate::lab::{Case, Lab};
use crate::report::{Goal, Report};

const GIB: f64 = (1u64 << 30) as f64;

fn command(lab: &Lab, case: &Case) -> Job {
    lab.kasami("recognize", &case.grammar).arg(&case.input).args(["--engine", "cyk"])
}

pub(super) fn against_yardstick(lab: &Lab, report: &mut Report) -> Result<()> {
    let length = lab.size(32_768);
    let ours = |case: &Case| command(lab, case).args(["--threads", "2"]).limit(4.0);
    let near_miss = |case: &Case, length| {
        let Some(text) = case.workload.near_miss(length) else { return Ok("–".to_owned()) };
        std::fs::write(&case.input, text)?;
        anyhow::Ok(seconds(&ours(case).expect(Expect::Status(1)).runs(3).time()?))
    };
    let title = format!("n = {}", grouped(length));
    report.table(&[&title, "Kasami", "`tiles`", "`rows`", "Lead", "Kasami, rejected input"]);
    let mut leads = Vec::new();
    for name in AMBIGUOUS {
        let case = lab.case(name, length)?;
        let time = ours(&case).time()?;
        let tiles = lab.yardstick("tiles", name, &case.input).runs(3).time()?;
        // Only the better kernel counts, so `rows` is stopped once it has clearly lost.
        let limit = tiles.exact().map_or(60.0, |seconds| seconds + 0.5);
        let rows = match lab.yardstick("rows", name, &case.input).runs(3).limit(limit).time()? {
            Figure::Over(_) => tiles.exact().map_or(Figure::Over(limit), Figure::Over),
            rows => rows,
        };
        let lead = Figure::least([&tiles, &rows]).per(&time);
        let cells = [&time, &tiles, &rows].map(seconds);
        report.row(name, cells.into_iter().chain([times(&lead), near_miss(&case, length)?]));
        leads.push(lead);
    }
    let (mean, lowest) = (Figure::geometric_mean(&leads), Figure::lowest(&leads));
    report.target("Lead over the yardstick, geometric mean", mean, Unit::Times, Goal::AtLeast(4.0));
    report.target("Smallest lead", lowest, Unit::Times, Goal::AtLeast(1.0));

    report.table(&["Hard case", "n", "Kasami", "Kasami, rejected input"]);
    for (name, length) in HARD.map(|(name, length)| (name, lab.size(length))) {
        let case = lab.case(name, length)?;
        let time = ours(&case).runs(3).time()?;
        report.row(name, [grouped(length), seconds(&time), near_miss(&case, length)?]);
    }
    Ok(())
}

pub(super) fn threads(lab: &Lab, report: &mut Report) -> Result<()> {
    let header = ["Workload", "n", "1 thread", "2 threads", "Gain"];
    report.table(&[&header[..], &["Critical path", "Bound on 16", "Bound on 64"]].concat());
    let mut gains = Vec::new();
    let starts = AMBIGUOUS.into_iter().map(|name| (name, 16_384)).chain([("residues", 4_096)]);
    for (name, start) in starts {
        let mut length = lab.size(start);
        let (case, one) = loop {
            let case = lab.case(name, length)?;
            let one = lab.library_on("cyk", &case).threads(1);
            let probe = one.runs(1).time()?;
            if probe.exact().is_none_or(|time| time > lab.patience(0.25)) || length >= 1 << 20 {
                let one = lab.library_on("cyk", &case).threads(1).runs(3).time()?;
                break (case, one);
            }
            // The time grows up to eightfold when the length doubles.
            length = if probe.exact() < Some(0.05) { length * 2 } else { length * 3 / 2 };
        };
        let two = lab.library_on("cyk", &case).threads(2).runs(3).time()?;
        let schedule = lab.library_on("schedule", &case).answer("scheduled").runs(1).measure()?;
        let path = schedule.figure("path").exact();
        let share = path.map_or("–".into(), |path| format!("{:.1}%", path * 100.0));
        let bound = |name| times(&schedule.figure(name));
        let gain = one.per(&two);
        let timed = [grouped(length), seconds(&one), seconds(&two), times(&gain)];
        report.row(name, timed.into_iter().chain([share, bound("on16"), bound("on64")]));
        if one.exact().is_none_or(|time| time > lab.patience(0.2)) {
            gains.push(gain);
        }
    }
    let what = "Gain of two threads on runs over 200 ms";
    let (mean, lowest) = (Figure::geometric_mean(&gains), Figure::lowest(&gains));
    report.target(&format!("{what}, geometric mean"), mean, Unit::Times, Goal::AtLeast(1.7));
    report.target(&format!("{what}, smallest"), lowest, Unit::Times, Goal::AtLeast(1.7));

    report.table(&header);
    let mut costs = Vec::new();
    for (name, length) in [("catalan", 64), ("thirds", 512), ("dyck", 2_048), ("thirds", 2_048)] {
        let case = lab.case(name, length)?;
        let on = |threads| lab.library_on("cyk", &case).threads(threads).runs(41).time();
        let (one, two) = (on(1)?, on(2)?);
        report.row(name, [grouped(length), seconds(&one), seconds(&two), times(&one.per(&two))]);
        costs.push(two.per(&one));
    }
    let what = "Time of two threads over one on small inputs, worst";
    report.target(what, Figure::highest(&costs), Unit::Times, Goal::AtMost(1.2));
    Ok(())
}

pub(super) fn long_inputs(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Workload", "n", "Time", "Peak memory"]);
    for (names, length, gib) in [(&AMBIGUOUS[..], 131_072, 8), (&["catalan", "dyck"], 1_000_000, 4)]
    {
        let (length, mut peaks) = (lab.size(length), Vec::new());
        for name in names {
            let job = command(lab, &lab.case(name, length)?).arg(format!("--max-memory={gib}GiB"));
            let run = job.with_peak().runs(1).limit(40.0).measure()?;
            report.row(name, [grouped(length), seconds(&run.time), bytes(&run.figure("peak"))]);
            peaks.push(run.figure("peak"));
        }
        let what = format!("Highest peak memory at n = {}", grouped(length));
        report.target(&what, Figure::highest(&peaks), Unit::Bytes, Goal::AtMost(gib as f64 * GIB));
    }
    Ok(())
}
