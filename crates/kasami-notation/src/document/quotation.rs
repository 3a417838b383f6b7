//! Markdown's quotations and callouts, whose lines begin with `>`.

use super::{Document, Rewrite};

/// The document without those marks, if a formula or a block of code stands within them.
pub(super) fn strip<'t>(document: &Document<'t>) -> Option<Document<'t>> {
    let opens_block = |line: &str| ["$$", "```"].iter().any(|mark| line.starts_with(mark));
    document.text.lines().filter_map(quoted).find(|line| opens_block(line))?;
    let mut rewrite = Rewrite::of(&document.text);
    document.text.lines().for_each(|line| rewrite.keep_line(quoted(line).unwrap_or(line)));
    Some(document.then(rewrite))
}

fn quoted(line: &str) -> Option<&str> {
    line.strip_prefix("> ").or_else(|| line.strip_prefix('>'))
}
