//! Foreign text and numbers as a message shows them.

use std::path::Path;

use kasami::notation::printable;
pub(crate) use kasami_render::phrases::{counted, duration, quote};

/// A path that is safe to show.
pub(crate) fn path(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// A number of bytes, such as "1.5 MiB".
pub(crate) fn size(bytes: u64) -> String {
    indicatif::HumanBytes(bytes).to_string()
}
