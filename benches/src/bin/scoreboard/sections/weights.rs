//! The best tree and the inside sum, beside the core's peaks and NLTK's `ViterbiParser`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use kasami::notation::{Reader, Source};

use super::{bytes, lead, seconds, times};
use crate::figure::{Figure, Unit, grouped};
use crate::job::{Expect, Job, Timing};
use crate::lab::{Lab, no_corpus};
use crate::report::{Goal, Report};

const FOLDING: &str = include_str!("../../../../grammars/folding.pcfg");
const TREEBANK_TARGET: &str = "300 treebank sentences, `--best`, one thread";

pub(super) fn folding(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Task", "1 thread", "2 threads", "Beside", "Its time", "Lead"]);
    let strand = Strand::new(lab, lab.size(4_096))?;
    let (one, two) = (strand.job("--best", 1).time()?, strand.job("--best", 2).time()?);
    let sum = [strand.job("--inside", 1).time()?, strand.job("--inside", 2).time()?];
    let peaks = peaks(lab)?;
    let mut row = |what: &str, [one, two]: [&Figure; 2], number| {
        let ideal = strand.at_peak(&peaks, number);
        let peak = [format!("`{number}` peak"), seconds(&ideal), times(&ideal.per(one))];
        report.row(what, [seconds(one), seconds(two)].into_iter().chain(peak));
    };
    let bases = grouped(strand.length);
    row(&format!("{bases} bases, `--best`"), [&one, &two], "f32");
    row("The same", [&one, &two], "i32");
    row("The same, `--inside`", sum.each_ref(), "f64");
    let what = "4,096 bases, `--best`, one thread: share of the `f32` max-plus peak";
    report.faster(what, &one, &strand.at_peak(&peaks, "f32"), 0.6);
    report.faster("The same: gain of two threads", &two, &one, 1.7);

    let short = Strand::new(lab, lab.size(64).max(8))?;
    let words = String::from_iter(short.bases.chars().flat_map(|base| [base, ' ']));
    let what = format!("{} bases, `--best`", short.length);
    against_nltk(lab, report, &what, &short.grammar, &[&words])?;
    match &lab.corpus {
        Some(corpus) => treebank(lab, report, &corpus.join("treebank"))?,
        None => report.target(TREEBANK_TARGET, no_corpus(), Unit::Seconds, Goal::AtMost(6.0)),
    }
    Ok(())
}

pub(super) fn long_folding(lab: &Lab, report: &mut Report) -> Result<()> {
    let strand = Strand::new(lab, lab.size(16_384))?;
    let title = format!("{} bases", grouped(strand.length));
    report.table(&[&title, "1 thread", "2 threads", "Memory", "Lead over the peak"]);
    let peaks = peaks(lab)?;
    for (flag, numbers) in [("--best", &["f32", "i32"][..]), ("--inside", &["f64"])] {
        let (one, two) = (strand.job(flag, 1).with_peak().measure()?, strand.job(flag, 2).time()?);
        let share = |number: &&str| {
            format!("`{number}` {}", times(&strand.at_peak(&peaks, number).per(&one.time)))
        };
        let shares = Vec::from_iter(numbers.iter().map(share)).join(", ");
        let cells = [seconds(&one.time), seconds(&two), bytes(&one.figure("peak")), shares];
        report.row(&format!("`{flag}`"), cells);
    }
    Ok(())
}

/// The steps a second of one core, by the type of the numbers.
fn peaks(lab: &Lab) -> Result<Timing> {
    lab.peers.rust("peak").answer("peak").measure()
}

/// Random bases, and the grammar that folds them.
struct Strand<'a> {
    lab: &'a Lab,
    grammar: PathBuf,
    bases: String,
    length: usize,
}

impl<'a> Strand<'a> {
    fn new(lab: &'a Lab, length: usize) -> Result<Self> {
        let mut rng = fastrand::Rng::with_seed(lab.seed);
        let bases = (0..length).map(|_| ['a', 'c', 'g', 'u'][rng.usize(..4)]).collect();
        Ok(Self { lab, grammar: lab.file("folding.pcfg", FOLDING)?, bases, length })
    }

    fn job(&self, flag: &str, threads: usize) -> Job {
        let job = self.lab.kasami("parse", &self.grammar).args(["-", flag, "--json"]);
        job.feed(self.bases.as_bytes(), 1).threads(threads).limit(300.0)
    }

    /// The time of its steps alone. The grammar has one pair of nonterminals, so there are n³/6.
    fn at_peak(&self, peaks: &Timing, number: &str) -> Figure {
        Figure::Exact((self.length as f64).powi(3) / 6.0).per(&peaks.figure(number))
    }
}

fn treebank(lab: &Lab, report: &mut Report, folder: &Path) -> Result<()> {
    let (grammar, listing) = (folder.join("wsj.pcfg"), folder.join("sentences.txt"));
    let text = fs::read_to_string(&listing).with_context(|| format!("cannot read {listing:?}"))?;
    let mut sentences = Vec::from_iter(text.lines().take(lab.size(300)));
    let time = best_of_lines(lab, &grammar, &sentences)?.limit(60.0).time()?;
    let what = format!("{} treebank sentences", sentences.len());
    report.row(&what, [seconds(&time)].into_iter().chain(["–"; 4].map(String::from)));
    report.target(TREEBANK_TARGET, time, Unit::Seconds, Goal::AtMost(6.0));
    // NLTK would take hours over them all.
    sentences.sort_by_key(|sentence| sentence.split_whitespace().count());
    against_nltk(lab, report, "The 5 shortest of them", &grammar, &sentences[..5])
}

fn best_of_lines(lab: &Lab, grammar: &Path, sentences: &[&str]) -> Result<Job> {
    let job = lab.kasami("parse", grammar).arg(lab.file("sentences.txt", sentences.join("\n"))?);
    let accepted = Expect::Field("accepted", vec![true.into(); sentences.len()]);
    Ok(job.args(["--best", "--words", "--lines", "--json"]).threads(1).expect(accepted))
}

/// Adds a row, in which both load the grammar. NLTK must find the probabilities that Kasami does.
fn against_nltk(
    lab: &Lab,
    report: &mut Report,
    what: &str,
    grammar: &Path,
    sentences: &[&str],
) -> Result<()> {
    let loaded = Reader::new().read(&[Source::new("grammar.pcfg", fs::read(grammar)?)])?;
    let recognizer = kasami::Compiler::new().unit(kasami::Unit::Words).compile(loaded.grammar())?;
    let log = |sentence: &&str| Ok(format!("{:.5}", recognizer.best(*sentence)?.log_probability));
    let logs = sentences.iter().map(log).collect::<Result<Vec<_>>>()?;
    let ours = best_of_lines(lab, grammar, sentences)?.time()?;
    let nltk = lab.peers.python("nltk-viterbi").arg(grammar).arg(lab.scratch.join("sentences.txt"));
    let theirs = nltk.answer(logs.join(",")).limit(lab.patience(40.0)).time()?;
    let compared = ["NLTK".into(), seconds(&theirs), times(&lead(&ours, &theirs))];
    report.row(what, [seconds(&ours), "–".into()].into_iter().chain(compared));
    Ok(())
}
