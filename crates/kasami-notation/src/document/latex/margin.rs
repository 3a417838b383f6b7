//! What ends a row and is no part of its rule: the punctuation of the sentence, and a remark.

use super::scan::group;
use super::{BRACES, Translator};
use crate::Diagnostic;
use crate::document::range_in;

/// How far back the arrow of a row is looked for, which keeps translation linear.
const LONGEST_ROW: usize = 256;

impl<'t> Translator<'t> {
    /// Drops the mark that was just read, if it is attached to the last symbol of a formula.
    pub(super) fn take_punctuation(&mut self) -> bool {
        let is_attached = !self.out.text.ends_with([' ', '.']);
        if !(is_attached && self.follows_body() && ends_row(self.rest)) {
            return false;
        }
        if !self.out.text.ends_with('ε') && !std::mem::replace(&mut self.has_punctuation, true) {
            let mark = &self.before()[self.before().len() - 1..];
            let note = Diagnostic::note(format!("the final `{mark}` is read as punctuation"));
            self.out.remark(note.help(format!(r"as a terminal it is `\texttt{{{mark}}}`")), mark);
        }
        true
    }

    /// Drops the argument of a command such as `\text`, if it has the last column to itself, or is
    /// several words after a wide gap.
    pub(super) fn take_remark(&mut self, command: &str) -> bool {
        let Some((words, rest)) = group(self.rest, BRACES) else { return false };
        let before = self.before().trim_end_matches(command).trim_end_matches(['\\', ' ']);
        let is_set_off = before.ends_with('&')
            || before.ends_with("quad") && (words.starts_with('(') || words.trim().contains(' '));
        let is_remark =
            !command.starts_with("math") && is_set_off && self.follows_body() && ends_row(rest);
        if is_remark {
            self.out.skip(words);
            self.rest = rest;
        }
        is_remark
    }

    /// The text that is read so far.
    fn before(&self) -> &'t str {
        &self.out.source()[..range_in(self.out.source(), self.rest).start]
    }

    /// Whether the row of a formula has an arrow or a bar so far, and then a symbol.
    fn follows_body(&self) -> bool {
        let is_math = self.inline.is_some() || self.is_display || self.rowed > 0;
        let row = self.out.text.chars().rev().take(LONGEST_ROW).take_while(|&c| c != '\n');
        let mut signs = row.filter(|&c| c != ' ').map(|c| c == '→' || c == '|');
        is_math && signs.next() == Some(false) && signs.any(|is_sign| is_sign)
    }
}

fn ends_row(rest: &str) -> bool {
    ["$", r"\]", r"\)", r"\\", r"\end"].iter().any(|end| rest.trim_start().starts_with(end))
}
