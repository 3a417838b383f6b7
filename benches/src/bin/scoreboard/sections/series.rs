//! Time against length, for Kasami and every general peer.

use anyhow::Result;
use kasami_cli::plot;

use super::{seconds, times};
use crate::figure::{Figure, grouped};
use crate::job::Job;
use crate::lab::{Case, Lab};
use crate::peers::General::{self, Bison, Bnf, Gearley, Lark, Nltk, Pyformlang, Textbook};
use crate::report::Report;

/// One contestant's times. Only the last can be anything but exact.
struct Curve {
    name: &'static str,
    points: Vec<Point>,
}

struct Point {
    size: usize,
    length: usize,
    time: Figure,
}

/// The sizes and the time limit that the curves of one plot share.
struct Sweep<'a> {
    lab: &'a Lab,
    workload: &'static str,
    sizes: Vec<usize>,
    limit: f64,
}

pub(super) fn catalan(lab: &Lab, report: &mut Report) -> Result<()> {
    const COMPARED: usize = 512;
    let sizes = [4, 8, 12, 16, 32, 64, 128, 256, 512, 2_048, 8_192, 32_768, 131_072, 524_288];
    let sizes = sizes.into_iter().filter(|&size| size <= lab.size(524_288)).collect();
    let mut sweep = Sweep { lab, workload: "catalan", sizes, limit: lab.patience(2.0) };
    let ours = sweep.curve("Kasami, CYK", |case| Ok(lab.library_on("cyk", case).runs(9)))?;
    let mut curves = vec![ours, sweep.peer(Textbook)?];
    sweep.sizes.retain(|&size| size <= COMPARED);
    for peer in [Gearley, Bison, Bnf, Lark, Nltk, Pyformlang] {
        // The fastest peer sets the ratio, so it gets the time to finish.
        sweep.limit = lab.patience(if peer == Gearley { 6.0 } else { 2.0 });
        curves.push(sweep.peer(peer)?);
    }

    let fastest = Figure::least(curves[2..].iter().map(|curve| curve.at(COMPARED)));
    report.faster("Lead over the fastest peer at n = 512", curves[0].at(COMPARED), &fastest, 1e3);
    tabulate(report, &curves, COMPARED, "n = 512");
    report.plots.push(("bench-catalan.svg", draw("Dense ambiguity: S → S S | a", &curves)));
    Ok(())
}

impl Sweep<'_> {
    fn peer(&self, peer: General) -> Result<Curve> {
        // Starting Python costs more than its runs vary.
        let runs = if matches!(peer, Lark | Nltk | Pyformlang) { 1 } else { 3 };
        self.curve(peer.name(), |case| Ok(self.lab.peers.general(peer, case)?.runs(runs)))
    }

    /// Ends at the first size that gets no answer in time.
    fn curve(&self, name: &'static str, job: impl Fn(&Case) -> Result<Job>) -> Result<Curve> {
        let mut points: Vec<Point> = Vec::new();
        for &size in &self.sizes {
            if points.last().is_some_and(|point| point.time.exact().is_none()) {
                break;
            }
            let case = self.lab.case(self.workload, size)?;
            let time = job(&case)?.limit(self.limit).time()?;
            points.push(Point { size, length: case.length, time });
        }
        Ok(Curve { name, points })
    }
}

impl Curve {
    /// The time at `size`. A time limit that was passed on a shorter input holds for it too.
    fn at(&self, size: usize) -> &Figure {
        &self.points.iter().rfind(|point| point.size <= size).expect("a first point").time
    }

    fn finished(&self) -> impl Iterator<Item = (usize, f64)> {
        self.points.iter().filter_map(|point| Some((point.length, point.time.exact()?)))
    }
}

fn tabulate(report: &mut Report, curves: &[Curve], size: usize, label: &str) {
    let at_size = format!("Time at {label}");
    report.table(&["Recognizer", &at_size, "Kasami's lead", "Longest input finished", "Its time"]);
    for curve in curves {
        let (time, last) = (curve.at(size), curve.finished().last());
        let last = last.map(|(length, time)| [grouped(length), seconds(&Figure::Exact(time))]);
        let compared = [seconds(time), times(&time.per(curves[0].at(size)))];
        report
            .row(curve.name, compared.into_iter().chain(last.unwrap_or(["–".into(), "–".into()])));
    }
}

fn draw(title: &str, curves: &[Curve]) -> String {
    let series = curves.iter().map(|curve| plot::Series {
        name: curve.name.into(),
        points: curve.finished().map(|(length, time)| (length as f64, time)).collect(),
    });
    plot::svg(title, &Vec::from_iter(series.filter(|series| !series.points.is_empty())))
}
