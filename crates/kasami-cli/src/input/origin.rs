//! Opening the files that a command line names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use kasami::notation::printable;

/// An open file, or standard input.
pub(crate) struct Opened {
    pub(crate) reader: Box<dyn Read>,
    /// Known for a regular file.
    pub(crate) size: Option<u64>,
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Opened> {
    static STDIN_TAKEN: AtomicBool = AtomicBool::new(false);

    if is_stdin(path) {
        let taken = STDIN_TAKEN.swap(true, Ordering::Relaxed);
        ensure!(!taken, "standard input can be read only once: name a file, or use --text");
        return Ok(Opened { reader: Box::new(io::stdin().lock()), size: None });
    }
    let opening = || {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "it is a folder, not a file");
        Ok(Opened { reader: Box::new(file), size: metadata.is_file().then_some(metadata.len()) })
    };
    opening().with_context(|| cannot_read(&name_of(path)))
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What results and messages call a file. It is not escaped.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

pub(crate) fn cannot_read(name: &str) -> String {
    format!("cannot read {}", printable(name))
}
