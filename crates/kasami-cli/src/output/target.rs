//! What the path of `-o` leads to.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::folder_of;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub(super) enum Target {
    /// A descriptor of this process, such as `/dev/stdout`.
    Open(File),
    /// The end of all symbolic links. It need not exist.
    Path(PathBuf),
}

impl Target {
    pub(super) fn of(path: &Path) -> Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..=MOST_LINKS {
            if let Some(file) = descriptor(&path) {
                return Ok(Self::Open(file?));
            }
            match fs::read_link(&path) {
                Ok(next) => path = path.parent().unwrap_or(Path::new("")).join(next),
                Err(_) => return Ok(Self::Path(path)),
            }
        }
        bail!("its symbolic links form a loop")
    }
}

/// The open file that `path` names, if it names one.
///
/// The shell writes to that file too, before and after. Opened anew it would have an offset of its
/// own, and the shell would overwrite the output. A copy of the descriptor shares the offset.
#[cfg(unix)]
fn descriptor(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;

    let number: i32 = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    if !(folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")) {
        return None;
    }
    let mut own = ["/dev/fd", "/proc/thread-self/fd"].into_iter().flat_map(fs::canonicalize);
    let copy = match number {
        _ if !own.any(|own| own == folder) => None,
        1 => io::stdout().as_fd().try_clone_to_owned().ok(),
        2 => io::stderr().as_fd().try_clone_to_owned().ok(),
        #[cfg(target_os = "linux")]
        _ => {
            use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};
            let process = pidfd_open(getpid(), PidfdFlags::empty());
            process.and_then(|process| pidfd_getfd(process, number, PidfdGetfdFlags::empty())).ok()
        }
        // Other systems copy the descriptor when its path is opened.
        #[cfg(not(target_os = "linux"))]
        _ => None,
    };
    Some(copy.map_or_else(|| File::options().append(true).open(path), |copy| Ok(copy.into())))
}

#[cfg(not(unix))]
fn descriptor(_: &Path) -> Option<io::Result<File>> {
    None
}
