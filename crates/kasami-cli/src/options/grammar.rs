//! Which grammar, and how it is read.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use kasami::Limits;
use kasami::notation::{Loaded, Notation, Reader, Source};

use crate::console;
use crate::input::{cannot_read, name_of, open};
use crate::options::one_of;

/// More warnings than this would push the result off the screen.
const SHOWN_WARNINGS: usize = 10;

/// `GRAMMAR`, `--with` and [`ReadArgs`].
#[derive(Args)]
pub(crate) struct GrammarArgs {
    /// The grammar file, in any notation; `-` is standard input
    #[arg(value_name = "GRAMMAR")]
    pub(crate) grammar: PathBuf,

    /// Read more rules, or a yacc grammar's tokens, from FILE; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    pub(crate) with: Vec<PathBuf>,

    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

impl GrammarArgs {
    /// Reads the grammar and prints its warnings.
    pub(crate) fn load(&self, limits: &Limits) -> Result<Loaded> {
        self.read.load(self.paths(), limits)
    }

    /// As [`load`](Self::load), but `--start` may be repeated.
    pub(crate) fn load_with_starts(&self, limits: &Limits) -> Result<Loaded> {
        self.read.read(self.paths(), limits, SHOWN_WARNINGS)
    }

    /// As [`load`](Self::load), but no warning is left out.
    pub(crate) fn load_with_all_warnings(&self, limits: &Limits) -> Result<Loaded> {
        self.read.ensure_one_start()?;
        self.read.read(self.paths(), limits, usize::MAX)
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.grammar).chain(&self.with).map(PathBuf::as_path)
    }
}

/// How grammar files are read, for a command that names them itself.
#[derive(Args, Clone)]
pub(crate) struct ReadArgs {
    /// Start from RULE [default: the notation's own start, or the first rule]
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    pub(crate) start: Vec<String>,

    /// The grammar's notation [default: detected from the content]
    #[arg(long, value_name = "NAME", help_heading = "Grammar", ignore_case = true)]
    #[arg(value_parser = one_of(&Notation::ALL[..], Notation::name))]
    pub(crate) notation: Option<Notation>,

    /// In the compact notation, read SYMBOL as the empty word
    #[arg(long, value_name = "SYMBOL", help_heading = "Grammar")]
    pub(crate) epsilon: Option<String>,

    /// Skip what EXPRESSION, in the native notation, matches between tokens; may be repeated
    #[arg(long, value_name = "EXPRESSION", help_heading = "Grammar")]
    pub(crate) skip: Vec<String>,

    /// Literals outside token rules match in either case
    #[arg(long, help_heading = "Grammar")]
    pub(crate) ignore_case: bool,

    /// Ignore the precedence declarations
    #[arg(long, help_heading = "Grammar")]
    pub(crate) no_precedence: bool,

    /// Do not print warnings about the grammar
    #[arg(long, help_heading = "Grammar")]
    pub(crate) no_warnings: bool,
}

impl ReadArgs {
    /// Reads the files of one grammar and prints its warnings.
    pub(crate) fn load<'p>(
        &self,
        paths: impl IntoIterator<Item = &'p Path>,
        limits: &Limits,
    ) -> Result<Loaded> {
        self.ensure_one_start()?;
        self.read(paths, limits, SHOWN_WARNINGS)
    }

    fn ensure_one_start(&self) -> Result<()> {
        ensure!(self.start.len() < 2, "only `kasami generate` takes --start more than once");
        Ok(())
    }

    fn read<'p>(
        &self,
        paths: impl IntoIterator<Item = &'p Path>,
        limits: &Limits,
        shown_warnings: usize,
    ) -> Result<Loaded> {
        let mut reader = Reader::new()
            .limits(limits.clone())
            .ignore_case(self.ignore_case)
            .precedence(!self.no_precedence);
        for expression in &self.skip {
            reader = reader.skip(expression);
        }
        for start in &self.start {
            reader = reader.start(start);
        }
        if let Some(notation) = self.notation {
            reader = reader.notation(notation);
        }
        if let Some(epsilon) = &self.epsilon {
            reader = reader.epsilon(epsilon);
        }
        let paths = Vec::from_iter(paths);
        let beside = |name: &str| {
            let path = paths[0].with_file_name(name);
            Source::read(name_of(&path), std::fs::File::open(&path)?, limits)
        };
        let sources = paths.iter().map(|path| read_source(path, limits));
        let loaded = reader.read_and_find(&sources.collect::<Result<Vec<_>>>()?, beside)?;
        if !self.no_warnings {
            print_warnings(&loaded, shown_warnings);
        }
        Ok(loaded)
    }
}

fn read_source(path: &Path, limits: &Limits) -> Result<Source> {
    let name = name_of(path);
    Source::read(&name, open(path)?.reader, limits).with_context(|| cannot_read(&name))
}

fn print_warnings(loaded: &Loaded, shown: usize) {
    for warning in loaded.warnings().iter().take(shown) {
        console::diagnostic(&loaded.sources().render(warning, console::stderr_has_colour()));
    }
    if let hidden @ 1.. = loaded.warnings().len().saturating_sub(shown) {
        console::note(format_args!("and {hidden} more, which `kasami check` shows"));
    }
}
