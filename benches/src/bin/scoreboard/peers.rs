//! Builds and finds the peers. One that is missing gives jobs that are skipped.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use kasami::normalize::{Form, Method, normalize};
use kasami_benches::Flat;

use super::glr;
use super::job::Job;
use super::lab::Case;
use crate::workspace;

const RUST: [&str; 9] = [
    "bit-matrix",
    "bnf",
    "gearley",
    "json",
    "peak",
    "regex-uri",
    "textbook",
    "toml",
    "tree-sitter",
];
const CRATES: [&str; 9] =
    ["bnf", "gearley", "lalrpop", "logos", "pest", "regex", "serde_json", "toml", "tree-sitter"];
const PYTHON: [&str; 3] = ["lark", "nltk", "pyformlang"];

/// A peer that runs away must not take the machine with it.
const WITH_MEMORY_LIMIT: [&str; 4] = ["sh", "-c", "ulimit -v 12000000; exec \"$@\"", "sh"];

pub(super) struct Peers {
    scratch: PathBuf,
    runs: usize,
    /// The programs that were built.
    built: BTreeMap<&'static str, PathBuf>,
    /// The versions of the Python packages that are installed, and of Bison.
    installed: BTreeMap<&'static str, String>,
}

/// A peer that takes any context-free grammar.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum General {
    Textbook,
    BitMatrix,
    Gearley,
    Bison,
    Bnf,
    Lark,
    Nltk,
    Pyformlang,
}

impl General {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Textbook => "textbook CYK",
            Self::BitMatrix => "bit matrix",
            Self::Gearley => "gearley",
            Self::Bison => "Bison GLR",
            Self::Bnf => "bnf",
            Self::Lark => "lark",
            Self::Nltk => "NLTK",
            Self::Pyformlang => "pyformlang",
        }
    }
}

fn sources() -> PathBuf {
    workspace::root().join("benches/peers")
}

impl Peers {
    pub(super) fn build(
        target: &Path,
        scratch: &Path,
        kasami: &Path,
        corpus: Option<&Path>,
        runs: usize,
    ) -> Self {
        let target = target.join("peers");
        let (mut built, mut installed) = (BTreeMap::new(), BTreeMap::new());
        let mut build = |name: &'static str, mut cargo: Command| {
            cargo.args(["--release", "--bin", name, "--target-dir"]).arg(&target);
            eprintln!("Building the peer {name}");
            match workspace::output(cargo.current_dir(sources())) {
                Ok(_) => drop(built.insert(name, target.join("release").join(name))),
                Err(error) => eprintln!("note: {name} is skipped: {error:#}"),
            }
        };
        let cargo = || {
            let mut cargo = workspace::cargo();
            cargo.arg("build");
            cargo
        };
        RUST.into_iter().for_each(|name| build(name, cargo()));
        if let Some(corpus) = corpus {
            let mut cargo = cargo();
            cargo.env("JSON_ABNF", corpus.join("abnf/json.abnf"));
            cargo.args(["--manifest-path", "outside/Cargo.toml"]);
            build("outside", cargo);
        }
        let mut lalr = cargo();
        lalr.args(["--manifest-path", "lalr/Cargo.toml"]);
        build("lalr", lalr);
        match corpus.map(|corpus| generate_uri(kasami, corpus, scratch)) {
            Some(Ok(source)) => {
                let mut cargo = cargo();
                cargo.env("KASAMI_URI_RECOGNIZER", source).args(["--features", "kasami-recognize"]);
                build("generated-uri", cargo);
            }
            Some(Err(error)) => eprintln!("note: generated-uri is skipped: {error:#}"),
            None => {}
        }

