//! What the sections work with: the built programs, the workloads and a scratch folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use kasami_benches::Workload;

use super::Args;
use super::figure::Figure;
use super::job::{Expect, Job};
use super::peers::Peers;
use crate::workspace;

/// Why a row that needs a third-party grammar is skipped.
pub(super) fn no_corpus() -> Figure {
    Figure::Skipped("no `--corpus`".into())
}

pub(super) struct Lab {
    pub(super) seed: u64,
    pub(super) quick: bool,
    pub(super) corpus: Option<PathBuf>,
    pub(super) scratch: PathBuf,
    pub(super) peers: Peers,
    programs: PathBuf,
    runs: usize,
}

/// A workload with one input, both written to files.
pub(super) struct Case {
    pub(super) workload: Workload,
    pub(super) grammar: PathBuf,
    pub(super) input: PathBuf,
    /// The bytes of the input.
    pub(super) length: usize,
}

impl Lab {
    /// Builds Kasami and the peers, optimized.
    pub(super) fn build(args: &Args) -> Result<Self> {
        let found = |path: &PathBuf| {
            fs::canonicalize(path).with_context(|| format!("cannot find {}", path.display()))
        };
        let corpus = args.corpus.as_ref().map(found).transpose()?;
        let target = std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
        let target = workspace::root().join(target);
        let scratch = target.join("bench");
        fs::create_dir_all(&scratch)?;

        let mut cargo = workspace::cargo();
        cargo.args(["build", "--release", "-p", "kasami-cli", "-p", "kasami-benches"]);
        cargo.args(["--bin", "kasami", "--bin", "measure", "--bin", "files"]);
        ensure!(cargo.arg("--target-dir").arg(&target).status()?.success(), "the build failed");
        let programs = target.join("release");
        let runs = if args.quick { 1 } else { 5 };
        let kasami = programs.join("kasami");
        let peers = Peers::build(&target, &scratch, &kasami, corpus.as_deref(), runs);
        let Args { seed, quick, .. } = *args;
        Ok(Self { seed, quick, corpus, scratch, peers, programs, runs })
    }

    /// `size`, or far less in a quick run.
    pub(super) fn size(&self, size: usize) -> usize {
        if self.quick { size / 32 } else { size }
    }

    /// `seconds`, or far less in a quick run.
    pub(super) fn patience(&self, seconds: f64) -> f64 {
        if self.quick { seconds / 16.0 } else { seconds }
    }

    /// Writes a scratch file, over any earlier one of that name.
    pub(super) fn file(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.scratch.join(name);
        fs::write(&path, content).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }

    /// A sentence of a workload, or `None` if its grammar is in the corpus and there is none.
    /// It takes the place of the workload's last case.
    pub(super) fn try_case(&self, name: &str, size: usize) -> Result<Option<Case>> {
        let Some(workload) = Workload::load(name, self.seed, self.corpus.as_deref())? else {
            return Ok(None);
        };
        let ((file_name, text), sentence) = (workload.file(), workload.sentence(size));
        let grammar = self.file(&file_name, text)?;
        let input = self.file(&format!("{name}.txt"), &sentence)?;
        Ok(Some(Case { workload, grammar, input, length: sentence.len() }))
    }

    /// A sentence of a workload with a grammar of our own.
    pub(super) fn case(&self, name: &str, size: usize) -> Result<Case> {
        self.try_case(name, size)?.with_context(|| format!("{name} needs the corpus"))
    }

    /// `kasami COMMAND GRAMMAR`, timed as a whole process. It must succeed.
    pub(super) fn kasami(&self, command: &str, grammar: &Path) -> Job {
        self.job("kasami").arg(command).arg(grammar).expect(Expect::Status(0))
    }

    /// One call of the library, timed in process: see `benches/src/bin/measure.rs`.
    pub(super) fn library(&self, task: &str, grammar: &Path) -> Job {
        self.job("measure").arg(task).arg(grammar).says_ready()
    }

    /// The trees of the files that are added to it, timed in process: see `benches/src/bin/files.rs`.
    pub(super) fn trees_of_files(&self, grammar: &Path) -> Job {
        self.job("files").arg(grammar).says_ready()
    }

    /// Those of `files` that are sentences of the grammar.
    pub(super) fn accepted(&self, grammar: &Path, files: Vec<PathBuf>) -> Result<Vec<PathBuf>> {
        let mut kasami = std::process::Command::new(self.programs.join("kasami"));
        let output = kasami.args(["recognize", "--json"]).arg(grammar).args(&files).output()?;
        let answers = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
        let answers: Vec<serde_json::Value> = answers.collect::<Result<_, _>>()?;
        ensure!(answers.len() == files.len(), "{}", String::from_utf8_lossy(&output.stderr));
        let accepted = files.into_iter().zip(answers).filter(|(_, it)| it["accepted"] == true);
        Ok(accepted.map(|(file, _)| file).collect())
    }

    /// [`library`](Self::library) on a case.
    pub(super) fn library_on(&self, task: &str, case: &Case) -> Job {
        let words = case.workload.unit() == kasami::Unit::Words;
        self.library(task, &case.grammar).arg(&case.input).args(words.then_some("--words"))
    }

    fn job(&self, program: &str) -> Job {
        Job::new(Ok(vec![self.programs.join(program).into()]), self.runs)
    }
}
