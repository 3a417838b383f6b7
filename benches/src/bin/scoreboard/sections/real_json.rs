//! Checking and parsing real JSON files with generated code, beside the parsers of that format.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::figure::{Figure, Unit};
use crate::job::Job;
use crate::lab::Lab;
use crate::report::{Goal, Report};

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
    files: Vec<File>,
    report: &'a mut Report,
}

impl<'a> Table<'a> {
    pub(super) fn new(lab: &Lab, report: &'a mut Report) -> Self {
        Self::of(files(lab), report)
    }

    pub(super) fn of(files: Vec<File>, report: &'a mut Report) -> Self {
        let names = files.iter().map(|file| file.name);
        report.table(&Vec::from_iter(["MB/s"].into_iter().chain(names).chain(["Mean", "Cold"])));
        Self { files, report }
    }

    pub(super) fn row(
        &mut self,
        what: &str,
        program: impl Fn() -> Job,
        task: &str,
    ) -> Result<Speeds> {
        let (mut cold, mut warm) = (Vec::new(), Vec::new());
        for file in &self.files {
            let run = program().arg(&file.path).arg(task).limit(30.0).measure()?;
            let megabytes = Figure::Exact(file.length / 1e6);
            cold.push(megabytes.per(&run.time));
            warm.push(megabytes.per(&run.figure("warm")));
        }
        let means = [&warm, &cold].map(|speeds| Figure::geometric_mean(speeds));
        self.report.row(what, warm.iter().chain(&means).map(|speed| speed.show(Unit::Count)));
        Ok(Speeds { cold, warm })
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

pub(super) fn checking(lab: &Lab, report: &mut Report) -> Result<()> {
    let (ours, peer) = (|| lab.peers.rust("outside"), || lab.peers.rust("json"));
    let mut table = Table::new(lab, report);
    let abnf = table.row("Kasami, RFC 8259's ABNF", ours, "abnf-check")?;
    let tokens = table.row("Kasami, tokens", ours, "tokens-check")?;
    let serde = table.row("`serde_json`", peer, "check")?;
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
    let (ours, peer) = (|| lab.peers.rust("outside"), || lab.peers.rust("json"));
    let mut table = Table::new(lab, report);
    let abnf = table.row("Kasami, RFC 8259's ABNF", ours, "abnf")?;
    let abnf_visit = table.row("… and a visit", ours, "abnf-visit")?;
    let tokens = table.row("Kasami, tokens", ours, "tokens")?;
    table.row("… and a visit", ours, "tokens-visit")?;
    let value = table.row("`serde_json::Value`", peer, "value")?;
    table.row("… and a visit", peer, "value-visit")?;
    let pest = table.row("pest", peer, "pest")?;
    let pest_visit = table.row("… and a visit", peer, "pest-visit")?;
    table.row("tree-sitter", peer, "tree-sitter")?;
    table.row("… and a visit", peer, "tree-sitter-visit")?;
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
