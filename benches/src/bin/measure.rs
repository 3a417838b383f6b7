//! Times one call of the library in a fresh process, for `cargo xtask bench`.
//!
//! Like the peers, it prints `ready` when it starts its clock, and then its answer, the seconds
//! and any further figures as `name=value`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use kasami::normalize::{Form, Method, normalize};
use kasami::notation::{Reader, Source};
use kasami::{Compiler, Engine, Error, Grammar, Limits, Unit};

use kasami_limits::Budget;
use kasami_recognize::cyk::{Layout, Options, Program, Scratch};

#[derive(Parser)]
struct Args {
    task: Task,
    grammar: PathBuf,
    input: Option<PathBuf>,
    /// The input is words, not text.
    #[arg(long)]
    words: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Task {
    /// Recognizes the input with the engine that Kasami chooses.
    Auto,
    /// Recognizes it with CYK.
    Cyk,
    /// Recognizes it with Earley.
    Earley,
    /// Recognizes it from tokens that are classified already, as the peers get them.
    Tokens,
    /// Finds the critical path of the CYK tiles, as a share of the work.
    Schedule,
    /// Builds its first tree.
    Tree,
    /// Finds all its errors. The answer is their number.
    Errors,
    /// The same, with the tree of its repair.
    Recover,
    /// Converts the grammar to CNF. The answer is the result's verdict, 1 or 0, on each line.
    Cnf,
    /// Reads the grammar. The answer is the number of rules.
    Load,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let source = source(&args.grammar)?;
    let read = || anyhow::Ok(Reader::new().read(std::slice::from_ref(&source))?.into_grammar());
    let input = args.input.map(std::fs::read).transpose()?.unwrap_or_default();
    let unit = if args.words { Unit::Words } else { Unit::default() };
    let compile = |grammar: &Grammar| Compiler::new().unit(unit).compile(grammar);
    let recognize = |engine: Engine| {
        let recognizer = compile(&read()?)?.with_engine(engine);
        let (outcome, seconds) = time(|| recognizer.run(&input));
        let figures = format!("engine={:?} memory={}", outcome.engine(), outcome.peak_memory());
        anyhow::Ok(format!("{} {seconds} {figures}", verdict(outcome.into_result())?))
    };

    let line = match args.task {
        Task::Auto => recognize(Engine::Auto)?,
        Task::Cyk => recognize(Engine::Cyk)?,
        Task::Earley => recognize(Engine::Earley)?,
        Task::Tokens => {
            let grammar = read()?;
            let classes = Compiler::new().unit(unit).lowered(&grammar)?.alphabet.classify(&input);
            let recognizer = compile(&grammar)?;
            let (result, seconds) = time(|| recognizer.recognize_classes(classes.iter().copied()));
            format!("{} {seconds}", verdict(result)?)
        }
        Task::Schedule => schedule(&read()?, &input)?,
        Task::Tree => {
            let recognizer = compile(&read()?)?;
            let (tree, seconds) = time(|| anyhow::Ok(recognizer.parse(&input)?.tree()?));
            let whole = tree?.root().span() == (0..input.len());
            format!("{} {seconds}", if whole { "accepted" } else { "partial" })
        }
        Task::Errors | Task::Recover => {
            let recognizer = compile(&read()?)?;
            let (errors, seconds) = time(|| match args.task {
                Task::Errors => recognizer.syntax_errors(&input),
                _ => recognizer.recover(&input).map(|recovered| recovered.errors),
            });
            format!("{} {seconds}", errors?.len())
        }
        Task::Cnf => {
            let grammar = read()?;
            let (cnf, seconds) =
                time(|| normalize(&grammar, Form::Cnf, Method::Compact, &Limits::new()));
            let cnf = cnf?;
            anyhow::ensure!(Form::Cnf.holds(&cnf), "the result is not in CNF");
            let recognizer = compile(&cnf)?;
            let digit = |line| if recognizer.is_match(line) { '1' } else { '0' };
            let verdicts: String = std::str::from_utf8(&input)?.lines().map(digit).collect();
            format!("{verdicts} {seconds} rules={}", cnf.rules().len())
        }
        Task::Load => {
            let (grammar, seconds) = time(read);
            format!("{} {seconds}", grammar?.rules().len())
        }
    };
    println!("{line}");
    Ok(())
}

fn schedule(grammar: &Grammar, input: &[u8]) -> Result<String> {
    let (limits, tables) = (Limits::new(), Compiler::new().tables(grammar)?);
    let (program, classes) =
        (Program::new(&tables.rules, &limits)?, tables.alphabet.classify(input));
    // The tiles that the engine takes when it has many threads.
    let options = Options::default().with_layout(Layout::Tiles512);
    let (start, budget) = (tables.rules.starts[0], Budget::new(&limits));
    let (schedule, seconds) =
        time(|| program.schedule(&mut Scratch::default(), start, &classes, &options, &budget));
    let schedule = schedule?;
    let path = schedule.critical_path.div_duration_f64(schedule.work);
    let [on16, on64] = [16, 64].map(|cores| schedule.speedup_bound(cores));
    Ok(format!("scheduled {seconds} path={path} on16={on16} on64={on64}"))
}

fn source(path: &Path) -> Result<Source> {
    Ok(Source::new(path.display().to_string(), std::fs::read(path)?))
}

fn time<T>(work: impl FnOnce() -> T) -> (T, f64) {
    println!("ready");
    let start = Instant::now();
    let result = work();
    (result, start.elapsed().as_secs_f64())
}

fn verdict(result: Result<(), Error>) -> Result<&'static str> {
    match result {
        Ok(()) => Ok("accepted"),
        Err(Error::Rejected(_)) => Ok("rejected"),
        Err(limit) => Err(limit.into()),
    }
}