        let last_word = |program: &str, arguments: &[&str]| {
            let text = workspace::output(Command::new(program).args(arguments)).ok()?;
            Some(text.lines().next()?.rsplit(' ').next()?.to_owned())
        };
        for package in PYTHON {
            let script = format!("import importlib.metadata as m; print(m.version('{package}'))");
            installed.extend(last_word("python3", &["-c", &script]).map(|v| (package, v)));
        }
        let bison = last_word("cc", &["--version"]).and(last_word("bison", &["--version"]));
        if bison.is_some() {
            let program = scratch.join("bison-operators");
            match glr::compile(&sources().join("bison/operators.y"), &program) {
                Ok(()) => drop(built.insert("bison", program)),
                Err(error) => eprintln!("note: Bison's parser is skipped: {error:#}"),
            }
        }
        installed.extend(bison.map(|version| ("Bison", version)));
        Self { scratch: scratch.into(), runs, built, installed }
    }

    /// Each peer that is there, with its version.
    pub(super) fn versions(&self) -> Vec<String> {
        let locks = ["Cargo.lock", "lalr/Cargo.lock"].map(|name| sources().join(name));
        let lock = locks.map(|path| fs::read_to_string(path).unwrap_or_default()).concat();
        let locked = CRATES.into_iter().filter_map(|name| {
            let rest = lock.split_once(&format!("name = \"{name}\"\nversion = \""))?.1;
            Some(format!("{name} {}", rest.split(['"', '+']).next()?))
        });
        let installed = self.installed.iter().map(|(name, version)| format!("{name} {version}"));
        locked.chain(installed).collect()
    }

    /// A program that was built from `benches/peers/`.
    pub(super) fn rust(&self, name: &str) -> Job {
        self.job(self.built.get(name).map(|program| vec![program.into()]))
    }

    /// A task of `benches/peers/python/peers.py`, whose name starts with that of its package.
    pub(super) fn python(&self, task: &str) -> Job {
        let script = sources().join("python/peers.py");
        let package = self.installed.keys().find(|&package| task.starts_with(package));
        self.job(package.map(|_| vec!["python3".into(), script.into(), task.into()]))
    }

    /// A general peer on the grammar and the input of a case. It takes the place of the last one.
    pub(super) fn general(&self, peer: General, case: &Case) -> Result<Job> {
        let mut grammar = case.workload.grammar().clone();
        if matches!(peer, General::Textbook | General::BitMatrix) {
            grammar = normalize(&grammar, Form::Cnf, Method::Compact, &kasami::Limits::new())?;
        }
        let flat = Flat::new(&grammar, case.workload.unit())?;
        let [rules, tokens] = ["peer.rules", "peer.tokens"].map(|name| self.scratch.join(name));
        fs::write(&rules, flat.rules())?;
        fs::write(&tokens, flat.tokens(&fs::read(&case.input)?)?)?;
        let job = match peer {
            General::Textbook => self.rust("textbook"),
            General::BitMatrix => self.rust("bit-matrix"),
            General::Gearley => self.rust("gearley"),
            General::Bnf => self.rust("bnf"),
            General::Lark => self.python("lark"),
            General::Nltk => self.python("nltk"),
            General::Pyformlang => self.python("pyformlang"),
            General::Bison => {
                let program = self.scratch.join(format!("glr-{}", case.workload.name()));
                let build = |_| glr::build(&flat.rules(), &sources().join("glr"), &program);
                let built = self.installed.get("Bison").map(build).transpose()?;
                return Ok(self.job(built.map(|()| vec![program.into()])).arg(tokens));
            }
        };
        Ok(job.arg(rules).arg(tokens))
    }

    fn job(&self, command: Option<Vec<OsString>>) -> Job {
        let limited = |command| [WITH_MEMORY_LIMIT.map(OsString::from).to_vec(), command].concat();
        Job::new(command.map(limited).ok_or("not installed".into()), self.runs).says_ready()
    }
}

fn generate_uri(kasami: &Path, corpus: &Path, scratch: &Path) -> Result<PathBuf> {
    let mut generate = Command::new(kasami);
    generate.arg("generate").arg(corpus.join("abnf/rfc3986-uri.abnf")).args(["--start", "URI"]);
    let path = scratch.join("uri.rs");
    fs::write(&path, workspace::output(&mut generate)?).context("cannot write the recognizer")?;
    Ok(path)
}
