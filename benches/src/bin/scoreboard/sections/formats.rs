//! Real formats, against general peers and against parsers written for one format.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::figure::{Figure, Unit};
use crate::lab::{Case, Lab, no_corpus};
use crate::peers::General::{Bison, Gearley};
use crate::report::{Goal, Report};
use crate::workspace;

pub(super) fn formats(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Task and rival", "Kasami", "Rival", "Lead"]);
    let Some(corpus) = &lab.corpus else {
        report.target("Other formats", no_corpus(), Unit::Times, Goal::AtLeast(1.0));
        return Ok(());
    };
    let mut against = |what: &str, ours: &Figure, theirs: Figure, goal: Option<f64>| {
        super::against(report, what, [ours, &theirs], goal);
    };

    if let Some(manifest) = channel_manifest() {
        let toml = with_input(lab, "toml", manifest)?;
        let ours = |task| lab.library_on(task, &toml).time();
        let theirs = |task| lab.peers.rust("toml").arg(&toml.input).arg(task).time();
        against("Check TOML: `toml_parser`", &ours("auto")?, theirs("check")?, Some(1.0));
        against("Parse TOML: `toml`", &ours("tree")?, theirs("tables")?, None);
    }

    let json = with_input(lab, "json", corpus.join("real-json/citm_catalog.json"))?;
    let ours = lab.library_on("auto", &json).time()?;
    against("Check JSON: Bison GLR", &ours, lab.peers.general(Bison, &json)?.time()?, Some(3.0));
    against("Check JSON: gearley", &ours, lab.peers.general(Gearley, &json)?.time()?, Some(10.0));

    let uris = kasami_benches::uris(lab.seed, lab.size(1_000_000));
    let input = lab.file("uris.txt", &uris.text)?;
    let time = |program| lab.peers.rust(program).arg(&input).answer(uris.valid).time();
    let generated = match time("generated-uri")? {
        Figure::Skipped(_) => Figure::Failed("it did not build".into()),
        time => time,
    };
    against("Check a million random URIs: `regex`", &generated, time("regex-uri")?, Some(0.67));

    let go = lab.case("go", lab.size(1_000_000))?;
    let (ours, theirs) = (lab.library_on("tokens", &go), lab.peers.general(Gearley, &go)?);
    against("Check a million random Go tokens: gearley", &ours.time()?, theirs.time()?, Some(2.0));
    Ok(())
}

/// The megabyte of TOML that rustup keeps with each toolchain.
fn channel_manifest() -> Option<PathBuf> {
    let sysroot = workspace::output(Command::new("rustc").args(["--print", "sysroot"])).ok()?;
    let path = PathBuf::from(sysroot.trim()).join("lib/rustlib/multirust-channel-manifest.toml");
    path.exists().then_some(path)
}

/// The grammar of a workload with a real file.
fn with_input(lab: &Lab, workload: &str, input: PathBuf) -> Result<Case> {
    let length = fs::metadata(&input)?.len() as usize;
    Ok(Case { input, length, ..lab.case(workload, 1000)? })
}
