//! How close the automatic choice comes to the better engine.

use anyhow::Result;
use kasami_benches::Workload;

use super::{seconds, times};
use crate::figure::{Figure, Unit, grouped};
use crate::lab::{Case, Lab};
use crate::report::{Goal, Report};

/// Shorter runs are not compared.
const SHORTEST: f64 = 0.010;
/// The length stops doubling once a run has taken this long.
const LONGEST: f64 = 0.080;

pub(super) fn auto(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&[
        "Workload", "Lengths", "Worst at", "`auto`", "Ended on", "CYK", "Earley", "Ratio",
    ]);
    let mut ratios = Vec::new();
    for name in Workload::names() {
        let mut compared = Vec::new();
        for size in (6..=25).map(|power| 1 << power).take_while(|&size| size <= lab.size(1 << 25)) {
            let Some(case) = lab.try_case(name, size)? else { break };
            let probe = lab.library_on("auto", &case).runs(1).limit(3.0).time()?.exact();
            if probe.is_none_or(|time| time > lab.patience(SHORTEST)) {
                let mut comparison = Comparison::of(lab, &case, size, 3)?;
                // Among a hundred comparisons the worst would be noise, so look twice at a bad one.
                if comparison.ratio.exact().is_some_and(|ratio| ratio > 1.25) {
                    comparison = Comparison::of(lab, &case, size, 9)?;
                }
                if comparison.auto.exact().is_none_or(|time| time > lab.patience(SHORTEST)) {
                    compared.push(comparison);
                }
            }
            if probe.is_none_or(|time| time > lab.patience(LONGEST)) {
                break;
            }
        }
        let badness = |each: &Comparison| each.ratio.exact().unwrap_or(f64::INFINITY);
        let Some(worst) = compared.iter().max_by(|a, b| badness(a).total_cmp(&badness(b))) else {
            continue;
        };
        let [first, last] = [0, compared.len() - 1].map(|index| grouped(compared[index].size));
        let cells = [
            format!("{first} to {last}"),
            grouped(worst.size),
            seconds(&worst.auto),
            worst.engine.clone(),
            seconds(&worst.cyk),
            seconds(&worst.earley),
            times(&worst.ratio),
        ];
        report.row(name, cells);
        ratios.push(worst.ratio.clone());
    }
    let what = "Time of `auto` over the better engine, worst";
    report.target(what, Figure::highest(&ratios), Unit::Times, Goal::AtMost(1.5));
    Ok(())
}

struct Comparison {
    size: usize,
    auto: Figure,
    engine: String,
    cyk: Figure,
    earley: Figure,
    ratio: Figure,
}

impl Comparison {
    fn of(lab: &Lab, case: &Case, size: usize, runs: usize) -> Result<Self> {
        let auto = lab.library_on("auto", case).runs(runs).limit(3.0).measure()?;
        // An engine that takes longer than `auto` cannot be the one that `auto` fell short of.
        let limit = auto.time.exact().map_or(3.0, |time| time * 1.5 + SHORTEST);
        let forced = |engine| lab.library_on(engine, case).runs(runs).limit(limit).time();
        let (cyk, earley) = (forced("cyk")?, forced("earley")?);
        let ratio = match Figure::least([&cyk, &earley]) {
            // `auto` has a third way, for regular grammars. This ratio is an upper bound.
            Figure::Over(limit) => auto.time.per(&Figure::Exact(limit)),
            better => auto.time.per(&better),
        };
        let engine = auto.text("engine").replace("Cyk", "CYK");
        Ok(Self { size, auto: auto.time, engine, cyk, earley, ratio })
    }
}
