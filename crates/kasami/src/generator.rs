//! Generates a recognizer from a grammar file, in `build.rs`.

use std::borrow::Cow;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{env, fmt, io};

use kasami_compile::{Trees, rust_source};

use crate::notation::{Loaded, Notation, ReadError, Reader, Source};
use crate::{Compiler, LimitError, Limits, Unit, methods};

/// Turns a grammar file into Rust source that depends on `kasami-recognize` alone.
///
/// In `build.rs`:
///
/// ```no_run
/// fn main() -> Result<(), kasami::GenerateError> {
///     kasami::Generator::new("grammars/uri.abnf").start("URI").write_to_out_dir()?;
///     Ok(())
/// }
/// ```
///
/// and in the crate:
///
/// ```text
/// mod uri {
///     include!(concat!(env!("OUT_DIR"), "/uri.rs"));
/// }
/// ```
///
/// The module has `is_match`, `recognize`, `stream` and `recognizer`.
#[derive(Clone, Debug)]
#[must_use = "a generator does nothing until it writes"]
pub struct Generator {
    paths: Vec<PathBuf>,
    name: Option<String>,
    reader: Reader,
    unit: Option<Unit>,
    parse: bool,
    typed: bool,
    limits: Limits,
}

impl Generator {
    /// A generator for the grammar in a file, in any notation. In `build.rs`, a relative path
    /// starts at the package's root.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self {
            paths: vec![path.as_ref().to_owned()],
            name: None,
            reader: Reader::new(),
            unit: None,
            parse: false,
            typed: false,
            limits: Limits::new(),
        }
    }

    /// Reads more rules of the same grammar from another file.
    pub fn with(mut self, path: impl AsRef<Path>) -> Self {
        self.paths.push(path.as_ref().to_owned());
        self
    }

    /// Matches input against `rule`, not the grammar's own start.
    ///
    /// Call it again for further rules: each then gets a module with its own functions.
    pub fn start(mut self, rule: &str) -> Self {
        self.reader = self.reader.start(rule);
        self
    }

    /// Names the notation, which is otherwise detected from the content.
    pub fn notation(mut self, notation: Notation) -> Self {
        self.reader = self.reader.notation(notation);
        self
    }

    /// In the compact notation, reads `symbol` as the empty word.
    pub fn epsilon(mut self, symbol: &str) -> Self {
        self.reader = self.reader.epsilon(symbol);
        self
    }

    /// Skips what this body, in the native notation, matches between any two tokens.
    ///
    /// Call it again to skip further things.
    pub fn skip(mut self, expression: &str) -> Self {
        self.reader = self.reader.skip(expression);
        self
    }

    /// Whether the ASCII letters of the literals outside tokens match in either case.
    pub fn ignore_case(mut self, ignore_case: bool) -> Self {
        self.reader = self.reader.ignore_case(ignore_case);
        self
    }

    /// Whether the grammar's precedence declarations apply. By default they do.
    pub fn precedence(mut self, precedence: bool) -> Self {
        self.reader = self.reader.precedence(precedence);
        self
    }

    /// Sets what the input is made of: by default words for yacc without a lexer, and else text.
    ///
    /// With [`Unit::Words`] the source also has a `Token` enum and `recognize_tokens`. With
    /// [`Unit::Bytes`] its functions take `&[u8]`.
    pub fn unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// Whether the source also has `parse` and a `Rule` enum. By default it does not.
    pub fn parse(mut self, parse: bool) -> Self {
        self.parse = parse;
        self
    }

    /// Whether the source also has a type for each rule in a module `ast`, a function `root` and
    /// a `Visitor`. By default it does not. It implies [`parse`](Self::parse).
    pub fn typed(mut self, typed: bool) -> Self {
        self.typed = typed;
        self
    }

    /// Sets the limits for reading and compiling the grammar. They do not pass to the recognizer.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Has [`write_to_out_dir`](Self::write_to_out_dir) write `NAME.rs`. The default name is the
    /// grammar file's, without its extension.
    pub fn name(mut self, name: &str) -> Self {
        self.name = Some(name.to_owned());
        self
    }

    /// Writes the source into Cargo's `OUT_DIR`, and returns its path.
    ///
    /// It tells Cargo to show the grammar's warnings, and to run again when the grammar changes.
    pub fn write_to_out_dir(&self) -> Result<PathBuf, GenerateError> {
        let folder = env::var_os("OUT_DIR").ok_or(Cause::NoOutDir)?;
        let loaded = self.load(|path| {
            // A directive is one line of UTF-8. Watching a folder covers the files in it.
            let mut names = path.ancestors().filter_map(Path::to_str);
            let name = names.find(|name| !name.is_empty() && !name.contains('\n'));
            println!("cargo::rerun-if-changed={}", name.unwrap_or("."));
        })?;
        for warning in loaded.warnings() {
            let warning = loaded.sources().respell(warning, methods::of_flag);
            for line in loaded.sources().render(&warning, false).lines() {
                println!("cargo::warning={}", line.strip_prefix("warning: ").unwrap_or(line));
            }
        }
        let stem = self.paths[0].file_stem().unwrap_or_default();
        let mut name = self.name.as_ref().map_or(stem, AsRef::as_ref).to_owned();
        name.push(".rs");
        let path = Path::new(&folder).join(name);
        let written = fs::write(&path, self.source_of(&loaded)?);
        written.map_err(|error| Cause::Io { verb: "write", path: path.clone(), error })?;
        Ok(path)
    }

    /// Returns the source, and prints nothing.
    pub fn to_source(&self) -> Result<String, GenerateError> {
        Ok(self.source_of(&self.load(|_| {})?)?)
    }

    /// The source for a grammar that the caller has read from this generator's files.
    #[doc(hidden)]
    pub fn source_of(&self, loaded: &Loaded) -> Result<String, LimitError> {
        let own_unit = if loaded.is_over_words() { Unit::Words } else { Unit::Text };
        let tables = Compiler::new()
            .unit(self.unit.unwrap_or(own_unit))
            .starts(loaded.starts().iter().copied())
            .limits(self.limits.clone())
            .tables(loaded.grammar())?;
        // Without their folders, so that the source is the same wherever it is made.
        let files = self.paths.iter().map(|path| path.file_name().unwrap_or_default());
        let files: Vec<Cow<str>> = files.map(|name| name.to_string_lossy()).collect();
        let trees = match (self.typed, self.parse) {
            (true, _) => Trees::Typed(loaded.grammar()),
            (false, true) => Trees::Untyped,
            (false, false) => Trees::None,
        };
        Ok(rust_source(&tables, &files, trees))
    }

    /// Reads the grammar, and tells `watch` of each file before it is opened.
    fn load(&self, watch: impl Fn(&Path)) -> Result<Loaded, Cause> {
        let open = |path: &Path| {
            watch(path);
            Source::read(path.display().to_string(), File::open(path)?, &self.limits)
        };
        let read = |path: &PathBuf| {
            open(path).map_err(|error| Cause::Io { verb: "read", path: path.clone(), error })
        };
        let beside = |name: &str| open(&self.paths[0].with_file_name(name));
        let sources = self.paths.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let loaded =
            self.reader.clone().limits(self.limits.clone()).read_and_find(&sources, beside);
        loaded.map_err(|error| Cause::Grammar(error.respell(methods::of_flag)))
    }
}

