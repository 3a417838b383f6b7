//! Where results go: standard output, or a file that is replaced in one step.

mod target;

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::console;
use crate::output::target::Target;
use crate::phrases;
use crate::progress;

/// A buffered destination that passes bytes on unchanged. End with [`finish`](Self::finish):
/// without it, a file keeps its old content.
pub(crate) struct Output {
    writer: BufWriter<Sink>,
    colour: bool,
}

enum Sink {
    Stdout {
        is_terminal: bool,
    },
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Special(File),
    /// The draft is made at the first write, so that an interrupted run seldom leaves one.
    Replace {
        target: PathBuf,
        draft: Option<NamedTempFile>,
    },
}

impl Output {
    pub(crate) fn stdout() -> Self {
        let sink = Sink::Stdout { is_terminal: io::stdout().is_terminal() };
        Self::new(sink, console::stdout_has_colour())
    }

    pub(crate) fn file(path: &Path) -> Result<Self> {
        let sink = Sink::at(path).with_context(|| cannot_write(path))?;
        Ok(Self::new(sink, false))
    }

    fn new(sink: Sink, colour: bool) -> Self {
        Self { writer: BufWriter::with_capacity(32 << 10, sink), colour }
    }

    /// Whether the text may hold colour.
    pub(crate) fn has_colour(&self) -> bool {
        self.colour
    }

    /// Whether a terminal shows the text, so that foreign text must be escaped.
    pub(crate) fn is_terminal(&self) -> bool {
        matches!(self.writer.get_ref(), Sink::Stdout { is_terminal: true })
    }

    /// Writes one line of `--json` output.
    pub(crate) fn json(&mut self, object: &serde_json::Value) -> io::Result<()> {
        writeln!(self, "{object}")
    }

    /// Flushes, and puts a file in place. A closed pipe is no error, so a verdict keeps its status.
    pub(crate) fn finish(mut self) -> Result<()> {
        match self.writer.flush() {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(()),
            result => result?,
        }
        if let (Sink::Replace { target, draft }, _) = self.writer.into_parts() {
            replace(&target, draft).with_context(|| cannot_write(&target))?;
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Sink {
    fn at(path: &Path) -> Result<Self> {
        let target = match Target::of(path)? {
            Target::Open(file) => return Ok(Self::Special(file)),
            Target::Path(target) => target,
        };
        if let Ok(old) = fs::metadata(&target) {
            ensure!(!old.is_dir(), "it is a folder");
            if !old.is_file() || target.starts_with("/proc") {
                return Ok(Self::Special(File::options().append(true).open(target)?));
            }
            ensure!(!old.permissions().readonly(), "it is read-only");
        }
        ensure!(folder_of(&target).is_dir(), "its folder does not exist");
        Ok(Self::Replace { target, draft: None })
    }

    fn with<T>(&mut self, act: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let result = match self {
            Self::Stdout { .. } => act(&mut io::stdout().lock()),
            Self::Special(file) => act(file),
            Self::Replace { draft: Some(draft), .. } => act(draft.as_file_mut()),
            Self::Replace { target, draft } => {
                new_draft(target).and_then(|new| act(draft.insert(new).as_file_mut()))
            }
        };
        result.map_err(|error| {
            let action = match self {
                Self::Replace { target, .. } => cannot_write(target),
                _ => "cannot write the output".to_owned(),
            };
            io::Error::new(error.kind(), format!("{action}: {error}"))
        })
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Self::Stdout { is_terminal: true } = self {
            progress::clear();
        }
        self.with(|to| to.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|to| to.flush())
    }
}

fn new_draft(target: &Path) -> io::Result<NamedTempFile> {
    // Opened as any new file is, because a temporary file would be private to its owner.
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".kasami-").make_in(folder_of(target), create)?;
    if let Ok(old) = fs::metadata(target) {
        inherit(draft.as_file(), &old)?;
    }
    Ok(draft)
}

/// Gives a draft the owner of the file that it replaces, where that is allowed, and its mode.
#[cfg(unix)]
fn inherit(draft: &File, old: &fs::Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root may give a file away, but a member of its group may keep that.
    let _ = fchown(draft, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(draft, None, Some(old.gid())));
    // Set-user-ID and set-group-ID were granted to the old content, so they go, as on any write.
    draft.set_permissions(fs::Permissions::from_mode(old.mode() & 0o777))
}

#[cfg(not(unix))]
fn inherit(draft: &File, old: &fs::Metadata) -> io::Result<()> {
    draft.set_permissions(old.permissions())
}

fn replace(target: &Path, draft: Option<NamedTempFile>) -> io::Result<()> {
    let draft = draft.map_or_else(|| new_draft(target), Ok)?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", phrases::path(path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_changes_only_when_finished() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();
        for (finishes, content) in [(false, "old"), (true, "new")] {
            let mut out = Output::file(&path).unwrap();
            out.write_all(b"new").and_then(|()| out.flush()).unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), "old");
            if finishes {
                out.finish().unwrap()
            } else {
                drop(out)
            }
            assert_eq!(fs::read_to_string(&path).unwrap(), content);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "a draft was left");
        }
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_stay() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let [real, link] = ["real", "link"].map(|name| folder.path().join(name));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&real, &link).unwrap();
        Output::file(&link).unwrap().finish().unwrap();
        assert!(link.is_symlink());
        let new = fs::metadata(&real).unwrap();
        assert_eq!((new.len(), new.permissions().mode() & 0o777), (0, 0o640));
    }
}
