//! Large grammars: reading one, and normalizing, recognizing and counting with ATIS.

use std::path::Path;

use anyhow::{Context, Result};

use super::{against, times};
use crate::figure::Unit;
use crate::job::Expect;
use crate::lab::{Lab, no_corpus};
use crate::report::{Goal, Report};

pub(super) fn large(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Task and rival", "Kasami", "Rival", "Lead"]);
    let rules = lab.size(30_000);
    let grammar = lab.file("large.cfg", kasami_benches::large_grammar(lab.seed, rules))?;
    let ours = lab.library("load", &grammar).answer(rules).time()?;
    let theirs = lab.peers.python("nltk-load").arg(&grammar).answer(rules).time()?;
    against(report, "Reading 30,000 random rules: NLTK", [&ours, &theirs], Some(10.0));
    match &lab.corpus {
        Some(corpus) => atis(lab, report, &corpus.join("nltk"))?,
        None => {
            report.target("ATIS sentences: NLTK", no_corpus(), Unit::Times, Goal::AtLeast(200.0))
        }
    }
    Ok(())
}

fn atis(lab: &Lab, report: &mut Report, folder: &Path) -> Result<()> {
    let (grammar, listing) = (folder.join("atis.cfg"), folder.join("atis_sentences.txt"));
    let listing = std::fs::read(&listing).with_context(|| format!("cannot read {listing:?}"))?;
    let listing = String::from_utf8_lossy(&listing);
    let lines = listing.lines().filter(|line| !line.starts_with('#'));
    let (counts, sentences): (Vec<&str>, Vec<&str>) =
        lines.filter_map(|line| line.split_once(" : ")).take(lab.size(98)).unzip();
    let input = lab.file("atis.txt", sentences.join("\n") + "\n")?;
    let accepted = || counts.iter().map(|&count| count != "0");
    let digits: String = accepted().map(|accepted| if accepted { '1' } else { '0' }).collect();
    // NLTK has one thread.
    let flags = ["--words", "--lines", "--json"];
    let kasami = |command| lab.kasami(command, &grammar).arg(&input).args(flags).threads(1);

    let verdicts = Expect::Field("accepted", accepted().map(Into::into).collect());
    let ours = kasami("recognize").expect(verdicts).time()?;
    let nltk = lab.peers.python("nltk-sentences").args([&grammar, &input]).answer(&digits);
    against(report, "The 98 ATIS sentences: NLTK", [&ours, &nltk.limit(45.0).time()?], Some(200.0));

    let trees = Expect::Field("trees", counts.iter().map(|&count| count.into()).collect());
    let time = kasami("parse").arg("--count").expect(trees).time()?;
    report.target("Counting all their trees", time, Unit::Seconds, Goal::AtMost(1.0));

    let source = kasami::notation::Source::new("atis.cfg", std::fs::read(&grammar)?);
    let loaded = kasami::notation::Reader::new().read(&[source])?;
    let flat = kasami_benches::Flat::new(loaded.grammar(), kasami::Unit::Words)?;
    let rules = lab.file("atis.rules", flat.rules())?;
    let ours = lab.library("cnf", &grammar).arg(&input).arg("--words").answer(&digits).measure()?;
    let theirs = lab.peers.python("pyformlang-cnf").arg(rules).answer("cnf").measure()?;
    against(report, "ATIS to CNF: pyformlang", [&ours.time, &theirs.time], Some(20.0));
    let sizes = [ours.figure("rules"), theirs.figure("rules")];
    let cells = sizes.iter().map(|size| size.show(Unit::Count));
    report.row("Rules in that CNF", cells.chain([times(&sizes[1].per(&sizes[0]))]));
    report.faster("Rules in pyformlang's CNF over ours", &sizes[0], &sizes[1], 1.0);
    Ok(())
}
