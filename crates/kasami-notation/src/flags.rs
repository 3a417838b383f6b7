//! Advice in the words of whoever reads the grammar.
//!
//! A message names a setting as the command's flag, in backticks: `--start` or `--start RULE`.
//! A caller without a command line, such as a build script, has those replaced.

use crate::{Diagnostic, ReadError, Sources};

/// What a caller calls a flag, given without its dashes and with its value. `None` leaves it.
pub type FlagSpelling = fn(&str, Option<&str>) -> Option<String>;

impl Sources {
    /// The diagnostic with each flag that it names spelled by `spell`.
    #[doc(hidden)]
    pub fn respell(&self, diagnostic: &Diagnostic, spell: FlagSpelling) -> Diagnostic {
        let mut copy = diagnostic.clone();
        // A message may also quote the place that it is about, which stays as it was written.
        let quoted = diagnostic.span().map_or("", |span| self.slice(span));
        let labels = copy.labels.iter_mut().map(|(_, label)| label);
        for text in labels.chain([&mut copy.message]) {
            *text = respelled(text, quoted, spell);
        }
        copy.helps.iter_mut().for_each(|help| *help = respelled(help, "", spell));
        copy
    }
}

impl ReadError {
    /// The error with each flag that it names spelled by `spell`.
    #[doc(hidden)]
    #[must_use]
    pub fn respell(mut self, spell: FlagSpelling) -> Self {
        self.diagnostics.iter_mut().for_each(|fault| *fault = self.sources.respell(fault, spell));
        self
    }
}

fn respelled(mut rest: &str, quoted: &str, spell: FlagSpelling) -> String {
    let mut text = String::new();
    while let Some(start) = rest.find("`--")
        && let Some(length) = rest[start + 1..].find('`')
    {
        let (usage, end) = (&rest[start + 1..][..length], start + length + 2);
        let (flag, value) = match usage.split_once(' ') {
            Some((flag, value)) => (flag, Some(without_shell_quotes(value))),
            None => (usage, None),
        };
        text += &rest[..start];
        text += &(spell(&flag["--".len()..], value).filter(|_| !quoted.contains(usage)))
            .unwrap_or_else(|| rest[start..end].to_owned());
        rest = &rest[end..];
    }
    text + rest
}

fn without_shell_quotes(value: &str) -> &str {
    value.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(value)
}
