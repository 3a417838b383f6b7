//! Real formats, against general peers and against parsers written for one format.

use anyhow::Result;

use super::{seconds, times};
use crate::figure::{Figure, Unit};
use crate::lab::{Case, Lab, no_corpus};
use crate::peers::General::{Bison, Gearley};
use crate::report::{Goal, Report};

const LARGE: usize = 20_000_000;

pub(super) fn formats(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Input and rival", "Kasami", "MB/s", "Rival", "Kasami's lead"]);
    json(lab, report)?;

    let case = lab.case("layered-expr", lab.size(LARGE))?;
    let ours = Ours::on(lab, "auto", &case)?;
    let theirs = lab.yardstick("earley", "layered-expr", &case.input).time()?;
    ours.against(report, "layered-expr, 20 MB: yardstick", &theirs, Some(5.0));

    let what = "TOML, 20 MB: `toml`";
    match lab.try_case("toml", lab.size(LARGE))? {
        Some(case) => {
            let theirs = lab.peers.rust("toml").arg(&case.input).time()?;
            Ours::on(lab, "auto", &case)?.against(report, what, &theirs, Some(1.0));
        }
        None => skip(report, what, 1.0),
    }
    uris(lab, report)?;
    go(lab, report)
}

fn json(lab: &Lab, report: &mut Report) -> Result<()> {
    let size = lab.size(LARGE);
    let Some(case) = lab.try_case("rfc-json", size)? else {
        skip(report, "JSON, 20 MB: `serde_json`", 0.5);
        return Ok(());
    };
    let (ours, easy) = (Ours::on(lab, "auto", &case)?, lab.case("json", size)?);
    let mut against = |rival: &str, time: Figure, goal: Option<f64>| {
        ours.against(report, &format!("JSON, 20 MB: {rival}"), &time, goal);
    };
    against("`serde_json`", lab.peers.rust("serde-json").arg(&case.input).time()?, Some(0.5));
    against("gearley", lab.peers.general(Gearley, &case)?.time()?, Some(10.0));
    against("gearley on LALR(1) rules", lab.peers.general(Gearley, &easy)?.time()?, None);
    against("Bison GLR on LALR(1) rules", lab.peers.general(Bison, &easy)?.time()?, Some(3.0));
    against("yardstick", lab.yardstick("earley", "json", &case.input).time()?, Some(5.0));
    Ok(())
}

fn uris(lab: &Lab, report: &mut Report) -> Result<()> {
    let (what, goal) = ("A million URIs, generated code: `regex`", 1.0 / 1.5);
    if lab.corpus.is_none() {
        skip(report, what, goal);
        return Ok(());
    }
    let uris = kasami_benches::uris(lab.seed, lab.size(1_000_000));
    let input = lab.file("uris.txt", &uris.text)?;
    let time = |program| lab.peers.rust(program).arg(&input).answer(uris.valid).time();
    let generated = match time("generated-uri")? {
        Figure::Skipped(_) => Figure::Failed("it did not build".into()),
        time => time,
    };
    let ours = Ours { time: generated, length: Some(uris.text.len()) };
    ours.against(report, what, &time("regex-uri")?, Some(goal));
    Ok(())
}

fn go(lab: &Lab, report: &mut Report) -> Result<()> {
    let what = "Go, a million tokens: gearley";
    let Some(case) = lab.try_case("go", lab.size(1_000_000))? else {
        skip(report, what, 2.0);
        return Ok(());
    };
    let theirs = lab.peers.general(Gearley, &case)?.time()?;
    let on_tokens = Ours { length: None, ..Ours::on(lab, "tokens", &case)? };
    on_tokens.against(report, what, &theirs, Some(2.0));
    let what = format!("{what}, while Kasami also looks up the words");
    Ours::on(lab, "auto", &case)?.against(report, &what, &theirs, None);
    Ok(())
}

/// Kasami's time on some bytes.
struct Ours {
    time: Figure,
    length: Option<usize>,
}

impl Ours {
    fn on(lab: &Lab, task: &str, case: &Case) -> Result<Self> {
        Ok(Self { time: lab.library_on(task, case).time()?, length: Some(case.length) })
    }

    fn against(&self, report: &mut Report, what: &str, theirs: &Figure, goal: Option<f64>) {
        let speed = self.length.zip(self.time.exact());
        let speed = speed.map_or("–".into(), |(n, time)| Unit::Count.show(n as f64 / time / 1e6));
        let lead = times(&theirs.per(&self.time));
        report.row(what, [seconds(&self.time), speed, seconds(theirs), lead]);
        if let Some(goal) = goal {
            report.faster(what, &self.time, theirs, goal);
        }
    }
}

fn skip(report: &mut Report, what: &str, goal: f64) {
    report.target(what, no_corpus(), Unit::Times, Goal::AtLeast(goal));
}
