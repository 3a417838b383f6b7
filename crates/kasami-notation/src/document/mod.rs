//! Finds the rules in a document: in Markdown's fences, in LaTeX, under headers and among prose.
//!
//! Each step makes a new text of the last one, and knows where its pieces came from. Readers see
//! only the final text, and messages show the file as it was written.

mod arrowless;
mod blocks;
mod headers;
mod inline;
mod latex;
mod lines;
mod opening;
mod origins;
mod prose;
mod quotation;
mod weights;

use std::borrow::Cow;
use std::ops::Range;

pub(crate) use self::opening::{Opening, opening};
pub(crate) use self::origins::Extract;
use self::origins::{Origins, Rewrite};
use crate::Diagnostic;
use crate::read::Declared;

/// A file, or what the steps so far have left of it.
#[derive(Clone)]
pub(crate) struct Document<'t> {
    pub(crate) text: Cow<'t, str>,
    /// The file's extension, or the language that its blocks are marked with. It is in lower case.
    pub(crate) extension: String,
    pub(crate) declared: Declared,
    origins: Origins,
    /// What the steps have to say, about places in the file as it was written.
    remarks: Vec<(Diagnostic, Range<usize>)>,
    /// The prose that was left out: the first of it, and the number of lines.
    skipped: Option<(Range<usize>, usize)>,
}

impl<'t> Document<'t> {
    pub(crate) fn new(name: &str, text: &'t str) -> Self {
        Self {
            text: text.into(),
            extension: name.rsplit_once('.').map_or("", |(_, end)| end).to_ascii_lowercase(),
            declared: Declared::default(),
            origins: Origins::default(),
            remarks: Vec::new(),
            skipped: None,
        }
    }

    /// Whether it has markup that a notation without quotes would take for terminals.
    pub(crate) fn has_misleading_markup(&self) -> bool {
        latex::is_latex(&self.text) || inline::has_inline_markup(self)
    }

    /// The document without its markup, if it has any.
    pub(crate) fn without_markup(&self) -> Option<Self> {
        let unquoted = quotation::strip(self);
        let last = unquoted.as_ref().unwrap_or(self);
        let plain = blocks::extract(last).or_else(|| inline::strip(last)).or(unquoted);
        latex::translate(plain.as_ref().unwrap_or(self)).or(plain)
    }

    /// The document without titles, headers and prose, if it has any. In a long text, such as an
    /// RFC, what looks like a rule is prose too unless it `is_valid`.
    pub(crate) fn without_prose(&self, is_valid: &mut dyn FnMut(&str) -> bool) -> Option<Self> {
        let bare = headers::extract(self);
        let last = bare.as_ref().unwrap_or(self);
        let plain = weights::move_to_the_end(last).or_else(|| prose::remove(last, is_valid));
        plain.or_else(|| arrowless::add_arrows(last)).or(bare)
    }

    /// The text, unless it is the file's own, and what there is to say about places in the file.
    pub(crate) fn finish(mut self) -> (Option<Extract>, Vec<(Diagnostic, Range<usize>)>) {
        if let Some((first, count)) = self.skipped {
            let message = match count {
                1 => "this line is skipped as prose".to_owned(),
                _ => format!("{count} lines are skipped as prose, of which this is the first"),
            };
            self.remarks.insert(0, (Diagnostic::note(message), first));
        }
        let extract = match self.text {
            Cow::Borrowed(_) => None,
            Cow::Owned(text) => Some(Extract { text, origins: self.origins }),
        };
        (extract, self.remarks)
    }

    /// The document that a step makes of this one.
    fn then(&self, rewrite: Rewrite) -> Self {
        let Rewrite { text, pieces, remarks, skipped, .. } = rewrite;
        let written = |range| self.origins.trace(range);
        let remarks = remarks.into_iter().map(|(remark, range)| (remark, written(range)));
        let skipped = skipped.map(|(first, count)| (written(first), count));
        Self {
            text: text.into(),
            extension: self.extension.clone(),
            declared: self.declared.clone(),
            origins: self.origins.then(pieces),
            remarks: self.remarks.iter().cloned().chain(remarks).collect(),
            skipped: self.skipped.clone().into_iter().chain(skipped).reduce(|one, other| {
                (std::cmp::min_by_key(one.0, other.0, |first| first.start), one.1 + other.1)
            }),
        }
    }
}

/// Where `part`, which is a slice of `text`, lies in it.
fn range_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}
