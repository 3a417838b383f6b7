//! Checking and parsing real JSON files with generated code, beside the parsers of that format.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::figure::{Figure, Unit};
use crate::job::{Job, Timing};
use crate::lab::Lab;
use crate::report::{Goal, Report};

/// How often one contestant runs on one file, and for how long.
const MOST_TURNS: usize = 15;
const TIME_FOR_TURNS: Duration = Duration::from_secs(3);

/// Those of Debian's `iso-codes` and `python3-botocore`.
const INSTALLED: [(&str, &str); 2] = [
    ("iso_639-3", "/usr/share/iso-codes/json/iso_639-3.json"),
    ("ec2", "/usr/lib/python3/dist-packages/botocore/data/ec2/2016-11-15/service-2.json"),
];

pub(super) struct File {
    pub(super) name: &'static str,
    pub(super) path: PathBuf,
    pub(super) length: f64,
}

/// The real files that are at hand.
pub(super) fn files(lab: &Lab) -> Vec<File> {
    let in_corpus = ["canada", "citm_catalog"].into_iter().filter_map(|name| {
        Some((name, lab.corpus.as_ref()?.join(format!("real-json/{name}.json"))))
    });
    let all = in_corpus.chain(INSTALLED.map(|(name, path)| (name, path.into())));
    let file =
        |(name, path)| Some(File { name, length: fs::metadata(&path).ok()?.len() as f64, path });
    all.filter_map(file).collect()
}

/// One contestant's bytes a second on each file.
pub(super) struct Speeds {
    cold: Vec<Figure>,
    warm: Vec<Figure>,
}

pub(super) struct Table<'a> {
    lab: &'a Lab,
    files: Vec<File>,
    report: &'a mut Report,
}

impl<'a> Table<'a> {
    pub(super) fn new(lab: &'a Lab, report: &'a mut Report) -> Self {
        Self::of(lab, files(lab), report)
    }

    pub(super) fn of(lab: &'a Lab, files: Vec<File>, report: &'a mut Report) -> Self {
        let names = files.iter().map(|file| file.name);
        report.table(&Vec::from_iter(["MB/s"].into_iter().chain(names).chain(["Mean", "Cold"])));
        Self { lab, files, report }
    }

    /// Adds a row for each name, with the program and the task that it runs.
    pub(super) fn rows<const N: usize>(
        &mut self,
        rows: [(&str, &str, &str); N],
    ) -> Result<[Speeds; N]> {
        let mut speeds = [(); N].map(|()| Speeds { cold: Vec::new(), warm: Vec::new() });
        for file in &self.files {
            let job = |(_, program, task)| self.lab.peers.rust(program).arg(&file.path).arg(task);
            let runs = in_turns(rows.map(|row| job(row).limit(30.0).runs(1)), self.lab.quick)?;
            let megabytes = Figure::Exact(file.length / 1e6);
            for (speeds, runs) in speeds.iter_mut().zip(runs) {
                speeds.cold.push(megabytes.per(&median(runs.iter().map(|run| run.time.clone()))));
                speeds.warm.push(megabytes.per(&median(runs.iter().map(|run| run.figure("warm")))));
            }
        }
        for ((what, ..), Speeds { cold, warm }) in rows.iter().zip(&speeds) {
            let means = [warm, cold].map(|speeds| Figure::geometric_mean(speeds));
            self.report.row(what, warm.iter().chain(&means).map(|speed| speed.show(Unit::Count)));
        }
        Ok(speeds)
    }

    /// The target that the ratios of two contestants' speeds, summed up, are at least `times`.
    fn target(
        &mut self,
        what: &str,
        summary: fn(&[Figure]) -> Figure,
        [ours, theirs]: [&[Figure]; 2],
        times: f64,
    ) {
        let ratios = Vec::from_iter(ours.iter().zip(theirs).map(|(ours, theirs)| ours.per(theirs)));
        self.report.target(what, summary(&ratios), Unit::Times, Goal::AtLeast(times));
    }
}

/// The runs of each job. They take turns, so that a slow spell of the machine meets all of them.
fn in_turns<const N: usize>(jobs: [Job; N], is_quick: bool) -> Result<[Vec<Timing>; N]> {
    let (mut runs, mut spent) = ([(); N].map(|()| Vec::new()), [Duration::ZERO; N]);
    for _ in 0..if is_quick { 1 } else { MOST_TURNS } {
        for ((job, runs), spent) in jobs.iter().zip(&mut runs).zip(&mut spent) {
            if *spent < TIME_FOR_TURNS {
                let start = Instant::now();
                runs.push(job.measure()?);
                *spent += start.elapsed();
            }
        }
    }
    Ok(runs)
}

/// Of at least one figure. Those without a value count as the largest.
fn median(figures: impl Iterator<Item = Figure>) -> Figure {
    let mut figures = Vec::from_iter(figures);
    let value = |figure: &Figure| figure.exact().unwrap_or(f64::INFINITY);
    figures.sort_by(|a, b| value(a).total_cmp(&value(b)));
    figures.swap_remove((figures.len() - 1) / 2)
}

pub(super) fn checking(lab: &Lab, report: &mut Report) -> Result<()> {
    let mut table = Table::new(lab, report);
    let [abnf, tokens, serde] = table.rows([
        ("Kasami, RFC 8259's ABNF", "outside", "abnf-check"),
        ("Kasami, tokens", "outside", "tokens-check"),
        ("`serde_json`", "json", "check"),
    ])?;
    let mean = Figure::geometric_mean;
    table.target("ABNF, warm, over `serde_json`", mean, [&abnf.warm, &serde.warm], 1.0);
    table.target("ABNF, cold, over `serde_json`", mean, [&abnf.cold, &serde.cold], 0.8);
    table.target(
        "Tokens over `serde_json`",
        Figure::lowest,
        [&tokens.warm, &serde.warm],
        1.0 / 3.0,
    );
    Ok(())
}

pub(super) fn trees(lab: &Lab, report: &mut Report) -> Result<()> {
    let mut table = Table::new(lab, report);
    let [abnf, abnf_visit, tokens, _, value, _, pest, pest_visit, ..] = table.rows([
        ("Kasami, RFC 8259's ABNF", "outside", "abnf"),
        ("… and a visit", "outside", "abnf-visit"),
        ("Kasami, tokens", "outside", "tokens"),
        ("… and a visit", "outside", "tokens-visit"),
        ("`serde_json::Value`", "json", "value"),
        ("… and a visit", "json", "value-visit"),
        ("pest", "json", "pest"),
        ("… and a visit", "json", "pest-visit"),
        ("tree-sitter", "json", "tree-sitter"),
        ("… and a visit", "json", "tree-sitter-visit"),
    ])?;
    for (what, ours, theirs, times) in [
        ("ABNF over pest", &abnf, &pest, 2.0),
        ("ABNF over pest, with a visit", &abnf_visit, &pest_visit, 1.0),
        ("Tokens over pest", &tokens, &pest, 4.0),
        ("Tokens over `serde_json::Value`", &tokens, &value, 0.6),
    ] {
        table.target(what, Figure::lowest, [&ours.warm, &theirs.warm], times);
        table.target(&format!("{what}, cold"), Figure::lowest, [&ours.cold, &theirs.cold], times);
    }
    Ok(())
}