/// Why a [`Generator`] made no recognizer.
///
/// `Debug` gives the same diagnostic as `Display`, because that is what Cargo shows when the
/// `main` of a build script returns it.
pub struct GenerateError(Box<Cause>);

enum Cause {
    NoOutDir,
    Io { verb: &'static str, path: PathBuf, error: io::Error },
    Grammar(ReadError),
    Limit(LimitError),
}

impl GenerateError {
    /// The limit that was reached, if that is the cause.
    pub fn limit(&self) -> Option<&LimitError> {
        match &*self.0 {
            Cause::Grammar(error) => error.limit(),
            Cause::Limit(error) => Some(error),
            Cause::NoOutDir | Cause::Io { .. } => None,
        }
    }
}

impl From<Cause> for GenerateError {
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

impl From<LimitError> for GenerateError {
    fn from(error: LimitError) -> Self {
        Cause::Limit(error).into()
    }
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Cause::NoOutDir => f.write_str("OUT_DIR is not set: outside build.rs, use `to_source`"),
            Cause::Io { verb, path, error } => write!(f, "cannot {verb} {path:?}: {error}"),
            Cause::Grammar(error) => error.fmt(f),
            Cause::Limit(error) => error.fmt(f),
        }?;
        match self.limit().and_then(LimitError::limit) {
            Some(limit) => write!(f, "\nhelp: raise `Limit::{limit:?}` with `Generator::limits`"),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot generate a recognizer\n{self}")
    }
}

impl std::error::Error for GenerateError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &*self.0 {
            Cause::NoOutDir => None,
            Cause::Io { error, .. } => Some(error),
            Cause::Grammar(error) => Some(error),
            Cause::Limit(error) => Some(error),
        }
    }
}
