//! The inputs of a command: files, standard input or `--text`, whole or line by line.

mod decoding;
mod origin;
mod reading;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap::Args;
use encoding_rs::{Encoding, UTF_8};
use kasami::{Limits, Recognizer};
use kasami_render::Input;
pub(crate) use origin::{cannot_read, is_stdin, name_of, open};
pub(crate) use reading::Reading;

use crate::console;
use crate::input::decoding::Decoding;

/// `[FILE]...`, `--text`, `--lines`, `--exact` and `--encoding`.
#[derive(Args)]
pub(crate) struct InputArgs {
    /// The inputs; `-` or none is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Take STRING, exactly as it is, as an input; may be repeated
    #[arg(long, value_name = "STRING", help_heading = "Input")]
    #[arg(allow_hyphen_values = true, conflicts_with_all = ["files", "encoding"])]
    text: Vec<OsString>,

    /// Make each line, without its line end, one input
    #[arg(long, help_heading = "Input")]
    pub(crate) lines: bool,

    /// Keep a byte-order mark and a final line end
    #[arg(long, help_heading = "Input")]
    exact: bool,

    /// The encoding of the files, such as latin1, utf-16le or shift_jis [default: utf-8]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    #[arg(value_parser = parse_encoding, conflicts_with = "bytes")]
    encoding: Option<&'static Encoding>,
}

/// Where an input, or a file of lines, comes from.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    File(&'a Path),
    Text(&'a [u8]),
}

impl InputArgs {
    /// Whether a file or `--text` was given.
    pub(crate) fn is_given(&self) -> bool {
        !(self.files.is_empty() && self.text.is_empty())
    }

    /// The files or texts in order, or standard input if there are none.
    pub(crate) fn origins(&self) -> Vec<Origin<'_>> {
        if !self.is_given() {
            if io::stdin().is_terminal() {
                console::note(
                    "reading standard input; a FILE or --text STRING gives the input too",
                );
            }
            return vec![Origin::File(Path::new("-"))];
        }
        let texts = self.text.iter().map(|text| Origin::Text(text.as_encoded_bytes()));
        self.files.iter().map(|path| Origin::File(path)).chain(texts).collect()
    }

    /// Starts to read an origin by the rules for the input of `recognizer`.
    pub(crate) fn open<'a>(
        &self,
        origin: Origin<'a>,
        recognizer: &Recognizer,
    ) -> Result<Reading<'a>> {
        let rules = Decoding::new(recognizer).encoding(self.encoding.unwrap_or(UTF_8));
        let rules = if self.lines { rules.keeping_line_end() } else { rules };
        Ok(match origin {
            Origin::File(path) => {
                let file = open(path).map_err(|error| suggest_text(error, path))?;
                Reading::new(origin.name(), rules.exact(self.exact).read(file.reader), file.size)
            }
            Origin::Text(bytes) => {
                let text = rules.exact(true).read(Box::new(bytes));
                Reading::new(origin.name(), text, Some(bytes.len() as u64))
            }
        })
    }

    /// Calls `visit` with each whole input in order, up to the first error.
    pub(crate) fn for_each(
        &self,
        recognizer: &Recognizer,
        limits: &Limits,
        mut visit: impl FnMut(&Input) -> Result<()>,
    ) -> Result<()> {
        for origin in self.origins() {
            let mut reading = self.open(origin, recognizer)?;
            if self.lines {
                while let Some(lines) = reading.next_lines(limits)? {
                    lines.iter().try_for_each(&mut visit)?;
                }
            } else {
                reading.read_to_end(limits)?;
                visit(&reading.input())?;
            }
        }
        Ok(())
    }
}

impl Origin<'_> {
    pub(crate) fn name(self) -> String {
        match self {
            Self::File(path) => name_of(path),
            Self::Text(_) => "<text>".to_owned(),
        }
    }

    /// Its size, which is 0 if it is missing, or `None` for a pipe, which can be read only once.
    pub(crate) fn size(self) -> Option<u64> {
        match self {
            Self::File(path) if is_stdin(path) => None,
            Self::File(path) => path.metadata().map_or(Some(0), |f| f.is_file().then_some(f.len())),
            Self::Text(bytes) => Some(bytes.len() as u64),
        }
    }
}

/// A missing file whose name has no folder or extension was perhaps meant as the input itself.
fn suggest_text(error: anyhow::Error, path: &Path) -> anyhow::Error {
    let is_missing = error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::NotFound);
    if is_missing && !path.to_string_lossy().contains(['/', '.']) {
        return anyhow!("{error:#}; to give the input itself, use --text");
    }
    error
}

fn parse_encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let spellings = [name.to_owned(), name.replace('_', "-"), name.replace(['-', '_'], "")];
    let known = |label: &String| Encoding::for_label_no_replacement(label.as_bytes());
    spellings.iter().find_map(known).ok_or("expected a name such as utf-8, utf-16le or latin1")
}
