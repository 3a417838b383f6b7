//! Foreign text and numbers as a message shows them.

use std::path::Path;

use kasami::notation::printable;
pub(crate) use kasami_render::phrases::{counted, flag_of, quote, size};

/// A path that is safe to show.
pub(crate) fn path(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}
